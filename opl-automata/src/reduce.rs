//! Makes an automaton smaller: drops what no accepting run uses, and merges states that act alike.

use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::automaton::State;
use crate::explore::OverMatrix;
use crate::ids::{Id, IdVec, Letter, Numbering, StateId, sorted};
use crate::letter_sets::SetId;
use crate::summaries::{FactId, LevelId, NodeId, Summaries};
use crate::{Automaton, Budget, Error, Relation};

type Search<'a> = Summaries<OverMatrix<'a, &'a Automaton>>;
/// A node within a level.
type Spot = (LevelId, NodeId);

/// A shift into a spot, or a push and the summary that pops it.
struct Arrival {
    from: FactId,
    step: usize,
    summary: Option<(FactId, SetId)>,
}

impl Automaton {
    /// The same automaton with only the states and moves of its accepting runs.
    ///
    /// # Errors
    ///
    /// Past the budget.
    pub fn trimmed(&self, budget: Budget) -> Result<Self, Error> {
        let mut search = OverMatrix::new(self, &self.matrix, budget).search()?.finish()?;
        let (moves, used) = useful_moves(&mut search)?;
        let kept: Vec<_> = self.states.ids().filter(|state| used.contains(state)).collect();
        let whole = Self::new(Arc::clone(&self.matrix), moves, self.initial.clone());
        Ok(whole.renumbered(kept.len(), |state| kept.binary_search(&state).ok().map(StateId::new)))
    }

    /// The trimmed automaton, with one state for each set of states that no run tells apart.
    ///
    /// # Errors
    ///
    /// Past the budget.
    pub fn reduced(&self, budget: Budget) -> Result<Self, Error> {
        self.trimmed(budget)?.merged(budget)
    }

    /// One state for each set of states that no run tells apart. Every run keeps its final states.
    pub(crate) fn merged(&self, budget: Budget) -> Result<Self, Error> {
        let search = OverMatrix::new(self, &self.matrix, budget).search()?.finish()?;
        let pairs =
            search.pops.keys().map(|&(top, saved)| [top, saved].map(|it| state_of(&search, it)));
        let (count, blocks) = self.blocks(&sorted(pairs), budget)?;
        Ok(self.renumbered(count, |state| Some(blocks[state])))
    }

    /// Splits the states until those in one block have the same moves to the same blocks.
    ///
    /// Only the `pairs` of a state and a saved state that can meet in a pop count. Where two such
    /// pairs of the same blocks pop differently, their blocks go on to tell partners one by one.
    fn blocks(
        &self,
        pairs: &[[StateId; 2]],
        budget: Budget,
    ) -> Result<(usize, IdVec<StateId, StateId>), Error> {
        let mut meter = budget.meter();
        let (mut count, mut blocks) = (0, self.states.map(|it| StateId::new(it.is_final.into())));
        let mut is_exact = self.states.map(|_| false);
        loop {
            meter.spend((self.move_count() + pairs.len()) / 16)?;
            let mut results = Numbering::<StateId, Vec<StateId>>::default();
            let (mut by_blocks, mut mixed) = (FxHashMap::default(), BTreeSet::new());
            let mut pops = self.states.map(|_| Vec::new());
            for &pair in pairs {
                let result =
                    results.number(sorted(self.after_pop(pair[0], pair[1]).map(|it| blocks[it])));
                let key = pair.map(|state| blocks[state]);
                if *by_blocks.entry(key).or_insert(result) != result {
                    mixed.extend(key);
                }
                for side in 0..2 {
                    let partner = if is_exact[pair[side]] { pair[1 - side] } else { key[1 - side] };
                    pops[pair[side]].push((side, partner, result));
                }
            }
            let mut keys = Numbering::default();
            let next = self.states.entries().map(|(id, state)| {
                let reads = [&state.pushes, &state.shifts]
                    .map(|moves| sorted(moves.iter().map(|&(letter, to)| (letter, blocks[to]))));
                keys.number((blocks[id], reads, sorted(std::mem::take(&mut pops[id]))))
            });
            let next: IdVec<StateId, StateId> = next.collect();
            if keys.len() == count {
                if mixed.is_empty() {
                    return Ok((count, blocks));
                }
                blocks.entries().for_each(|(id, block)| is_exact[id] |= mixed.contains(block));
            }
            (count, blocks) = (keys.len(), next);
        }
    }

    /// The automaton with `count` states, to which `new` sends these. No move may touch a state
    /// that it drops.
    pub(crate) fn renumbered(
        &self,
        count: usize,
        new: impl Fn(StateId) -> Option<StateId>,
    ) -> Self {
        let mut states: IdVec<StateId, State> = (0..count).map(|_| State::default()).collect();
        for (old, id) in self.states.entries().filter_map(|(id, old)| Some((old, new(id)?))) {
            let state = &mut states[id];
            state.name = state.name.take().or_else(|| old.name.clone());
            state.is_final |= old.is_final;
            state.pushes.extend(old.pushes.iter().filter_map(|it| Some((it.0, new(it.1)?))));
            state.shifts.extend(old.shifts.iter().filter_map(|it| Some((it.0, new(it.1)?))));
            state.pops.extend(old.pops.iter().filter_map(|it| Some((new(it.0)?, new(it.1)?))));
        }
        let initial = self.initial.iter().filter_map(|&state| new(state)).collect();
        Self::new(Arc::clone(&self.matrix), states, initial)
    }
}

fn state_of(search: &Search, node: NodeId) -> StateId {
    search.system.states[search.nodes[node].0]
}

/// The arrivals at each spot.
fn arrivals(search: &mut Search) -> Result<FxHashMap<Spot, Vec<Arrival>>, Error> {
    let mut meter = search.meter.budget.meter();
    let mut arrivals: FxHashMap<Spot, Vec<Arrival>> = FxHashMap::default();
    let mut callees = FxHashMap::default();
    for level in search.levels.iter() {
        callees.extend(
            level.callers.first().map(|&(it, step)| (search.steps(it)[step as usize].to, level)),
        );
    }
    for (from, fact) in search.facts.entries() {
        for (index, step) in search.steps(from).iter().enumerate() {
            let mut arrive = |node, summary| {
                arrivals.entry((fact.level, node)).or_default().push(Arrival {
                    from,
                    step: index,
                    summary,
                });
                meter.spend(1)
            };
            if !search.sets.contains(fact.ahead, step.letter) {
            } else if step.relation == Relation::Equal {
                arrive(step.to, None)?;
            } else {
                for &summary in &callees[&step.to].summaries {
                    let targets = &search.pops[&(search.facts[summary.0].node, fact.node)];
                    targets.iter().try_for_each(|&to| arrive(to, Some(summary)))?;
                }
            }
        }
    }
    Ok(arrivals)
}

/// Goes back from acceptance, with the next letters on which each spot leads there. Out come the
/// states with only their useful moves, and which states are used.
fn useful_moves(search: &mut Search) -> Result<(IdVec<StateId, State>, BTreeSet<StateId>), Error> {
    let arrivals = arrivals(search)?;
    let automaton = search.system.machine;
    let mut states = automaton.states.map(|it| State { name: it.name.clone(), ..State::default() });
    let (end, mut used) = (search.sets.of([Letter::END]), BTreeSet::new());
    let mut pending = Vec::new();
    for (_, fact) in search.facts.entries().filter(|&(id, _)| search.accepts(id)) {
        states[state_of(search, fact.node)].is_final = true;
        pending.push(((fact.level, fact.node), end));
    }
    let mut useful: FxHashMap<Spot, SetId> = FxHashMap::default();
    let (mut meter, mut pops) = (search.meter.budget.meter(), rustc_hash::FxHashSet::default());
    while let Some((spot, ahead)) = pending.pop() {
        let known = useful.entry(spot).or_insert(SetId::EMPTY);
        let (ahead, is_new) = (search.sets.minus(ahead, *known), *known == SetId::EMPTY);
        if ahead == SetId::EMPTY {
            continue;
        }
        *known = search.sets.join(*known, ahead);
        used.insert(state_of(search, spot.1));
        let arrivals = arrivals.get(&spot).map_or(&[][..], Vec::as_slice);
        meter.spend(arrivals.len() / 8)?;
        for arrival in arrivals.iter().filter(|it| is_new || it.summary.is_some()) {
            let (from, step) =
                (search.facts[arrival.from], search.steps(arrival.from)[arrival.step]);
            if let Some((summary, pops_on)) = arrival.summary {
                let (inner, ahead) = (search.facts[summary], search.sets.meet(ahead, pops_on));
                if ahead == SetId::EMPTY {
                    continue;
                }
                pending.push(((inner.level, inner.node), ahead));
                pops.insert([inner.node, from.node, spot.1].map(|node| state_of(search, node)));
            }
            let moves = states[state_of(search, from.node)].reads_mut(step.relation);
            let own = (step.letter, state_of(search, step.to));
            if let Err(index) = moves.binary_search(&own) {
                moves.insert(index, own);
            }
            pending.push(((from.level, from.node), search.sets.of([step.letter])));
        }
    }
    pops.into_iter().for_each(|[from, saved, to]| states[from].pops.push((saved, to)));
    Ok((states, used))
}
