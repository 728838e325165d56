//! The tree: flat arrays of untyped nodes, and the thin typed layer over them.

mod children;
mod debug;
mod fields;
mod list;
mod raw;
mod store;
mod view;
mod walker;

use core::fmt;
use core::marker::PhantomData;

pub use debug::debug_node;
pub use fields::{Resolved, inconsistent};
pub use list::{List, ListIter};
pub use raw::RawNode;
pub(crate) use store::{Part, Record, Run};
pub use store::{Source, Store};
pub use view::{Node, Token, View};
pub use walker::{Child, Walker};

use crate::parser::EntryPoint;

/// The tree of an input that lives for `'t`, parsed as the entry point `R`.
///
/// `{:?}` shows every node with its span, and `{:#?}` gives each a line.
pub struct Tree<'t, R> {
    store: Store<'t>,
    entry: PhantomData<fn() -> R>,
}

impl<'t, R: EntryPoint> Tree<'t, R> {
    pub(crate) fn new(store: Store<'t>) -> Self {
        Self { store, entry: PhantomData }
    }

    /// The node of the entry point.
    #[must_use]
    pub fn root(&self) -> R::View<'_> {
        View::from_raw(self.store.root().node)
    }
}

impl<R> Clone for Tree<'_, R> {
    fn clone(&self) -> Self {
        Self { store: self.store.clone(), entry: PhantomData }
    }
}

impl<R> fmt::Debug for Tree<'_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.store.fmt(f)
    }
}
