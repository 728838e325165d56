//! Gathers what both the text and the page say about a grammar.

use std::collections::{BTreeMap, BTreeSet};

use opl_grammar::automaton::{Action, Automaton};
use opl_grammar::ids::{ClassId, FormId, Id, TokenId};
use opl_grammar::model::{Grammar, RuleKind};
use opl_grammar::positions::Mark;
use opl_grammar::relations::Prepared;
use opl_grammar::report::Report;

use super::matrix::Matrix;
use crate::load::Loaded;
use crate::names::{GAP, forms, terminal, terminals};

pub(super) const ABOUT_MATRIX: &str = "A row is the last terminal of the open handle, and a column \
    is the next token. ⋖ starts a handle, ≐ continues it and ⋗ ends it. # is either end of the \
    input. Where two rules are adjacent, the relation is to the gap between them, which the token \
    then follows. Where a cell has several relations, the parser's state picks one.";
pub(super) const ABOUT_CLASSES: &str = "A class is the set of rules that one subtree can be. The \
    classes are the nonterminals of the grammar's Fischer normal form, and each has the handles \
    listed under it.";
pub(super) const ABOUT_CONTEXT: &str = "A worker starts in the middle of the input. Where its move \
    depends on what came before, it leaves that move to the join, which runs on one thread. The \
    more often such a move occurs at the outermost level of a chunk, the less threads help.";

/// One class of the normal form.
pub(super) struct Class {
    /// `C2 = {Value, Number}`
    pub title: String,
    /// The forms whose handles are of this class, as the grammar writes them.
    pub handles: Vec<String>,
}

pub(super) struct Facts<'a> {
    pub loaded: &'a Loaded,
    pub grammar: &'a Grammar,
    pub reports: Vec<Report>,
    pub matrix: Option<Matrix<'a>>,
    /// The operator form and the automaton, if the analysis came so far.
    pub parser: Option<(&'a Prepared, &'a Automaton)>,
}

pub(super) fn class_name(class: ClassId) -> String {
    format!("C{}", class.index())
}

impl<'a> Facts<'a> {
    pub fn new(loaded: &'a Loaded) -> Self {
        let checked = &loaded.checked;
        let parser = checked.prepared.as_ref().zip(checked.automaton.as_ref());
        let matrix = parser.map(|(prepared, _)| Matrix::new(checked, prepared));
        Self { loaded, grammar: &checked.grammar, reports: checked.reports(), matrix, parser }
    }

    /// One sentence on whether the grammar is accepted, and why.
    pub fn verdict(&self) -> String {
        let has_gaps = self.parser.is_some_and(|(prepared, _)| {
            prepared.form.positions.ids().any(|position| prepared.form.is_gap(position))
        });
        let shared = self.matrix.as_ref().map_or(0, Matrix::shared_cells);
        match (self.reports.len(), has_gaps, shared) {
            (1, ..) => "It is refused, with 1 error.".to_owned(),
            (errors @ 2.., ..) => format!("It is refused, with {errors} errors."),
            (_, false, 0) => {
                "It is accepted, with one relation for each pair of tokens.".to_owned()
            }
            (_, true, 0) => "It is accepted, with gaps between adjacent rules.".to_owned(),
            _ => format!("It is accepted. Pairs of tokens with more than one relation: {shared}."),
        }
    }

    /// What is counted, and its count.
    pub fn sizes(&self) -> Vec<(&'static str, usize)> {
        let (checked, grammar) = (&self.loaded.checked, self.grammar);
        let is_declared = |kind| matches!(kind, RuleKind::Struct | RuleKind::Enum);
        let mut sizes = vec![
            ("tokens", grammar.tokens.len() - 1),
            ("rules", grammar.rules.iter().filter(|rule| is_declared(rule.kind)).count()),
        ];
        sizes.extend((grammar.modes.len() > 1).then_some(("lexer modes", grammar.modes.len())));
        sizes.extend(checked.lexer.iter().map(|lexer| ("lexer states", lexer.states.len())));
        if let Some((_, automaton)) = self.parser {
            sizes.extend([
                ("classes", self.classes().len()),
                ("states", automaton.exact_states),
                ("more states for workers", automaton.states.len() - automaton.exact_states),
                ("rows", automaton.rows.len()),
            ]);
        }
        let tables = checked.analysis().map(|it| opl_grammar::tables::encode(grammar, it));
        sizes.extend(tables.map(|tables| ("bytes of tables", tables.bytes.len())));
        sizes
    }

    /// The classes that a parser meets when it starts at the start of the input.
    pub fn classes(&self) -> Vec<Class> {
        let Some((_, automaton)) = self.parser else { return Vec::new() };
        let grammar = self.grammar;
        let kind = |form: FormId| grammar.rules[grammar.forms[form].rule].kind;
        let mut handles: BTreeMap<_, BTreeSet<_>> = BTreeMap::new();
        for shape in automaton.shapes.iter().take(automaton.exact_shapes) {
            for &form in shape.forms.iter().filter(|&&it| !matches!(kind(it), RuleKind::Start(_))) {
                handles.entry(shape.class).or_default().insert(form);
            }
        }
        let handle = |form| match kind(form) {
            RuleKind::Token(_) => format!("the token {}", grammar.form_name(form)),
            RuleKind::Tail(head) => format!("the rest of {}", grammar.form_name(head)),
            _ => format!("{} = {}", grammar.form_name(form), grammar.body_text(form)),
        };
        let class = |(class, forms): (ClassId, BTreeSet<_>)| {
            let rules: Vec<_> =
                automaton.classes[class].iter().map(|it| grammar.rule_name(it)).collect();
            let title = format!("{} = {{{}}}", class_name(class), rules.join(", "));
            Class { title, handles: forms.into_iter().map(handle).collect() }
        };
        handles.into_iter().map(class).collect()
    }

    /// What a worker cannot decide alone, or `None` if the grammar is refused.
    pub fn context(&self) -> Option<Vec<String>> {
        let (analysis, grammar) = (self.loaded.checked.analysis()?, self.grammar);
        let mut lines = self.unsure_moves();
        let soft = grammar.tokens.ids().filter(|&token| grammar.tokens[token].soft_name.is_some());
        if soft.clone().next().is_some() {
            let soft = terminals(grammar, soft);
            lines.push(format!("Whether a soft keyword is a name, where a worker starts: {soft}"));
        }
        if grammar.modes.len() > 1 {
            let modes = grammar.modes.join(", ");
            lines.push(format!("The lexer mode at a cut, which a worker guesses: {modes}"));
        }
        if !analysis.lexer.scanned.is_empty() {
            lines.push("Whether a cut is inside a token that a scanner function ends".to_owned());
        }
        if lines.is_empty() {
            lines.push(
                "None: a worker makes every move whose handle begins in its chunk.".to_owned(),
            );
        }
        Some(lines)
    }

    /// For each top terminal, the next tokens on which its contexts disagree.
    fn unsure_moves(&self) -> Vec<String> {
        let (Some((prepared, automaton)), grammar) = (self.parser, self.grammar) else {
            return Vec::new();
        };
        let mut unsure: BTreeMap<String, (BTreeSet<FormId>, BTreeSet<TokenId>)> = BTreeMap::new();
        for state in automaton.states.iter() {
            let rows: BTreeSet<_> = state.rows().map(|(_, row)| row).collect();
            let actions = rows.into_iter().flat_map(|row| &automaton.rows[row].actions);
            let tokens: Vec<_> =
                actions.filter(|it| it.1 == Action::Unsure).map(|it| it.0).collect();
            let marks: Vec<_> =
                state.positions.iter().map(|&at| &prepared.form.positions[at].mark).collect();
            let is_at_all = |token: &TokenId| {
                marks.iter().all(|mark| matches!(mark, Mark::Tokens(all) if all.contains(token)))
            };
            let top = match marks[0] {
                _ if tokens.is_empty() => continue,
                Mark::Tokens(all) if all.iter().any(is_at_all) => {
                    terminals(grammar, all.iter().copied().filter(is_at_all))
                }
                Mark::Gap(_) if marks.iter().all(|mark| matches!(mark, Mark::Gap(_))) => {
                    GAP.to_owned()
                }
                Mark::Start if marks.len() == 1 => terminal(grammar, TokenId::END),
                _ => String::new(),
            };
            let (own_forms, own_tokens) = unsure.entry(top).or_default();
            own_forms.extend(state.positions.iter().map(|&at| prepared.form_of(at)));
            own_tokens.extend(tokens);
        }
        let line = |(top, (own_forms, tokens)): (String, (BTreeSet<_>, _))| match &top[..] {
            "" => format!(
                "After a subtree that several terminals could precede, at {}",
                terminals(grammar, tokens)
            ),
            _ => format!(
                "After {top} (in {}), at {}",
                forms(grammar, own_forms),
                terminals(grammar, tokens)
            ),
        };
        unsure.into_iter().map(line).collect()
    }
}
