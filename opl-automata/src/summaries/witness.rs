//! Follows a fact's origins back, to the moves and the word that lead to it.

use super::{FactId, NodeId, Origin, Step, Summaries, System};
use crate::Error;
use crate::ids::Letter;

/// A node with its step, or with none for a pop.
type NodeMove = (NodeId, Option<Step<NodeId>>);

impl<S: System> Summaries<S> {
    /// The moves from the start of a fact's level to the fact: each node with its step, or with
    /// none for a pop.
    pub fn moves_to(&self, fact: FactId) -> Result<Vec<NodeMove>, Error> {
        let mut meter = self.meter.budget.meter();
        let (mut moves, mut waiting, mut fact) = (Vec::new(), Vec::new(), fact);
        loop {
            meter.spend(1)?;
            let (from, step) = match self.facts[fact].origin {
                Origin::Shift(from, step) => (from, Some(step)),
                Origin::Return(caller, step, summary) => {
                    waiting.push((caller, Some(step)));
                    (summary, None)
                }
                Origin::Start => match waiting.pop() {
                    Some(push) => push,
                    None => break,
                },
            };
            moves.push((self.facts[from].node, step.map(|it| self.steps(from)[it as usize])));
            fact = from;
        }
        moves.reverse();
        Ok(moves)
    }

    /// The letters read from the start of a fact's level to the fact.
    pub fn word_to(&self, fact: FactId) -> Result<Vec<Letter>, Error> {
        let steps = self.moves_to(fact)?.into_iter().filter_map(|(_, step)| step);
        Ok(steps.filter(|step| step.reads).map(|step| step.letter).collect())
    }
}
