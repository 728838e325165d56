//! A document's nodes as XPath and validation see them: one array, in document order.
//!
//! Node 0 is the document. An element is followed by its attributes, then by all that it holds, so
//! a subtree is a range of numbers. Text is a span of the document wherever it can be.

mod builder;

use std::borrow::Cow;
use std::ops::Range;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU32, Ordering};

pub(crate) use builder::build;

use crate::lexical::split_prefix;
use crate::names::NamespaceId;
use crate::walk::Remark;

/// A node's place in document order.
pub(crate) type NodeId = u32;

/// The string value of a larger subtree is a slice of the joined text of the whole document.
const SMALL_SUBTREE: usize = 128;
const KIND_MASK: u32 = 0b111;
const COOKED: u32 = 0b1000;
const NAME_SHIFT: u32 = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Document,
    Element,
    Attribute,
    /// `xmlns` or `xmlns:prefix`: an attribute to a DTD, and no node at all to XPath.
    Declaration,
    Text,
    /// Text of which some is a CDATA section.
    Section,
    Comment,
    Instruction,
}

impl Kind {
    #[inline]
    pub fn is_text(self) -> bool {
        matches!(self, Self::Text | Self::Section)
    }

    #[inline]
    pub fn is_in_tag(self) -> bool {
        matches!(self, Self::Attribute | Self::Declaration)
    }
}

/// The kind with the name's number, the parent, and two more words: for an element, the end of its
/// subtree and its offset; for a value, its start and end, or its sink and number if it is cooked.
///
/// The words are atomic only so that threads can fill their own stretches of one array.
type Record = [AtomicU32; 4];

#[inline]
fn word(records: &[Record], node: NodeId, index: usize) -> u32 {
    records[node as usize][index].load(Ordering::Relaxed)
}

/// The values that one sink could not leave as spans.
#[derive(Default)]
struct Cooked {
    text: String,
    starts: Vec<usize>,
}

pub(crate) struct Table<'t> {
    text: &'t str,
    records: Vec<Record>,
    cooked: Vec<Cooked>,
    /// Name 0 is empty.
    names: Vec<(Box<str>, NamespaceId)>,
    uris: Vec<(Box<str>, NamespaceId)>,
    /// Sorted, each with its element.
    remarks: Vec<(NodeId, Remark)>,
    /// All text nodes in a row, and how much of that lies before each node.
    joined_text: OnceLock<(String, Vec<usize>)>,
}

impl Table<'_> {
    pub fn len(&self) -> usize {
        self.records.len()
    }

    #[inline]
    pub fn kind(&self, node: NodeId) -> Kind {
        match word(&self.records, node, 0) & KIND_MASK {
            0 => Kind::Document,
            1 => Kind::Element,
            2 => Kind::Attribute,
            3 => Kind::Declaration,
            4 => Kind::Text,
            5 => Kind::Section,
            6 => Kind::Comment,
            _ => Kind::Instruction,
        }
    }

    #[inline]
    pub fn parent(&self, node: NodeId) -> Option<NodeId> {
        (node > 0).then(|| word(&self.records, node, 1))
    }

    /// The first node after the subtree of `node`.
    #[inline]
    pub fn end(&self, node: NodeId) -> NodeId {
        match self.kind(node) {
            Kind::Document | Kind::Element => word(&self.records, node, 2),
            _ => node + 1,
        }
    }

    /// Attributes, namespace declarations and children, in this order.
    #[inline]
    pub fn members(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        let (mut next, end) = (node + 1, self.end(node));
        std::iter::from_fn(move || {
            let member = Some(next).filter(|&member| member < end)?;
            next = self.end(member);
            Some(member)
        })
    }

    #[inline]
    pub fn in_tag(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        (node + 1..self.end(node)).take_while(|&member| self.kind(member).is_in_tag())
    }

    #[inline]
    pub fn children(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        self.members(node).filter(|&member| !self.kind(member).is_in_tag())
    }

    /// Nodes with the same number have the same name and the same namespace.
    #[inline]
    pub fn name_number(&self, node: NodeId) -> usize {
        (word(&self.records, node, 0) >> NAME_SHIFT) as usize
    }

    /// Every name, in the order of the numbers.
    pub fn names(&self) -> impl Iterator<Item = FullName<'_>> {
        (0..self.names.len()).map(|number| self.numbered_name(number))
    }

    #[inline]
    pub fn name(&self, node: NodeId) -> FullName<'_> {
        self.numbered_name(self.name_number(node))
    }

    #[inline]
    fn numbered_name(&self, number: usize) -> FullName<'_> {
        let (written, namespace) = &self.names[number];
        FullName { written, uri: &self.uris[namespace.0 as usize].0 }
    }

    pub fn remarks(&self, element: NodeId) -> impl Iterator<Item = &Remark> {
        let rest = &self.remarks[self.remarks.partition_point(|&(own, _)| own < element)..];
        rest.iter().map_while(move |(own, remark)| (*own == element).then_some(remark))
    }

    /// The element's name in its start tag, or else the reference that the element comes from.
    pub fn place(&self, element: NodeId) -> Range<usize> {
        let start = word(&self.records, element, 3) as usize;
        let rest = &self.text[start..];
        let reference = rest.starts_with('&').then(|| rest.find(';')).flatten();
        start..start + reference.map_or(self.name(element).written.len(), |at| at + 1)
    }

    /// The value of a node that is neither an element nor the document.
    #[inline]
    pub fn value(&self, node: NodeId) -> &str {
        let [first, second] = [2, 3].map(|index| word(&self.records, node, index) as usize);
        if word(&self.records, node, 0) & COOKED == 0 {
            return &self.text[first..second];
        }
        let Cooked { text, starts } = &self.cooked[first];
        &text[starts[second]..*starts.get(second + 1).unwrap_or(&text.len())]
    }

    /// XPath's string value, in time that does not grow with the subtree.
    #[inline]
    pub fn string_value(&self, node: NodeId) -> Cow<'_, str> {
        match self.kind(node) {
            Kind::Document | Kind::Element => self.text_below(node),
            _ => self.value(node).into(),
        }
    }

    fn text_below(&self, node: NodeId) -> Cow<'_, str> {
        let subtree = node..self.end(node);
        if subtree.len() > SMALL_SUBTREE {
            let (text, before) = self.joined_text.get_or_init(|| self.join_text());
            return text[before[node as usize]..before[subtree.end as usize]].into();
        }
        let mut pieces = subtree.filter(|&it| self.kind(it).is_text()).map(|it| self.value(it));
        let first = Cow::Borrowed(pieces.next().unwrap_or_default());
        pieces.fold(first, |joined, piece| joined + piece)
    }

    fn join_text(&self) -> (String, Vec<usize>) {
        let (mut text, mut before) = (String::new(), Vec::with_capacity(self.len() + 1));
        for node in 0..self.len() as NodeId {
            before.push(text.len());
            if self.kind(node).is_text() {
                text.push_str(self.value(node));
            }
        }
        before.push(text.len());
        (text, before)
    }
}

/// A name with its namespace.
#[derive(Clone, Copy)]
pub(crate) struct FullName<'a> {
    pub written: &'a str,
    /// Empty for no namespace.
    pub uri: &'a str,
}

impl<'a> FullName<'a> {
    pub fn local(self) -> &'a str {
        let parts = split_prefix(self.written).filter(|_| !self.uri.is_empty());
        parts.map_or(self.written, |(_, local)| local)
    }
}
