//! Counts the nodes that branches reach from each context, though some are reached in several ways.
//!
//! The branches are one automaton that runs down the tree. What it accepts below a node depends only
//! on its state there, so the count for a node and a state is found once, whichever context asks.

use foldhash::HashMap;

use super::Evaluator;
use super::reach::Branch;
use crate::table::{NodeId, Table};

/// A bit for each level of each branch: the walk is in that level, or on a deep hop out of it.
type State = u128;

struct Automaton<'a> {
    table: &'a Table<'a>,
    /// The levels that a hop may enter at each node.
    levels: HashMap<NodeId, State>,
    /// The levels before a deep hop, and the last ones.
    lasting: State,
    accepting: State,
    /// The number of accepted nodes below a node that has a state.
    counts: HashMap<(NodeId, State), u32>,
    /// The state at a node, for a state at the document.
    from_document: HashMap<(NodeId, State), State>,
}

impl Evaluator<'_> {
    /// The number of nodes for each context, unless the branches have too many levels.
    pub fn count(self, branches: &[Branch], contexts: usize) -> Option<Vec<u32>> {
        if let [only] = branches
            && only.hops.iter().filter(|hop| hop.is_deep).count() <= 1
        {
            // There is one way to each node, so counts add up.
            return Some(self.summarise(branches, contexts, 0, |_| 1, |sum, part| *sum += part));
        }
        let (mut automaton, first_levels) = Automaton::new(self.table, branches)?;
        let mut origins = Vec::new();
        let count = |context| {
            let origin = |(branch, &level): (&Branch, &State)| {
                Some((branch.level(0)[branch.start_of(context)?], level))
            };
            origins.clear();
            origins.extend(branches.iter().zip(&first_levels).filter_map(origin));
            origins.sort_unstable();
            automaton.count(&mut origins)
        };
        Some((0..contexts).map(count).collect())
    }
}

impl<'a> Automaton<'a> {
    /// The automaton, and the first level of each branch.
    fn new(table: &'a Table, branches: &[Branch]) -> Option<(Self, Vec<State>)> {
        let mut bits = (0..State::BITS).map(|bit| 1 << bit);
        let (mut levels, mut first_levels) = (HashMap::<_, State>::default(), Vec::new());
        let (mut lasting, mut accepting) = (0, 0);
        for branch in branches {
            let mut level: State = bits.next()?;
            first_levels.push(level);
            for hop in &branch.hops {
                lasting |= if hop.is_deep { level } else { 0 };
                level = bits.next()?;
                hop.to.iter().for_each(|&node| *levels.entry(node).or_default() |= level);
            }
            accepting |= level;
        }
        let (counts, from_document) = Default::default();
        Some((Self { table, levels, lasting, accepting, counts, from_document }, first_levels))
    }

    /// The state at `node`, given that at its parent.
    fn enter(&self, node: NodeId, state: State) -> State {
        state & self.lasting | state << 1 & self.levels.get(&node).unwrap_or(&0)
    }

    /// The number of nodes accepted when each of the sorted `origins` is put in its state.
    /// Each adds what it finds beyond those before it.
    fn count(&mut self, origins: &mut [(NodeId, State)]) -> u32 {
        let mut total = 0;
        for index in 0..origins.len() {
            let (node, own) = origins[index];
            let outer = origins[..index].iter().rfind(|&&(it, _)| node < self.table.end(it));
            let given = outer.map_or(0, |&(outer, state)| self.descend(outer, state, node));
            origins[index].1 = given | own;
            total += self.accepted(node, given | own) - self.accepted(node, given);
        }
        total
    }

    /// The state at `node`, given that at `top`, which is the same node or above it.
    fn descend(&mut self, top: NodeId, at_top: State, node: NodeId) -> State {
        // An absolute path has the document as the origin of every context, however far down.
        let is_shared = top == 0;
        let known = |node| is_shared.then(|| self.from_document.get(&(node, at_top))).flatten();
        let upwards = std::iter::successors(Some(node), |&it| self.table.parent(it));
        let way: Vec<_> = upwards.take_while(|&it| it != top && known(it).is_none()).collect();
        let above = way.last().map_or(Some(node), |&highest| self.table.parent(highest));
        let mut state = above.and_then(known).copied().unwrap_or(at_top);
        for &node in way.iter().rev() {
            state = self.enter(node, state);
            self.from_document.extend(is_shared.then_some(((node, at_top), state)));
        }
        state
    }

    /// The number of accepted nodes in the subtree of `top`.
    fn accepted(&mut self, top: NodeId, state: State) -> u32 {
        let table = self.table;
        // The open nodes, each with its state and the total before its members.
        let mut path: Vec<(NodeId, State, u32)> = Vec::new();
        let (mut node, mut state, mut total) = (top, state, 0);
        loop {
            total += u32::from(state & self.accepting != 0);
            let (onward, mut next) = (state & !self.accepting, table.end(node));
            if onward != 0 && next > node + 1 {
                match self.counts.get(&(node, onward)) {
                    Some(count) => total += count,
                    None => {
                        path.push((node, onward, total));
                        next = node + 1;
                    }
                }
            }
            while let Some((done, state, before)) = path.pop_if(|it| table.end(it.0) == next) {
                self.counts.insert((done, state), total - before);
            }
            let Some(&(_, outer, _)) = path.last() else { return total };
            (node, state) = (next, self.enter(next, outer));
        }
    }
}
