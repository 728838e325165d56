//! Runs a Büchi automaton on u·vᵚ, as a search for a cycle in its product with that one word.

use std::fmt;

use super::cycles::some_run;
use super::{Buchi, Lasso};
use crate::ids::Letter;
use crate::machine::{Machine, Product, States};
use crate::run::move_name;
use crate::{Budget, Error, Relation, Word};

/// Accepts one word. A state is the index of the next letter.
struct OneWord<'a> {
    letters: &'a [Letter],
    cycle_start: usize,
}

impl Machine for OneWord<'_> {
    type State = usize;

    fn initial(&mut self) -> States<Self> {
        Ok(vec![0])
    }

    fn read(&mut self, &index: &usize, _: Relation, letter: Letter) -> States<Self> {
        let next = if index + 1 == self.letters.len() { self.cycle_start } else { index + 1 };
        Ok(Vec::from_iter((self.letters[index] == letter).then_some(next)))
    }

    fn pop(&mut self, &index: &usize, _: &usize) -> States<Self> {
        Ok(vec![index])
    }

    fn is_final(&self, _: &usize) -> bool {
        true
    }
}

/// An accepting run on an infinite word. It displays as a table of its moves.
#[derive(Clone, Debug)]
pub struct EndlessRun {
    /// The moves that are made once, and those that then repeat.
    parts: [Vec<Row>; 2],
}

#[derive(Clone, Debug)]
struct Row {
    state: String,
    relation: Relation,
    /// The letter that is read, unless this is a pop.
    letter: String,
}

impl Buchi {
    /// Whether it accepts `word`. It accepts no word with an unknown letter.
    pub fn accepts(&self, word: &Lasso, budget: Budget) -> Result<bool, Error> {
        Ok(self.run(word, budget)?.is_some())
    }

    /// An accepting run on `word`, if there is any.
    pub fn run(&self, word: &Lasso, budget: Budget) -> Result<Option<EndlessRun>, Error> {
        let matrix = self.matrix();
        let letters = word.letters().take(word.size()).map(|name| matrix.find(name));
        let Some(letters) = letters.collect::<Option<Vec<_>>>() else { return Ok(None) };
        let one_word = OneWord { letters: &letters, cycle_start: word.prefix().len() };
        let machine = Product::both(one_word, &self.0);
        let witness = some_run(machine, |state, next| letters[state.0] == next, matrix, budget)?;
        let row = |step: super::cycles::Move<(_, _)>| Row {
            state: self.0.state_name(step.from.1),
            relation: step.relation,
            letter: Word::from_iter([matrix.name(step.letter)]).to_string(),
        };
        Ok(witness.map(|it| EndlessRun { parts: it.map(|it| it.into_iter().map(row).collect()) }))
    }
}

impl EndlessRun {
    /// How many entries each round of the cycle leaves on the stack.
    pub fn stack_growth(&self) -> usize {
        let count = |kind| self.parts[1].iter().filter(|row| row.relation == kind).count();
        count(Relation::Yields) - count(Relation::Takes)
    }
}

/// How many entries of the stack one line shows.
const SHOWN: usize = 8;

impl fmt::Display for EndlessRun {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [stem, cycle] = &self.parts;
        let rows = || stem.iter().chain(cycle);
        let width = |cell: fn(&Row) -> &String| {
            rows().map(|row| cell(row).chars().count()).fold(5, usize::max).min(40)
        };
        let (letters, states) = (width(|row| &row.letter), width(|row| &row.state));
        writeln!(f, "  move  {:letters$}  {:states$}  stack", "", "state")?;
        let first = rows().next().map_or("", |row| &row.state);
        writeln!(f, "  start {:letters$}  {first:states$}  ⊥", "")?;
        let mut stack = Vec::new();
        for (index, (row, next)) in rows().zip(rows().skip(1).chain(cycle)).enumerate() {
            if index == stem.len() {
                let growth = match self.stack_growth() {
                    0 => String::new(),
                    entries => format!(", with the stack {entries} deeper each time"),
                };
                writeln!(f, "and then for ever{growth}:")?;
            }
            let popped = if row.relation == Relation::Yields { None } else { stack.pop() };
            stack.extend((row.relation != Relation::Takes).then_some(row.letter.as_str()));
            let letter = popped.filter(|_| row.relation == Relation::Takes).unwrap_or(&row.letter);
            let hidden = stack.len().saturating_sub(SHOWN);
            let shown =
                [&[if hidden == 0 { "⊥" } else { "…" }], &stack[hidden..]].concat().join(" ");
            let (name, state) = (move_name(row.relation), &next.state);
            writeln!(f, "  {name:5} {letter:letters$}  {state:states$}  {shown}")?;
        }
        Ok(())
    }
}
