//! Takes each step for a whole set of nodes at once, so that it costs at most one pass over the
//! table. The threads share the set, or for `//` the ranges of the table below it.

use std::ops::Range;

use super::plan::{Nodes, Predicate, Selection, Step, Test};
use super::{Evaluator, Focus};
use crate::table::{Kind, NodeId};
use crate::workers::Workers;

/// Puts `nodes` in document order, once each. They mostly come as a few sorted runs.
pub(super) fn in_order(mut nodes: Vec<NodeId>) -> Vec<NodeId> {
    if !nodes.is_sorted_by(|a, b| a < b) {
        nodes.sort();
        nodes.dedup();
    }
    nodes
}

impl Evaluator<'_> {
    fn alone(self) -> Self {
        Self { workers: Workers::ALONE, ..self }
    }

    /// The value of `nodes` at one context node.
    pub fn nodes(self, nodes: &Nodes, context: NodeId) -> Vec<NodeId> {
        match nodes {
            Nodes::Known(nodes) => nodes.clone(),
            Nodes::Context => vec![context],
            Nodes::Path(start, steps) => {
                steps.iter().fold(self.nodes(start, context), |from, step| self.step(step, &from))
            }
            Nodes::Filter(start, predicates) => self.filter(self.nodes(start, context), predicates),
            Nodes::Union(terms) => {
                let union = |all, term| in_order([all, self.nodes(term, context)].concat());
                terms.iter().fold(Vec::new(), union)
            }
        }
    }

    /// The `nodes` that meet `predicates`, whose positions run over all of them.
    pub fn filter(self, nodes: Vec<NodeId>, predicates: &[Predicate]) -> Vec<NodeId> {
        self.keep(nodes, predicates, |nodes| {
            (1..=nodes.len() as u32).map(|position| (position, nodes.len() as u32)).collect()
        })
    }

    /// The nodes that `step` reaches from any of the nodes `from`.
    pub fn step(self, step: &Step, from: &[NodeId]) -> Vec<NodeId> {
        let table = self.table;
        match step {
            Step::Parent => in_order(self.workers.gather(from.len(), |share| {
                in_order(from[share].iter().filter_map(|&node| table.parent(node)).collect())
            })),
            Step::Subtree => {
                let below = self.below(from, |node| !table.kind(node).is_in_tag(), &[]);
                in_order([from, &below].concat())
            }
            Step::Select(Selection { is_deep, test, predicates }) => {
                // Each thread filters what it has found, as far as that takes no positions.
                let early = predicates.iter().take_while(|it| *is_deep && !it.needs_positions);
                let (early, late) = predicates.split_at(early.count());
                let found = match is_deep {
                    true => self.below(from, |node| self.passes(test, node), early),
                    false => self.members(from, test),
                };
                self.keep(found, late, |nodes| self.sibling_positions(nodes))
            }
        }
    }

    #[inline(always)]
    fn passes(self, test: &Test, node: NodeId) -> bool {
        test.kinds >> self.table.kind(node) as u8 & 1 == 1
            && test.name.as_ref().is_none_or(|name| name.passes[self.table.name_number(node)])
    }

    /// Cuts the indices of `nodes` into shares, and joins what `work` finds in each. A node may hold
    /// much, so the shares are equal parts of the table.
    fn gather_over(
        self,
        nodes: &[NodeId],
        work: impl Fn(Range<usize>) -> Vec<NodeId> + Sync,
    ) -> Vec<NodeId> {
        let (Some(&first), Some(&last)) = (nodes.first(), nodes.last()) else { return Vec::new() };
        self.workers.gather((first..last + 1).len(), |share| {
            let index = |offset| nodes.partition_point(|&node| node < first + offset as NodeId);
            let indices = index(share.start)..index(share.end);
            if indices.is_empty() { Vec::new() } else { work(indices) }
        })
    }

    fn members(self, from: &[NodeId], test: &Test) -> Vec<NodeId> {
        let is_in_tag = test.kinds == 1 << Kind::Attribute as u8;
        in_order(self.gather_over(from, |share| {
            let mut found = Vec::new();
            for &node in &from[share] {
                for member in self.table.members(node) {
                    if self.passes(test, member) {
                        found.push(member);
                    } else if is_in_tag && !self.table.kind(member).is_in_tag() {
                        break;
                    }
                }
            }
            found
        }))
    }

    /// The nodes and attributes below any of `from` that are wanted and meet `predicates`, which
    /// need no positions.
    fn below(
        self,
        from: &[NodeId],
        is_wanted: impl Fn(NodeId) -> bool + Sync,
        predicates: &[Predicate],
    ) -> Vec<NodeId> {
        // The outermost subtrees, each with the number of nodes in those before it.
        let (mut subtrees, mut total): (Vec<(Range<NodeId>, usize)>, _) = (Vec::new(), 0);
        for &node in from {
            if subtrees.last().is_none_or(|(last, _)| last.end <= node) {
                let subtree = node + 1..self.table.end(node);
                let before = total;
                total += subtree.len();
                subtrees.push((subtree, before));
            }
        }
        self.workers.gather(total, |share| {
            let first =
                subtrees.partition_point(|(nodes, before)| before + nodes.len() <= share.start);
            let mut found = Vec::new();
            for (nodes, before) in
                subtrees[first..].iter().take_while(|(_, before)| *before < share.end)
            {
                let node = |offset: usize| {
                    nodes.start + offset.saturating_sub(*before).min(nodes.len()) as NodeId
                };
                found.extend((node(share.start)..node(share.end)).filter(|&it| is_wanted(it)));
            }
            self.alone().keep(found, predicates, |_| Vec::new())
        })
    }

    /// The `nodes` that meet each predicate in turn. `places` gives each its position and `last()`.
    fn keep(
        self,
        mut nodes: Vec<NodeId>,
        predicates: &[Predicate],
        places: impl Fn(&[NodeId]) -> Vec<(u32, u32)>,
    ) -> Vec<NodeId> {
        for Predicate { condition, needs_positions, .. } in predicates {
            if nodes.is_empty() {
                break;
            }
            let places = if *needs_positions { places(&nodes) } else { Vec::new() };
            nodes = self.gather_over(&nodes, |share| {
                let places = places.get(share.clone()).unwrap_or_default();
                let focus = Focus { nodes: &nodes[share], places };
                let holds = self.alone().booleans(condition, focus);
                (0..focus.nodes.len()).filter(|&at| holds(at)).map(|at| focus.nodes[at]).collect()
            });
        }
        nodes
    }

    /// Each node's position among those with the same parent, and their number.
    fn sibling_positions(self, nodes: &[NodeId]) -> Vec<(u32, u32)> {
        // The parents that may have more to come, each with its index in `sizes`.
        let (mut open, mut sizes): (Vec<(Option<NodeId>, usize)>, Vec<u32>) = Default::default();
        let mut places = Vec::with_capacity(nodes.len());
        for parent in nodes.iter().map(|&node| self.table.parent(node)) {
            while open.pop_if(|(other, _)| *other > parent).is_some() {}
            let family = match open.last() {
                Some(&(other, family)) if other == parent => family,
                _ => {
                    open.push((parent, sizes.len()));
                    sizes.push(0);
                    sizes.len() - 1
                }
            };
            sizes[family] += 1;
            places.push((sizes[family], family as u32));
        }
        places.iter_mut().for_each(|(_, family)| *family = sizes[*family as usize]);
        places
    }
}
