//! Bounds how deep a grammar's text nests, since its readers and passes recurse on that.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use syn::buffer::Cursor;

use crate::limits::MAX_NESTING;

/// Refuses brackets that nest too deep, and an attribute whose value could.
pub(super) fn check_brackets(tokens: TokenStream, depth: usize) -> syn::Result<()> {
    let mut follows_hash = false;
    for token in tokens {
        if let TokenTree::Group(group) = &token {
            if depth == MAX_NESTING {
                let message = format!("brackets are nested more than {MAX_NESTING} deep");
                return Err(syn::Error::new(group.span_open(), message));
            }
            check_brackets(group.stream(), depth + 1)?;
            if follows_hash && operators(&token, &|mark| mark != ',') > MAX_NESTING {
                let message = format!("an attribute has more than {MAX_NESTING} operators");
                return Err(syn::Error::new(group.span_open(), message));
            }
        }
        follows_hash = matches!(&token, TokenTree::Punct(mark)
            if mark.as_char() == '#' || (follows_hash && mark.as_char() == '!'));
    }
    Ok(())
}

/// Refuses a type or a path that could nest too deep without brackets, as `&&&T` and `A<B<C>>` do.
pub(super) fn check_type(mut cursor: Cursor) -> syn::Result<()> {
    let (span, mut count) = (cursor.span(), 0);
    while let Some((token, rest)) = cursor.token_tree() {
        match &token {
            TokenTree::Punct(mark) if mark.as_char() == ';' => break,
            TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => break,
            _ => count += operators(&token, &|mark| "<&-!".contains(mark)),
        }
        cursor = rest;
    }
    if count > MAX_NESTING {
        return Err(syn::Error::new(span, format!("this is nested more than {MAX_NESTING} deep")));
    }
    Ok(())
}

fn operators(token: &TokenTree, counts: &dyn Fn(char) -> bool) -> usize {
    match token {
        TokenTree::Group(group) => {
            group.stream().into_iter().map(|it| operators(&it, counts)).sum()
        }
        TokenTree::Punct(mark) => counts(mark.as_char()).into(),
        TokenTree::Ident(word) => (word == "const" || word == "mut").into(),
        TokenTree::Literal(_) => 0,
    }
}
