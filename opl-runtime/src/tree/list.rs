//! A field that may repeat.

use alloc::boxed::Box;
use core::fmt;
use core::iter::FusedIterator;
use core::marker::PhantomData;

use opl_tables::Plan;

use super::children::Children;
use super::fields::{Resolved, next_match};
use super::raw::RawNode;
use super::view::Node;
use super::walker::Walker;

/// The nodes of a field that may repeat, in the order of the text.
#[derive(Clone, Copy)]
pub struct List<'t, T> {
    parent: Resolved<'t>,
    plan: Plan,
    item: PhantomData<fn() -> T>,
}

impl<'t, T> List<'t, T> {
    #[inline(always)]
    pub(super) fn new(parent: Resolved<'t>, plan: Plan) -> Self {
        Self { parent, plan, item: PhantomData }
    }
}

impl<'t, T: Node<'t>> List<'t, T> {
    /// The nodes in order.
    #[inline(always)]
    pub fn iter(&self) -> ListIter<'t, T> {
        ListIter { nodes: FieldNodes::new(self.parent, self.plan), item: PhantomData }
    }

    /// The number of nodes. It is stored, unless other children stand among them; then it is counted.
    #[inline(always)]
    #[must_use]
    pub fn len(&self) -> usize {
        self.iter().count()
    }

    /// Whether there is no node.
    #[inline(always)]
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.iter().next().is_none()
    }

    /// The nodes as a rayon iterator.
    #[cfg(feature = "parallel")]
    pub fn par_iter(&self) -> impl rayon::iter::IndexedParallelIterator<Item = T> + use<'t, T> {
        rayon::iter::IntoParallelIterator::into_par_iter(
            self.iter().collect::<alloc::vec::Vec<_>>(),
        )
    }
}

impl<'t, T: Node<'t>> IntoIterator for List<'t, T> {
    type Item = T;
    type IntoIter = ListIter<'t, T>;

    #[inline(always)]
    fn into_iter(self) -> ListIter<'t, T> {
        self.iter()
    }
}

impl<'t, T: Node<'t>> IntoIterator for &List<'t, T> {
    type Item = T;
    type IntoIter = ListIter<'t, T>;

    #[inline(always)]
    fn into_iter(self) -> ListIter<'t, T> {
        self.iter()
    }
}

impl<'t, T: Node<'t>> fmt::Debug for List<'t, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self).finish()
    }
}

/// An iterator over a [`List`].
#[derive(Clone)]
#[must_use]
pub struct ListIter<'t, T> {
    nodes: FieldNodes<'t>,
    item: PhantomData<fn() -> T>,
}

impl<'t, T: Node<'t>> Iterator for ListIter<'t, T> {
    type Item = T;

    #[inline(always)]
    fn next(&mut self) -> Option<T> {
        self.nodes.next().map(T::from_raw)
    }

    #[inline(always)]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.nodes.size_hint()
    }

    #[inline(always)]
    fn count(self) -> usize {
        self.nodes.count()
    }
}

impl<'t, T: Node<'t>> FusedIterator for ListIter<'t, T> {}

impl<'t, T: Node<'t>> fmt::Debug for ListIter<'t, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}

/// The nodes of one field, untyped.
#[derive(Clone)]
pub(crate) struct FieldNodes<'t> {
    children: Children<'t>,
    filter: Filter<'t>,
}

#[derive(Clone)]
enum Filter<'t> {
    All,
    Vertex(u32),
    Field(u16, Box<Walker<'t>>),
}

impl<'t> FieldNodes<'t> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(parent: Resolved<'t>, plan: Plan) -> Self {
        let (children, filter) = match plan {
            Plan::Slice { front, back } => (parent.children().slice(front, back), Filter::All),
            Plan::Filter { front, back, vertex } => {
                (parent.children().slice(front, back), Filter::Vertex(vertex))
            }
            Plan::Walk { field } => {
                (Children::new(parent.node, 0), Filter::Field(field, Box::new(parent.walk())))
            }
        };
        Self { children, filter }
    }
}

impl<'t> Iterator for FieldNodes<'t> {
    type Item = RawNode<'t>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<RawNode<'t>> {
        match &mut self.filter {
            Filter::All => self.children.next(),
            Filter::Vertex(vertex) => next_match(&mut self.children, *vertex),
            Filter::Field(field, walker) => walker.next_in(*field),
        }
    }

    #[inline(always)]
    fn size_hint(&self) -> (usize, Option<usize>) {
        match self.filter {
            Filter::All => self.children.size_hint(),
            Filter::Vertex(_) => (0, Some(self.children.len())),
            Filter::Field(..) => (0, None),
        }
    }

    #[inline(always)]
    fn count(self) -> usize {
        match self.filter {
            Filter::All => self.children.len(),
            _ => self.fold(0, |count, _| count + 1),
        }
    }
}
