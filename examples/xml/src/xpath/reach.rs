//! Describes what a path reaches from each of many context nodes, in room linear in the document.
//!
//! The description is a union of *branches*. A branch gives each context at most one origin, and
//! from there it only goes down, through sets of nodes that all contexts share. So each `..` is
//! undone: `a/..` is a context that has an `a`, and a leading `..` moves the origin.

use std::rc::Rc;

use super::Evaluator;
use super::plan::{Nodes, Predicate, Step, Window};
use super::select::in_order;
use crate::table::NodeId;

/// The origin of a context that has none.
pub(super) const NO_NODE: NodeId = NodeId::MAX;
/// How many steps of one path may each double its branches.
const MAX_SPLITS: usize = 10;

/// In document order, once each.
type Set = Rc<Vec<NodeId>>;

#[derive(Clone)]
pub(super) struct Branch {
    /// One for each context. It counts only if it is among `starts`.
    origins: Rc<Vec<NodeId>>,
    starts: Set,
    pub hops: Vec<Hop>,
}

/// A move to the members of a node, or to all below it, that are in a set.
#[derive(Clone)]
pub(super) struct Hop {
    pub is_deep: bool,
    pub to: Set,
}

impl Branch {
    fn new(origins: Vec<NodeId>) -> Self {
        let origins = Rc::new(origins);
        let starts = match origins.is_sorted_by(|a, b| a < b) && origins.last() != Some(&NO_NODE) {
            true => Rc::clone(&origins),
            false => in_order(origins.iter().copied().filter(|&it| it != NO_NODE).collect()).into(),
        };
        Self { origins, starts, hops: Vec::new() }
    }

    /// The set that a walk is in after so many hops.
    pub fn level(&self, hops: usize) -> &[NodeId] {
        hops.checked_sub(1).map_or(&self.starts, |last| &self.hops[last].to)
    }

    /// Every node that the branch reaches is among these.
    pub fn ends(&self) -> &[NodeId] {
        self.level(self.hops.len())
    }

    /// The index in the first level of the origin of the context with this index.
    #[inline]
    pub fn start_of(&self, context: usize) -> Option<usize> {
        let origin = self.origins[context];
        if self.starts.get(context) == Some(&origin) {
            return Some(context);
        }
        self.starts.binary_search(&origin).ok()
    }

    /// Whether each context has the start with its own index.
    pub fn starts_at_contexts(&self) -> bool {
        Rc::ptr_eq(&self.origins, &self.starts)
    }

    fn then(mut self, is_deep: bool, to: &Set) -> Self {
        self.hops.push(Hop { is_deep, to: Rc::clone(to) });
        self
    }

    /// The branch, with only the ends that are wanted.
    pub fn keeping(mut self, is_wanted: impl Fn(NodeId) -> bool) -> Self {
        let ends = self.hops.last_mut().map_or(&mut self.starts, |hop| &mut hop.to);
        *ends = Rc::new(ends.iter().copied().filter(|&node| is_wanted(node)).collect());
        self
    }

    fn ending_in(self, allowed: &[NodeId]) -> Self {
        self.keeping(|node| allowed.binary_search(&node).is_ok())
    }
}

impl Nodes {
    /// Whether [`Evaluator::reach`] takes it.
    pub fn has_branches(&self) -> bool {
        self.splits().is_some_and(|(splits, _)| splits <= MAX_SPLITS)
    }

    /// How often its branches may double, and whether one may have a deep hop.
    fn splits(&self) -> Option<(usize, bool)> {
        match self {
            Self::Known(_) => Some((0, true)),
            Self::Context => Some((0, false)),
            Self::Path(start, steps) => {
                Some(steps.iter().fold(start.splits()?, |(splits, is_deep), step| match step {
                    Step::Parent => (splits + usize::from(is_deep), is_deep),
                    Step::Subtree => (splits + 1, true),
                    Step::Select(selection) => (splits, is_deep || selection.is_deep),
                }))
            }
            Self::Filter(start, predicates) => start
                .splits()
                .filter(|_| predicates.iter().all(|it| !it.needs_positions || it.window.is_some())),
            Self::Union(terms) => terms.iter().try_fold((0, false), |(most, any), term| {
                term.splits().map(|(splits, is_deep)| (splits.max(most), is_deep || any))
            }),
        }
    }
}

impl Evaluator<'_> {
    /// The branches of `nodes`, which [has some](Nodes::has_branches).
    pub fn reach(self, nodes: &Nodes, contexts: &[NodeId]) -> Vec<Branch> {
        match nodes {
            Nodes::Known(nodes) => {
                let document = Branch::new(vec![0; contexts.len()]);
                vec![document.clone().ending_in(nodes), document.then(true, &nodes.clone().into())]
            }
            Nodes::Context => vec![Branch::new(contexts.to_vec())],
            Nodes::Path(start, steps) => {
                steps.iter().fold(self.reach(start, contexts), |all, step| self.extend(all, step))
            }
            Nodes::Filter(start, predicates) => {
                let narrow = |all, predicate| self.narrow(all, predicate, contexts.len());
                predicates.iter().fold(self.reach(start, contexts), narrow)
            }
            Nodes::Union(terms) => terms.iter().flat_map(|it| self.reach(it, contexts)).collect(),
        }
    }

    fn extend(self, mut branches: Vec<Branch>, step: &Step) -> Vec<Branch> {
        branches.retain(|branch| !branch.ends().is_empty());
        // One step for all branches, so that its predicates are evaluated once.
        let reached = || match &branches[..] {
            [only] => self.step(step, only.ends()),
            _ => self.step(step, &all_ends(&branches)),
        };
        match step {
            Step::Parent => {
                branches.into_iter().flat_map(|it| self.parents(it)).flatten().collect()
            }
            Step::Subtree => {
                let mut below = reached();
                below.retain(|&node| !self.table.kind(node).is_in_tag());
                let below = Rc::new(below);
                branches.into_iter().flat_map(|it| [it.clone(), it.then(true, &below)]).collect()
            }
            Step::Select(selection) => {
                let to = Rc::new(reached());
                branches.into_iter().map(|it| it.then(selection.is_deep, &to)).collect()
            }
        }
    }

    fn parents(self, mut branch: Branch) -> [Option<Branch>; 2] {
        let Some(last) = branch.hops.pop() else {
            let parent = |at| self.table.parent(branch.starts[branch.start_of(at)?]);
            let origins = (0..branch.origins.len()).map(|at| parent(at).unwrap_or(NO_NODE));
            return [Some(Branch::new(origins.collect())), None];
        };
        let parents = Rc::new(self.step(&Step::Parent, &last.to));
        let below = last.is_deep.then(|| branch.clone().then(true, &parents));
        [Some(branch.ending_in(&parents)), below]
    }

    fn narrow(self, branches: Vec<Branch>, predicate: &Predicate, contexts: usize) -> Vec<Branch> {
        let Some(Window { is_from_end, ranks }) = &predicate.window else {
            let kept = self.filter(all_ends(&branches), std::slice::from_ref(predicate));
            return branches.into_iter().map(|branch| branch.ending_in(&kept)).collect();
        };
        // Inverted numbers sort backwards.
        let key = |node: NodeId| if *is_from_end { !node } else { node };
        let merge = |leaders: &mut Vec<NodeId>, others: &Vec<NodeId>| {
            leaders.extend(others);
            *leaders = in_order(std::mem::take(leaders));
            leaders.truncate(ranks.end);
        };
        let leaders = self.summarise(&branches, contexts, Vec::new(), |it| vec![key(it)], merge);
        let at_rank = |rank: usize| {
            let origins = leaders.iter().map(|own| own.get(rank).map_or(NO_NODE, |&it| key(it)));
            Branch::new(origins.collect())
        };
        ranks.clone().map(at_rank).collect()
    }
}

fn all_ends(branches: &[Branch]) -> Vec<NodeId> {
    branches.iter().fold(Vec::new(), |all, branch| in_order([&all, branch.ends()].concat()))
}
