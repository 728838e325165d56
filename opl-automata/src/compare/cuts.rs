//! Decides whether two lexers find the next token in the same place, in every text.
//!
//! Skips may be written very differently and still pass over the same text. So each lexer becomes
//! a finite automaton for texts in which the next token is marked, and the two are compared. To
//! honour the longest match, a lexeme that has ended leaves behind a state that must not match.

use opl_grammar::ids::LexerStateId;
use opl_grammar::lexer::Lexer;

use super::lexicon::{Lexicon, Role, Starts, role};
use crate::grammar::scan::Unit;
use crate::ids::{Id, Numbering, StateId, sorted};
use crate::{Budget, Error, Grammar};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Phase {
    /// Before a skip or the token, with the state in which the lexer begins it.
    Between(LexerStateId),
    InSkip(LexerStateId),
    InToken(LexerStateId),
    After,
}

/// One guess at how the text is cut, and the states that refute it if they ever match.
type Guess = (Phase, Vec<LexerStateId>);

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Mark {
    Unit(Unit),
    Begin,
    End(Role),
}

/// A text in which two lexers find different next tokens.
pub(crate) struct Miscut {
    /// What one of them skips, and the rest.
    pub skipped: Vec<Unit>,
    pub rest: Vec<Unit>,
}

/// The guesses after `mark`. The lexeme after a skip begins in the state `again`.
fn advance(grammar: &Grammar, again: LexerStateId, guesses: &[Guess], mark: &Mark) -> Vec<Guess> {
    let is_skip = |state| role(grammar, state) == Some((false, None));
    let mut next = Vec::new();
    for (phase, ended) in guesses {
        let with = |state| sorted(ended.iter().copied().chain([state]));
        match (*phase, mark) {
            (Phase::Between(start), Mark::Begin) => {
                next.push((Phase::InToken(start), ended.clone()))
            }
            (Phase::InToken(state), Mark::End(own))
                if role(grammar, state).as_ref() == Some(own) && !is_skip(state) =>
            {
                next.push((Phase::After, with(state)));
            }
            (_, &Mark::Unit(unit)) => {
                let step =
                    |state| Some(grammar.step(state, unit)).filter(|&it| it != Lexer::dead());
                let ended = sorted(ended.iter().filter_map(|&state| step(state)));
                if ended.iter().any(|&state| grammar.matched(state).is_some()) {
                    continue;
                }
                let phase = match *phase {
                    Phase::Between(state) | Phase::InSkip(state) => step(state).map(Phase::InSkip),
                    Phase::InToken(state) => step(state).map(Phase::InToken),
                    Phase::After => Some(Phase::After),
                };
                if let Some(Phase::InSkip(state)) = phase
                    && is_skip(state)
                {
                    next.push((
                        Phase::Between(again),
                        sorted(ended.iter().copied().chain([state])),
                    ));
                }
                next.extend(phase.map(|phase| (phase, ended)));
            }
            _ => {}
        }
    }
    sorted(next)
}

impl Lexicon<'_> {
    /// A shortest text in which the lexers, from `starts` and after a skip from `again`, disagree.
    pub(crate) fn miscut(
        &self,
        starts: Starts,
        again: Starts,
        budget: Budget,
    ) -> Result<Option<Miscut>, Error> {
        if self.contexts[&starts].agrees && self.contexts[&again].agrees {
            return Ok(None);
        }
        let roles = self.grammars.into_iter().flat_map(|grammar| {
            grammar.lexer().states.ids().filter_map(move |state| role(grammar, state))
        });
        let ends = sorted(roles).into_iter().map(Mark::End);
        let units = self.units.iter().map(|&unit| Mark::Unit(unit));
        let marks: Vec<_> = ends.chain([Mark::Begin]).chain(units).collect();
        let mut pairs = Numbering::<StateId, [Vec<Guess>; 2]>::default();
        pairs.number(starts.map(|start| vec![(Phase::Between(start), Vec::new())]));
        let (mut sources, mut index, mut meter) = (vec![None], 0, budget.meter());
        while index < pairs.len() {
            let guesses = pairs[StateId::new(index)].clone();
            let is_whole = |it: &Guess| matches!(it.0, Phase::Between(_) | Phase::After);
            if guesses[0].iter().any(is_whole) != guesses[1].iter().any(is_whole) {
                return Ok(Some(spell(&sources, index)));
            }
            for mark in &marks {
                meter.spend(guesses[0].len() + guesses[1].len())?;
                let next =
                    [0, 1].map(|it| advance(self.grammars[it], again[it], &guesses[it], mark));
                if pairs.number(next).index() == sources.len() {
                    sources.push(Some((index, mark)));
                }
            }
            index += 1;
        }
        Ok(None)
    }
}

fn spell(sources: &[Option<(usize, &Mark)>], mut index: usize) -> Miscut {
    let mut miscut = Miscut { skipped: Vec::new(), rest: Vec::new() };
    while let Some((before, mark)) = sources[index] {
        match mark {
            Mark::Unit(unit) => miscut.skipped.insert(0, *unit),
            Mark::Begin => miscut.rest = std::mem::take(&mut miscut.skipped),
            Mark::End(_) => {}
        }
        index = before;
    }
    miscut
}
