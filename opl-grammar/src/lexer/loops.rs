//! Finds the bytes on which each lexer state loops, so that it can scan with vector instructions.

use std::ops::RangeInclusive;

use super::Lexer;
use crate::id_set::IdSet;
use crate::ids::{LexerStateId, ModeId};

/// Each range costs a comparison. Bytes outside the kept ranges take an ordinary step.
const MAX_RANGES: usize = 6;
/// A state that loops on this many bytes is the body of something like a string or a comment.
const WIDE_LOOP: usize = 80;
/// A worker tries this many such states at a cut.
const MAX_INSIDES: usize = 4;

impl Lexer {
    pub(super) fn find_loops(&mut self) {
        for state in self.states.ids().skip(1) {
            if !self.states[state].next.contains(&state) {
                continue;
            }
            let mut is_in = [false; 256];
            for byte in 0..=u8::MAX {
                is_in[usize::from(byte)] = self.step(state, byte) == Some(state);
            }
            if !self.char_letters.is_empty() {
                self.add_whole_characters(state, &mut is_in);
            }
            let mut loops = ranges(&is_in);
            // A range above ASCII must stay, or the scan would stop inside a character.
            opl_tables::sort_by_key(&mut loops, |&(low, high)| {
                (high.is_ascii(), u8::MAX - (high - low))
            });
            loops.truncate(MAX_RANGES);
            opl_tables::sort(&mut loops);
            self.states[state].loops = loops;
        }
    }

    /// In valid UTF-8 a scan may pass every continuation byte, and the first bytes of characters
    /// that all loop: it can then stop only where a character begins.
    fn add_whole_characters(&self, state: LexerStateId, is_in: &mut [bool; 256]) {
        let loops_on_all = |codes| self.steps_on(state, codes).all(|to| to == state);
        let mut high = [false; 256];
        for byte in 0x80..=u8::MAX {
            high[usize::from(byte)] = code_points_led_by(byte).is_none_or(loops_on_all);
        }
        if high[0xC2..=0xF4].contains(&true) && ranges(&high).len() <= 2 {
            is_in[0x80..].copy_from_slice(&high[0x80..]);
        }
    }

    /// The state after `state` on every character that begins with `byte`, if there is one such state
    /// and its scan passes the rest of the character.
    pub fn step_on_first_byte(&self, state: LexerStateId, byte: u8) -> Option<LexerStateId> {
        let codes = code_points_led_by(byte).filter(|_| !self.char_letters.is_empty())?;
        let mut targets = self.steps_on(state, codes);
        let to = targets.next()?;
        let passes_rest =
            self.states[to].loops.iter().any(|&(low, high)| low <= 0x80 && high >= 0xBF);
        (passes_rest && targets.all(|other| other == to)).then_some(to)
    }

    /// The states after `state` on the characters `codes`, none of which is ASCII.
    fn steps_on(
        &self,
        state: LexerStateId,
        codes: RangeInclusive<u32>,
    ) -> impl Iterator<Item = LexerStateId> {
        let after =
            |code: u32| self.char_letters.partition_point(|&(start, _)| u32::from(start) <= code);
        let touched = &self.char_letters[after(*codes.start()) - 1..after(*codes.end())];
        touched.iter().map(move |&(_, letter)| self.states[state].next[letter])
    }

    /// The states of `mode` that a cut is likely to fall into.
    pub fn insides(&self, mode: ModeId) -> Vec<LexerStateId> {
        let mut order = vec![self.starts[mode][0]];
        let mut seen = IdSet::from_iter([Self::dead(), order[0]]);
        let mut visited = 0;
        while let Some(&state) = order.get(visited) {
            order.extend(self.states[state].next.iter().filter(|&&next| seen.insert(next)));
            visited += 1;
        }
        let width = |state: LexerStateId| {
            self.states[state]
                .loops
                .iter()
                .map(|&(low, high)| usize::from(high - low) + 1)
                .sum::<usize>()
        };
        order.into_iter().filter(|&state| width(state) >= WIDE_LOOP).take(MAX_INSIDES).collect()
    }
}

/// The code points whose UTF-8 begins with `byte`, if any does.
fn code_points_led_by(byte: u8) -> Option<RangeInclusive<u32>> {
    let (payload, bits, least) = match byte {
        0xC2..=0xDF => (byte & 0x1F, 6, 0x80),
        0xE0..=0xEF => (byte & 0x0F, 12, 0x800),
        0xF0..=0xF4 => (byte & 0x07, 18, 0x1_0000),
        _ => return None,
    };
    let first = u32::from(payload) << bits;
    Some(first.max(least)..=first + (1 << bits) - 1)
}

/// The runs of bytes that are in a set.
pub fn ranges(is_in: &[bool; 256]) -> Vec<(u8, u8)> {
    let mut ranges: Vec<(u8, u8)> = Vec::new();
    for byte in (0..=u8::MAX).filter(|&byte| is_in[usize::from(byte)]) {
        match ranges.last_mut() {
            Some((_, high)) if *high + 1 == byte => *high = byte,
            _ => ranges.push((byte, byte)),
        }
    }
    ranges
}
