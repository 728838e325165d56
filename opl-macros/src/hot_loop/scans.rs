//! Generates the vector scans of the lexer states that loop on themselves.

use opl_grammar::ids::LexerStateId;
use opl_grammar::lexer::{Lexeme, Lexer, LexerState, ranges};
use proc_macro2::TokenStream;
use quote::quote;

pub(super) fn read_byte() -> TokenStream {
    quote! {
        if at >= text.len() { break 'lexemes }
        byte = text[at];
    }
}

/// Reads the first byte that is not in a set, by whichever of it and its complement costs less.
pub(super) fn scan(is_in: &[bool; 256]) -> TokenStream {
    let (inside, outside) = (ranges(is_in), ranges(&is_in.map(|is_in| !is_in)));
    if inside.is_empty() {
        return read_byte();
    }
    let cost = |ranges: &[(u8, u8)]| {
        ranges.iter().map(|(low, high)| if low == high { 2 } else { 3 }).sum::<usize>()
    };
    let is_complement = cost(&outside) < cost(&inside);
    let pairs = if is_complement { &outside } else { &inside }
        .iter()
        .map(|(low, high)| quote!((#low, #high)));
    quote! {
        match scans.scan(text, at, &[#(#pairs),*], #is_complement) {
            ::core::option::Option::Some(end) => (at, byte) = end,
            ::core::option::Option::None => break 'lexemes,
        }
    }
}

pub(super) fn scanned_bytes(state: &LexerState) -> [bool; 256] {
    let mut is_scanned = [false; 256];
    state.loops.iter().for_each(|&(low, high)| is_scanned[low.into()..=high.into()].fill(true));
    is_scanned
}

/// The blanks, and code that passes over them without a turn of the loop. Blanks are ASCII bytes
/// that are skipped wherever a lexeme may start, and that nothing but more of them can follow.
pub(super) fn blanks(lexer: &Lexer, start: LexerStateId) -> ([bool; 256], TokenStream) {
    let none = ([false; 256], TokenStream::new());
    let Some(state) = lexer.step(start, b' ') else { return none };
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
        return none;
    };
    let scan = scan(&is_blank);
    // One space is the commonest run, and a predicted branch passes it sooner than a vector does.
    let one_space = is_blank[usize::from(b' ')]
        .then(|| quote!(byte == b' ' && at + 1 < text.len() && text[at + 1] > #last));
    let one_space = one_space.into_iter();
    let code = quote! {
        if byte <= #last {
            #(if #one_space { at += 1; byte = text[at] } else)* { #scan }
            start = at;
        }
    };
    (is_blank, code)
}
