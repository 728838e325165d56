//! Runs an automaton on a word.
//!
//! The matrix fixes the kinds of the moves, so all runs go in step. Going forwards, each step keeps
//! the pairs of a state on top of the stack and a current state. Going back picks one run.

use std::fmt;

use crate::ids::{Letter, StateId, sorted, values_of};
use crate::{Automaton, Error, Relation, Word};

/// The state on top of the stack, if it is not empty, and the current state.
type Pair = (Option<StateId>, StateId);

/// One run: an accepting one if there is any, and otherwise one that gets furthest.
///
/// It displays as a table of the stack, the state and the rest of the word after each move.
#[derive(Clone, Debug)]
pub struct Run {
    word: Word,
    start: Option<String>,
    moves: Vec<Move>,
    rejection: Option<String>,
}

/// One move of a [`Run`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Move {
    /// ⋖ for a push, ≐ for a shift and ⋗ for a pop.
    pub relation: Relation,
    /// The state after the move.
    pub state: String,
}

/// The name of the move that a relation calls for.
pub(crate) fn move_name(relation: Relation) -> &'static str {
    match relation {
        Relation::Yields => "push",
        Relation::Equal => "shift",
        Relation::Takes => "pop",
    }
}

impl Automaton {
    /// Whether it accepts `word`. It accepts no word with an unknown letter.
    pub fn accepts(&self, word: &Word) -> bool {
        self.matrix.letters_of(word).is_ok_and(|letters| {
            let schedule = self.matrix.schedule(&letters);
            let sets = self.pairs_along(&schedule.moves);
            let last = sets.get(schedule.moves.len()).filter(|_| schedule.blocked.is_none());
            last.is_some_and(|pairs| pairs.iter().any(|pair| self.states[pair.1].is_final))
        })
    }

    /// A run on `word`, move by move.
    ///
    /// # Errors
    ///
    /// [`Error::UnknownLetter`] if the word has a letter that the matrix does not.
    pub fn run(&self, word: &Word) -> Result<Run, Error> {
        let schedule = self.matrix.schedule(&self.matrix.letters_of(word)?);
        let sets = self.pairs_along(&schedule.moves);
        let best = sets.last().and_then(|it| it.iter().max_by_key(|it| self.states[it.1].is_final));
        let Some(&last) = best else {
            let rejection = Some("there is no initial state".to_owned());
            return Ok(Run { word: word.clone(), start: None, moves: Vec::new(), rejection });
        };
        let (made, left) = schedule.moves.split_at(sets.len() - 1);
        let name = self.state_name(last.1);
        let rejection = match (left.first(), last.0) {
            (Some((Relation::Takes, _)), Some(saved)) => {
                Some(format!("state {name} has no pop of {}", self.state_name(saved)))
            }
            (Some(&(relation, letter)), _) => {
                let letter = self.matrix.name(letter);
                Some(format!("state {name} has no {} of {letter:?}", move_name(relation)))
            }
            (None, _) => schedule.blocked.map(|error| error.to_string()).or_else(|| {
                (!self.states[last.1].is_final).then(|| format!("state {name} is not final"))
            }),
        };
        let mut states = self.path_to(last, made, &sets).into_iter().map(|it| self.state_name(it));
        let start = states.next();
        let moves = made.iter().zip(states).map(|(&(relation, _), state)| Move { relation, state });
        Ok(Run { word: word.clone(), start, moves: moves.collect(), rejection })
    }

    /// The pairs before the first move and after each, for as long as there are any.
    fn pairs_along(&self, moves: &[(Relation, Letter)]) -> Vec<Vec<Pair>> {
        let mut sets: Vec<Vec<Pair>> = Vec::new();
        let mut pairs: Vec<Pair> = self.initial.iter().map(|&state| (None, state)).collect();
        // For each entry of the stack, the pairs before its push, turned round.
        let mut stack: Vec<Vec<(StateId, Option<StateId>)>> = Vec::new();
        for &(relation, letter) in moves {
            if pairs.is_empty() {
                break;
            }
            let mut next = Vec::new();
            if relation == Relation::Takes {
                let before = stack.pop().unwrap_or_default();
                for (saved, state) in pairs.iter().filter_map(|&(it, state)| Some((it?, state))) {
                    for to in self.after_pop(state, saved) {
                        next.extend(values_of(&before, saved).map(|below| (below, to)));
                    }
                }
            } else {
                let is_push = relation == Relation::Yields;
                if is_push {
                    stack.push(sorted(pairs.iter().map(|&(saved, state)| (state, saved))));
                }
                for &(saved, state) in &pairs {
                    let saved = if is_push { Some(state) } else { saved };
                    next.extend(self.after_read(state, relation, letter).map(|to| (saved, to)));
                }
            }
            sets.push(std::mem::replace(&mut pairs, sorted(next)));
        }
        sets.extend((!pairs.is_empty()).then_some(pairs));
        sets
    }

    /// The states of one run that ends in `last`.
    fn path_to(
        &self,
        last: Pair,
        moves: &[(Relation, Letter)],
        sets: &[Vec<Pair>],
    ) -> Vec<StateId> {
        let (mut open, mut push_of) = (Vec::new(), vec![0; moves.len()]);
        for (index, (relation, _)) in moves.iter().enumerate() {
            match relation {
                Relation::Yields => open.push(index),
                Relation::Takes => push_of[index] = open.pop().unwrap_or_default(),
                Relation::Equal => {}
            }
        }
        let (mut path, mut below, (mut saved, mut state)) = (vec![last.1], Vec::new(), last);
        for (index, &(relation, letter)) in moves.iter().enumerate().rev() {
            // A push that a later pop undid must start from the stack that the pop went back to.
            let wanted = if relation == Relation::Yields { below.pop() } else { None };
            let leads_here = |&&(top, from): &&Pair| match relation {
                Relation::Yields => Some(from) == saved && wanted.is_none_or(|it| it == top),
                Relation::Equal => {
                    top == saved && self.after_read(from, relation, letter).any(|to| to == state)
                }
                Relation::Takes => top.is_some_and(|top| {
                    sets[push_of[index]].binary_search(&(saved, top)).is_ok()
                        && self.after_pop(from, top).any(|to| to == state)
                }),
            };
            let before = sets[index].iter().find(leads_here).expect("each pair has a source");
            below.extend((relation == Relation::Takes).then_some(saved));
            (saved, state) = *before;
            path.push(state);
        }
        path.reverse();
        path
    }
}

impl Run {
    /// Whether the automaton accepts the word.
    pub fn is_accepting(&self) -> bool {
        self.rejection.is_none()
    }

    /// Why the run does not accept.
    pub fn rejection(&self) -> Option<&str> {
        self.rejection.as_deref()
    }

    /// The state before the first move, unless the automaton has no initial state.
    pub fn start(&self) -> Option<&str> {
        self.start.as_deref()
    }

    /// The moves, in order.
    pub fn moves(&self) -> &[Move] {
        &self.moves
    }
}

/// How many entries of the stack, and letters ahead, one line of the table shows.
const SHOWN: usize = 16;

impl fmt::Display for Run {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(mut state) = self.start() else { return Ok(()) };
        let mut rest = self.word.letters();
        let mut stack: Vec<(&str, &str)> = Vec::new();
        let mut rows = vec![["move", "stack", "state", "input"].map(str::to_owned)];
        let mut add_row = |name: &str, stack: &[(&str, &str)], state: &str, rest: &[String]| {
            let hidden = stack.len().saturating_sub(SHOWN);
            let mut entries = if hidden == 0 { "⊥" } else { "…" }.to_owned();
            entries.extend(stack[hidden..].iter().map(|(top, saved)| format!("[{top}, {saved}]")));
            let end = if rest.len() > SHOWN { "…" } else { "#" };
            let input: Word = rest.iter().take(SHOWN).map(String::as_str).chain([end]).collect();
            rows.push([name.to_owned(), entries, state.to_owned(), input.to_string()]);
        };
        add_row("", &stack, state, rest);
        for step in &self.moves {
            let top = if step.relation == Relation::Yields { None } else { stack.pop() };
            if step.relation != Relation::Takes {
                stack.push((&rest[0], top.map_or(state, |(_, saved)| saved)));
                rest = &rest[1..];
            }
            state = &step.state;
            add_row(move_name(step.relation), &stack, state, rest);
        }
        let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max();
        let widths = [0, 1, 2].map(|column| width(column).unwrap_or(0));
        for row in &rows {
            for (cell, width) in row.iter().zip(widths) {
                write!(f, "{cell}{}  ", " ".repeat(width - cell.chars().count()))?;
            }
            writeln!(f, "{}", row[3])?;
        }
        Ok(())
    }
}
