//! A pushdown system, as the search sees it.

use std::hash::Hash;

use crate::ids::{IdVec, Letter};
use crate::{Error, Relation};

/// A pushdown system that sees the next letter. A push saves the current node.
pub(crate) trait System {
    type Node: Clone + Eq + Hash;

    /// The cost of reading each letter, `#` first.
    fn costs(&self) -> IdVec<Letter, u64>;
    fn initial(&mut self) -> Result<Vec<Self::Node>, Error>;
    fn outlook(&mut self, node: &Self::Node) -> Result<Outlook<Self::Node>, Error>;
    fn pop(&mut self, node: &Self::Node, saved: &Self::Node) -> Result<Vec<Self::Node>, Error>;
}

/// What a node can do.
pub(crate) struct Outlook<Node, Letters = Vec<Letter>> {
    pub steps: Vec<Step<Node>>,
    /// The next letters on which it pops.
    pub pops_on: Letters,
    /// Whether it accepts, on the empty stack and at the end of the word.
    pub accepts: bool,
}

/// A push or a shift.
#[derive(Clone, Copy)]
pub(crate) struct Step<Node> {
    pub letter: Letter,
    /// ⋖ or ≐.
    pub relation: Relation,
    /// Whether the letter is read. If not, it is still the next letter afterwards.
    pub reads: bool,
    pub to: Node,
}
