//! Brings each caller of a level together with each of its summaries, whichever is found first.

use std::collections::hash_map::Entry;
use std::rc::Rc;

use super::{FactId, LevelId, Origin, SiteId, Summaries, System};
use crate::Error;
use crate::ids::Id;
use crate::letter_sets::SetId;

/// The callers of one level that save the same node, so that a pop is tried once for them all.
#[derive(Default)]
pub(super) struct Site {
    callers: Vec<(FactId, u32)>,
    /// The level's summaries that have a pop for that node.
    returns: Vec<(FactId, SetId)>,
}

impl<S: System> Summaries<S> {
    pub(super) fn add_caller(
        &mut self,
        level: LevelId,
        caller: (FactId, u32),
    ) -> Result<(), Error> {
        let node = self.facts[caller.0].node;
        let site = self.site_ids.number((level, node));
        if site.index() == self.sites.len() {
            self.sites.push(Site::default());
            self.levels[level].sites.push(site);
            for index in 0..self.levels[level].summaries.len() {
                self.add_return(site, self.levels[level].summaries[index])?;
            }
        }
        self.levels[level].callers.push(caller);
        self.sites[site].callers.push(caller);
        (0..self.sites[site].returns.len())
            .try_for_each(|index| self.combine(caller, self.sites[site].returns[index]))
    }

    pub(super) fn add_summary(
        &mut self,
        level: LevelId,
        summary: (FactId, SetId),
    ) -> Result<(), Error> {
        self.levels[level].summaries.push(summary);
        (0..self.levels[level].sites.len())
            .try_for_each(|index| self.add_return(self.levels[level].sites[index], summary))
    }

    /// Pops `summary` for all callers at `site`, if it can.
    fn add_return(&mut self, site: SiteId, summary: (FactId, SetId)) -> Result<(), Error> {
        self.meter.spend(1)?;
        let (node, saved) = (self.facts[summary.0].node, self.site_ids[site].1);
        let targets = match self.pops.entry((node, saved)) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(unknown) => {
                let nodes = self.system.pop(&self.nodes[node], &self.nodes[saved])?;
                unknown.insert(if nodes.is_empty() {
                    Rc::clone(&self.no_nodes)
                } else {
                    nodes.into_iter().map(|it| self.nodes.number(it)).collect()
                })
            }
        };
        if targets.is_empty() {
            return Ok(());
        }
        self.sites[site].returns.push(summary);
        (0..self.sites[site].callers.len())
            .try_for_each(|index| self.combine(self.sites[site].callers[index], summary))
    }

    fn combine(
        &mut self,
        (caller, step): (FactId, u32),
        (summary, ahead): (FactId, SetId),
    ) -> Result<(), Error> {
        let (outer, inner) = (self.facts[caller], self.facts[summary]);
        let push = self.cost_of(&self.steps(caller)[step as usize]);
        let cost = outer.cost.saturating_add(push).saturating_add(inner.cost);
        Rc::clone(&self.pops[&(inner.node, outer.node)]).iter().try_for_each(|&node| {
            self.offer(outer.level, node, ahead, cost, Origin::Return(caller, step, summary))
        })
    }
}
