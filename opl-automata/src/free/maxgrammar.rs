//! The largest free grammar of a matrix: every handle that makes only the matrix's relations.

use super::grammar::{FreeGrammar, Handle, ProfileId};
use crate::ids::Letter;
use crate::{Budget, Error, Matrix, Relation};

impl FreeGrammar {
    /// The maxgrammar of `matrix`, which derives every word that has chains in it.
    ///
    /// # Errors
    ///
    /// If ≐ has a cycle, since there is then no end of rules; or past the budget, for which each
    /// rule counts as a state.
    pub fn maxgrammar(matrix: &Matrix, budget: Budget) -> Result<Self, Error> {
        if let Some(cycle) = matrix.equal_cycle() {
            return Err(Error::unsupported(format!(
                "the maxgrammar would have no end of rules, since ≐ has the cycle {cycle}"
            )));
        }
        let (mut grammar, mut meter) = (Self::over(matrix), budget.meter());
        loop {
            let known = grammar.profiles.len();
            let mut pending = vec![Handle::default()];
            while let Some(prefix) = pending.pop() {
                let previous = prefix.steps.last().map(|step| step.1);
                let operands: Vec<_> = grammar.operands_after(previous, known, matrix).collect();
                meter.spend(
                    known + operands.len() * (matrix.alphabet().count() + prefix.steps.len()),
                )?;
                for last in operands {
                    let handle = Handle { last, ..prefix.clone() };
                    let ends = last.map_or(&[][..], |profile| &grammar.profiles[profile].right);
                    for next in matrix.alphabet().filter(|&next| {
                        previous.is_none_or(|it| matrix.get(it, next) == Some(Relation::Equal))
                            && ends.iter().all(|&it| matrix.get(it, next) == Some(Relation::Takes))
                    }) {
                        let mut longer = handle.clone();
                        longer.push(next);
                        pending.push(longer);
                    }
                    if !handle.steps.is_empty() {
                        grammar.add(handle, |_, _| {})?;
                    }
                    budget.check_states(grammar.rules.len().max(pending.len()))?;
                }
            }
            if grammar.profiles.len() == known {
                let may_end = |&letter: &Letter| matrix.get(letter, Letter::END).is_some();
                let whole = grammar.operands_after(Some(Letter::END), known, matrix);
                let whole = whole.filter(|it| {
                    it.is_none_or(|it| grammar.profiles[it].right.iter().all(may_end))
                });
                grammar.axioms = whole.collect();
                return Ok(grammar);
            }
        }
    }

    /// Nothing, and those of the first `count` nonterminals that can follow `letter`, if given.
    fn operands_after(
        &self,
        letter: Option<Letter>,
        count: usize,
        matrix: &Matrix,
    ) -> impl Iterator<Item = Option<ProfileId>> {
        let fitting = self.profiles.entries().take(count).filter(move |(_, profile)| {
            let yields = |letter| {
                profile.left.iter().all(|&it| matrix.get(letter, it) == Some(Relation::Yields))
            };
            letter.is_none_or(yields)
        });
        [None].into_iter().chain(fitting.map(|(profile, _)| Some(profile)))
    }
}
