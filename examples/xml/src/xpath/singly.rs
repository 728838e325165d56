//! Evaluates the few paths that have no branches: for one context after another, or once for all
//! that have the same ancestor if the path starts with `..`.

use std::cell::RefCell;

use foldhash::HashMap;

use super::matcher::{Matcher, is_numeric};
use super::plan::{Expr, Nodes, Relation, Step};
use super::scalars::Column;
use super::{Evaluator, Focus};
use crate::table::NodeId;

impl Nodes {
    /// A number of levels such that contexts with one ancestor that far up give the same nodes.
    fn levels_up(&self) -> usize {
        match self {
            Self::Known(_) => usize::MAX,
            Self::Context => 0,
            Self::Path(start, steps) if matches!(**start, Self::Context) => {
                steps.iter().take_while(|step| matches!(step, Step::Parent)).count()
            }
            Self::Path(start, _) | Self::Filter(start, _) => start.levels_up(),
            Self::Union(terms) => terms.iter().map(Self::levels_up).min().unwrap_or(0),
        }
    }
}

impl<'a> Evaluator<'a> {
    fn ancestor(self, node: NodeId, levels: usize) -> Option<NodeId> {
        (0..levels).try_fold(node, |node, _| self.table.parent(node))
    }

    /// What `summary` makes of `nodes` at each context.
    pub fn summarise_singly(
        self,
        nodes: &Nodes,
        contexts: &[NodeId],
        summary: impl Fn(Vec<NodeId>) -> u32,
    ) -> Vec<u32> {
        let (levels, mut by_ancestor) = (nodes.levels_up(), HashMap::default());
        let at = |&context: &NodeId| {
            let known = by_ancestor.entry(self.ancestor(context, levels));
            *known.or_insert_with(|| summary(self.nodes(nodes, context)))
        };
        contexts.iter().map(at).collect()
    }

    pub fn compare_singly(
        self,
        relation: Relation,
        sides: &'a [Expr; 2],
        focus: Focus<'a>,
    ) -> Column<'a, bool> {
        let levels_up =
            |side: &Expr| if let Expr::Nodes(nodes) = side { nodes.levels_up() } else { 0 };
        let (relation, left, right) = match sides {
            [left, right] if levels_up(left) > levels_up(right) => {
                (relation.flipped(), right, left)
            }
            [left, right] => (relation, left, right),
        };
        let (levels, left_levels) = (levels_up(right), levels_up(left));
        let is_numeric = is_numeric(relation, sides);
        let (left, right) = (self.sides(left, focus), self.sides(right, focus));
        let matcher = move |at| Matcher::new(self, relation, is_numeric, right(at));
        if levels == 0 {
            return Box::new(move |at| matcher(at).side(self, &left(at)));
        }
        // Siblings share a side that starts with `..`, and the answer too if both sides do.
        let memory = RefCell::new((HashMap::default(), HashMap::default()));
        Box::new(move |at| {
            let (matchers, answers) = &mut *memory.borrow_mut();
            let ancestor = |levels| self.ancestor(focus.nodes[at], levels);
            let mut answer = || {
                matchers
                    .entry(ancestor(levels))
                    .or_insert_with(|| matcher(at))
                    .side(self, &left(at))
            };
            if left_levels == 0 {
                answer()
            } else {
                *answers.entry(ancestor(left_levels)).or_insert_with(answer)
            }
        })
    }
}
