//! A decision diagram from a letter, and the variables that hold its position, to a column.
//!
//! With `k` free variables there are `2^k` copies of the alphabet. They are never listed: an
//! automaton has one column for all the copies that it treats alike, and this diagram finds it.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::Error;
use crate::budget::Meter;
use crate::hedge::Column;
use crate::ids::{Id, IdVec, Letter, Numbering, ids, sorted};

ids! {
    /// A variable of a formula. A path through a diagram tests them in ascending order.
    Variable,
    ForkId,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Fork {
    Leaf(Column),
    /// Where to go on if the variable does not hold the position, and if it does.
    Test(Variable, [ForkId; 2]),
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(crate) struct Diagram {
    /// A fork comes after those that it leads to.
    forks: Numbering<ForkId, Fork>,
    /// One for each letter.
    roots: Vec<ForkId>,
}

/// A diagram with a new number for each variable, in the same order, or with none to erase it.
pub(super) struct Renamed<'a> {
    pub diagram: &'a Diagram,
    pub numbers: &'a [Option<Variable>],
}

/// Forks of several diagrams, each with the index of its diagram.
type Cursors = Vec<(usize, ForkId)>;

impl Renamed<'_> {
    fn number(&self, variable: Variable) -> Option<Variable> {
        self.numbers.get(variable.index()).copied().flatten()
    }
}

impl Diagram {
    /// The diagram of a function of the letter and of which of `count` variables hold the position.
    pub fn new(
        letters: impl Iterator<Item = Letter>,
        count: usize,
        column: impl Fn(Letter, &[bool]) -> Column,
    ) -> Self {
        let mut diagram = Self::default();
        for letter in letters {
            let root = diagram.tabulate(count, &[], &|held| column(letter, held));
            diagram.roots.push(root);
        }
        diagram
    }

    fn tabulate(
        &mut self,
        count: usize,
        held: &[bool],
        column: &dyn Fn(&[bool]) -> Column,
    ) -> ForkId {
        if held.len() == count {
            return self.forks.number(Fork::Leaf(column(held)));
        }
        let ways = [false, true].map(|it| self.tabulate(count, &[held, &[it]].concat(), column));
        self.test(Variable::new(held.len()), ways)
    }

    fn test(&mut self, variable: Variable, ways: [ForkId; 2]) -> ForkId {
        if ways[0] == ways[1] { ways[0] } else { self.forks.number(Fork::Test(variable, ways)) }
    }

    /// Each column that a letter can have.
    pub fn columns(&self, letter: Letter) -> Vec<Column> {
        let (mut columns, mut seen) = (Vec::new(), FxHashSet::default());
        let mut pending = vec![self.roots[letter.index()]];
        while let Some(fork) = pending.pop() {
            match self.forks[fork] {
                Fork::Leaf(column) => columns.push(column),
                Fork::Test(_, ways) => {
                    pending.extend(ways.into_iter().filter(|&it| seen.insert(it)))
                }
            }
        }
        columns
    }

    /// The column of a letter, in a diagram that tests no variable.
    pub fn column(&self, letter: Letter) -> Column {
        match self.forks[self.roots[letter.index()]] {
            Fork::Leaf(column) => column,
            Fork::Test(..) => unreachable!("a sentence has no free variable"),
        }
    }

    /// The same diagram with a new column for each old one.
    pub fn recolored(&self, columns: &IdVec<Column, Column>) -> Self {
        let (mut result, mut copies) = (Self::default(), IdVec::<ForkId, ForkId>::default());
        for (_, &fork) in self.forks.entries() {
            copies.push(match fork {
                Fork::Leaf(column) => result.forks.number(Fork::Leaf(columns[column])),
                Fork::Test(variable, ways) => result.test(variable, ways.map(|it| copies[it])),
            });
        }
        Self { roots: self.roots.iter().map(|&root| copies[root]).collect(), ..result }
    }

    /// Follows all of `diagrams` at once, and both ways at an erased variable. `column` gets the
    /// leaves that are reached together, diagram by diagram.
    pub(super) fn merge(
        diagrams: &[Renamed],
        meter: &mut Meter,
        column: &mut dyn FnMut(Vec<Column>) -> Column,
    ) -> Result<Self, Error> {
        let (result, known) = Default::default();
        let mut merger = Merger { diagrams, meter, column, result, known };
        for letter in 0..diagrams[0].diagram.roots.len() {
            let roots = diagrams.iter().map(|it| it.diagram.roots[letter]);
            let root = merger.fork(roots.enumerate().collect())?;
            merger.result.roots.push(root);
        }
        Ok(merger.result)
    }
}

struct Merger<'a> {
    diagrams: &'a [Renamed<'a>],
    meter: &'a mut Meter,
    column: &'a mut dyn FnMut(Vec<Column>) -> Column,
    result: Diagram,
    known: FxHashMap<Cursors, ForkId>,
}

impl Merger<'_> {
    /// Recurses once for each free variable.
    fn fork(&mut self, cursors: Cursors) -> Result<ForkId, Error> {
        if let Some(&known) = self.known.get(&cursors) {
            return Ok(known);
        }
        self.meter.spend(4 + cursors.len() / 4)?;
        let (mut leaves, mut variables) = (Vec::new(), Vec::new());
        for &(index, fork) in &cursors {
            let renamed = &self.diagrams[index];
            match renamed.diagram.forks[fork] {
                Fork::Leaf(column) => leaves.push(column),
                Fork::Test(own, _) => variables.push(renamed.number(own)),
            }
        }
        let fork = match variables.into_iter().min() {
            None => self.result.forks.number(Fork::Leaf((self.column)(leaves))),
            Some(variable) => {
                let [without, with] = [0, 1].map(|way| {
                    sorted(cursors.iter().map(|&(index, fork)| {
                        let renamed = &self.diagrams[index];
                        match renamed.diagram.forks[fork] {
                            Fork::Test(own, ways) if renamed.number(own) == variable => {
                                (index, ways[way])
                            }
                            _ => (index, fork),
                        }
                    }))
                });
                match variable {
                    None => self.fork(sorted([without, with].concat()))?,
                    Some(variable) => {
                        let ways = [self.fork(without)?, self.fork(with)?];
                        self.result.test(variable, ways)
                    }
                }
            }
        };
        self.known.insert(cursors, fork);
        Ok(fork)
    }
}
