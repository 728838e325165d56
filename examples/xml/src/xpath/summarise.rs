//! Finds, for many context nodes at once, the first node or the number of nodes that a path reaches.
//!
//! The path is walked forwards with whole sets, and the answers then flow back from its end, each
//! node handing its own to the nodes that led to it. So a path in a predicate costs two passes for
//! each step, however much the walks from different contexts would overlap.

use foldhash::HashMap;

use super::Evaluator;
use super::plan::{Nodes, Step};
use crate::table::NodeId;

/// Stands for the first node of an empty set.
pub(super) const NO_NODE: NodeId = NodeId::MAX;

/// What a set of nodes is boiled down to.
#[derive(Clone, Copy)]
pub(super) enum Summary<'f> {
    /// The first node that this function wants.
    First(&'f dyn Fn(NodeId) -> bool),
    Count,
}

impl Summary<'_> {
    fn of_nothing(self) -> u32 {
        match self {
            Self::First(_) => NO_NODE,
            Self::Count => 0,
        }
    }

    fn of_node(self, node: NodeId) -> u32 {
        match self {
            Self::First(is_wanted) if is_wanted(node) => node,
            Self::First(_) => NO_NODE,
            Self::Count => 1,
        }
    }

    fn of_set(self, nodes: &[NodeId]) -> u32 {
        match self {
            Self::First(is_wanted) => {
                nodes.iter().copied().find(|&it| is_wanted(it)).unwrap_or(NO_NODE)
            }
            Self::Count => nodes.len() as u32,
        }
    }

    #[inline]
    fn add(self, total: &mut u32, part: u32) {
        *total = match self {
            Self::First(_) => part.min(*total),
            Self::Count => part + *total,
        };
    }
}

fn is_deep(step: &Step) -> bool {
    match step {
        Step::Parent => false,
        Step::Subtree => true,
        Step::Select(selection) => selection.is_deep,
    }
}

fn is_parent(step: &Step) -> bool {
    matches!(step, Step::Parent)
}

/// Whether no node can be reached in two ways from one context, so that counts add up.
fn has_one_way(steps: &[Step]) -> bool {
    let downwards = &steps[steps.iter().take_while(|step| is_parent(step)).count()..];
    !downwards.iter().any(is_parent) && downwards.iter().filter(|step| is_deep(step)).count() <= 1
}

impl Nodes {
    /// A number of levels such that contexts with one ancestor that far up give the same nodes.
    pub fn levels_up(&self) -> usize {
        match self {
            Self::Known(_) => usize::MAX,
            Self::Context => 0,
            Self::Path(start, steps) if matches!(**start, Self::Context) => {
                steps.iter().take_while(|step| is_parent(step)).count()
            }
            Self::Path(start, _) | Self::Filter(start, _) => start.levels_up(),
            Self::Union(terms) => terms.iter().map(Self::levels_up).min().unwrap_or(0),
        }
    }
}

impl Evaluator<'_> {
    pub fn ancestor(self, node: NodeId, levels: usize) -> Option<NodeId> {
        (0..levels).try_fold(node, |node, _| self.table.parent(node))
    }

    /// The summary of `nodes` at each of `contexts`.
    pub fn summarise(self, nodes: &Nodes, contexts: &[NodeId], summary: Summary) -> Vec<u32> {
        let ends = |nodes: &[NodeId]| nodes.iter().map(|&node| summary.of_node(node)).collect();
        match (nodes, summary) {
            (Nodes::Known(nodes), _) => vec![summary.of_set(nodes); contexts.len()],
            (Nodes::Context, _) => ends(contexts),
            (Nodes::Path(start, steps), _)
                if matches!(**start, Nodes::Context)
                    && (matches!(summary, Summary::First(_)) || has_one_way(steps)) =>
            {
                let mut sets: Vec<Vec<NodeId>> = Vec::new();
                for step in steps {
                    sets.push(self.step(step, sets.last().map_or(contexts, Vec::as_slice)));
                }
                let mut values = ends(sets.last().map_or(contexts, Vec::as_slice));
                for step in steps.iter().rev() {
                    let reached = sets.pop().unwrap_or_default();
                    let from = sets.last().map_or(contexts, Vec::as_slice);
                    values = self.step_back(step, from, &reached, &values, summary);
                }
                values
            }
            (Nodes::Union(terms), Summary::First(_)) => {
                let mut firsts = vec![NO_NODE; contexts.len()];
                for term in terms {
                    let own = self.summarise(term, contexts, summary);
                    firsts.iter_mut().zip(own).for_each(|(first, own)| summary.add(first, own));
                }
                firsts
            }
            _ => {
                let (levels, mut by_ancestor) = (nodes.levels_up(), HashMap::default());
                let at = |context| summary.of_set(&self.nodes(nodes, context));
                let each = contexts.iter().map(|&context| match levels {
                    0 => at(context),
                    _ => *by_ancestor
                        .entry(self.ancestor(context, levels))
                        .or_insert_with(|| at(context)),
                });
                each.collect()
            }
        }
    }

    /// The value of each of `from`, given the `values` of the nodes `reached` from them by `step`.
    fn step_back(
        self,
        step: &Step,
        from: &[NodeId],
        reached: &[NodeId],
        values: &[u32],
        summary: Summary,
    ) -> Vec<u32> {
        if is_parent(step) {
            let index = |node| reached.binary_search(&self.table.parent(node)?).ok();
            return from
                .iter()
                .map(|&it| index(it).map_or(summary.of_nothing(), |at| values[at]))
                .collect();
        }
        let mut totals = vec![summary.of_nothing(); from.len()];
        // The indices of the nodes of `from` that hold the present place, the innermost last.
        let mut open: Vec<usize> = Vec::new();
        let close_before = |open: &mut Vec<usize>, totals: &mut [u32], node: NodeId| {
            while let Some(inner) = open.pop_if(|&mut index| self.table.end(from[index]) <= node) {
                if let Some(&outer) = open.last()
                    && is_deep(step)
                    && !self.table.kind(from[inner]).is_in_tag()
                {
                    let total = totals[inner];
                    summary.add(&mut totals[outer], total);
                }
            }
        };
        let (mut next, takes_itself) = (0, NodeId::from(matches!(step, Step::Subtree)));
        for (&node, &value) in reached.iter().zip(values) {
            while let Some(&context) = from.get(next).filter(|&&it| it < node + takes_itself) {
                close_before(&mut open, &mut totals, context);
                open.push(next);
                next += 1;
            }
            close_before(&mut open, &mut totals, node);
            if let Some(&nearest) = open.last() {
                summary.add(&mut totals[nearest], value);
            }
        }
        close_before(&mut open, &mut totals, NO_NODE);
        totals
    }
}
