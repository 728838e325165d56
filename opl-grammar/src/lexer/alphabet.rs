//! Sorts characters into letters: the sets that no pattern tells apart.
//!
//! The lexer steps by letter rather than by UTF-8 byte, so a Unicode class costs it no states.

use std::collections::HashMap;

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};

/// The letters of one grammar. Each byte below [`Self::byte_letters`] is a letter of its own.
pub(super) struct Alphabet {
    /// 256 for bytes, 128 for text.
    pub byte_letters: usize,
    /// The first character of each range of non-ASCII characters, with the range's letter.
    pub ranges: Vec<(char, usize)>,
    /// One character of each letter after the bytes.
    samples: Vec<char>,
}

impl Alphabet {
    pub fn of_bytes() -> Self {
        Self { byte_letters: 256, ranges: Vec::new(), samples: Vec::new() }
    }

    pub fn of_text(sets: &[ClassUnicode]) -> Self {
        let mut starts = vec!['\u{80}'];
        for range in sets.iter().flat_map(ClassUnicode::ranges) {
            let after = (range.end()..=char::MAX).nth(1);
            starts
                .extend([range.start()].into_iter().chain(after).filter(|start| !start.is_ascii()));
        }
        opl_tables::sort_and_dedup(&mut starts);
        let mut alphabet = Self { byte_letters: 128, ranges: Vec::new(), samples: Vec::new() };
        let mut letters = HashMap::new();
        for start in starts {
            let letter = *letters.entry(memberships(sets, start)).or_insert_with(|| {
                alphabet.samples.push(start);
                alphabet.byte_letters + alphabet.samples.len() - 1
            });
            alphabet.ranges.push((start, letter));
        }
        alphabet
    }

    pub fn len(&self) -> usize {
        self.byte_letters + self.samples.len()
    }

    pub fn is_of_bytes(&self) -> bool {
        self.samples.is_empty()
    }

    /// In text, the letters of a set that the alphabet was made from.
    pub fn letters_in(&self, set: &ClassUnicode) -> impl Iterator<Item = usize> {
        let samples = ('\0'..='\x7F').chain(self.samples.iter().copied());
        samples.enumerate().filter(|&(_, sample)| contains(set, sample)).map(|(letter, _)| letter)
    }

    /// The letters of a pattern's literal.
    pub fn spell(&self, literal: &[u8]) -> Vec<usize> {
        if self.is_of_bytes() {
            return literal.iter().map(|&byte| byte.into()).collect();
        }
        String::from_utf8_lossy(literal).chars().map(|it| self.letter_of(it)).collect()
    }

    pub fn letter_of(&self, character: char) -> usize {
        match self.ranges.partition_point(|&(start, _)| start <= character) {
            0 => character as usize,
            after => self.ranges[after - 1].1,
        }
    }
}

fn contains(set: &ClassUnicode, character: char) -> bool {
    let after = set.ranges().partition_point(|range| range.start() <= character);
    after > 0 && character <= set.ranges()[after - 1].end()
}

/// Which of `sets` hold `character`.
fn memberships(sets: &[ClassUnicode], character: char) -> Vec<bool> {
    sets.iter().map(|set| contains(set, character)).collect()
}

pub(super) fn singleton(character: char) -> ClassUnicode {
    ClassUnicode::new([ClassUnicodeRange::new(character, character)])
}

/// Adds `set` to `sets` if it can tell non-ASCII characters apart and is new.
pub(super) fn note_set(set: &ClassUnicode, sets: &mut Vec<ClassUnicode>) {
    if !set.is_ascii() && !sets.contains(set) {
        sets.push(set.clone());
    }
}

/// Adds the sets of characters that `hir` mentions.
pub(super) fn note_sets(hir: &Hir, sets: &mut Vec<ClassUnicode>) {
    match hir.kind() {
        HirKind::Class(Class::Unicode(set)) => note_set(set, sets),
        HirKind::Literal(literal) => String::from_utf8_lossy(&literal.0)
            .chars()
            .for_each(|it| note_set(&singleton(it), sets)),
        other => other.subs().iter().for_each(|sub| note_sets(sub, sets)),
    }
}
