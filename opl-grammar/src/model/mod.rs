//! A grammar with its names resolved: what every pass reads.
//!
//! Each named token has a rule of its own, and each entry point has a start rule that ends with
//! the end of the input.

mod form;

use proc_macro2::{Ident, Span};
use syn::ext::IdentExt;

pub use self::form::{Count, Expr, Field, Fixity, Form, Item, Precedence, Symbol};
use crate::ids::{FormId, IdVec, ModeId, RuleId, TokenId};

/// One `opl_grammar!`.
#[derive(Clone)]
pub struct Grammar {
    /// The module and its options.
    pub header: Header,
    /// The end of the input, then the literals in order of first use, then the named tokens.
    pub tokens: IdVec<TokenId, Token>,
    /// The text that is passed over.
    pub skips: Vec<Skip>,
    /// The declared rules, then the named tokens' rules, the start rules, and the tails.
    pub rules: IdVec<RuleId, Rule>,
    /// The forms of all rules, rule by rule.
    pub forms: IdVec<FormId, Form>,
    /// The names of the lexer modes; the first is `main`.
    pub modes: IdVec<ModeId, String>,
    /// The start rule of each entry point, in order.
    pub starts: Vec<RuleId>,
}

/// The module that a grammar becomes.
#[derive(Clone)]
pub struct Header {
    /// The attributes that carry over to the module, doc comments among them.
    pub attributes: Vec<syn::Attribute>,
    /// The module's visibility.
    pub visibility: syn::Visibility,
    /// The module's name.
    pub name: Ident,
    /// `#[opl(strict)]`: the grammar must meet Floyd's own condition.
    pub is_strict: bool,
    /// `#[opl(ignore_case)]`: literals match in any case.
    pub ignores_case: bool,
    /// `#[opl(bytes)]`: the input is bytes.
    pub reads_bytes: bool,
    /// `#[opl(crate = path)]`: where generated code finds `opl`.
    pub crate_path: Option<syn::Path>,
    /// `#[opl(context = Type)]`: what actions are lent.
    pub context: Option<syn::Type>,
}

/// A token.
#[derive(Clone)]
pub struct Token {
    /// What the token matches.
    pub kind: TokenKind,
    /// Its declaration, or a literal's first use.
    pub span: Span,
    /// For a soft keyword, the named token that it is wherever it does not fit.
    pub soft_name: Option<TokenId>,
}

/// What a token matches.
#[derive(Clone)]
pub enum TokenKind {
    /// The end of the input.
    End,
    /// This text.
    Literal(String),
    /// A regular expression.
    Named {
        /// The rule that stands for this token, and has its name.
        rule: RuleId,
        /// What it matches.
        pattern: Pattern,
        /// Its name in error messages, from `#[display("…")]`.
        display: Option<String>,
        /// `#[soft]` with no list: every literal that the pattern matches is a soft keyword.
        softens_all: bool,
    },
}

/// A regular expression, and perhaps the function that finds the end of what it opens.
#[derive(Clone)]
pub struct Pattern {
    /// The regular expression.
    pub regex: syn::LitStr,
    /// The path after `with`.
    pub scanner: Option<syn::Path>,
    /// How many named tokens and skips are declared before it. At equal length the earlier wins.
    pub rank: usize,
}

/// Text that is passed over.
#[derive(Clone)]
pub struct Skip {
    /// What it matches.
    pub pattern: Pattern,
    /// The modes in which it applies.
    pub modes: Vec<ModeId>,
}

/// A rule.
#[derive(Clone)]
pub struct Rule {
    /// Its name, which a start rule shares with its entry point.
    pub name: Ident,
    /// Its doc comments.
    pub docs: Vec<syn::Attribute>,
    /// How it was declared.
    pub kind: RuleKind,
    /// Its forms, in order.
    pub forms: Vec<FormId>,
    /// The type after `->`.
    pub value_type: Option<syn::Type>,
}

/// How a rule came to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RuleKind {
    /// `struct Name = …;`
    Struct,
    /// `enum Name { … }`
    Enum,
    /// The rule of one named token.
    Token(TokenId),
    /// This entry point, then the end of the input.
    Start(RuleId),
    /// The rest of this form from one of its symbols on, which the analysis has split off.
    Tail(FormId),
}

impl Grammar {
    /// A rule's name, without any `r#`.
    pub fn rule_name(&self, rule: RuleId) -> String {
        self.rules[rule].name.unraw().to_string()
    }

    /// A form's name: `Struct`, or `Enum::Variant`.
    pub fn form_name(&self, form: FormId) -> String {
        let form = &self.forms[form];
        match self.rules[form.rule].kind {
            RuleKind::Enum => format!("{}::{}", self.rule_name(form.rule), form.name.unraw()),
            _ => self.rule_name(form.rule),
        }
    }

    /// A token as the grammar writes it: `"+"`, or `Number`.
    pub fn token_name(&self, token: TokenId) -> String {
        match &self.tokens[token].kind {
            TokenKind::End => "end of input".to_owned(),
            TokenKind::Literal(text) => format!("{text:?}"),
            TokenKind::Named { rule, .. } => self.rule_name(*rule),
        }
    }

    /// Whether `rule` is an entry point.
    pub fn is_entry(&self, rule: RuleId) -> bool {
        self.starts.iter().any(|&start| self.rules[start].kind == RuleKind::Start(rule))
    }

    /// The tokens of a form that is one literal, or one choice of literals.
    pub fn single_terminal(&self, form: FormId) -> Option<&[TokenId]> {
        match &self.forms[form].body {
            Expr::Item(Item { symbol: Symbol::Tokens(tokens), mode: None, .. }) => Some(tokens),
            _ => None,
        }
    }

    /// Whether `rule` is the rest of some form, and so unknown to the grammar's author.
    pub fn is_tail(&self, rule: RuleId) -> bool {
        matches!(self.rules[rule].kind, RuleKind::Tail(_))
    }

    /// The form that `form` is the tail of, or else itself.
    pub fn written_form(&self, form: FormId) -> FormId {
        match self.rules[self.forms[form].rule].kind {
            RuleKind::Tail(head) => head,
            _ => form,
        }
    }

    /// Whether a rule acts as one token: an enum of single literals, or in a strict grammar a
    /// named token.
    pub fn is_terminal(&self, rule: RuleId) -> bool {
        let rule = &self.rules[rule];
        match rule.kind {
            RuleKind::Token(_) => self.header.is_strict,
            RuleKind::Enum => {
                !rule.forms.is_empty()
                    && rule.forms.iter().all(|&form| self.single_terminal(form).is_some())
            }
            RuleKind::Struct | RuleKind::Start(_) | RuleKind::Tail(_) => false,
        }
    }
}
