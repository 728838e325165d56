//! Builds the lexer: one deterministic automaton for all tokens and skips of all modes.
//!
//! The longest match wins. At equal length a literal beats a pattern, and an earlier pattern beats
//! a later one. The opener of a token with a scanner function wins as soon as it matches.

mod alphabet;
mod loops;
mod matcher;
mod pattern;
mod sources;
mod thompson;

use std::collections::HashMap;

use crate::budget::Budget;
use crate::id_set::IdSet;
use crate::ids::{Id, IdVec, LexerStateId, ModeId, TokenId};
use crate::limits::{MAX_LEXER_STATES, MAX_LEXER_WORK};
use crate::model::{Grammar, Pattern, TokenKind};
use crate::problem::Problem;
use alphabet::Alphabet;
pub use loops::ranges;
use sources::Source;

/// Something that the lexer matches.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Lexeme {
    /// A token.
    Token(TokenId),
    /// The skip at this index in [`Grammar::skips`].
    Skip(usize),
}

impl Lexeme {
    /// Its regular expression, unless it is a literal.
    pub fn pattern(self, grammar: &Grammar) -> Option<&Pattern> {
        match self {
            Self::Skip(index) => Some(&grammar.skips[index].pattern),
            Self::Token(token) => match &grammar.tokens[token].kind {
                TokenKind::Named { pattern, .. } => Some(pattern),
                _ => None,
            },
        }
    }

    /// The function that finds its end, if it has one.
    pub fn scanner(self, grammar: &Grammar) -> Option<&syn::Path> {
        self.pattern(grammar)?.scanner.as_ref()
    }
}

/// A grammar's lexer. It steps by letter: a set of characters that no pattern tells apart.
#[derive(Clone, Default)]
pub struct Lexer {
    /// The states. The first is dead: nothing can be completed from it.
    pub states: IdVec<LexerStateId, LexerState>,
    /// The letter of each byte; in text, of each ASCII byte.
    pub byte_letters: Vec<usize>,
    /// In text, the first character of each range of non-ASCII characters, with its letter.
    pub char_letters: Vec<(char, usize)>,
    /// For each mode, the first state: anywhere, then at the start of the input.
    pub starts: IdVec<ModeId, [LexerStateId; 2]>,
    /// The lexemes that have a scanner function, in the order of those functions' numbers.
    pub scanned: Vec<Lexeme>,
}

/// One state of the lexer.
#[derive(Clone, Debug, Default)]
pub struct LexerState {
    /// The next state on each letter.
    pub next: Vec<LexerStateId>,
    /// What has matched.
    pub accepts: Option<Lexeme>,
    /// Ranges of bytes that leave the state as it is, few enough to scan with vector instructions.
    pub loops: Vec<(u8, u8)>,
}

/// The live sources, each with its own state.
type Threads = Vec<(usize, usize)>;

/// The tokens and skips, each compiled on its own.
pub(crate) struct Patterns {
    alphabet: Alphabet,
    sources: Vec<Source>,
}

impl Patterns {
    /// Also marks the soft keywords that only a token's pattern can tell.
    pub fn new(grammar: &mut Grammar, problems: &mut Vec<Problem>) -> Self {
        let (alphabet, sources) = sources::compile(grammar, problems);
        sources::find_soft_keywords(grammar, &alphabet, &sources, problems);
        Self { alphabet, sources }
    }
}

impl Lexer {
    /// The state from which nothing can be completed.
    pub fn dead() -> LexerStateId {
        LexerStateId::new(opl_tables::DEAD_STATE.into())
    }

    pub(crate) fn new(
        grammar: &Grammar,
        patterns: &Patterns,
        tokens: &IdVec<ModeId, IdSet<TokenId>>,
        problems: &mut Vec<Problem>,
    ) -> Self {
        let Patterns { alphabet, sources } = patterns;
        let mut lexer = Self::default();
        let mut all_threads: IdVec<LexerStateId, Threads> = IdVec::from_iter([Threads::new()]);
        let mut numbers = HashMap::from([(Threads::new(), Self::dead())]);
        let mut number = |all: &mut IdVec<_, _>, threads: Threads| {
            *numbers.entry(threads).or_insert_with_key(|threads| all.push(threads.clone()))
        };
        for (mode, tokens) in tokens.entries() {
            lexer.starts.push([false, true].map(|is_at_start| {
                let is_active = |source: &Source| match source.lexeme {
                    _ if source.is_anchored && !is_at_start => false,
                    Lexeme::Token(token) => tokens.contains(token),
                    Lexeme::Skip(index) => grammar.skips[index].modes.contains(&mode),
                };
                number(
                    &mut all_threads,
                    (0..sources.len())
                        .filter(|&index| is_active(&sources[index]))
                        .map(|index| (index, 0))
                        .collect(),
                )
            }));
        }
        let budget = Budget::new(MAX_LEXER_WORK);
        // For each source, what the lexer accepts where it first matches, and whether it ever wins.
        let (mut beaten_by, mut wins) = (vec![None; sources.len()], vec![false; sources.len()]);
        let mut by_letter = vec![Threads::new(); alphabet.len()];
        while let Some(threads) = all_threads.get(lexer.states.len()).cloned() {
            let edges =
                threads.iter().map(|&(index, state)| sources[index].matcher.edges[state].len());
            let work = 2 * alphabet.len() + 2 * edges.sum::<usize>();
            if lexer.states.len() == MAX_LEXER_STATES || budget.spend(work).is_none() {
                let lexeme = sources[most_varied(&all_threads, sources.len())].lexeme;
                problems.push(Problem::LexerTooLarge { lexeme });
                return lexer;
            }
            let mut matched = threads
                .iter()
                .filter(|&&(index, state)| sources[index].matcher.is_accepting[state])
                .map(|&(index, _)| sources[index].lexeme);
            let opener = matched.clone().find(|lexeme| lexeme.scanner(grammar).is_some());
            let accepts = opener.or_else(|| matched.next());
            for &(index, state) in &threads {
                let source = &sources[index];
                if opener.is_some() || source.matcher.is_accepting[state] {
                    beaten_by[index] = beaten_by[index].or(accepts);
                    wins[index] |= accepts == Some(source.lexeme);
                }
                if opener.is_none() {
                    source.matcher.edges[state]
                        .iter()
                        .for_each(|&(letter, to)| by_letter[letter].push((index, to)));
                }
            }
            let mut next = vec![Self::dead(); alphabet.len()];
            for letter in (0..alphabet.len()).filter(|&letter| !by_letter[letter].is_empty()) {
                let is_as_before = letter > 0 && by_letter[letter] == by_letter[letter - 1];
                next[letter] = if is_as_before {
                    next[letter - 1]
                } else {
                    number(&mut all_threads, by_letter[letter].clone())
                };
            }
            by_letter.iter_mut().for_each(Vec::clear);
            lexer.states.push(LexerState { next, accepts, loops: Vec::new() });
        }
        for index in (0..sources.len()).filter(|&index| !wins[index]) {
            let (lexeme, winner) = (sources[index].lexeme, beaten_by[index]);
            problems.push(Problem::NeverWins { lexeme, winner });
        }
        lexer.scanned = sources
            .iter()
            .map(|source| source.lexeme)
            .filter(|lexeme| lexeme.scanner(grammar).is_some())
            .collect();
        lexer.merge_letters(alphabet);
        lexer.find_loops();
        lexer
    }

    /// Makes one letter of those on which every state agrees.
    fn merge_letters(&mut self, alphabet: &Alphabet) {
        let mut kept: Vec<usize> = Vec::new();
        let mut merge = |letter: usize| {
            let is_twin = |&other: &usize| {
                self.states.iter().all(|state| state.next[other] == state.next[letter])
            };
            kept.iter().position(is_twin).unwrap_or_else(|| {
                kept.push(letter);
                kept.len() - 1
            })
        };
        let merged: Vec<_> = (0..alphabet.len()).map(&mut merge).collect();
        self.byte_letters = merged[..alphabet.byte_letters].to_vec();
        self.char_letters =
            alphabet.ranges.iter().map(|&(start, letter)| (start, merged[letter])).collect();
        self.char_letters.dedup_by_key(|&mut (_, letter)| letter);
        for state in self.states.iter_mut() {
            state.next = kept.iter().map(|&letter| state.next[letter]).collect();
        }
    }

    /// The state after `state` on a byte that is a whole character, or any byte in a grammar of bytes.
    pub fn step(&self, state: LexerStateId, byte: u8) -> Option<LexerStateId> {
        Some(self.states[state].next[*self.byte_letters.get(usize::from(byte))?])
    }
}

/// The source whose states do most to tell the lexer's states apart.
fn most_varied(all_threads: &[Threads], sources: usize) -> usize {
    let mut states = vec![Vec::new(); sources];
    for &(source, state) in all_threads.iter().rev().take(1000).flatten() {
        states[source].push(state);
    }
    states.iter_mut().for_each(opl_tables::sort_and_dedup);
    (0..sources).max_by_key(|&source| states[source].len()).unwrap_or(0)
}
