//! Generates the hot loop: the lexer as branches, each of which feeds its token to the parser.
//!
//! The loop stops at the start of any lexeme that is not plain sailing, and the runtime takes that
//! one from the tables. So it needs no code for errors, falling back, or the end of the input.

mod flow;
mod scans;

use std::collections::BTreeMap;

use opl_grammar::ids::{Id, IdVec, LexerStateId, TokenId};
use opl_grammar::lexer::{Lexeme, Lexer, ranges};
use proc_macro2::{Literal, Span, TokenStream};
use quote::quote;
use syn::Lifetime;

use crate::paths::number;
use flow::{Flow, Jump};
use scans::{blanks, read_byte, scan, scanned_bytes};

/// Up to this many tokens, each gets its own copy of the parser's step, and so its own branch
/// history. Beyond it, tokens whose columns have the same moves share one.
const MAX_COPIES: usize = 16;

/// The hot loop. It stands in a module of its own, beside `runtime`, `Grammar` and `TABLES`.
pub(crate) fn expand(lexer: &Lexer, columns: &IdVec<TokenId, u32>) -> TokenStream {
    let step_of = |(token, &column): (TokenId, &u32)| {
        (column, if columns.len() <= MAX_COPIES { token.index() } else { 0 })
    };
    let mut generator = Generator {
        lexer,
        steps: columns.entries().map(step_of).collect(),
        used_steps: Vec::new(),
        first: None,
    };
    let modes: Vec<_> = lexer.starts.iter().map(|&[start, _]| generator.mode(start)).collect();
    let mut body = match &modes[..] {
        [only] => only.clone(),
        _ => {
            let numbers = (0..modes.len()).map(number);
            quote!(match mover.mode() { #(#numbers => { #modes })* _ => break 'lexemes })
        }
    };
    for (index, (column, _)) in generator.used_steps.iter().enumerate() {
        let label = label("step", index);
        body = quote! {
            let token: u16 = #label: { #body };
            if mover.feed(#column, token, start, at) { continue 'lexemes } else { break 'lexemes }
        };
    }
    quote! {
        impl runtime::HotLoop for Grammar {
            #[allow(unreachable_code, unreachable_patterns, unused_labels, unused_mut, unused_assignments, unused_variables)]
            #[inline(always)]
            fn run(scans: impl runtime::Scans, machine: &mut runtime::Machine, text: &[u8]) {
                let mut at = machine.at();
                let (mut start, mut byte): (usize, u8);
                let mut mover = machine.mover(&TABLES);
                'lexemes: loop {
                    start = at;
                    #body
                }
                runtime::rarely();
                mover.stop(start);
            }
        }
    }
}

fn label(purpose: &str, index: usize) -> Lifetime {
    Lifetime::new(&format!("'{purpose}{index}"), Span::call_site())
}

/// A copy of the parser's step: the moves that it can make, and the token if it serves only one.
type Step = (u32, usize);

struct Generator<'a> {
    lexer: &'a Lexer,
    steps: IdVec<TokenId, Step>,
    used_steps: Vec<Step>,
    /// The state whose byte is already read, with the blanks that it cannot be.
    first: Option<(LexerStateId, [bool; 256])>,
}

impl Generator<'_> {
    fn mode(&mut self, start: LexerStateId) -> TokenStream {
        let flow = Flow::new(self.lexer, start);
        let (is_blank, blanks) = blanks(self.lexer, start);
        // The first byte is read here, unless the automaton can come back to its start.
        self.first = (!flow.places[start].is_loop).then_some((start, is_blank));
        let (read, states) = (read_byte(), self.state(&flow, start));
        quote!(#read #blanks #states)
    }

    /// The code of `state` and of all that it dominates. It never falls through.
    fn state(&mut self, flow: &Flow, state: LexerStateId) -> TokenStream {
        if flow.is_leaf(state) {
            return self.accept(state);
        }
        let mut code = self.branches(flow, state);
        for &follower in &flow.places[state].followers {
            let (label, rest) = (label("before", follower.index()), self.state(flow, follower));
            code = quote!(#label: { #code } #rest);
        }
        if flow.places[state].is_loop {
            let label = label("again", state.index());
            code = quote!(#label: loop { #code });
        }
        code
    }

    fn branches(&mut self, flow: &Flow, state: LexerStateId) -> TokenStream {
        let lexer = self.lexer;
        let own = &lexer.states[state];
        let (is_scanned, read) = match self.first {
            Some((first, is_blank)) if first == state => (is_blank, TokenStream::new()),
            _ => (scanned_bytes(own), scan(&scanned_bytes(own))),
        };
        let mut by_target: BTreeMap<LexerStateId, [bool; 256]> = BTreeMap::new();
        for byte in (0..=u8::MAX).filter(|&byte| !is_scanned[usize::from(byte)]) {
            if let Some(to) = lexer.step(state, byte).filter(|&to| to != Lexer::dead()) {
                by_target.entry(to).or_insert([false; 256])[usize::from(byte)] = true;
            } else if let Some(to) = lexer.step_on_first_byte(state, byte) {
                // The flow has only the edges of single bytes, which all come before this one.
                by_target.entry(to).and_modify(|bytes| bytes[usize::from(byte)] = true);
            }
        }
        let mut arms = TokenStream::new();
        for (to, bytes) in by_target {
            let jump = match flow.jump(state, to) {
                Jump::Inline => self.state(flow, to),
                Jump::Forward => {
                    let label = label("before", to.index());
                    quote!(break #label)
                }
                Jump::Back => {
                    let label = label("again", to.index());
                    quote!(continue #label)
                }
                Jump::GiveUp => quote!(break 'lexemes),
            };
            let pattern = pattern(&ranges(&bytes));
            arms.extend(quote!(#pattern => { at += 1; #jump }));
        }
        if is_scanned[0x80..].contains(&false)
            && lexer.char_letters.iter().any(|&(_, letter)| own.next[letter] != Lexer::dead())
        {
            arms.extend(quote!(0x80.. => break 'lexemes,));
        }
        let accept = self.accept(state);
        quote! {
            #read
            match byte {
                #arms
                _ => { #accept }
            }
        }
    }

    fn accept(&mut self, state: LexerStateId) -> TokenStream {
        match self.lexer.states[state].accepts.filter(|lexeme| !self.lexer.scanned.contains(lexeme))
        {
            None => quote!(break 'lexemes),
            Some(Lexeme::Skip(_)) => quote!(continue 'lexemes),
            Some(Lexeme::Token(token)) => {
                let step = self.steps[token];
                let index =
                    self.used_steps.iter().position(|&used| used == step).unwrap_or_else(|| {
                        self.used_steps.push(step);
                        self.used_steps.len() - 1
                    });
                let (label, token) = (label("step", index), number(token.index()));
                quote!(break #label #token)
            }
        }
    }
}

fn pattern(ranges: &[(u8, u8)]) -> TokenStream {
    let ranges = ranges.iter().map(|&(low, high)| {
        match (low == high, Literal::u8_unsuffixed(low), Literal::u8_unsuffixed(high)) {
            (true, byte, _) => quote!(#byte),
            (false, low, high) => quote!(#low..=#high),
        }
    });
    quote!(#(#ranges)|*)
}
