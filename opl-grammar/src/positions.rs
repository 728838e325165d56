//! Turns each form into a position (Glushkov) automaton, so that repetition stays flat.
//!
//! Afterwards each occurrence of a symbol is a position that knows which may follow it as the form
//! is written. A rule that acts as one token has become a terminal.

use proc_macro2::Span;

use crate::ids::{FieldId, FormId, IdVec, ModeId, PositionId, RuleId, TokenId};
use crate::model::{Expr, Fixity, Grammar, Item, Symbol};

/// What stands at a position.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Mark {
    /// Nothing: the point before a form's first symbol.
    Start,
    /// Any one of these tokens.
    Tokens(Vec<TokenId>),
    /// A subtree of this rule.
    Rule(RuleId),
    /// The gap before this position, which is a rule's and follows another rule's.
    Gap(PositionId),
}

/// One occurrence of a symbol in a form.
#[derive(Clone, Debug)]
pub struct Position {
    /// The form that it is in.
    pub form: FormId,
    /// What stands here.
    pub mark: Mark,
    /// The rule that is written here, even if it acts as one token.
    pub rule: Option<RuleId>,
    /// Its label.
    pub field: Option<FieldId>,
    /// The mode that an `@mode` gives it.
    pub written_mode: Option<ModeId>,
    /// Where it is written.
    pub span: Span,
    /// The positions that may come next as the form is written.
    pub follow: Vec<PositionId>,
    /// Whether the form as written may end here.
    pub is_last: bool,
}

/// The position automata of all forms.
#[derive(Clone, Default)]
pub struct Positions {
    /// Every position.
    pub all: IdVec<PositionId, Position>,
    /// Each form's [`Mark::Start`].
    pub starts: IdVec<FormId, PositionId>,
}

/// How a part of a form joins with its neighbours.
struct Ends {
    first: Vec<PositionId>,
    last: Vec<PositionId>,
    may_be_absent: bool,
}

impl Positions {
    pub(crate) fn new(grammar: &Grammar) -> Self {
        let mut positions = Self::default();
        let terminals = grammar.rules.ids().map(|rule| terminal_tokens(grammar, rule)).collect();
        for (id, form) in grammar.forms.entries() {
            let mut builder = Builder { all: &mut positions.all, terminals: &terminals, form: id };
            let start = builder.add(Mark::Start, form.name.span());
            let is_flat =
                form.precedence.is_some_and(|precedence| precedence.fixity == Fixity::Flat);
            let body = match &form.body {
                Expr::Repeat { item, separator } if is_flat => {
                    builder.two_or_more(item, separator.as_deref())
                }
                body => builder.expr(body),
            };
            let whole = builder.join(single(start), body);
            whole.last.into_iter().for_each(|last| positions.all[last].is_last = true);
            positions.starts.push(start);
        }
        for position in positions.all.iter_mut() {
            opl_tables::sort_and_dedup(&mut position.follow);
        }
        positions
    }
}

fn terminal_tokens(grammar: &Grammar, rule: RuleId) -> Option<Vec<TokenId>> {
    grammar.is_terminal(rule).then(|| {
        let forms = grammar.rules[rule].forms.iter();
        let mut tokens: Vec<_> =
            forms.filter_map(|&form| grammar.single_terminal(form)).flatten().copied().collect();
        opl_tables::sort_and_dedup(&mut tokens);
        tokens
    })
}

fn single(position: PositionId) -> Ends {
    Ends { first: vec![position], last: vec![position], may_be_absent: false }
}

fn nothing(may_be_absent: bool) -> Ends {
    Ends { first: Vec::new(), last: Vec::new(), may_be_absent }
}

struct Builder<'a> {
    all: &'a mut IdVec<PositionId, Position>,
    terminals: &'a IdVec<RuleId, Option<Vec<TokenId>>>,
    form: FormId,
}

impl Builder<'_> {
    fn add(&mut self, mark: Mark, span: Span) -> PositionId {
        self.all.push(Position {
            form: self.form,
            mark,
            rule: None,
            field: None,
            written_mode: None,
            span,
            follow: Vec::new(),
            is_last: false,
        })
    }

    fn item(&mut self, item: &Item) -> Ends {
        let (mark, rule) = match item.symbol {
            Symbol::Rule(rule) => {
                (self.terminals[rule].clone().map_or(Mark::Rule(rule), Mark::Tokens), Some(rule))
            }
            Symbol::Tokens(ref tokens) => (Mark::Tokens(tokens.clone()), None),
        };
        let id = self.add(mark, item.span);
        let position = &mut self.all[id];
        (position.rule, position.field, position.written_mode) = (rule, item.field, item.mode);
        single(id)
    }

    fn expr(&mut self, expr: &Expr<Item>) -> Ends {
        match expr {
            Expr::Item(item) => self.item(item),
            Expr::Sequence(parts) => parts.iter().fold(nothing(true), |before, part| {
                let part = self.expr(part);
                self.join(before, part)
            }),
            Expr::Choice(parts) => parts.iter().fold(nothing(false), |mut all, part| {
                let part = self.expr(part);
                all.first.extend(part.first);
                all.last.extend(part.last);
                all.may_be_absent |= part.may_be_absent;
                all
            }),
            Expr::Optional(inner) => Ends { may_be_absent: true, ..self.expr(inner) },
            Expr::Repeat { item, separator } => {
                let item = self.expr(item);
                let separator = self.separator(separator.as_deref());
                self.repeat(item, separator)
            }
        }
    }

    fn separator(&mut self, separator: Option<&Expr<Item>>) -> Ends {
        separator.map_or(nothing(true), |separator| self.expr(separator))
    }

    /// `item (separator item)*`, with one set of positions for both mentions of `item`.
    fn repeat(&mut self, mut item: Ends, separator: Ends) -> Ends {
        self.link(&item.last, &separator.first);
        self.link(&separator.last, &item.first);
        if separator.may_be_absent {
            self.link(&item.last, &item.first);
        }
        if item.may_be_absent {
            self.link(&separator.last, &separator.first);
            item.first.extend(separator.first);
            item.last.extend(separator.last);
        }
        item
    }

    /// `item (separator item)+`
    fn two_or_more(&mut self, item: &Expr<Item>, separator: Option<&Expr<Item>>) -> Ends {
        let first = self.expr(item);
        let (separator, later) = (self.separator(separator), self.expr(item));
        let more = self.join(separator, later);
        self.link(&more.last, &more.first);
        self.join(first, more)
    }

    fn join(&mut self, mut before: Ends, mut after: Ends) -> Ends {
        self.link(&before.last, &after.first);
        if before.may_be_absent {
            before.first.extend(after.first);
        }
        if after.may_be_absent {
            after.last.extend(before.last);
        }
        Ends {
            first: before.first,
            last: after.last,
            may_be_absent: before.may_be_absent && after.may_be_absent,
        }
    }

    fn link(&mut self, from: &[PositionId], to: &[PositionId]) {
        from.iter().for_each(|&from| self.all[from].follow.extend(to));
    }
}
