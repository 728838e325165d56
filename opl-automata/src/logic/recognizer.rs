//! What a formula compiles to on finite words: the smallest hedge automaton, and operations on those.
//!
//! Every operation ends by minimising, which is what keeps nested quantifiers small.

use super::atoms::{Atom, Shape};
use super::meaning::{Built, Columns, Connective, Meaning, Table};
use super::order::Order;
use crate::Error;
use crate::Relation;
use crate::budget::Meter;
use crate::hedge::{Class, Column, Hedge, Rules};
use crate::ids::{Id, Letter, StateId};
use crate::machine::{Machine, States};

pub(crate) type Recognizer = Meaning<Hedge>;

struct Both<'a> {
    hedges: [&'a Hedge; 2],
    columns: &'a Columns,
    how: Connective,
    /// For each side, a state that settles the verdict by itself, if there is one.
    settling: [Option<StateId>; 2],
}

impl Both<'_> {
    /// Forgets the other side once one has settled the verdict.
    fn pair(&self, pair: [StateId; 2]) -> [StateId; 2] {
        let is_settled = self.settling[0] == Some(pair[0]) || self.settling[1] == Some(pair[1]);
        if is_settled { self.settling.map(|own| own.unwrap_or(Hedge::start())) } else { pair }
    }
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
        let columns = &self.columns[column];
        self.pair([0, 1].map(|it| self.hedges[it].rows[state[it]].on_letter[columns[it]]))
    }

    fn on_subtree(&self, state: &Self::State, class: &Self::Class) -> Self::State {
        self.pair([0, 1].map(|it| self.hedges[it].rows[state[it]].on_subtree[class[it]]))
    }

    fn class(&self, state: &Self::State) -> Self::Class {
        [0, 1].map(|it| self.hedges[it].rows[state[it]].class)
    }

    fn is_final(&self, state: &Self::State) -> bool {
        self.how.of([0, 1].map(|it| self.hedges[it].rows[state[it]].is_final))
    }
}

/// The subset construction, where a letter may be in any of several columns.
struct Any<'a> {
    hedge: &'a Hedge,
    columns: &'a Columns,
    /// On the states, and then the classes.
    order: Order,
}

impl<'a> Any<'a> {
    fn new(hedge: &'a Hedge, columns: &'a Columns, meter: &mut Meter) -> Result<Self, Error> {
        let rows = &hedge.rows;
        let class_at = |number: usize| number.checked_sub(rows.len()).map(Class::new);
        let is_allowed = |low, high| match [low, high].map(class_at) {
            [None, None] => rows[StateId::new(low)].is_final <= rows[StateId::new(high)].is_final,
            [low, high] => low.is_some() && high.is_some(),
        };
        let images = |number| match class_at(number) {
            Some(class) => rows.iter().map(|row| row.on_subtree[class].index()).collect(),
            None => {
                let row = &rows[StateId::new(number)];
                let targets = row.on_letter.iter().chain(row.on_subtree.iter());
                targets.map(|to| to.index()).chain([rows.len() + row.class.index()]).collect()
            }
        };
        let count = rows.len() + rows[Hedge::start()].on_subtree.len();
        Ok(Self { hedge, columns, order: Order::new(count, is_allowed, images, meter)? })
    }

    fn set(&self, states: impl Iterator<Item = StateId>) -> Vec<StateId> {
        self.order.greatest(states, StateId::index)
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
        let rows = &self.hedge.rows;
        self.order.greatest(states.iter().map(|&it| rows[it].class), |it| rows.len() + it.index())
    }

    fn is_final(&self, states: &Self::State) -> bool {
        states.iter().any(|&state| self.hedge.rows[state].is_final)
    }

    fn effort(&self, states: &Self::State) -> usize {
        1 + states.len().pow(2) / 32
    }
}

impl Recognizer {
    fn after_operand(&self, state: StateId, operand: Option<Class>) -> StateId {
        operand.map_or(state, |class| self.table.rows[state].on_subtree[class])
    }

    fn after_letter(&self, state: StateId, operand: Option<Class>, letter: Letter) -> StateId {
        self.table.rows[self.after_operand(state, operand)].on_letter[self.diagram.column(letter)]
    }
}

fn smallest(rules: &impl Rules, meter: &mut Meter) -> Built<Hedge> {
    Hedge::explore(rules, meter)?.minimize(meter)
}

/// The state that nothing leaves, not even the end of its handle, among those with this verdict.
fn sink(hedge: &Hedge, is_wanted: impl Fn(bool) -> bool) -> Option<StateId> {
    hedge.rows.ids().find(|&id| {
        let row = &hedge.rows[id];
        is_wanted(row.is_final)
            && row.on_letter.iter().chain(row.on_subtree.iter()).all(|&to| to == id)
            && hedge.rows.iter().all(|outer| outer.on_subtree[row.class] == id)
    })
}

impl Table for Hedge {
    fn of_atom(atom: Atom, meter: &mut Meter) -> Built<Self> {
        if atom == Atom::Shape { smallest(&Shape, meter) } else { smallest(&atom, meter) }
    }

    fn negated(mut self) -> Self {
        self.rows.iter_mut().for_each(|row| row.is_final = !row.is_final);
        self
    }

    fn product(
        hedges: [&Self; 2],
        how: Connective,
        columns: &Columns,
        meter: &mut Meter,
    ) -> Built<Self> {
        let settling = [0, 1].map(|side| sink(hedges[side], |it| how.is_settled_by(side, it)));
        smallest(&Both { hedges, columns, how, settling }, meter)
    }

    fn subsets(&self, columns: &Columns, meter: &mut Meter) -> Built<Self> {
        smallest(&Any::new(self, columns, meter)?, meter)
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
        Ok(vec![(outer, Some(self.table.rows[self.after_operand(state, operand)].class))])
    }

    fn is_final(&self, &(state, operand): &Self::State) -> bool {
        self.table.rows[self.after_letter(state, operand, Letter::END)].is_final
    }
}
