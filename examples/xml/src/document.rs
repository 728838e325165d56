//! A well-formed document.

use std::fmt;
use std::sync::OnceLock;

use opl::{Error, Tree};

use crate::dtd::Dtd;
use crate::fault::Fault;
use crate::node::Node;
use crate::syntax::xml;
use crate::table::{self, Table};
use crate::walk::Route;
use crate::workers::Workers;

/// A well-formed document. `{:?}` shows its syntax tree.
pub struct Document<'t> {
    pub(crate) text: &'t str,
    pub(crate) tree: Tree<'t, xml::Document<'static>>,
    pub(crate) dtd: Dtd,
    pub(crate) has_namespaces: bool,
    pub(crate) workers: Workers,
    /// How the check cut the document into runs, and how many nodes it found in each.
    pub(crate) share: Option<usize>,
    pub(crate) counts: Vec<usize>,
    pub(crate) elements: usize,
    pub(crate) unread: Option<Fault>,
    pub(crate) table: OnceLock<Table<'t>>,
}

impl<'t> Document<'t> {
    /// The syntax tree: the document as it is written.
    #[must_use]
    pub fn tree(&self) -> &Tree<'t, xml::Document<'static>> {
        &self.tree
    }

    /// The node above the root element: the document as it is meant, with entities expanded,
    /// defaults added and prefixes resolved. The first call lays the nodes out, in parallel.
    #[must_use]
    pub fn root(&self) -> Node<'_> {
        Node::new(self.table(), 0)
    }

    /// How many elements there are, with those that come from entities.
    #[must_use]
    pub fn element_count(&self) -> usize {
        self.elements
    }

    /// The first reference in the content that was left out, because its entity is external or is
    /// declared in a part of the DTD that was not read.
    #[must_use]
    pub fn unread_entity(&self) -> Option<Error> {
        self.unread.as_ref().map(|fault| fault.to_error(self.text))
    }

    pub(crate) fn table(&self) -> &Table<'t> {
        // Built outside the cell: a thread that waits for its workers may take up another caller's job.
        self.table.get().unwrap_or_else(|| {
            let Self { text, ref dtd, has_namespaces, share, .. } = *self;
            let route = Route { text, root: Some(self.tree.root()), dtd, has_namespaces, share };
            let table = table::build(text, route, &self.counts, self.workers);
            self.table.get_or_init(|| table)
        })
    }
}

impl fmt::Debug for Document<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.tree.fmt(f)
    }
}
