//! Short lassos, and a judge of membership that shares no code with the crate.
//!
//! The judge parses the word until the moves repeat, follows whole stacks through one period, and
//! looks for cycles among the periods. It uses no summary and no product.

use std::collections::BTreeSet;

use opl_automata::omega::{Buchi, Lasso};
use opl_automata::{Budget, Matrix, Relation};

use crate::random::{Naive, words_up_to};

pub const BUDGET: Budget = Budget::states(100_000);

pub fn lasso(prefix: &str, cycle: &str) -> Lasso {
    Lasso::new(prefix.parse().unwrap(), cycle.parse().unwrap()).unwrap()
}

pub fn accepts(automaton: &Buchi, word: &Lasso) -> bool {
    automaton.accepts(word, BUDGET).unwrap()
}

/// Every u·vᵚ with up to `size` letters in u and v together.
pub fn lassos(matrix: &Matrix, size: usize) -> BTreeSet<Lasso> {
    let words = words_up_to(&matrix.letters().collect::<Vec<_>>(), size);
    let splits = words.iter().flat_map(|it| (0..it.len()).map(|cut| it.letters().split_at(cut)));
    splits.map(|(u, v)| Lasso::new(u.iter().collect(), v.iter().collect()).unwrap()).collect()
}

/// Those of up to 4 letters out of two, or 3 out of more.
pub fn short_lassos(matrix: &Matrix) -> BTreeSet<Lasso> {
    lassos(matrix, if matrix.letters().count() > 2 { 3 } else { 4 })
}

type Moves<'a> = Vec<(Relation, &'a str)>;

/// The moves that are made once and those that repeat, unless two letters meet with no relation.
pub fn schedule<'a>(matrix: &Matrix, word: &'a Lasso) -> Option<[Moves<'a>; 2]> {
    let letters: Vec<_> = word.prefix().letters().iter().chain(word.cycle().letters()).collect();
    let (mut moves, mut stack, mut next) = (Vec::new(), Vec::<&str>::new(), 0);
    // The moments since which the stack has never been lower: its height and top, and the place.
    let mut moments = Vec::<(usize, _, usize)>::new();
    loop {
        let place = (stack.last().copied(), next);
        moments.retain(|moment| moment.0 <= stack.len());
        if let Some(&(.., start)) = moments.iter().find(|moment| moment.1 == place) {
            let cycle = moves.split_off(start);
            return Some([moves, cycle]);
        }
        moments.push((stack.len(), place, moves.len()));
        let letter = letters[next].as_str();
        let relation = place.0.map_or_else(
            || matrix.may_start(letter).then_some(Relation::Yields),
            |top| matrix.relation(top, letter),
        )?;
        moves.push((relation, letter));
        stack.truncate(stack.len() - usize::from(relation != Relation::Yields));
        if relation != Relation::Takes {
            stack.push(letter);
            next = if next + 1 == letters.len() { word.prefix().len() } else { next + 1 };
        }
    }
}

/// A state, the states on the way to it as bits, and those of them that were on an empty stack.
type Outcome = (usize, u32, u32);

fn follow(naive: &Naive, from: usize, moves: &Moves) -> BTreeSet<Outcome> {
    let mut runs = BTreeSet::from([((Vec::new(), from), 0, 0)]);
    for &(relation, letter) in moves {
        let steps = runs.iter().flat_map(|(configuration, seen, on_empty)| {
            naive.step(configuration, relation, letter).into_iter().map(move |(stack, state)| {
                let on_empty = on_empty | u32::from(stack.is_empty()) << state;
                ((stack, state), seen | 1 << state, on_empty)
            })
        });
        runs = steps.collect();
    }
    runs.into_iter().map(|((_, state), seen, on_empty)| (state, seen, on_empty)).collect()
}

/// For each run, the states that occur infinitely often, and those that do so on the empty stack.
pub fn recurring(naive: &Naive, word: &Lasso) -> BTreeSet<(u32, u32)> {
    let Some([stem, cycle]) = schedule(&naive.matrix, word) else { return BTreeSet::new() };
    let count = |moves: &Moves, kind| moves.iter().filter(|it| it.0 == kind).count();
    let is_low =
        [&stem, &cycle].iter().all(|it| count(it, Relation::Yields) == count(it, Relation::Takes));
    let after_rounds = |from| {
        let (mut found, mut pending) = (BTreeSet::new(), vec![(from, 0, 0)]);
        while let Some((state, seen, on_empty)) = pending.pop() {
            let next = follow(naive, state, &cycle).into_iter();
            let next = next.map(|it| (it.0, it.1 | seen, it.2 | on_empty));
            pending.extend(next.filter(|&outcome| found.insert(outcome)));
        }
        found
    };
    let starts: BTreeSet<_> = follow(naive, 0, &stem).into_iter().map(|it| it.0).collect();
    let reached: BTreeSet<_> = starts.into_iter().flat_map(after_rounds).map(|it| it.0).collect();
    let loops = reached
        .into_iter()
        .flat_map(|state| after_rounds(state).into_iter().filter(move |it| it.0 == state));
    loops.map(|(_, seen, on_empty)| (seen, if is_low { on_empty } else { 0 })).collect()
}

pub fn finals(naive: &Naive) -> u32 {
    naive.finals.iter().fold(0, |bits, state| bits | 1 << state)
}

/// Whether `naive` accepts `word` as a Büchi automaton.
pub fn judge(naive: &Naive, word: &Lasso) -> bool {
    recurring(naive, word).iter().any(|(seen, _)| seen & finals(naive) != 0)
}

/// Counts verdicts, so that a test cannot pass on automata that all accept nothing.
#[derive(Default)]
pub struct Tally([usize; 2]);

impl Tally {
    pub fn count(&mut self, verdict: bool) -> bool {
        self.0[usize::from(verdict)] += 1;
        verdict
    }

    pub fn assert_mixed(&self) {
        assert!(self.0[0].min(self.0[1]) * 20 > self.0[0] + self.0[1], "{:?}", self.0);
    }
}
