//! The smallest hedge automaton of a formula with free variables, and the operations on those.
//!
//! It is right wherever each free variable for a position holds exactly one. Every operation ends
//! by minimising, which is what keeps nested quantifiers small.

use super::atoms::Atom;
use super::compile::Meaning;
use super::diagram::{Diagram, Variable};
use crate::budget::Meter;
use crate::hedge::{Class, Column, Hedge, Rules};
use crate::ids::{Letter, Numbering, StateId, sorted};
use crate::machine::{Machine, States};
use crate::{Error, Relation};

#[derive(Clone)]
pub(crate) struct Recognizer {
    hedge: Hedge,
    diagram: Diagram,
}

type Columns = Numbering<Column, Vec<Column>>;

struct Both<'a> {
    hedges: [&'a Hedge; 2],
    columns: Columns,
    accepts: fn(bool, bool) -> bool,
}

impl Rules for Both<'_> {
    type State = [StateId; 2];
    type Class = [Class; 2];

    fn start(&self) -> Self::State {
        [Hedge::start(); 2]
    }

    fn columns(&self) -> usize {
        self.columns.len()
    }

    fn on_letter(&self, state: &Self::State, column: Column) -> Self::State {
        [0, 1].map(|it| self.hedges[it].rows[state[it]].on_letter[self.columns[column][it]])
    }

    fn on_subtree(&self, state: &Self::State, class: &Self::Class) -> Self::State {
        [0, 1].map(|it| self.hedges[it].rows[state[it]].on_subtree[class[it]])
    }

    fn class(&self, state: &Self::State) -> Self::Class {
        [0, 1].map(|it| self.hedges[it].rows[state[it]].class)
    }

    fn is_final(&self, state: &Self::State) -> bool {
        let [first, second] = [0, 1].map(|it| self.hedges[it].rows[state[it]].is_final);
        (self.accepts)(first, second)
    }
}

/// The subset construction, where a letter may be in any of several columns.
struct Any<'a> {
    hedge: &'a Hedge,
    columns: Columns,
    /// The state from which nothing is accepted, which sets leave out.
    dead: Option<StateId>,
}

impl Any<'_> {
    fn set(&self, states: impl Iterator<Item = StateId>) -> Vec<StateId> {
        sorted(states.filter(|&state| Some(state) != self.dead))
    }
}

impl Rules for Any<'_> {
    type State = Vec<StateId>;
    type Class = Vec<Class>;

    fn start(&self) -> Self::State {
        vec![Hedge::start()]
    }

    fn columns(&self) -> usize {
        self.columns.len()
    }

    fn on_letter(&self, states: &Self::State, column: Column) -> Self::State {
        let rows = states.iter().map(|&state| &self.hedge.rows[state]);
        self.set(rows.flat_map(|row| self.columns[column].iter().map(|&it| row.on_letter[it])))
    }

    fn on_subtree(&self, states: &Self::State, classes: &Self::Class) -> Self::State {
        let rows = states.iter().map(|&state| &self.hedge.rows[state]);
        self.set(rows.flat_map(|row| classes.iter().map(|&class| row.on_subtree[class])))
    }

    fn class(&self, states: &Self::State) -> Self::Class {
        sorted(states.iter().map(|&state| self.hedge.rows[state].class))
    }

    fn is_final(&self, states: &Self::State) -> bool {
        states.iter().any(|&state| self.hedge.rows[state].is_final)
    }

    fn effort(&self, states: &Self::State) -> usize {
        1 + states.len().pow(2) / 32
    }
}

impl Recognizer {
    fn new(rules: &impl Rules, diagram: &Diagram, meter: &mut Meter) -> Result<Self, Error> {
        let (hedge, columns) = Hedge::explore(rules, meter)?.minimize(meter)?;
        let diagram = Diagram::merge(&[diagram], None, meter, &mut |old| columns[old[0]])?;
        Ok(Self { hedge, diagram })
    }

    fn after_operand(&self, state: StateId, operand: Option<Class>) -> StateId {
        operand.map_or(state, |class| self.hedge.rows[state].on_subtree[class])
    }

    fn after_letter(&self, state: StateId, operand: Option<Class>, letter: Letter) -> StateId {
        self.hedge.rows[self.after_operand(state, operand)].on_letter[self.diagram.column(letter)]
    }
}

impl Meaning for Recognizer {
    fn of_atom(atom: Atom, roles: &Diagram, meter: &mut Meter) -> Result<Self, Error> {
        Self::new(&atom, roles, meter)
    }

    fn negated(mut self) -> Self {
        self.hedge.rows.iter_mut().for_each(|row| row.is_final = !row.is_final);
        self
    }

    fn combine(
        &self,
        other: &Self,
        accepts: fn(bool, bool) -> bool,
        meter: &mut Meter,
    ) -> Result<Self, Error> {
        let (diagrams, mut columns) = ([&self.diagram, &other.diagram], Columns::default());
        let diagram = Diagram::merge(&diagrams, None, meter, &mut |pair| columns.number(pair))?;
        Self::new(&Both { hedges: [&self.hedge, &other.hedge], columns, accepts }, &diagram, meter)
    }

    fn erase(&self, variable: Variable, meter: &mut Meter) -> Result<Self, Error> {
        let mut columns = Columns::default();
        let mut column = |set| columns.number(sorted(set));
        let diagram = Diagram::merge(&[&self.diagram], Some(variable), meter, &mut column)?;
        let rows = &self.hedge.rows;
        let dead = rows.ids().find(|&id| {
            let row = &rows[id];
            !row.is_final
                && row.on_letter.iter().chain(row.on_subtree.iter()).all(|&to| to == id)
                && rows.iter().all(|outer| outer.on_subtree[row.class] == id)
        });
        Self::new(&Any { hedge: &self.hedge, columns, dead }, &diagram, meter)
    }
}

/// A sentence's recogniser has exactly one run on each word that has chains.
impl Machine for Recognizer {
    /// The state in the top handle, and the subtree that was just popped. The next move shows
    /// whether that subtree belongs to this handle or begins a new one.
    type State = (StateId, Option<Class>);

    fn initial(&mut self) -> States<Self> {
        Ok(vec![(self.after_letter(Hedge::start(), None, Letter::END), None)])
    }

    fn read(
        &mut self,
        &(state, operand): &Self::State,
        kind: Relation,
        letter: Letter,
    ) -> States<Self> {
        let state = if kind == Relation::Yields { Hedge::start() } else { state };
        Ok(vec![(self.after_letter(state, operand, letter), None)])
    }

    fn pop(&mut self, &(state, operand): &Self::State, &(outer, _): &Self::State) -> States<Self> {
        Ok(vec![(outer, Some(self.hedge.rows[self.after_operand(state, operand)].class))])
    }

    fn is_final(&self, &(state, operand): &Self::State) -> bool {
        self.hedge.rows[self.after_letter(state, operand, Letter::END)].is_final
    }
}
