//! A decision diagram from a letter, and the variables that hold its position, to a column.
//!
//! With `k` free variables there are `2^k` copies of the alphabet. They are never listed: an
//! automaton has one column for all the copies that it treats alike, and this diagram finds it.

use rustc_hash::FxHashMap;

use crate::Error;
use crate::budget::Meter;
use crate::hedge::Column;
use crate::ids::{IdVec, Letter, Numbering, ids, sorted};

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

#[derive(Clone, Default)]
pub(crate) struct Diagram {
    forks: Numbering<ForkId, Fork>,
    roots: IdVec<Letter, ForkId>,
}

/// Forks of several diagrams, each with the index of its diagram.
type Cursors = Vec<(usize, ForkId)>;

impl Diagram {
    /// The diagram of a function of the letter and of which `variables` hold the position.
    pub fn new(
        letters: impl Iterator<Item = Letter>,
        variables: &[Variable],
        column: impl Fn(Letter, &[Variable]) -> Column,
    ) -> Self {
        let (mut diagram, variables) = (Self::default(), sorted(variables.iter().copied()));
        for letter in letters {
            let root = diagram.tabulate(&variables, &[], &|held| column(letter, held));
            diagram.roots.push(root);
        }
        diagram
    }

    fn tabulate(
        &mut self,
        open: &[Variable],
        held: &[Variable],
        column: &dyn Fn(&[Variable]) -> Column,
    ) -> ForkId {
        let Some((&variable, open)) = open.split_first() else {
            return self.forks.number(Fork::Leaf(column(held)));
        };
        let ways = [held, &[held, &[variable]].concat()].map(|it| self.tabulate(open, it, column));
        self.test(variable, ways)
    }

    fn test(&mut self, variable: Variable, ways: [ForkId; 2]) -> ForkId {
        if ways[0] == ways[1] { ways[0] } else { self.forks.number(Fork::Test(variable, ways)) }
    }

    /// The column of a letter whose position no variable holds.
    pub fn column(&self, letter: Letter) -> Column {
        let mut fork = self.roots[letter];
        loop {
            match self.forks[fork] {
                Fork::Leaf(column) => return column,
                Fork::Test(_, ways) => fork = ways[0],
            }
        }
    }

    /// Follows all of `diagrams` at once, and both ways at the variable `erased`. `column` gets
    /// the leaves that are reached together, diagram by diagram.
    pub fn merge(
        diagrams: &[&Self],
        erased: Option<Variable>,
        meter: &mut Meter,
        column: &mut dyn FnMut(Vec<Column>) -> Column,
    ) -> Result<Self, Error> {
        let (result, known) = Default::default();
        let mut merger = Merger { diagrams, erased, meter, column, result, known };
        for letter in diagrams[0].roots.ids() {
            let root =
                merger.fork(diagrams.iter().map(|it| it.roots[letter]).enumerate().collect())?;
            merger.result.roots.push(root);
        }
        Ok(merger.result)
    }
}

struct Merger<'a> {
    diagrams: &'a [&'a Diagram],
    erased: Option<Variable>,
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
        self.meter.spend(4)?;
        let (mut leaves, mut variables) = (Vec::new(), Vec::new());
        for &(diagram, fork) in &cursors {
            match self.diagrams[diagram].forks[fork] {
                Fork::Leaf(column) => leaves.push(column),
                Fork::Test(variable, _) => variables.push(variable),
            }
        }
        let fork = match variables.into_iter().min() {
            None => self.result.forks.number(Fork::Leaf((self.column)(leaves))),
            Some(variable) => {
                let [without, with] = [0, 1].map(|way| {
                    sorted(cursors.iter().map(|&(index, fork)| {
                        match self.diagrams[index].forks[fork] {
                            Fork::Test(own, ways) if own == variable => (index, ways[way]),
                            _ => (index, fork),
                        }
                    }))
                });
                if self.erased == Some(variable) {
                    self.fork(sorted([without, with].concat()))?
                } else {
                    let ways = [self.fork(without)?, self.fork(with)?];
                    self.result.test(variable, ways)
                }
            }
        };
        self.known.insert(cursors, fork);
        Ok(fork)
    }
}
