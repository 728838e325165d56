//! Compiles a formula, from its atoms up, and answers questions with the result.

use std::collections::BTreeMap;
use std::marker::PhantomData;
use std::sync::Arc;

use super::Formula;
use super::atoms::{Atom, Role};
use super::diagram::{Diagram, Variable};
use super::recognizer::Recognizer;
use super::syntax::{Node, Predicate, Term, is_set};
use crate::budget::Meter;
use crate::explore::{build, shortest_word};
use crate::ids::{Id, Letter};
use crate::machine::Product;
use crate::{Automaton, Budget, Error, Matrix, Relation, Word};

/// How many variables may be in scope at once. A diagram recurses this far.
const MAX_VARIABLES: usize = 500;

/// What a formula with free variables compiles to: one thing for finite words, another for infinite.
pub(crate) trait Meaning: Sized {
    /// `roles` gives each letter the column of its role in the atom.
    fn of_atom(atom: Atom, roles: &Diagram, meter: &mut Meter) -> Result<Self, Error>;
    fn negated(self) -> Self;
    fn combine(
        &self,
        other: &Self,
        accepts: fn(bool, bool) -> bool,
        meter: &mut Meter,
    ) -> Result<Self, Error>;
    /// Accepts where some set of positions for `variable` makes this one accept.
    fn erase(&self, variable: Variable, meter: &mut Meter) -> Result<Self, Error>;
}

struct Compiler<'a, M> {
    matrix: &'a Matrix,
    /// The name of each variable in scope, at its number.
    scope: Vec<String>,
    meter: Meter,
    meaning: PhantomData<M>,
}

/// Each of these fails with [`Error::UnknownLetter`] if the formula names a letter that the matrix
/// does not have, and with [`Error::OverBudget`] past its budget.
impl Formula {
    /// A deterministic automaton for the words that have chains in `matrix` and satisfy the formula.
    pub fn to_automaton(&self, matrix: &Matrix, budget: Budget) -> Result<Automaton, Error> {
        build(self.compile(matrix, budget)?, &Arc::new(matrix.clone()), budget)?.reduced(budget)
    }

    /// Decides satisfiability: a shortest word over `matrix` that satisfies the formula, if any.
    pub fn shortest_model(&self, matrix: &Matrix, budget: Budget) -> Result<Option<Word>, Error> {
        shortest_word(self.compile(matrix, budget)?, matrix, budget)
    }

    pub(crate) fn compile(&self, matrix: &Matrix, budget: Budget) -> Result<Recognizer, Error> {
        self.meaning(matrix, budget)
    }

    pub(crate) fn meaning<M: Meaning>(&self, matrix: &Matrix, budget: Budget) -> Result<M, Error> {
        Compiler { matrix, scope: Vec::new(), meter: budget.meter(), meaning: PhantomData }
            .node(&self.root)
    }
}

impl Automaton {
    /// A shortest word that it accepts and that does not satisfy `formula`, if there is any.
    ///
    /// # Errors
    ///
    /// If the formula names an unknown letter, or past the budget.
    pub fn counterexample(&self, formula: &Formula, budget: Budget) -> Result<Option<Word>, Error> {
        let machine = Product::first_only(self, formula.compile(&self.matrix, budget)?);
        shortest_word(machine, &self.matrix, budget)
    }
}

impl<M: Meaning> Compiler<'_, M> {
    fn node(&mut self, node: &Node) -> Result<M, Error> {
        match node {
            Node::Atom(predicate, terms) => self.atom(predicate, terms),
            Node::Not(inner) => Ok(self.node(inner)?.negated()),
            Node::And(parts) if parts.is_empty() => Ok(self.falsity()?.negated()),
            Node::And(parts) => self.fold(parts, |a, b| a && b),
            Node::Or(parts) => self.fold(parts, |a, b| a || b),
            Node::Implies(sides) => self.fold(&**sides, |a, b| !a || b),
            Node::Iff(sides) => self.fold(&**sides, |a, b| a == b),
            Node::Exists(names, body) => self.exists(names, |this| this.node(body)),
            Node::Forall(names, body) => {
                Ok(self.exists(names, |this| Ok(this.node(body)?.negated()))?.negated())
            }
        }
    }

    fn fold(&mut self, parts: &[Node], accepts: fn(bool, bool) -> bool) -> Result<M, Error> {
        let Some((first, rest)) = parts.split_first() else { return self.falsity() };
        rest.iter().try_fold(self.node(first)?, |all, part| {
            all.combine(&self.node(part)?, accepts, &mut self.meter)
        })
    }

    fn both(&mut self, first: &M, second: &M) -> Result<M, Error> {
        first.combine(second, |a, b| a && b, &mut self.meter)
    }

    fn exists(
        &mut self,
        names: &[String],
        body: impl FnOnce(&mut Self) -> Result<M, Error>,
    ) -> Result<M, Error> {
        self.scope.extend_from_slice(names);
        if self.scope.len() > MAX_VARIABLES {
            let reason = format!("a formula may have at most {MAX_VARIABLES} variables in scope");
            return Err(Error::unsupported(reason));
        }
        let mut result = body(self)?;
        for name in names.iter().rev() {
            self.scope.pop();
            let variable = Variable::new(self.scope.len());
            if !is_set(name) {
                let single = self.letter_at(variable, |_| true)?;
                result = self.both(&result, &single)?;
            }
            result = result.erase(variable, &mut self.meter)?;
        }
        Ok(result)
    }

    fn variable(&self, name: &str) -> Variable {
        Variable::new(self.scope.iter().rposition(|it| it == name).expect("variables are bound"))
    }

    fn atom(&mut self, predicate: &Predicate, terms: &[Term]) -> Result<M, Error> {
        if let Some(index) = terms.iter().position(|it| it.variable.is_none() || it.offset != 0) {
            return self.atom_with_named_term(predicate, terms, index);
        }
        let names: Vec<_> = terms.iter().filter_map(|term| term.variable.as_deref()).collect();
        let (x, y) = (self.variable(names[0]), self.variable(names[names.len() - 1]));
        match predicate {
            Predicate::Letter(name) => {
                let own = self.matrix.letter(name)?;
                self.letter_at(x, |letter| letter == own)
            }
            Predicate::Border => self.letter_at(x, |letter| letter == Letter::END),
            Predicate::In(set) => {
                let set = self.variable(set);
                self.leaf(Atom::Before, &[x, set], |_, held| match held.contains(&x) {
                    false => Role::Other,
                    true if held.contains(&set) => Role::Holds,
                    true => Role::Fails,
                })
            }
            Predicate::Equal => self.leaf(Atom::Before, &[x, y], |_, held| match held {
                [] => Role::Other,
                _ if held.contains(&x) && held.contains(&y) => Role::Holds,
                _ => Role::Fails,
            }),
            Predicate::Unequal => {
                self.fold(&[is_less(&names, 0), is_less(&names, 1)], |a, b| a || b)
            }
            Predicate::Less => self.pair(Atom::Before, x, y),
            Predicate::AtMost => {
                self.fold(&[is_less(&names, 0), Predicate::Equal.of(&names)], |a, b| a || b)
            }
            Predicate::Chain => self.pair(Atom::Chain, x, y),
            Predicate::Related(relation) => self.related(x, *relation, y),
            Predicate::Tree => self.node(&Node::tree_definition([0, 1, 2, 3].map(|it| names[it]))),
        }
    }

    /// Gives the term at `index` a variable of its own, which no text can name.
    fn atom_with_named_term(
        &mut self,
        predicate: &Predicate,
        terms: &[Term],
        index: usize,
    ) -> Result<M, Error> {
        let (name, origin) = (format!("·{}", self.scope.len()), "·origin".to_owned());
        let mut terms = terms.to_vec();
        let Term { variable, offset } = std::mem::replace(&mut terms[index], Term::at(&name, 0));
        let at_offset = |this: &mut Self, base: &str| {
            let (own, base) = (this.variable(&name), this.variable(base));
            match offset {
                1.. => this.pair(Atom::Distance(offset.unsigned_abs()), base, own),
                0 => this.node(&Predicate::Equal.of(&[&name, &origin])),
                _ => this.pair(Atom::Distance(offset.unsigned_abs()), own, base),
            }
        };
        self.exists(std::slice::from_ref(&name), |this| {
            let definition = match &variable {
                Some(base) => at_offset(this, base)?,
                None => this.exists(std::slice::from_ref(&origin), |this| {
                    let earlier = Node::exists(&["·"], Predicate::Less.of(&["·", &origin]));
                    let (is_first, distance) = (this.node(&!earlier)?, at_offset(this, &origin)?);
                    this.both(&is_first, &distance)
                })?,
            };
            let atom = this.atom(predicate, &terms)?;
            this.both(&definition, &atom)
        })
    }

    fn related(&mut self, x: Variable, relation: Relation, y: Variable) -> Result<M, Error> {
        let mut lefts_by_rights: BTreeMap<Vec<Letter>, Vec<Letter>> = BTreeMap::new();
        for left in self.matrix.columns() {
            let rights =
                self.matrix.columns().filter(|&it| self.matrix.get(left, it) == Some(relation));
            lefts_by_rights.entry(rights.collect()).or_default().push(left);
        }
        lefts_by_rights.iter().try_fold(self.falsity()?, |all, (rights, lefts)| {
            let left = self.letter_at(x, |letter| lefts.binary_search(&letter).is_ok())?;
            let right = self.letter_at(y, |letter| rights.binary_search(&letter).is_ok())?;
            all.combine(&self.both(&left, &right)?, |a, b| a || b, &mut self.meter)
        })
    }

    fn falsity(&mut self) -> Result<M, Error> {
        self.leaf(Atom::Before, &[], |_, _| Role::Other)
    }

    /// `x` holds exactly one position, whose letter fits.
    fn letter_at(&mut self, x: Variable, fits: impl Fn(Letter) -> bool) -> Result<M, Error> {
        self.leaf(Atom::Before, &[x], |letter, held| match held {
            [] => Role::Other,
            _ if fits(letter) => Role::Holds,
            _ => Role::Fails,
        })
    }

    fn pair(&mut self, atom: Atom, x: Variable, y: Variable) -> Result<M, Error> {
        self.leaf(atom, &[x, y], |_, held| match (held.contains(&x), held.contains(&y)) {
            (false, false) => Role::Other,
            (true, false) => Role::X,
            (false, true) => Role::Y,
            (true, true) => Role::Fails,
        })
    }

    fn leaf(
        &mut self,
        atom: Atom,
        variables: &[Variable],
        role: impl Fn(Letter, &[Variable]) -> Role,
    ) -> Result<M, Error> {
        let column = |letter, held: &[_]| role(letter, held).column();
        M::of_atom(atom, &Diagram::new(self.matrix.columns(), variables, column), &mut self.meter)
    }
}

/// The variable at `index` of a pair is less than the other.
fn is_less(names: &[&str], index: usize) -> Node {
    Predicate::Less.of(&[names[index], names[1 - index]])
}
