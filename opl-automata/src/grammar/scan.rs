//! Steps through a grammar's lexer, and joins tokens into a text that it cuts in the same places.

use opl_grammar::ids::LexerStateId;
use opl_grammar::lexer::{Lexeme, Lexer};

use super::Grammar;

/// A character, or in a grammar of bytes a byte.
pub(crate) type Unit = u32;

/// A text that the lexer reads from the state `start` as one token.
pub(crate) struct Sample<'a> {
    pub start: LexerStateId,
    pub text: &'a [Unit],
    /// A shortest text that is skipped before it, which is empty if there is none.
    pub blank: &'a [Unit],
}

impl Grammar {
    /// The lexer's letter for `unit`.
    pub(crate) fn letter_of(&self, unit: Unit) -> usize {
        let Lexer { byte_letters, char_letters, .. } = self.lexer();
        byte_letters.get(unit as usize).copied().unwrap_or_else(|| {
            char_letters[char_letters.partition_point(|it| Unit::from(it.0) <= unit) - 1].1
        })
    }

    pub(crate) fn step(&self, state: LexerStateId, unit: Unit) -> LexerStateId {
        self.lexer().states[state].next[self.letter_of(unit)]
    }

    pub(crate) fn matched(&self, state: LexerStateId) -> Option<Lexeme> {
        self.lexer().states[state].accepts
    }

    /// The path of a lexeme's scanner function.
    pub(crate) fn scanner(&self, lexeme: Lexeme) -> Option<String> {
        let names = lexeme.scanner(self.model())?.segments.iter().map(|it| it.ident.to_string());
        Some(names.collect::<Vec<_>>().join("::"))
    }

    /// The lexeme that each beginning of `text` is, for as long as there can be one.
    fn matches(
        &self,
        start: LexerStateId,
        text: impl Iterator<Item = Unit>,
    ) -> impl Iterator<Item = Option<Lexeme>> {
        text.scan(start, |state, unit| {
            *state = self.step(*state, unit);
            (*state != Lexer::dead()).then(|| self.matched(*state))
        })
    }

    /// Whether the opener of a scanner function stands anywhere in `text`.
    pub(crate) fn may_call_scanner(&self, text: &[u8]) -> bool {
        let units: Vec<Unit> = match str::from_utf8(text) {
            _ if self.lexer().scanned.is_empty() => return false,
            Ok(text) if !self.model().header.reads_bytes => text.chars().map(Unit::from).collect(),
            _ => text.iter().map(|&byte| byte.into()).collect(),
        };
        (0..units.len()).any(|at| {
            self.lexer().starts.iter().any(|starts| {
                let start = starts[usize::from(at == 0)];
                let mut lexemes = self.matches(start, units[at..].iter().copied()).flatten();
                lexemes.any(|lexeme| self.lexer().scanned.contains(&lexeme))
            })
        })
    }

    /// The tokens in a row, with a blank between two only where they would run together, or if
    /// `is_spaced` between all.
    pub(crate) fn join(&self, tokens: &[Sample], is_spaced: bool) -> Vec<Unit> {
        let (mut reversed, mut blank): (Vec<Unit>, &[Unit]) = (Vec::new(), &[]);
        for token in tokens.iter().rev() {
            let text = token.text.iter().chain(reversed.iter().rev()).copied();
            if is_spaced
                || self.matches(token.start, text).skip(token.text.len()).any(|it| it.is_some())
            {
                reversed.extend(blank.iter().rev());
            }
            reversed.extend(token.text.iter().rev());
            blank = token.blank;
        }
        reversed.reverse();
        reversed
    }

    pub(crate) fn encode(&self, text: &[Unit]) -> Vec<u8> {
        if self.model().header.reads_bytes {
            text.iter().map(|&unit| unit as u8).collect()
        } else {
            text.iter().filter_map(|&unit| char::from_u32(unit)).collect::<String>().into_bytes()
        }
    }
}
