//! Conjunctions of compiled parts, and the quantifiers over them.
//!
//! A conjunction stays a list for as long as it can. A quantifier multiplies only the parts that
//! name its variable, and the variable with the fewest others beside it goes first. So where a
//! formula puts its quantifiers does not matter much.

use super::atoms::{Atom, Role};
use super::diagram::{Diagram, Variable};
use super::meaning::{Connective, Part, Store, Table};
use super::syntax::is_set;
use crate::ids::{Id, Letter, sorted};
use crate::{Budget, Error, Matrix};

/// How many variables may be in scope at once. A diagram recurses this far.
const MAX_VARIABLES: usize = 500;

pub(super) struct Conjoiner<'a, T> {
    pub matrix: &'a Matrix,
    pub store: Store<T>,
    /// The name of each variable in scope, at its number.
    scope: Vec<String>,
}

impl<'a, T: Table> Conjoiner<'a, T> {
    pub fn new(matrix: &'a Matrix, budget: Budget) -> Self {
        Self { matrix, store: Store::new(budget.meter()), scope: Vec::new() }
    }

    pub fn variable(&self, name: &str) -> Variable {
        Variable::new(self.scope.iter().rposition(|it| it == name).expect("variables are bound"))
    }

    /// The conjunction as one part.
    pub fn all(&mut self, parts: Vec<Part>) -> Result<Part, Error> {
        let mut parts = parts.into_iter();
        let Some(first) = parts.next() else {
            return Ok(!self.leaf(Atom::Before, [], |_, []| Role::Other)?);
        };
        parts.try_fold(first, |all, part| self.store.combine([&all, &part], Connective::AND))
    }

    /// Parts that all hold where some values for `names` make all the parts of `body` hold.
    pub fn exists(
        &mut self,
        names: &[String],
        body: impl FnOnce(&mut Self) -> Result<Vec<Part>, Error>,
    ) -> Result<Vec<Part>, Error> {
        let outer = self.scope.len();
        self.scope.extend_from_slice(names);
        if self.scope.len() > MAX_VARIABLES {
            let reason = format!("a formula may have at most {MAX_VARIABLES} variables in scope");
            return Err(Error::unsupported(reason));
        }
        let mut parts = body(self)?;
        let is_bound = |variable: &Variable| variable.index() >= outer;
        loop {
            let bound = variables(parts.iter()).into_iter().filter(is_bound);
            let beside = |own: &Variable| {
                variables(parts.iter().filter(|part| part.variables.contains(own))).len()
            };
            let size: usize = parts.iter().map(|part| part.variables.len()).sum();
            self.store.meter.spend(size * bound.clone().count() / 16)?;
            let Some(next) = bound.rev().min_by_key(beside) else { break };
            let place = parts.iter().position(|part| part.variables.contains(&next)).unwrap_or(0);
            let named = parts.extract_if(.., |part| part.variables.contains(&next)).collect();
            let elsewhere = variables(parts.iter());
            let part = self.erase(named, |it| !is_bound(it) || elsewhere.contains(it))?;
            parts.insert(place, part);
        }
        self.scope.truncate(outer);
        Ok(parts)
    }

    /// Quantifies over those variables of a conjunction that are not kept.
    fn erase(
        &mut self,
        mut parts: Vec<Part>,
        is_kept: impl Fn(&Variable) -> bool,
    ) -> Result<Part, Error> {
        for variable in variables(parts.iter()) {
            if !is_kept(&variable) && !is_set(&self.scope[variable.index()]) {
                parts.push(self.letter_at(variable, |_| true)?);
            }
        }
        // Most of the subsets would otherwise come from trees that no word has.
        let role =
            |letter, []: [bool; 0]| if letter == Letter::END { Role::X } else { Role::Other };
        parts.insert(0, self.leaf(Atom::Shape, [], role)?);
        let last = parts.pop().expect("the shape is a part");
        let others = self.all(parts)?;
        self.store.erase([&others, &last], is_kept)
    }

    /// `x` holds exactly one position, whose letter fits.
    pub fn letter_at(&mut self, x: Variable, fits: impl Fn(Letter) -> bool) -> Result<Part, Error> {
        self.leaf(Atom::Before, [x], |letter, [is_x]| match is_x {
            false => Role::Other,
            true if fits(letter) => Role::Holds,
            true => Role::Fails,
        })
    }

    /// `role` gets a letter, and whether each of `variables` holds its position.
    pub fn leaf<const N: usize>(
        &mut self,
        atom: Atom,
        variables: [Variable; N],
        role: impl Fn(Letter, [bool; N]) -> Role,
    ) -> Result<Part, Error> {
        let distinct = sorted(variables);
        let places = variables.map(|own| distinct.partition_point(|&it| it < own));
        let column = |letter, held: &[bool]| role(letter, places.map(|it| held[it])).column();
        self.store.meter.spend(self.matrix.columns().count())?;
        self.store.atom(atom, Diagram::new(self.matrix.columns(), distinct.len(), column), distinct)
    }
}

fn variables<'a>(parts: impl Iterator<Item = &'a Part>) -> Vec<Variable> {
    sorted(parts.flat_map(|part| &part.variables).copied())
}
