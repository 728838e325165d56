//! Generates the vector scans of the lexer states that loop on themselves.

use opl_grammar::ids::LexerStateId;
use opl_grammar::lexer::{Lexeme, Lexer, LexerState, ranges};
use proc_macro2::TokenStream;
use quote::quote;

/// Passes over the bytes of a set, by whichever of it and its complement takes fewer comparisons.
pub(super) fn scan(is_in: &[bool; 256]) -> TokenStream {
    let (inside, outside) = (ranges(is_in), ranges(&is_in.map(|is_in| !is_in)));
    if inside.is_empty() {
        return TokenStream::new();
    }
    let cost = |ranges: &[(u8, u8)]| {
        ranges.iter().map(|(low, high)| if low == high { 2 } else { 3 }).sum::<usize>()
    };
    let is_complement = cost(&outside) < cost(&inside);
    let pairs = if is_complement { &outside } else { &inside }
        .iter()
        .map(|(low, high)| quote!((#low, #high)));
    quote! {
        match runtime::scan(text, at, &[#(#pairs),*], #is_complement) {
            ::core::option::Option::Some(end) => at = end,
            ::core::option::Option::None => break 'lexemes,
        }
    }
}

pub(super) fn scanned_bytes(state: &LexerState) -> [bool; 256] {
    let mut is_scanned = [false; 256];
    state.loops.iter().for_each(|&(low, high)| is_scanned[low.into()..=high.into()].fill(true));
    is_scanned
}

/// Passes over blanks before a lexeme, so that they take no turn of the loop. Blanks are ASCII bytes
/// that are skipped wherever a lexeme may start, and that nothing but more of them can follow.
pub(super) fn blanks(lexer: &Lexer, start: LexerStateId) -> TokenStream {
    let Some(state) = lexer.step(start, b' ') else { return TokenStream::new() };
    let own = &lexer.states[state];
    let mut is_blank = scanned_bytes(own);
    for byte in 0..=u8::MAX {
        is_blank[usize::from(byte)] &= byte.is_ascii() && lexer.step(start, byte) == Some(state);
    }
    // Where the skip could go on with a letter, so must the first state, and to the same place.
    let goes_on_alike = own
        .next
        .iter()
        .zip(&lexer.states[start].next)
        .all(|(&next, &first)| next == Lexer::dead() || (next == state && first == state));
    let is_plain_skip = own.accepts.is_some_and(|lexeme| {
        matches!(lexeme, Lexeme::Skip(_)) && !lexer.scanned.contains(&lexeme)
    });
    let Some(&(_, last)) = ranges(&is_blank).last().filter(|_| is_plain_skip && goes_on_alike)
    else {
        return TokenStream::new();
    };
    let scan = scan(&is_blank);
    // One space is the commonest run, and a predicted branch passes it sooner than a vector does.
    let one_space = is_blank[usize::from(b' ')]
        .then(|| quote!(text[at] == b' ' && at + 1 < text.len() && text[at + 1] > #last));
    let one_space = one_space.into_iter();
    quote! {
        if text[at] <= #last {
            #(if #one_space { at += 1 } else)* { #scan }
            start = at;
        }
    }
}
