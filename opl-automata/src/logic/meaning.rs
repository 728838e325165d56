//! What a formula with free variables compiles to, and a store that does each operation only once.
//!
//! A stored meaning numbers its variables from 0, so subformulas that differ only in the names of
//! their variables, or by a negation, share one.

use std::ops::Not;

use rustc_hash::FxHashMap;

use super::atoms::Atom;
use super::diagram::{Diagram, Renamed, Variable};
use crate::Error;
use crate::budget::Meter;
use crate::hedge::Column;
use crate::ids::{Id, IdVec, Numbering, ids, sorted};

ids! {
    /// A meaning in a store.
    MeaningId,
}

/// For each column of a new table, the columns of the old ones that it stands for.
pub(crate) type Columns = Numbering<Column, Vec<Column>>;
/// A smallest table, and its column for each of those that it was built with.
pub(crate) type Built<T> = Result<(T, IdVec<Column, Column>), Error>;

/// A Boolean operation, as its value for each pair of operands.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Connective([[bool; 2]; 2]);

impl Connective {
    pub const AND: Self = Self([[false, false], [false, true]]);
    pub const IFF: Self = Self([[true, false], [false, true]]);

    pub fn of(self, [first, second]: [bool; 2]) -> bool {
        self.0[usize::from(first)][usize::from(second)]
    }

    /// Whether this value of the operand on one side decides the result alone.
    pub fn is_settled_by(self, side: usize, value: bool) -> bool {
        let with = |other| self.of(if side == 0 { [value, other] } else { [other, value] });
        with(false) == with(true)
    }
}

/// Accepts or rejects words whose letters are columns: one kind for finite words, one for infinite.
pub(crate) trait Table: Clone {
    /// Its columns are the atom's roles.
    fn of_atom(atom: Atom, meter: &mut Meter) -> Built<Self>;
    fn negated(self) -> Self;
    /// Each column is a pair, with one column of each table.
    fn product(
        tables: [&Self; 2],
        how: Connective,
        pairs: &Columns,
        meter: &mut Meter,
    ) -> Built<Self>;
    /// Each column is a set of this table's. Accepts where some choice from the sets is accepted.
    fn subsets(&self, sets: &Columns, meter: &mut Meter) -> Built<Self>;
}

/// It is right on the words that have chains, if each variable for a position holds exactly one.
#[derive(Clone)]
pub(crate) struct Meaning<T> {
    pub table: T,
    pub diagram: Diagram,
}

/// A subformula: a stored meaning or its negation, applied to some variables.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Part {
    id: MeaningId,
    /// Whether all the meaning's variables are to be erased, which waits until it is needed.
    is_guessed: bool,
    /// This comes after the erasing.
    is_negated: bool,
    /// Ascending.
    pub variables: Vec<Variable>,
}

impl Not for Part {
    type Output = Self;

    fn not(self) -> Self {
        Self { is_negated: !self.is_negated, ..self }
    }
}

/// The new number of each of a meaning's variables, or `None` if it is erased. Those past the end are
/// erased too.
type Numbers = Vec<Option<Variable>>;

#[derive(PartialEq, Eq, Hash)]
enum Operation {
    Atom(Atom, Diagram),
    Combine([(MeaningId, Numbers); 2], Connective),
    Erase(MeaningId, Numbers),
}

pub(super) struct Store<T> {
    meanings: IdVec<MeaningId, Meaning<T>>,
    done: FxHashMap<Operation, MeaningId>,
    pub meter: Meter,
}

/// The place of each of `variables` among `kept`.
fn numbers(variables: &[Variable], kept: &[Variable]) -> Numbers {
    variables.iter().map(|it| kept.binary_search(it).ok().map(Variable::new)).collect()
}

impl<T: Table> Store<T> {
    pub fn new(meter: Meter) -> Self {
        Self { meanings: IdVec::default(), done: FxHashMap::default(), meter }
    }

    /// The meaning of a sentence.
    pub fn meaning(&mut self, sentence: &Part) -> Result<Meaning<T>, Error> {
        let id = self.settled(sentence)?;
        let Meaning { table, diagram } = self.meanings[id].clone();
        Ok(Meaning { table: if sentence.is_negated { table.negated() } else { table }, diagram })
    }

    /// A meaning that holds, for some values of its variables, just where a sentence does. A machine
    /// that may guess those values saves the last subset construction, which tends to be the largest.
    pub fn meaning_to_guess(&mut self, sentence: &Part) -> Result<Meaning<T>, Error> {
        self.meaning(&Part {
            is_guessed: sentence.is_guessed && sentence.is_negated,
            ..sentence.clone()
        })
    }

    /// `roles` gives each letter its role in the atom. It tests `variables` by their places.
    pub fn atom(
        &mut self,
        atom: Atom,
        roles: Diagram,
        variables: Vec<Variable>,
    ) -> Result<Part, Error> {
        self.part(Operation::Atom(atom, roles), variables)
    }

    pub fn combine(&mut self, parts: [&Part; 2], how: Connective) -> Result<Part, Error> {
        let variables = sorted(parts.iter().flat_map(|part| &part.variables).copied());
        let [first, second] = parts.map(|part| [part.is_negated, !part.is_negated]);
        let how = Connective(first.map(|first| second.map(|second| how.of([first, second]))));
        let ids = [self.settled(parts[0])?, self.settled(parts[1])?];
        let sides = [0, 1].map(|it| (ids[it], numbers(&parts[it].variables, &variables)));
        self.part(Operation::Combine(sides, how), variables)
    }

    /// Holds where both parts do, for some sets of positions for the variables that are not kept.
    pub fn erase(
        &mut self,
        parts: [&Part; 2],
        is_kept: impl Fn(&Variable) -> bool,
    ) -> Result<Part, Error> {
        let both = self.combine(parts, Connective::AND)?;
        let kept: Vec<_> = both.variables.iter().copied().filter(is_kept).collect();
        if kept.is_empty() {
            return Ok(Part { is_guessed: true, variables: kept, ..both });
        }
        self.part(Operation::Erase(both.id, numbers(&both.variables, &kept)), kept)
    }

    /// The meaning of `part`, but for its negation.
    fn settled(&mut self, part: &Part) -> Result<MeaningId, Error> {
        if !part.is_guessed {
            return Ok(part.id);
        }
        Ok(self.part(Operation::Erase(part.id, Vec::new()), Vec::new())?.id)
    }

    fn part(&mut self, operation: Operation, variables: Vec<Variable>) -> Result<Part, Error> {
        self.meter.spend(1 + variables.len())?;
        let id = match self.done.get(&operation) {
            Some(&id) => id,
            None => {
                let meaning = self.carry_out(&operation)?;
                *self.done.entry(operation).or_insert(self.meanings.push(meaning))
            }
        };
        Ok(Part { id, is_guessed: false, is_negated: false, variables })
    }

    fn carry_out(&mut self, operation: &Operation) -> Result<Meaning<T>, Error> {
        let (meter, mut columns) = (&mut self.meter, Columns::default());
        let (built, diagram) = match operation {
            Operation::Atom(atom, roles) => (T::of_atom(*atom, meter), roles.clone()),
            Operation::Combine(sides, how) => {
                let diagrams = sides
                    .each_ref()
                    .map(|(id, numbers)| Renamed { diagram: &self.meanings[*id].diagram, numbers });
                let diagram = Diagram::merge(&diagrams, meter, &mut |pair| columns.number(pair))?;
                let tables = sides.each_ref().map(|side| &self.meanings[side.0].table);
                (T::product(tables, *how, &columns, meter), diagram)
            }
            Operation::Erase(id, numbers) => {
                let Meaning { table, diagram } = &self.meanings[*id];
                let mut column = |set| columns.number(sorted(set));
                let diagram = Diagram::merge(&[Renamed { diagram, numbers }], meter, &mut column)?;
                (table.subsets(&columns, meter), diagram)
            }
        };
        let (table, columns) = built?;
        Ok(Meaning { table, diagram: diagram.recolored(&columns) })
    }
}
