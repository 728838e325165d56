//! Concatenation and star.
//!
//! Joining two words reshapes their chains, so each factor's automaton runs on a stack that is not
//! quite its own. It ignores the pops of what earlier factors left there, and takes a shift into
//! such a handle for a push. It never gets its closing `#`, so each state carries the set of states
//! from which emptying the stack would accept.

use std::sync::Arc;

use crate::budget::Meter;
use crate::explore::build_with_states;
use crate::ids::{IdVec, Letter, Numbering, StateId, ids};
use crate::machine::{Machine, States};
use crate::{Automaton, Budget, Error, Relation};

ids! {
    /// A set of states of one factor.
    StatesId,
}

/// What the top of the real stack is to the current factor.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Top {
    /// Nothing: the factor's own stack is empty.
    Foreign,
    Own,
    /// An earlier factor's entry, in place of one that this factor pushed in this state.
    Borrowed(StateId),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Stage {
    /// `ends` holds the states in which the factor may end, with the stack as it is.
    In {
        factor: usize,
        state: StateId,
        top: Top,
        ends: StatesId,
    },
    Done,
}

/// Reads a word of each factor in turn, or with `repeats` any number of words of the one factor.
struct Sequence<'a> {
    factors: &'a [&'a Automaton],
    repeats: bool,
    sets: Numbering<StatesId, Vec<StateId>>,
    meter: Meter,
}

impl Sequence<'_> {
    fn finals(&mut self, factor: usize) -> StatesId {
        let states = &self.factors[factor].states;
        self.sets.number(states.ids().filter(|&state| states[state].is_final).collect())
    }

    /// The states in which `factor` may end after a push in the state `saved`.
    fn ends_above(
        &mut self,
        factor: usize,
        saved: StateId,
        ends: StatesId,
    ) -> Result<StatesId, Error> {
        let (automaton, ends) = (self.factors[factor], &self.sets[ends]);
        self.meter.spend(automaton.states.len() / 16)?;
        let may_end = |&state: &_| {
            automaton.after_pop(state, saved).any(|to| ends.binary_search(&to).is_ok())
        };
        Ok(self.sets.number(automaton.states.ids().filter(may_end).collect()))
    }

    /// The stages before `first`, and before each later factor if those between may be empty.
    fn begin(&mut self, first: usize) -> Vec<Stage> {
        let mut stages = Vec::new();
        for (factor, automaton) in self.factors.iter().enumerate().skip(first) {
            let (top, ends) = (Top::Foreign, self.finals(factor));
            stages.extend(automaton.initial.iter().map(|&state| Stage::In {
                factor,
                state,
                top,
                ends,
            }));
            if !self.repeats && !automaton.initial.iter().any(|&it| automaton.states[it].is_final) {
                return stages;
            }
        }
        stages.push(Stage::Done);
        stages
    }
}

impl Machine for Sequence<'_> {
    type State = Stage;

    fn initial(&mut self) -> States<Self> {
        Ok(self.begin(0))
    }

    fn read(&mut self, &stage: &Stage, relation: Relation, letter: Letter) -> States<Self> {
        let Stage::In { factor, state, top, ends } = stage else { return Ok(Vec::new()) };
        let (relation, top) = match (relation, top) {
            (Relation::Yields, _) => (Relation::Yields, Top::Own),
            (_, Top::Foreign) => (Relation::Yields, Top::Borrowed(state)),
            shift => shift,
        };
        let targets: Vec<_> = self.factors[factor].after_read(state, relation, letter).collect();
        let is_push = relation == Relation::Yields && !targets.is_empty();
        let ends = if is_push { self.ends_above(factor, state, ends)? } else { ends };
        let may_end = targets.iter().any(|to| self.sets[ends].binary_search(to).is_ok());
        let next = if self.repeats { 0 } else { factor + 1 };
        let mut stages = if may_end { self.begin(next) } else { Vec::new() };
        stages.extend(targets.into_iter().map(|state| Stage::In { factor, state, top, ends }));
        Ok(stages)
    }

    fn pop(&mut self, &stage: &Stage, &saved: &Stage) -> States<Self> {
        let Stage::In { factor, state, top, .. } = stage else { return Ok(vec![stage]) };
        let (saved, top, ends) = match (top, saved) {
            (Top::Own, Stage::In { state, top, ends, .. }) => (state, top, ends),
            (Top::Borrowed(saved), _) => (saved, Top::Foreign, self.finals(factor)),
            _ => return Ok(vec![stage]),
        };
        let targets = self.factors[factor].after_pop(state, saved);
        Ok(targets.map(|state| Stage::In { factor, state, top, ends }).collect())
    }

    fn is_final(&self, &stage: &Stage) -> bool {
        stage == Stage::Done
    }
}

/// Joined words bring letters together that may have had no relation. So the result's matrix is
/// total, with ⋗ in each cell that was empty.
impl Automaton {
    /// Accepts a word of this one followed by a word of `other`.
    ///
    /// # Errors
    ///
    /// If the matrices conflict, or past the budget.
    pub fn concatenation(&self, other: &Self, budget: Budget) -> Result<Self, Error> {
        let matrix = Arc::new(self.matrix.union(&other.matrix)?.completed(Relation::Takes));
        sequence(
            &[&*self.widened(&matrix, budget)?, &*other.widened(&matrix, budget)?],
            false,
            budget,
        )
    }

    /// Accepts any number of its words in a row.
    ///
    /// # Errors
    ///
    /// Past the budget.
    pub fn star(&self, budget: Budget) -> Result<Self, Error> {
        let matrix = Arc::new(self.matrix.completed(Relation::Takes));
        sequence(&[&*self.widened(&matrix, budget)?], true, budget)
    }
}

/// The factors, of which there is at least one, must share a total matrix.
pub(crate) fn sequence(
    factors: &[&Automaton],
    repeats: bool,
    budget: Budget,
) -> Result<Automaton, Error> {
    Ok(sequence_with_states(factors, repeats, budget)?.0)
}

/// A factor's index, and one of its states.
type Origin = Option<(usize, StateId)>;

/// As [`sequence`], with what each state stands for.
pub(crate) fn sequence_with_states(
    factors: &[&Automaton],
    repeats: bool,
    budget: Budget,
) -> Result<(Automaton, IdVec<StateId, Origin>), Error> {
    let machine = Sequence { factors, repeats, sets: Numbering::default(), meter: budget.meter() };
    let (automaton, stages) = build_with_states(machine, &factors[0].matrix, budget)?;
    let origins = stages.map(|stage| match *stage {
        Stage::In { factor, state, .. } => Some((factor, state)),
        Stage::Done => None,
    });
    Ok((automaton, origins))
}
