//! What is left of an input that may have errors.

use alloc::vec::Vec;
use core::fmt;

use crate::error::Error;
use crate::tree::Tree;

/// The most errors that [`Parser::recover`](crate::Parser::recover) reports. The input after the
/// last of so many is left out.
pub const MAX_ERRORS: usize = 1000;

/// The result of [`Parser::recover`](crate::Parser::recover).
#[must_use]
pub struct Recovered<'t, R> {
    /// The tree of the repaired input, in which missing tokens are empty and bad stretches are left
    /// out. There is none if a limit was passed, such as `max_depth`.
    pub tree: Option<Tree<'t, R>>,
    /// The errors, in the order of the input. The first is the one that `parse` returns.
    pub errors: Vec<Error>,
}

impl<R> Clone for Recovered<'_, R> {
    fn clone(&self) -> Self {
        Self { tree: self.tree.clone(), errors: self.errors.clone() }
    }
}

impl<R> fmt::Debug for Recovered<'_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Recovered").field("tree", &self.tree).field("errors", &self.errors).finish()
    }
}
