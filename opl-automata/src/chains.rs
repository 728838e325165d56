//! The chains of a word: the tree that a matrix alone gives it.
//!
//! The matrix also fixes every automaton's sequence of push, shift and pop moves on the word.

use crate::ids::Letter;
use crate::{Error, Matrix, Relation, Word};

/// A subtree of a word, with the positions on either side of it.
///
/// The letters of a word have the positions from 1. `#` stands at 0, and after the last letter.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Chain {
    /// The position before the body: `x` in `x ↷ y`.
    pub left: usize,
    /// The position after the body: `y` in `x ↷ y`.
    pub right: usize,
    /// The positions of its own letters, which are in no smaller chain.
    pub handle: Vec<usize>,
    /// 1 for a simple chain, and otherwise 1 more than the deepest chain in it.
    pub depth: usize,
}

/// The moves on a word, each as a relation and the next letter.
pub(crate) struct Schedule {
    pub moves: Vec<(Relation, Letter)>,
    /// Why the moves stop early, if they do.
    pub blocked: Option<Error>,
}

impl Matrix {
    /// The chains of `word`, in the order in which a parser ends them.
    ///
    /// # Errors
    ///
    /// If the word has an unknown letter, or is not compatible with the matrix.
    pub fn chains(&self, word: &Word) -> Result<Vec<Chain>, Error> {
        let schedule = self.schedule(&self.letters_of(word)?);
        schedule.blocked.map_or(Ok(()), Err)?;
        let (mut chains, mut open) = (Vec::new(), Vec::<Chain>::new());
        let (mut next, mut operand_depth) = (1, 0);
        for (relation, _) in schedule.moves {
            if relation == Relation::Yields {
                let left = open.last().and_then(|outer| outer.handle.last()).map_or(0, |&it| it);
                open.push(Chain { left, right: 0, handle: Vec::new(), depth: 0 });
            }
            let Some(top) = open.last_mut() else { continue };
            top.depth = top.depth.max(std::mem::take(&mut operand_depth) + 1);
            if relation == Relation::Takes {
                (top.right, operand_depth) = (next, top.depth);
                chains.extend(open.pop());
            } else {
                top.handle.push(next);
                next += 1;
            }
        }
        Ok(chains)
    }

    pub(crate) fn schedule(&self, letters: &[Letter]) -> Schedule {
        let (mut moves, mut stack) = (Vec::new(), Vec::new());
        let mut read = 0;
        while read < letters.len() || !stack.is_empty() {
            let top = stack.last().copied().unwrap_or(Letter::END);
            let next = letters.get(read).copied().unwrap_or(Letter::END);
            let Some(relation) = self.get(top, next) else {
                let (left, right) = (self.name(top).to_owned(), self.name(next).to_owned());
                let blocked = Some(Error::NoRelation { left, right, position: read + 1 });
                return Schedule { moves, blocked };
            };
            moves.push((relation, next));
            if relation != Relation::Yields {
                stack.pop();
            }
            if relation != Relation::Takes {
                stack.push(next);
                read += 1;
            }
        }
        Schedule { moves, blocked: None }
    }
}
