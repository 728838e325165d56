//! Strongly connected components, of any graph and of an automaton's moves.

use crate::Automaton;
use crate::ids::{Id, IdVec, StateId, sorted};

/// For each vertex, the one vertex that stands for its component. This is Kosaraju's algorithm.
pub(super) fn components<I: Id>(successors: &IdVec<I, Vec<I>>) -> IdVec<I, I> {
    let (mut is_seen, mut finished) = (successors.map(|_| false), Vec::new());
    let mut path = vec![(None, successors.ids().collect::<Vec<_>>())];
    while let Some((vertex, untried)) = path.last_mut() {
        match untried.pop() {
            Some(next) if !std::mem::replace(&mut is_seen[next], true) => {
                path.push((Some(next), successors[next].clone()));
            }
            Some(_) => {}
            None => {
                finished.extend(*vertex);
                path.pop();
            }
        }
    }
    let predecessors = reversed(successors);
    let mut leaders = successors.map(|_| None);
    for &leader in finished.iter().rev() {
        let mut pending = vec![leader];
        while let Some(vertex) = pending.pop() {
            if leaders[vertex].is_none() {
                leaders[vertex] = Some(leader);
                pending.extend(&predecessors[vertex]);
            }
        }
    }
    leaders.map(|leader| leader.expect("every vertex is finished"))
}

pub(super) fn reversed<I: Id>(successors: &IdVec<I, Vec<I>>) -> IdVec<I, Vec<I>> {
    let mut predecessors = successors.map(|_| Vec::new());
    for (from, targets) in successors.entries() {
        targets.iter().for_each(|&to| predecessors[to].push(from));
    }
    predecessors
}

/// The states that one move can lead to, whatever the stack. Every run is a path in this graph.
pub(super) fn successors(automaton: &Automaton) -> IdVec<StateId, Vec<StateId>> {
    automaton.states.map(|state| {
        let reads = state.pushes.iter().chain(&state.shifts).map(|it| it.1);
        sorted(reads.chain(state.pops.iter().map(|it| it.1)))
    })
}

/// Whether every run ends up among final states only, or among other states only.
pub(super) fn is_weak(automaton: &Automaton) -> bool {
    let is_final = |state: StateId| automaton.states[state].is_final;
    let leaders = components(&successors(automaton));
    leaders.entries().all(|(state, &leader)| is_final(state) == is_final(leader))
}
