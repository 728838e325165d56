//! Labels a node's children by walking its form's graph, and supplies the nodes that matched nothing.

use alloc::vec::Vec;
use core::ops::Range;

use opl_tables::{Halves, NONE, Tables};

use super::children::Children;
use super::fields::{Resolved, inconsistent, variant};
use super::raw::RawNode;

/// A child as the user sees it.
#[derive(Clone, Copy)]
pub struct Child<'t> {
    /// Its field, or [`NONE`].
    pub field: u16,
    /// Its rule, or [`NONE`] for a literal.
    pub rule: u16,
    /// The node.
    pub node: RawNode<'t>,
}

/// The children of one node, in order, without unlabelled literals.
#[derive(Clone)]
pub struct Walker<'t> {
    children: Children<'t>,
    /// The node before the next child, or else the parent. An empty child stands at its edge.
    previous: RawNode<'t>,
    /// The child that comes after `empties`.
    queued: Option<RawNode<'t>>,
    /// `field, rule` for each empty child that comes next.
    empties: Halves,
    first_vertex: u32,
    vertex: u16,
    stage: Stage,
    shows_tails: bool,
    /// If it takes lookahead to label the children: for each, from the last, a bit for each vertex
    /// at which it can stand on a path to the end.
    viable: Vec<u64>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    AtStart,
    AfterChild,
    EndedAtStart,
    EndedAfterChild,
}

/// The first stands for the form's start and end, and each other for a child.
#[inline]
pub(crate) fn vertices(tables: &Tables, form: usize) -> Range<usize> {
    tables.first_vertices.get(form) as usize..tables.first_vertices.get(form + 1) as usize
}

#[inline]
pub(crate) fn matches_vertex(tables: &Tables, vertex: usize, kind: u16) -> bool {
    let vertex = tables.vertices.get(vertex);
    match vertex.get(1) {
        NONE => vertex.slice(2..vertex.len()).contains(kind),
        rule => variant(tables, rule, kind) != NONE,
    }
}

/// The edges from `vertex`: each target, with the labels of the empty children before it.
#[inline]
pub(crate) fn edges(tables: &Tables, vertex: usize) -> impl Iterator<Item = (u16, Halves)> + use<> {
    let mut rest = tables.edges.get(vertex);
    core::iter::from_fn(move || {
        let end = 2 + 2 * usize::from((!rest.is_empty()).then(|| rest.get(1))?);
        let edge = (rest.get(0), rest.slice(2..end));
        rest = rest.slice(end..rest.len());
        Some(edge)
    })
}

#[inline]
fn is_tail(tables: &Tables, rule: u16) -> bool {
    rule != NONE && usize::from(rule) >= tables.sizes.first_tail
}

fn has_bit(words: &[u64], bit: u16) -> bool {
    words[usize::from(bit / 64)] >> (bit % 64) & 1 == 1
}

fn viable_vertices(tables: &Tables, vertices: Range<usize>, children: Children) -> Vec<u64> {
    let kinds: Vec<_> = children.map(RawNode::kind).collect();
    let words = vertices.len().div_ceil(64);
    // The end of the form, which is vertex 0, follows the last child.
    let mut viable = alloc::vec![0; (kinds.len() + 1) * words];
    viable[0] = 1;
    for (from_end, &kind) in kinds.iter().rev().enumerate() {
        let (after, own) = viable[from_end * words..].split_at_mut(words);
        for vertex in 1..vertices.len() {
            if matches_vertex(tables, vertices.start + vertex, kind)
                && edges(tables, vertices.start + vertex).any(|(to, _)| has_bit(after, to))
            {
                own[vertex / 64] |= 1 << (vertex % 64);
            }
        }
    }
    viable
}

impl<'t> Walker<'t> {
    pub(super) fn new(parent: Resolved<'t>) -> Self {
        let tables = parent.node.store.language.tables;
        let Range { start: first, end } = vertices(tables, parent.form().into());
        let (children, start) = (parent.children(), tables.vertices.get(first));
        Self {
            viable: if start.get(0) == 1 {
                Vec::new()
            } else {
                viable_vertices(tables, first..end, children.clone())
            },
            children,
            previous: parent.node,
            queued: None,
            empties: start.slice(0..0),
            first_vertex: first as u32,
            vertex: 0,
            stage: Stage::AtStart,
            shows_tails: false,
        }
    }

    /// The next node of `field`.
    #[inline(never)]
    pub(super) fn next_in(&mut self, field: u16) -> Option<RawNode<'t>> {
        self.find(|child| child.field == field).map(|child| child.node)
    }

    /// This walk, with a tail as one child rather than as the children that it holds.
    #[cfg(feature = "std")]
    pub(crate) fn showing_tails(self) -> Self {
        Self { shows_tails: true, ..self }
    }

    /// Takes the edge to the next stored child, or to the end.
    fn take_edge(&mut self, tables: &Tables) {
        let first = self.first_vertex as usize;
        let words = self.viable.len() / (self.children.len() + 1);
        self.queued = self.children.next();
        let kind = self.queued.map(RawNode::kind);
        let viable = &self.viable[self.viable.len() - words..];
        let fits = |to: u16| match kind {
            None => to == 0,
            Some(_) if words > 0 => has_bit(viable, to),
            Some(kind) => to != 0 && matches_vertex(tables, first + usize::from(to), kind),
        };
        (self.vertex, self.empties) = edges(tables, first + usize::from(self.vertex))
            .find(|&(to, _)| fits(to))
            .unwrap_or_else(|| inconsistent());
        self.viable.truncate(self.viable.len() - words);
        if kind.is_none() {
            self.stage = if self.stage == Stage::AtStart {
                Stage::EndedAtStart
            } else {
                Stage::EndedAfterChild
            };
        }
    }
}

impl<'t> Iterator for Walker<'t> {
    type Item = Child<'t>;

    fn next(&mut self) -> Option<Child<'t>> {
        let store = self.previous.store;
        let tables = store.language.tables;
        loop {
            if !self.empties.is_empty() {
                let (field, rule) = (self.empties.get(0), self.empties.get(1));
                self.empties = self.empties.slice(2..self.empties.len());
                let span = self.previous.local_span();
                let offset = if matches!(self.stage, Stage::AtStart | Stage::EndedAtStart) {
                    span.start
                } else {
                    span.end
                };
                return Some(Child { field, rule, node: RawNode::empty(store, offset as u32) });
            }
            if let Some(node) = self.queued.take() {
                let vertex =
                    tables.vertices.get(self.first_vertex as usize + usize::from(self.vertex));
                let (field, rule) = (vertex.get(0), vertex.get(1));
                if is_tail(tables, rule) && !self.shows_tails {
                    // A tail is its parent's last child, so the walk never comes back.
                    *self = node.resolve(tables, rule).walk();
                    continue;
                }
                (self.previous, self.stage) = (node, Stage::AfterChild);
                if (field, rule) != (NONE, NONE) {
                    return Some(Child { field, rule, node });
                }
            }
            if matches!(self.stage, Stage::EndedAtStart | Stage::EndedAfterChild) {
                return None;
            }
            self.take_edge(tables);
        }
    }
}
