//! Draws a rule as a railroad diagram, in SVG.

use opl_grammar::ids::{Id, ModeId, RuleId};
use opl_grammar::model::{Expr, Form, Grammar, Item, RuleKind, Symbol};
use railroad::{
    Choice, Comment, Diagram, Empty, Link, Node, NonTerminal, Optional, Repeat, Sequence,
    SimpleEnd, SimpleStart, Stack, Terminal,
};

/// A form that is wider than this many pixels goes on in a second row.
const MAX_WIDTH: i64 = 820;

type Part = Box<dyn Node>;

/// The id of the place in the page where `rule` is shown.
pub(super) fn anchor(rule: RuleId) -> String {
    format!("rule-{}", rule.index())
}

pub(super) fn diagram(grammar: &Grammar, rule: RuleId) -> String {
    let is_enum = grammar.rules[rule].kind == RuleKind::Enum;
    let forms = grammar.rules[rule].forms.iter().map(|&form| {
        let form = &grammar.forms[form];
        let mut drawing = Drawing { grammar, form, mode: None, is_backwards: false };
        let mut parts = Vec::from_iter(caption(form, is_enum).map(comment));
        match &form.body {
            Expr::Sequence(body) => parts.extend(body.iter().map(|part| drawing.part(part))),
            body => parts.push(drawing.part(body)),
        }
        in_rows(parts)
    });
    let whole: Vec<Part> =
        vec![Box::new(SimpleStart), Box::new(Choice::new(forms.collect())), Box::new(SimpleEnd)];
    let mut diagram = Diagram::new(Sequence::new(whole));
    let width = diagram.width();
    diagram.attr("width".to_owned()).or_insert(width.to_string());
    diagram.to_string()
}

/// A form's attributes, and a variant's name unless that is all it has.
fn caption(form: &Form, is_enum: bool) -> Option<String> {
    let mut words = Vec::from_iter((is_enum && !form.is_bare).then(|| form.name.to_string()));
    words.extend(form.precedence.map(|it| format!("{}({})", it.fixity.name(), it.level)));
    words.extend(form.is_greedy.then(|| "greedy".to_owned()));
    (!words.is_empty()).then(|| words.join(", "))
}

fn comment(text: String) -> Part {
    Box::new(Comment::new(text))
}

fn in_rows(parts: Vec<Part>) -> Part {
    let (mut rows, mut width) = (vec![Vec::new()], 0);
    for part in parts {
        width += part.width();
        if width > MAX_WIDTH && width > part.width() {
            rows.push(Vec::new());
            width = part.width();
        }
        rows.last_mut().into_iter().zip([part]).for_each(|(row, part)| row.push(part));
    }
    let mut rows: Vec<_> = rows.into_iter().map(Sequence::new).collect();
    if rows.len() == 1 { Box::new(rows.remove(0)) } else { Box::new(Stack::new(rows)) }
}

struct Drawing<'a> {
    grammar: &'a Grammar,
    form: &'a Form,
    /// The mode that was last shown.
    mode: Option<ModeId>,
    /// Whether the line runs from right to left, as it does through a separator.
    is_backwards: bool,
}

impl Drawing<'_> {
    fn part(&mut self, expr: &Expr<Item>) -> Part {
        match expr {
            Expr::Item(item) => self.item(item),
            Expr::Sequence(parts) if parts.is_empty() => Box::new(Empty),
            Expr::Sequence(parts) if self.is_backwards => {
                Box::new(Sequence::new(self.parts(parts).into_iter().rev().collect()))
            }
            Expr::Sequence(parts) => Box::new(Sequence::new(self.parts(parts))),
            Expr::Choice(parts) => Box::new(Choice::new(self.parts(parts))),
            Expr::Optional(inner) => Box::new(Optional::new(self.part(inner))),
            Expr::Repeat { item, separator } => {
                let item = self.part(item);
                self.is_backwards ^= true;
                let back = separator.as_ref().map_or(Box::new(Empty) as Part, |it| self.part(it));
                self.is_backwards ^= true;
                Box::new(Repeat::new(item, back))
            }
        }
    }

    fn parts(&mut self, parts: &[Expr<Item>]) -> Vec<Part> {
        parts.iter().map(|part| self.part(part)).collect()
    }

    fn item(&mut self, item: &Item) -> Part {
        let grammar = self.grammar;
        let label = item.field.filter(|_| !self.form.is_bare).map(|it| &self.form.fields[it].name);
        let labelled =
            |name: &str| label.map_or(String::new(), |label| format!("{label}: ")) + name;
        let symbol: Part = match &item.symbol {
            &Symbol::Rule(rule) => {
                let text = labelled(&grammar.rule_name(rule));
                let node: Part = match grammar.rules[rule].kind {
                    RuleKind::Token(_) => Box::new(Terminal::new(text)),
                    _ => Box::new(NonTerminal::new(text)),
                };
                Box::new(Link::new(node, format!("#{}", anchor(rule))))
            }
            Symbol::Tokens(tokens) => {
                let names: Vec<_> = tokens.iter().map(|&token| grammar.token_name(token)).collect();
                Box::new(Terminal::new(labelled(&names.join(" | "))))
            }
        };
        let before = std::mem::replace(&mut self.mode, item.mode);
        match item.mode.filter(|&mode| Some(mode) != before) {
            Some(mode) => {
                Box::new(Sequence::new(vec![comment(format!("@{}", grammar.modes[mode])), symbol]))
            }
            None => symbol,
        }
    }
}
