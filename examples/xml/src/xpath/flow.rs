//! Lets values flow along a branch, one pass for each hop, however much the walks from different
//! contexts would overlap.

use super::Evaluator;
use super::reach::Branch;
use crate::table::NodeId;

/// An index into a level, if there is one.
pub(super) type Link = Option<u32>;

impl Evaluator<'_> {
    /// For each context, what `join` makes of the values of the nodes that it reaches. The values
    /// flow back from the ends, and that of a node which is reached in two ways is joined twice.
    pub fn summarise<T: Clone>(
        self,
        branches: &[Branch],
        contexts: usize,
        nothing: T,
        mut value: impl FnMut(NodeId) -> T,
        join: impl Fn(&mut T, &T),
    ) -> Vec<T> {
        let mut of_starts = |branch: &Branch| {
            let mut values: Vec<T> = branch.ends().iter().map(|&node| value(node)).collect();
            for (level, hop) in branch.hops.iter().enumerate().rev() {
                let from = branch.level(level);
                let mut totals = vec![nothing.clone(); from.len()];
                for (link, value) in self.links(hop.is_deep, from, &hop.to).iter().zip(&values) {
                    link.inspect(|&source| join(&mut totals[source as usize], value));
                }
                for (inner, outer) in self.nesting(hop.is_deep, from).rev() {
                    let (before, rest) = totals.split_at_mut(inner);
                    join(&mut before[outer], &rest[0]);
                }
                values = totals;
            }
            values
        };
        if let [only] = branches
            && only.starts_at_contexts()
        {
            return of_starts(only);
        }
        let mut totals = vec![nothing.clone(); contexts];
        for branch in branches {
            let values = of_starts(branch);
            for (context, total) in totals.iter_mut().enumerate() {
                branch.start_of(context).inspect(|&start| join(total, &values[start]));
            }
        }
        totals
    }

    /// For each node of the level `last`, the innermost node of the level `first` that leads to it.
    pub fn sources(self, branch: &Branch, first: usize, last: usize) -> Vec<Link> {
        let mut sources: Vec<Link> = (0..branch.level(first).len() as u32).map(Some).collect();
        for level in first..last {
            let (from, hop) = (branch.level(level), &branch.hops[level]);
            for (inner, outer) in self.nesting(hop.is_deep, from) {
                sources[inner] = sources[inner].max(sources[outer]);
            }
            let links = self.links(hop.is_deep, from, &hop.to);
            sources = links.into_iter().map(|link| sources[link? as usize]).collect();
        }
        sources
    }

    /// For a deep hop, the index of each of `nodes` that lies in another, and of the nearest such.
    fn nesting(
        self,
        is_deep: bool,
        nodes: &[NodeId],
    ) -> impl DoubleEndedIterator<Item = (usize, usize)> {
        let links = if is_deep { self.links(true, nodes, nodes) } else { Vec::new() };
        links.into_iter().enumerate().filter_map(|(inner, outer)| Some((inner, outer? as usize)))
    }

    /// For each of `to`, its parent among `from`, or for a deep hop its nearest ancestor there.
    fn links(self, is_deep: bool, from: &[NodeId], to: &[NodeId]) -> Vec<Link> {
        if !is_deep {
            let mut last = 0;
            let link = |&node: &NodeId| {
                let parent = self.table.parent(node)?;
                let nearby = (last..last + 2).find(|&index| from.get(index) == Some(&parent));
                last = nearby.or_else(|| from.binary_search(&parent).ok())?;
                Some(last as u32)
            };
            return to.iter().map(link).collect();
        }
        // The nodes of `from` that may hold the present one, the innermost last.
        let (mut open, mut next) = (Vec::<u32>::new(), 0);
        let link = |&node: &NodeId| {
            while from.get(next).is_some_and(|&it| it < node) {
                open.push(next as u32);
                next += 1;
            }
            while open.pop_if(|&mut it| self.table.end(from[it as usize]) <= node).is_some() {}
            open.last().copied()
        };
        to.iter().map(link).collect()
    }
}
