//! Adapts the types and blocks that the user wrote to the place where they are emitted.
//!
//! It works on tokens, so that the macro needs no parser for all of Rust, and keeps every span.

use proc_macro2::{Delimiter, Group, Ident, Spacing, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote_spanned};
use syn::Lifetime;
use syn::spanned::Spanned;

fn is_word(token: Option<&TokenTree>, words: &[&str]) -> bool {
    matches!(token, Some(TokenTree::Ident(word)) if words.iter().any(|it| word == it))
}

fn is_mark(token: Option<&TokenTree>, marks: &str) -> bool {
    matches!(token, Some(TokenTree::Punct(mark)) if marks.contains(mark.as_char()))
}

fn is_group(token: Option<&TokenTree>, delimiter: Delimiter) -> bool {
    matches!(token, Some(TokenTree::Group(group)) if group.delimiter() == delimiter)
}

/// `token`, with its contents converted if it is a group.
fn within(token: &TokenTree, convert: impl FnOnce(TokenStream) -> TokenStream) -> TokenTree {
    let TokenTree::Group(group) = token else { return token.clone() };
    let mut converted = Group::new(group.delimiter(), convert(group.stream()));
    converted.set_span(group.span());
    converted.into()
}

/// Whether any word in `tokens` is `word`. Code that needs no change is passed on untouched, since a
/// rebuilt group has lost the spans of its own brackets.
fn mentions(tokens: TokenStream, word: &str) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Group(group) => mentions(group.stream(), word),
        token => is_word(Some(&token), &[word]),
    })
}

/// The user writes inside `mod name { … }`, where `super::` is the scope around the macro.
pub(crate) fn from_beside_module(tokens: TokenStream) -> TokenStream {
    if !mentions(tokens.clone(), "super") {
        return tokens;
    }
    let tokens: Vec<_> = tokens.into_iter().collect();
    let (mut output, mut index) = (TokenStream::new(), 0);
    while let Some(token) = tokens.get(index) {
        let mut supers = 0;
        while is_word(tokens.get(index + 3 * supers), &["super"])
            && is_mark(tokens.get(index + 3 * supers + 1), ":")
        {
            supers += 1;
        }
        match supers {
            0 => output.extend([within(token, from_beside_module)]),
            1 => Ident::new("self", token.span()).to_tokens(&mut output),
            _ => {
                output.extend(tokens[index..].iter().take(3 * supers).skip(3).cloned());
                index += 3 * supers - 1;
            }
        }
        index += 1;
    }
    output
}

/// A rule's type or the context's, in which a lifetime that is left out is the tree's.
pub(super) fn value_type(tokens: TokenStream) -> TokenStream {
    with_tree_lifetime(from_beside_module(tokens))
}

fn with_tree_lifetime(tokens: TokenStream) -> TokenStream {
    let tokens: Vec<_> = tokens.into_iter().collect();
    // A signature has its own rules for lifetimes that are left out.
    let signature =
        tokens.iter().position(|it| is_word(Some(it), &["fn", "Fn", "FnMut", "FnOnce"]));
    let (plain, signature) = tokens.split_at(signature.unwrap_or(tokens.len()));
    let mut output = TokenStream::new();
    for (index, token) in plain.iter().enumerate() {
        if is_word(Some(token), &["_"]) && is_mark(plain[..index].last(), "'") {
            Ident::new("t", token.span()).to_tokens(&mut output);
            continue;
        }
        output.extend([within(token, with_tree_lifetime)]);
        if is_mark(Some(token), "&") && !is_mark(plain.get(index + 1), "'") {
            Lifetime::new("'t", token.span()).to_tokens(&mut output);
        }
    }
    output.extend(signature.iter().cloned());
    output
}

/// An action as an expression of its rule's type. It stands in a function that returns a `Result`,
/// for `?`, so a `return` of a plain value becomes a `break` out of the block.
pub(super) fn action(block: TokenStream, value_type: Option<&syn::Type>) -> TokenStream {
    let block = from_beside_module(block);
    if !mentions(block.clone(), "return") {
        return block;
    }
    let is_result = matches!(value_type, Some(syn::Type::Path(it))
        if it.path.segments.last().is_some_and(|last| last.ident.to_string().ends_with("Result")));
    let returns = Returns {
        label: Lifetime::new("'__opl_action", Span::mixed_site()),
        results: if is_result { &[] } else { &["Ok", "Err"] },
    };
    let (label, span, block) = (&returns.label, block.span(), returns.rewrite(block));
    quote_spanned!(span=> { #[allow(unused_labels)] #label: #block })
}

struct Returns {
    label: Lifetime,
    /// A `return` of one of these is the function's own.
    results: &'static [&'static str],
}

impl Returns {
    fn rewrite(&self, tokens: TokenStream) -> TokenStream {
        let tokens: Vec<_> = tokens.into_iter().collect();
        let (mut output, mut index) = (TokenStream::new(), 0);
        while let Some(token) = tokens.get(index) {
            let end = end_of_inner_function(&tokens, index);
            if let Some(end) = end {
                output.extend(tokens[index..end].iter().cloned());
            } else if is_word(Some(token), &["return"])
                && !is_word(tokens.get(index + 1), self.results)
            {
                let label = &self.label;
                output.extend(quote_spanned!(token.span()=> break #label));
            } else {
                output.extend([within(token, |inner| self.rewrite(inner))]);
            }
            index = end.unwrap_or(index + 1);
        }
        output
    }
}

/// If a function, an async block or a closure starts at `start`, where it ends. A `return` in it is
/// its own.
fn end_of_inner_function(tokens: &[TokenTree], start: usize) -> Option<usize> {
    let find = |from: usize, is_it: &dyn Fn(Option<&TokenTree>) -> bool| {
        (from..tokens.len()).find(|&index| is_it(tokens.get(index))).unwrap_or(tokens.len())
    };
    let after_block = |from| tokens.len().min(find(from, &|it| is_group(it, Delimiter::Brace)) + 1);
    let (token, next) = (tokens.get(start), tokens.get(start + 1));
    let is_function = is_word(token, &["fn"]) && matches!(next, Some(TokenTree::Ident(_)));
    let after_move = start + 1 + usize::from(is_word(next, &["move"]));
    if is_function
        || (is_word(token, &["async"]) && is_group(tokens.get(after_move), Delimiter::Brace))
    {
        return Some(after_block(start));
    }
    if !is_mark(token, "|") || follows_operand(&tokens[..start]) {
        return None;
    }
    // A pattern may start with `|` too.
    let arrow = (start..tokens.len()).find(|&at| is_arrow(tokens, at, '='));
    let body = find(start + 1, &|it| is_mark(it, "|")) + 1;
    if is_arrow(tokens, body, '-') {
        return Some(after_block(body));
    }
    let end = find(body, &|it| is_mark(it, ",;"));
    Some(arrow.map_or(end, |arrow| arrow.min(end)))
}

fn is_arrow(tokens: &[TokenTree], at: usize, shaft: char) -> bool {
    matches!(tokens.get(at), Some(TokenTree::Punct(it)) if it.as_char() == shaft && it.spacing() == Spacing::Joint)
        && is_mark(tokens.get(at + 1), ">")
}

/// Whether a `|` after `before` is an operator.
fn follows_operand(before: &[TokenTree]) -> bool {
    match before.last() {
        None => false,
        last @ Some(TokenTree::Punct(_)) => is_mark(last, "?|"),
        last => !is_word(last, &["move", "async", "return", "break", "mut"]),
    }
}

/// `IfElse` as `if_else`, and `XMLName` as `xml_name`.
pub(super) fn snake_case(name: &str) -> String {
    let letters: Vec<_> = name.chars().collect();
    let mut snake = String::new();
    for (index, letter) in letters.iter().enumerate() {
        let ends_word = |last: &char| {
            let is_before_lowercase = letters.get(index + 1).is_some_and(|it| it.is_lowercase());
            *last != '_' && (!last.is_uppercase() || is_before_lowercase)
        };
        if letter.is_uppercase() && letters[..index].last().is_some_and(ends_word) {
            snake.push('_');
        }
        snake.extend(letter.to_lowercase());
    }
    snake
}
