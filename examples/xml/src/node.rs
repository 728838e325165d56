//! One node of a document, in XPath's data model.

use std::borrow::Cow;
use std::fmt;

use crate::table::{Kind, NodeId, Table};

/// The sort of a [`Node`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NodeKind {
    /// The node above the root element.
    Document,
    /// An element.
    Element,
    /// An attribute, written or defaulted. A namespace declaration is none.
    Attribute,
    /// As much text as stands together, be it from CDATA sections or references.
    Text,
    /// A comment.
    Comment,
    /// A processing instruction.
    Instruction,
}

/// A node of a [`Document`](crate::Document).
#[derive(Clone, Copy)]
pub struct Node<'d> {
    table: &'d Table<'d>,
    id: NodeId,
}

impl<'d> Node<'d> {
    pub(crate) fn new(table: &'d Table<'d>, id: NodeId) -> Self {
        Self { table, id }
    }

    /// The sort of node.
    #[must_use]
    pub fn kind(self) -> NodeKind {
        match self.table.kind(self.id) {
            Kind::Document => NodeKind::Document,
            Kind::Element => NodeKind::Element,
            Kind::Attribute | Kind::Declaration => NodeKind::Attribute,
            Kind::Text | Kind::Section => NodeKind::Text,
            Kind::Comment => NodeKind::Comment,
            Kind::Instruction => NodeKind::Instruction,
        }
    }

    /// The name as it is written, or an instruction's target. Empty for other nodes.
    #[must_use]
    pub fn name(self) -> &'d str {
        self.table.name(self.id).written
    }

    /// The name without its prefix.
    #[must_use]
    pub fn local_name(self) -> &'d str {
        self.table.name(self.id).local()
    }

    /// The URI of the name's namespace.
    #[must_use]
    pub fn namespace(self) -> Option<&'d str> {
        Some(self.table.name(self.id).uri).filter(|uri| !uri.is_empty())
    }

    /// All the text in an element or in the document; the value of any other node.
    #[must_use]
    pub fn string_value(self) -> Cow<'d, str> {
        self.table.string_value(self.id)
    }

    /// The node that holds this one.
    #[must_use]
    pub fn parent(self) -> Option<Self> {
        self.table.parent(self.id).map(|id| Self { id, ..self })
    }

    /// The elements, text, comments and instructions directly in this node.
    pub fn children(self) -> impl Iterator<Item = Self> {
        self.table.children(self.id).map(move |id| Self { id, ..self })
    }

    /// The written attributes in their order, then the defaults.
    pub fn attributes(self) -> impl Iterator<Item = Self> {
        let attributes =
            self.table.in_tag(self.id).filter(move |&id| self.table.kind(id) == Kind::Attribute);
        attributes.map(move |id| Self { id, ..self })
    }
}

/// Two are equal if they are the same node of the same document.
impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id && std::ptr::eq(self.table, other.table)
    }
}

impl Eq for Node<'_> {}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}({:?}, node {})", self.kind(), self.name(), self.id)
    }
}
