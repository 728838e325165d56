//! The tokens before an error, and those among them where the true fault is likely to be.
//!
//! A parser notices a missing `[` or `if` only later, often a whole subtree later.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::recognizer::Config;
use crate::lexer::Lexeme;

/// No repair is further back than this many tokens.
const MAX_TOKENS: usize = 4 << 10;
/// Each of this many tokens before the error is suspect.
const NEAR: usize = 6;
/// Further back, the handles around this many of the last tokens are suspect.
const SPINES: usize = 3;
/// In each such handle, its first token and this many of its last ones are suspect.
const PER_LEVEL: usize = 6;
const PER_SPINE: usize = 20;

/// A token that was taken.
#[derive(Clone, Copy)]
pub(super) struct Step {
    pub before: Config,
    pub lexeme: Lexeme,
    pub level: u32,
}

#[derive(Default)]
pub(super) struct History(VecDeque<Step>);

impl History {
    pub fn clear(&mut self) {
        self.0.clear();
    }

    #[inline]
    pub fn push(&mut self, step: Step) {
        if self.0.len() == MAX_TOKENS {
            self.0.pop_back();
        }
        self.0.push_front(step);
    }

    /// The last few tokens, from the last.
    pub fn near(&self) -> Vec<Step> {
        self.0.iter().take(NEAR).copied().collect()
    }

    /// The suspect tokens before those, from the last.
    pub fn far(&self) -> Vec<Step> {
        let mut indices: Vec<_> = (0..SPINES).flat_map(|from| self.spine(from)).collect();
        opl_tables::sort_and_dedup(&mut indices);
        indices.into_iter().filter(|&index| index >= NEAR).map(|index| self.0[index]).collect()
    }

    /// Goes back from the token at `from`, passing over the subtrees that were finished by then.
    fn spine(&self, from: usize) -> Vec<usize> {
        let mut indices = Vec::new();
        let (mut level, mut count, mut earliest) = (u32::MAX, 0, None);
        for (index, step) in self.0.iter().enumerate().skip(from) {
            if step.level < level {
                indices.extend(earliest.take());
                (level, count) = (step.level, 0);
            }
            if step.level == level {
                count += 1;
                if count <= PER_LEVEL { indices.push(index) } else { earliest = Some(index) }
            }
            if indices.len() >= PER_SPINE {
                break;
            }
        }
        indices.extend(earliest);
        indices
    }
}
