//! Reads a right-hand side.
//!
//! It reads on after a fault, so that the form keeps its fields and their types can be made.

use proc_macro2::{Delimiter, Ident, Punct, Span, TokenTree};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{LitStr, Token};

use super::{Faults, starts_declaration};
use crate::model::Expr;

/// One symbol as it is written.
#[derive(Clone)]
pub(crate) struct Mention {
    pub atom: Atom,
    pub label: Option<Ident>,
    pub mode: Option<Ident>,
    pub span: Span,
}

#[derive(Clone)]
pub(crate) enum Atom {
    Name(Ident),
    /// One literal, or a choice of them.
    Literals(Vec<LitStr>),
    /// Something that could not be read.
    Unread,
}

type Part = syn::Result<Expr<Mention>>;

pub(super) fn read(input: ParseStream, faults: &mut Faults) -> Part {
    Reader { known_errors: faults.errors.len(), faults }.choice(input, None)
}

struct Reader<'a> {
    faults: &'a mut Faults,
    /// How many errors there were before this form.
    known_errors: usize,
}

impl Reader<'_> {
    /// Only a form's first fault is reported, since the rest may be read out of step.
    fn garble(&mut self, span: Span, message: impl std::fmt::Display) {
        if self.faults.errors.len() == self.known_errors {
            self.faults.note(span, message);
        }
        self.faults.is_garbled = true;
    }

    fn choice(&mut self, input: ParseStream, mode: Option<&Ident>) -> Part {
        let mut parts = vec![self.sequence(input, mode)?];
        while input.parse::<Option<Token![|]>>()?.is_some() {
            parts.push(self.sequence(input, mode)?);
        }
        if parts.len() == 1 {
            return Ok(parts.remove(0));
        }
        Ok(merge_literals(&parts, mode).map_or(Expr::Choice(parts), Expr::Item))
    }

    fn sequence(&mut self, input: ParseStream, mode: Option<&Ident>) -> Part {
        let mut mode = mode.cloned();
        let mut parts = Vec::new();
        while !ends_sequence(input) {
            if input.peek(Token![@]) && input.peek2(Ident::peek_any) {
                input.parse::<Token![@]>()?;
                let name = Ident::parse_any(input)?;
                if ends_sequence(input) {
                    let rule =
                        "sets the mode of what follows it in this sequence, and nothing does";
                    self.garble(name.span(), format_args!("`@{name}` {rule}"));
                }
                mode = Some(name);
            } else {
                parts.push(self.repetition(input, mode.as_ref())?);
            }
        }
        Ok(if parts.len() == 1 { parts.remove(0) } else { Expr::Sequence(parts) })
    }

    fn repetition(&mut self, input: ParseStream, mode: Option<&Ident>) -> Part {
        let mut expr = self.labelled(input, mode)?;
        let next_mark = |marks: &str| {
            input.cursor().punct().map(|(mark, _)| mark.as_char()).filter(|&it| marks.contains(it))
        };
        let Some(mark) = next_mark("?*+") else { return Ok(expr) };
        input.parse::<Punct>()?;
        if mark != '?' {
            let mut separator = None;
            if next_mark("*+") == Some(mark) {
                input.parse::<Punct>()?;
                separator = Some(Box::new(self.labelled(input, mode)?));
            }
            expr = Expr::Repeat { item: Box::new(expr), separator };
        }
        while next_mark("?*+").is_some() {
            self.garble(
                input.parse::<Punct>()?.span(),
                "put parentheses around what this applies to",
            );
        }
        Ok(if mark == '+' { expr } else { Expr::Optional(Box::new(expr)) })
    }

    fn labelled(&mut self, input: ParseStream, mode: Option<&Ident>) -> Part {
        if !(input.peek(Ident::peek_any) && input.peek2(Token![:])) {
            return self.atom(input, mode);
        }
        let label = Ident::parse_any(input)?;
        input.parse::<Token![:]>()?;
        let mention = match self.atom(input, mode)? {
            Expr::Item(mention) if mention.label.is_none() => mention,
            _ => {
                let rule = "must label a rule, a token, a literal or a choice of literals; label \
                            the parts of this group, or make it a rule";
                self.garble(label.span(), format_args!("`{label}` {rule}"));
                Mention { atom: Atom::Unread, label: None, mode: None, span: label.span() }
            }
        };
        Ok(Expr::Item(Mention { label: Some(label), ..mention }))
    }

    fn atom(&mut self, input: ParseStream, mode: Option<&Ident>) -> Part {
        const EXPECTED: &str = "expected a rule, a token, a literal or `(`";
        let span = input.span();
        let atom = if ends_sequence(input) {
            self.garble(span, EXPECTED);
            Atom::Unread
        } else if input.peek(LitStr) {
            let literal: LitStr = input.parse()?;
            if literal.value().is_empty() {
                self.garble(span, "a literal cannot be empty; write `()` to match nothing");
                Atom::Unread
            } else {
                Atom::Literals(vec![literal])
            }
        } else if input.peek(syn::LitChar) {
            let text = input.parse::<syn::LitChar>()?.value().to_string();
            self.faults.note(span, format_args!("a literal takes double quotes: {text:?}"));
            Atom::Literals(vec![LitStr::new(&text, span)])
        } else if input.cursor().group(Delimiter::Parenthesis).is_some() {
            return self.group(input, mode);
        } else if input.peek(syn::Ident) {
            Atom::Name(input.parse()?)
        } else {
            let hint = match input.parse()? {
                TokenTree::Group(it) if it.delimiter() == Delimiter::Brace => {
                    "; an action needs `=>` before it, and a repetition is `(…)*`"
                }
                TokenTree::Group(_) => {
                    "; an option is `(…)?`, and a set of characters needs a `token`"
                }
                _ => "; text to match goes in double quotes",
            };
            self.garble(span, format_args!("{EXPECTED}{hint}"));
            Atom::Unread
        };
        Ok(Expr::Item(Mention { atom, label: None, mode: mode.cloned(), span }))
    }

    fn group(&mut self, input: ParseStream, mode: Option<&Ident>) -> Part {
        let inner;
        syn::parenthesized!(inner in input);
        let mut parts = vec![self.choice(&inner, mode)?];
        while !inner.is_empty() {
            let message = "expected `)`; the parts of a sequence stand side by side";
            self.garble(inner.parse::<TokenTree>()?.span(), message);
            parts.push(self.choice(&inner, mode)?);
        }
        Ok(if parts.len() == 1 { parts.remove(0) } else { Expr::Sequence(parts) })
    }
}

fn ends_sequence(input: ParseStream) -> bool {
    input.is_empty()
        || input.peek(Token![|])
        || input.peek(Token![,])
        || input.peek(Token![;])
        || input.peek(Token![=>])
        || starts_variant(input)
        || starts_declaration(input)
}

/// Whether `Name =` comes next.
fn starts_variant(input: ParseStream) -> bool {
    input.peek(syn::Ident) && input.peek2(Token![=]) && !input.peek2(Token![=>])
}

/// A choice of plain literals is one symbol, which keeps the automaton small and can be labelled.
fn merge_literals(parts: &[Expr<Mention>], mode: Option<&Ident>) -> Option<Mention> {
    let mut merged = Vec::new();
    for part in parts {
        match part {
            Expr::Item(Mention {
                atom: Atom::Literals(literals),
                label: None,
                mode: own_mode,
                ..
            }) if own_mode.as_ref() == mode => {
                merged.extend_from_slice(literals);
            }
            _ => return None,
        }
    }
    Some(Mention {
        span: merged[0].span(),
        atom: Atom::Literals(merged),
        label: None,
        mode: mode.cloned(),
    })
}
