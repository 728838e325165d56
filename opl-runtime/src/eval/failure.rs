//! Turns what an action's `?` gave into an [`Error`] at the action's node.

use alloc::boxed::Box;
use alloc::string::ToString;
use alloc::sync::Arc;

use crate::error::{Cause, Error};
use crate::tree::RawNode;

/// What a `?` in an action converts its error to.
pub type ActionError = Box<dyn core::error::Error + Send + Sync>;

/// An action that failed. Lines are counted only for the one that is reported.
pub(super) struct Failure<'t> {
    pub node: RawNode<'t>,
    pub error: ActionError,
}

/// An action's own error, inside an [`Error`].
#[derive(Clone)]
pub(crate) struct ActionCause {
    pub error: Arc<dyn core::error::Error + Send + Sync>,
    /// The address of the tree, to tell its errors from those of another that an action parsed.
    tree: usize,
}

impl PartialEq for ActionCause {
    fn eq(&self, other: &Self) -> bool {
        self.error.to_string() == other.error.to_string()
    }
}

impl Eq for ActionCause {}

impl Failure<'_> {
    #[cold]
    pub fn into_error(self) -> Error {
        let tree = core::ptr::from_ref(self.node.store).addr();
        // An action that evaluated a node itself passes on an error that has its place already.
        if let Some(inner) = self.error.downcast_ref::<Error>()
            && inner.action_cause().is_some_and(|cause| cause.tree == tree)
        {
            return inner.clone();
        }
        self.node.error(Cause::Action(ActionCause { error: self.error.into(), tree }))
    }
}
