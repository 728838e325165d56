//! Reads a right-hand side.

use proc_macro2::{Delimiter, Ident, Span};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{LitStr, Token};

use super::fail;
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
}

pub(super) fn read(input: ParseStream) -> syn::Result<Expr<Mention>> {
    choice(input, None)
}

fn choice(input: ParseStream, mode: Option<&Ident>) -> syn::Result<Expr<Mention>> {
    let mut parts = vec![sequence(input, mode)?];
    while input.parse::<Option<Token![|]>>()?.is_some() {
        parts.push(sequence(input, mode)?);
    }
    if parts.len() == 1 {
        return Ok(parts.remove(0));
    }
    Ok(merge_literals(&parts, mode).map_or(Expr::Choice(parts), Expr::Item))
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

fn sequence(input: ParseStream, mode: Option<&Ident>) -> syn::Result<Expr<Mention>> {
    let mut mode = mode.cloned();
    let mut parts = Vec::new();
    while !ends_sequence(input) {
        if input.parse::<Option<Token![@]>>()?.is_some() {
            let name = Ident::parse_any(input)?;
            if ends_sequence(input) {
                return fail(
                    name.span(),
                    format!(
                        "`@{name}` sets the mode of what follows it in this sequence, and nothing does"
                    ),
                );
            }
            mode = Some(name);
        } else {
            parts.push(repetition(input, mode.as_ref())?);
        }
    }
    Ok(if parts.len() == 1 { parts.remove(0) } else { Expr::Sequence(parts) })
}

fn ends_sequence(input: ParseStream) -> bool {
    input.is_empty()
        || input.peek(Token![|])
        || input.peek(Token![,])
        || input.peek(Token![;])
        || input.peek(Token![=>])
}

fn repetition(input: ParseStream, mode: Option<&Ident>) -> syn::Result<Expr<Mention>> {
    let item = labelled(input, mode)?;
    let expr = if input.parse::<Option<Token![?]>>()?.is_some() {
        Expr::Optional(Box::new(item))
    } else if let Some((mark, _)) =
        input.cursor().punct().filter(|(mark, _)| matches!(mark.as_char(), '*' | '+'))
    {
        input.parse::<proc_macro2::Punct>()?;
        let mut separator = None;
        if input.cursor().punct().is_some_and(|(next, _)| next.as_char() == mark.as_char()) {
            input.parse::<proc_macro2::Punct>()?;
            separator = Some(Box::new(labelled(input, mode)?));
        }
        let repeat = Expr::Repeat { item: Box::new(item), separator };
        if mark.as_char() == '*' { Expr::Optional(Box::new(repeat)) } else { repeat }
    } else {
        return Ok(item);
    };
    if input.peek(Token![?]) || input.peek(Token![*]) || input.peek(Token![+]) {
        return Err(input.error("put parentheses around what this applies to"));
    }
    Ok(expr)
}

fn labelled(input: ParseStream, mode: Option<&Ident>) -> syn::Result<Expr<Mention>> {
    if !(input.peek(Ident::peek_any) && input.peek2(Token![:])) {
        return atom(input, mode);
    }
    let label = Ident::parse_any(input)?;
    input.parse::<Token![:]>()?;
    match atom(input, mode)? {
        Expr::Item(mention) if mention.label.is_none() => {
            Ok(Expr::Item(Mention { label: Some(label), ..mention }))
        }
        _ => fail(
            label.span(),
            format!(
                "`{label}` must label a rule, a token, a literal or a choice of literals; label the parts of this group, or make it a rule"
            ),
        ),
    }
}

fn atom(input: ParseStream, mode: Option<&Ident>) -> syn::Result<Expr<Mention>> {
    let mention = |atom, span| Expr::Item(Mention { atom, label: None, mode: mode.cloned(), span });
    if input.peek(LitStr) {
        let literal: LitStr = input.parse()?;
        if literal.value().is_empty() {
            return fail(literal.span(), "a literal cannot be empty; write `()` to match nothing");
        }
        Ok(mention(Atom::Literals(vec![literal.clone()]), literal.span()))
    } else if input.peek(syn::LitChar) {
        let literal: syn::LitChar = input.parse()?;
        fail(
            literal.span(),
            format!("a literal takes double quotes: {:?}", literal.value().to_string()),
        )
    } else if input.cursor().group(Delimiter::Parenthesis).is_some() {
        let inner;
        syn::parenthesized!(inner in input);
        let expr = choice(&inner, mode)?;
        if inner.is_empty() { Ok(expr) } else { Err(inner.error("expected `)`")) }
    } else if input.peek(syn::Ident) {
        let name: Ident = input.parse()?;
        Ok(mention(Atom::Name(name.clone()), name.span()))
    } else {
        Err(input.error(
            "expected a rule, a token, a literal or `(`; is a `,` or `;` missing before this?",
        ))
    }
}
