//! Finds all that a pushdown system can reach, cheapest first, without ever listing a stack.
//!
//! A *level* is what happens between a push and its pop. It depends only on the node that the push
//! leads to, so all pushes to one node share it. A *fact* says that a level can reach a node, at a
//! cost, if one of some letters comes next. A fact that can pop is a summary of its level, and
//! takes each caller of the level one step on.
//!
//! Facts are settled as in Dijkstra's algorithm, in the order of the cheapest prefix of a word that
//! reaches them. So the first fact that accepts spells a cheapest accepted word.

mod returns;
mod system;
mod witness;

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::budget::Meter;
use crate::ids::{Id, IdVec, Letter, Numbering, ids};
use crate::letter_sets::{LetterSets, SetId};
use crate::{Budget, Error, Relation};
use returns::Site;
pub(crate) use system::{Outlook, Step, System};

ids! {
    /// A node of a system.
    NodeId,
    /// All that can happen between a push to one node and its pop.
    LevelId,
    /// A way to reach a node within a level.
    FactId,
    /// A level, and a node that pushes to it.
    SiteId,
}

impl LevelId {
    /// The level of the empty stack.
    pub const ROOT: Self = Self(0);
}

#[derive(Clone, Copy)]
pub(crate) struct Fact {
    pub level: LevelId,
    pub node: NodeId,
    /// The letters that may come next. No cheaper fact about this level and node has any of them.
    pub ahead: SetId,
    /// The cost of the letters since the push that began the level.
    pub cost: u64,
    pub origin: Origin,
}

/// The last move of a fact. A number is an index into the earlier fact's steps.
#[derive(Clone, Copy)]
pub(crate) enum Origin {
    Start,
    Shift(FactId, u32),
    /// A caller's push, and the summary that popped it.
    Return(FactId, u32, FactId),
}

#[derive(Default)]
pub(crate) struct Level {
    /// The cost of the cheapest prefix that begins the level.
    offset: u64,
    /// The facts that push to it, each with the index of its step.
    pub callers: Vec<(FactId, u32)>,
    /// The facts that pop, each with the next letters on which it does.
    pub summaries: Vec<(FactId, SetId)>,
    sites: Vec<SiteId>,
}

/// The search, and all that it has found.
pub(crate) struct Summaries<S: System> {
    pub system: S,
    pub nodes: Numbering<NodeId, S::Node>,
    pub sets: LetterSets,
    /// The settled facts, cheapest prefix first.
    pub facts: IdVec<FactId, Fact>,
    pub levels: IdVec<LevelId, Level>,
    /// Each pair of a node and a saved node at which a pop was due, with the nodes that follow.
    pub pops: FxHashMap<(NodeId, NodeId), Rc<[NodeId]>>,
    pub meter: Meter,
    outlooks: FxHashMap<NodeId, Rc<Outlook<NodeId, SetId>>>,
    level_ids: FxHashMap<(NodeId, SetId), LevelId>,
    settled: FxHashMap<(LevelId, NodeId), SetId>,
    /// The cheapest offer so far of each fact.
    offers: Numbering<FactId, (LevelId, NodeId, SetId)>,
    offered: IdVec<FactId, (u64, Origin)>,
    queue: BinaryHeap<Reverse<(u64, FactId)>>,
    costs: IdVec<Letter, u64>,
    all: SetId,
    site_ids: Numbering<SiteId, (LevelId, NodeId)>,
    sites: IdVec<SiteId, Site>,
    no_nodes: Rc<[NodeId]>,
}

impl<S: System> Summaries<S> {
    pub fn new(mut system: S, budget: Budget) -> Result<Self, Error> {
        let (costs, initial, mut sets) = (system.costs(), system.initial()?, LetterSets::default());
        let mut search = Self {
            system,
            nodes: Numbering::default(),
            all: sets.of(costs.ids()),
            sets,
            facts: IdVec::default(),
            levels: IdVec::from_iter([Level::default()]),
            pops: FxHashMap::default(),
            meter: budget.meter(),
            outlooks: FxHashMap::default(),
            level_ids: FxHashMap::default(),
            settled: FxHashMap::default(),
            offers: Numbering::default(),
            offered: IdVec::default(),
            queue: BinaryHeap::new(),
            costs,
            site_ids: Numbering::default(),
            sites: IdVec::default(),
            no_nodes: Rc::new([]),
        };
        for node in initial {
            let node = search.nodes.number(node);
            search.offer(LevelId::ROOT, node, search.all, 0, Origin::Start)?;
        }
        Ok(search)
    }

    /// Settles facts until one accepts.
    pub fn next_accepting(&mut self) -> Result<Option<FactId>, Error> {
        while let Some(fact) = self.settle_next()? {
            if self.accepts(fact) {
                return Ok(Some(fact));
            }
        }
        Ok(None)
    }

    /// Settles every fact.
    pub fn finish(mut self) -> Result<Self, Error> {
        while self.settle_next()?.is_some() {}
        Ok(self)
    }

    pub fn accepts(&self, fact: FactId) -> bool {
        let Fact { level, node, ahead, .. } = self.facts[fact];
        level == LevelId::ROOT
            && self.outlooks[&node].accepts
            && self.sets.contains(ahead, Letter::END)
    }

    /// The steps of a fact's node, whether or not the fact allows their letters.
    pub fn steps(&self, fact: FactId) -> &[Step<NodeId>] {
        &self.outlooks[&self.facts[fact].node].steps
    }

    /// Settles the cheapest fact that is left, if there is one.
    pub fn settle_next(&mut self) -> Result<Option<FactId>, Error> {
        while let Some(Reverse((_, offer))) = self.queue.pop() {
            let ((level, node, ahead), (cost, origin)) = (self.offers[offer], self.offered[offer]);
            let settled = self.settled.entry((level, node)).or_insert(SetId::EMPTY);
            let ahead = self.sets.minus(ahead, *settled);
            if ahead != SetId::EMPTY {
                *settled = self.sets.join(*settled, ahead);
                let fact = self.facts.push(Fact { level, node, ahead, cost, origin });
                self.go_on_from(fact)?;
                return Ok(Some(fact));
            }
        }
        Ok(None)
    }

    fn go_on_from(&mut self, id: FactId) -> Result<(), Error> {
        let fact = self.facts[id];
        let outlook = self.outlook(fact.node)?;
        for (index, step) in (0..).zip(&outlook.steps) {
            if !self.sets.contains(fact.ahead, step.letter) {
                continue;
            }
            let ahead = if step.reads { self.all } else { self.sets.of([step.letter]) };
            let cost = fact.cost.saturating_add(self.cost_of(step));
            if step.relation == Relation::Equal {
                self.offer(fact.level, step.to, ahead, cost, Origin::Shift(id, index))?;
                continue;
            }
            let unused = LevelId::new(self.levels.len());
            let level = *self.level_ids.entry((step.to, ahead)).or_insert(unused);
            if level == unused {
                let offset = self.levels[fact.level].offset.saturating_add(cost);
                self.levels.push(Level { offset, ..Level::default() });
                self.offer(level, step.to, ahead, 0, Origin::Start)?;
            }
            // Steps are sorted by cost, so a second push to one level adds nothing.
            if self.levels[level].callers.last().is_none_or(|caller| caller.0 != id) {
                self.add_caller(level, (id, index))?;
            }
        }
        let pops_on = self.sets.meet(fact.ahead, outlook.pops_on);
        if pops_on != SetId::EMPTY {
            self.add_summary(fact.level, (id, pops_on))?;
        }
        Ok(())
    }

    fn offer(
        &mut self,
        level: LevelId,
        node: NodeId,
        ahead: SetId,
        cost: u64,
        origin: Origin,
    ) -> Result<(), Error> {
        let offer = self.offers.number((level, node, ahead));
        if offer.index() == self.offered.len() {
            // A new fact takes memory, which counts for more than time.
            self.meter.spend(3)?;
            self.offered.push((cost, origin));
        } else if cost < self.offered[offer].0 {
            self.offered[offer] = (cost, origin);
        } else {
            return self.meter.spend(1);
        }
        self.queue.push(Reverse((self.levels[level].offset.saturating_add(cost), offer)));
        self.meter.spend(1)
    }

    fn cost_of<Node>(&self, step: &Step<Node>) -> u64 {
        if step.reads { self.costs[step.letter] } else { 0 }
    }

    fn outlook(&mut self, node: NodeId) -> Result<Rc<Outlook<NodeId, SetId>>, Error> {
        if let Some(outlook) = self.outlooks.get(&node) {
            return Ok(Rc::clone(outlook));
        }
        let Outlook { mut steps, pops_on, accepts } = self.system.outlook(&self.nodes[node])?;
        self.meter.spend(steps.len())?;
        steps.sort_by_key(|step| self.cost_of(step));
        let steps = steps.into_iter().map(|Step { letter, relation, reads, to }| Step {
            letter,
            relation,
            reads,
            to: self.nodes.number(to),
        });
        let outlook =
            Rc::new(Outlook { steps: steps.collect(), pops_on: self.sets.of(pops_on), accepts });
        self.outlooks.insert(node, Rc::clone(&outlook));
        Ok(outlook)
    }
}
