//! Prints each move of the parser: where, by which relation, and in which forms.

use std::io::{self, Write};

use opl_grammar::Analysis;
use opl_grammar::ids::{FormId, Id, ShapeId, StateId, TokenId};
use opl_grammar::model::{Grammar, TokenKind};
use opl_grammar::relations::Relation;
use opl_runtime::__private::{Language, Step, trace};
use opl_tables::{Cell, Move};

use crate::names::{GAP, forms, terminal};

/// Deeper moves are not indented further, so that the output stays linear in the input.
const MAX_INDENT: usize = 24;
/// How many bytes of a token's text are shown.
const MAX_TEXT: usize = 24;

struct Printer<'a> {
    grammar: &'a Grammar,
    analysis: Analysis<'a>,
    input: &'a [u8],
    /// The last terminal of each open handle.
    tops: Vec<String>,
    out: &'a mut dyn Write,
}

pub(super) fn print(
    grammar: &Grammar,
    analysis: Analysis,
    language: &'static Language,
    entry: usize,
    input: &[u8],
    out: &mut dyn Write,
) -> io::Result<()> {
    let tops = vec![terminal(grammar, TokenId::END)];
    let (mut printer, mut written) = (Printer { grammar, analysis, input, tops, out }, Ok(()));
    trace(language, entry, input, &mut |step| {
        if written.is_ok() {
            written = printer.step(&step);
        }
    });
    written
}

impl Printer<'_> {
    fn step(&mut self, step: &Step) -> io::Result<()> {
        let (cell, token) = (step.cell, TokenId::new(step.token.into()));
        let mut next = terminal(self.grammar, token);
        if cell.has(Cell::GAP) {
            next = GAP.to_owned();
        }
        if cell.is(Move::Push) || cell.is(Move::Leaf) {
            self.line(step, "push", Relation::Yields, &next)?;
            self.tops.push(next);
        } else if token == TokenId::END && !cell.is(Move::Pop) {
            return self.write(step, "accept");
        } else if cell.is(Move::Pop) {
            self.line(step, "pop", Relation::Takes, &next)?;
        } else {
            self.line(step, "shift", Relation::Equal, &next)?;
            self.tops.pop();
            self.tops.push(next);
        }
        if cell.is(Move::Leaf) || cell.is(Move::Close) {
            // Nothing can continue this handle, so the parser ends it without a look ahead.
            let text =
                format!("pop   {} ⋗ any: {}", self.top(), forms(self.grammar, self.forms(step)));
            self.write(step, &text)?;
        }
        if makes_node(cell) {
            self.tops.pop();
        }
        Ok(())
    }

    fn top(&self) -> &str {
        self.tops.last().map_or("", String::as_str)
    }

    fn line(&mut self, step: &Step, verb: &str, relation: Relation, next: &str) -> io::Result<()> {
        let mut text = format!("{verb:5} {} {} {next}", self.top(), relation.symbol());
        let kind = &self.grammar.tokens[TokenId::new(step.token.into())].kind;
        if matches!(kind, TokenKind::Named { .. }) && verb != "pop" && !step.cell.has(Cell::GAP) {
            let shown = &self.input[step.start..step.end.min(step.start + MAX_TEXT)];
            let more = if step.end - step.start > MAX_TEXT { "…" } else { "" };
            text += &format!(" {:?}{more}", String::from_utf8_lossy(shown));
        }
        self.write(step, &format!("{text}: {}", forms(self.grammar, self.forms(step))))
    }

    fn write(&mut self, step: &Step, text: &str) -> io::Result<()> {
        let indent = 2 * (self.tops.len() - 1).min(MAX_INDENT);
        writeln!(self.out, "{:>6}  {:indent$}{text}", step.start, "")
    }

    /// The forms that the handle of this move can be.
    fn forms(&self, step: &Step) -> Vec<FormId> {
        let Analysis { automaton, prepared, .. } = self.analysis;
        if makes_node(step.cell) {
            let shape = ShapeId::new(usize::from(step.cell.kind()) - self.grammar.tokens.len());
            return automaton.shapes[shape].forms.clone();
        }
        let positions = &automaton.states[StateId::new(step.state)].positions;
        positions.iter().map(|&position| prepared.form_of(position)).collect()
    }
}

fn makes_node(cell: Cell) -> bool {
    [Move::Pop, Move::Leaf, Move::Close].into_iter().any(|step| cell.is(step))
}
