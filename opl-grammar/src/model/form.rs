//! One form of a rule: what it matches, its fields, and its attributes.

use proc_macro2::{Ident, Span, TokenStream};

use crate::ids::{FieldId, IdVec, ModeId, RuleId, TokenId};

/// A struct's right-hand side, or one variant.
#[derive(Clone)]
pub struct Form {
    /// The rule that it belongs to.
    pub rule: RuleId,
    /// The variant's name, or else the rule's.
    pub name: Ident,
    /// A variant's doc comments.
    pub docs: Vec<syn::Attribute>,
    /// Whether this is a bare variant, whose one field is its payload.
    pub is_bare: bool,
    /// What it matches.
    pub body: Expr<Item>,
    /// Its fields, in order of first use.
    pub fields: IdVec<FieldId, Field>,
    /// Its precedence attribute.
    pub precedence: Option<Precedence>,
    /// Whether it is `#[greedy]`.
    pub is_greedy: bool,
    /// The block after `=>`, braces included.
    pub action: Option<TokenStream>,
}

/// A right-hand side, or a part of one.
#[derive(Clone, Debug)]
pub enum Expr<T> {
    /// One symbol.
    Item(T),
    /// `a b`; matches nothing if it is empty.
    Sequence(Vec<Expr<T>>),
    /// `a | b`
    Choice(Vec<Expr<T>>),
    /// `a?`
    Optional(Box<Expr<T>>),
    /// `a+` or `a ++ separator`. Inside an `Optional`, `a*` or `a ** separator`.
    Repeat {
        /// What repeats.
        item: Box<Expr<T>>,
        /// What stands between two of them.
        separator: Option<Box<Expr<T>>>,
    },
}

impl<T> Expr<T> {
    /// Calls `visit` on each item, in the order written.
    pub fn for_each_item<'a>(&'a self, visit: &mut impl FnMut(&'a T)) {
        match self {
            Self::Item(item) => visit(item),
            Self::Sequence(parts) | Self::Choice(parts) => {
                parts.iter().for_each(|part| part.for_each_item(visit));
            }
            Self::Optional(inner) => inner.for_each_item(visit),
            Self::Repeat { item, separator } => {
                item.for_each_item(visit);
                separator.iter().for_each(|it| it.for_each_item(visit));
            }
        }
    }

    /// The same expression with each item converted, in the order written.
    pub fn map<U>(&self, convert: &mut impl FnMut(&T) -> U) -> Expr<U> {
        match self {
            Self::Item(item) => Expr::Item(convert(item)),
            Self::Sequence(parts) => {
                Expr::Sequence(parts.iter().map(|it| it.map(convert)).collect())
            }
            Self::Choice(parts) => Expr::Choice(parts.iter().map(|it| it.map(convert)).collect()),
            Self::Optional(inner) => Expr::Optional(Box::new(inner.map(convert))),
            Self::Repeat { item, separator } => Expr::Repeat {
                item: Box::new(item.map(convert)),
                separator: separator.as_ref().map(|it| Box::new(it.map(convert))),
            },
        }
    }
}

/// One symbol in a form.
#[derive(Clone, Debug)]
pub struct Item {
    /// What it matches.
    pub symbol: Symbol,
    /// Its label.
    pub field: Option<FieldId>,
    /// The mode that an `@mode` before it has set; otherwise it is read in its rule's mode.
    pub mode: Option<ModeId>,
    /// Where it is written.
    pub span: Span,
}

impl Item {
    /// An item with no label and no mode.
    pub(crate) fn plain(symbol: Symbol, span: Span) -> Self {
        Self { symbol, field: None, mode: None, span }
    }
}

/// What an item matches.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Symbol {
    /// A rule, or a named token's rule.
    Rule(RuleId),
    /// Any one of these tokens, ascending.
    Tokens(Vec<TokenId>),
}

impl Symbol {
    /// Its rule, unless it is tokens.
    pub fn rule(&self) -> Option<RuleId> {
        if let Self::Rule(rule) = self { Some(*rule) } else { None }
    }
}

/// A labelled part of a form.
#[derive(Clone, Debug)]
pub struct Field {
    /// The label.
    pub name: Ident,
    /// The rule of its nodes, or `None` for literals.
    pub rule: Option<RuleId>,
    /// How many nodes it holds.
    pub count: Count,
}

/// How many nodes a field holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Count {
    /// Exactly one.
    One,
    /// One or none.
    Optional,
    /// Any number.
    Many,
}

/// A precedence attribute.
#[derive(Clone, Copy, Debug)]
pub struct Precedence {
    /// The attribute's name.
    pub fixity: Fixity,
    /// A higher level binds tighter.
    pub level: u32,
    /// The enum among whose variants it ranks the form.
    pub operand: RuleId,
    /// Where it is written.
    pub span: Span,
}

/// The name of a precedence attribute.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fixity {
    /// `a - b - c` is `(a - b) - c`.
    Left,
    /// `a ^ b ^ c` is `a ^ (b ^ c)`.
    Right,
    /// `a < b < c` is an error.
    Nonassoc,
    /// `-a`
    Prefix,
    /// `a!`
    Postfix,
    /// `a + b + c` is one node.
    Flat,
}

impl Fixity {
    /// Every fixity.
    pub const ALL: [Self; 6] =
        [Self::Left, Self::Right, Self::Nonassoc, Self::Prefix, Self::Postfix, Self::Flat];

    /// The attribute's name.
    pub fn name(self) -> &'static str {
        match self {
            Self::Left => "left",
            Self::Right => "right",
            Self::Nonassoc => "nonassoc",
            Self::Prefix => "prefix",
            Self::Postfix => "postfix",
            Self::Flat => "flat",
        }
    }
}
