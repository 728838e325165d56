//! The tree: flat arrays of untyped nodes, and the thin typed layer over them.

mod any;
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

pub use any::AnyNode;
pub use debug::debug_node;
pub use fields::{Resolved, inconsistent};
pub(crate) use list::FieldNodes;
pub use list::{List, ListIter};
pub use raw::RawNode;
pub(crate) use store::{Part, Record, Run};
pub use store::{Source, Store};
pub use view::{Node, Token, View};
pub use walker::{Child, Walker};
#[cfg(feature = "std")]
pub(crate) use {
    children::Children,
    fields::variant,
    walker::{edges, matches_vertex, vertices},
};

use crate::error::Error;
use crate::eval::Eval;
use crate::parser::EntryPoint;

/// The tree of an input that lives for `'t`, parsed as the entry point `R`.
///
/// `{:?}` shows every node with its span, and `{:#?}` gives each a line.
pub struct Tree<'t, R> {
    pub(crate) store: Store<'t>,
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

    /// Runs the grammar's actions, children before their parent, and returns the root's value.
    ///
    /// It uses as many threads as the parser was allowed, if the input is large and the values are
    /// `Send`.
    ///
    /// # Errors
    ///
    /// At the first node in the text whose action fails.
    pub fn eval<'a, V>(&'a self) -> Result<V, Error>
    where
        R::View<'a>: Eval<'a, V>,
    {
        self.root().evaluate(&())
    }

    /// As [`Self::eval`], for a grammar with `#[opl(context = C)]`. Each action sees `context`.
    ///
    /// # Errors
    ///
    /// At the first node in the text whose action fails.
    pub fn eval_with<'a, V, C: ?Sized>(&'a self, context: &'a C) -> Result<V, Error>
    where
        R::View<'a>: Eval<'a, V, C>,
    {
        self.root().evaluate(context)
    }

    /// The innermost node whose span holds the byte at `offset`.
    #[must_use]
    pub fn node_at(&self, offset: usize) -> Option<AnyNode<'_>> {
        self.root().untyped().node_at(offset)
    }

    /// The comments and blanks of the input. This reads all of it again, so keep the result.
    #[must_use]
    pub fn skipped(&self) -> crate::Skipped<'_> {
        crate::Skipped::of(self.root())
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
