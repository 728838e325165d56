//! Monadic second-order logic over the positions of a word, with the chain relation.

pub(crate) mod atoms;
mod compile;
mod conjunction;
mod describe;
mod diagram;
mod evaluate;
pub(crate) mod meaning;
pub(crate) mod order;
mod read;
mod recognizer;
pub(crate) mod syntax;
mod write;

use syntax::Node;

/// A sentence of monadic second-order logic about a word and its chains.
///
/// ```
/// let formula: opl_automata::Formula = "forall x: call(x) -> exists y: x < y and ret(y)".parse()?;
/// assert!(formula.is_first_order());
/// # Ok::<(), opl_automata::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Formula {
    /// Every variable in it is bound, and is used as the kind that its name shows.
    pub(crate) root: Node,
}

impl Formula {
    /// Whether it has no variable for a set.
    pub fn is_first_order(&self) -> bool {
        let mut pending = vec![&self.root];
        while let Some(node) = pending.pop() {
            if let Node::Exists(names, _) | Node::Forall(names, _) = node
                && names.iter().any(|name| syntax::is_set(name))
            {
                return false;
            }
            pending.extend(node.children());
        }
        true
    }
}
