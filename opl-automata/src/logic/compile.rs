//! Compiles a formula, from its atoms up, and answers questions with the result.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::Formula;
use super::atoms::{Atom, Role};
use super::conjunction::Conjoiner;
use super::diagram::Variable;
use super::meaning::{Connective, Meaning, Part, Table};
use super::recognizer::Recognizer;
use super::syntax::{Node, Predicate, Term};
use crate::explore::{build, shortest_word};
use crate::ids::{Letter, sorted};
use crate::machine::Product;
use crate::{Automaton, Budget, Error, Matrix, Relation, Word};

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
        let mut compiler = Conjoiner::new(matrix, budget);
        let whole = compiler.whole(&self.root, true)?;
        compiler.store.meaning(&whole)
    }

    /// A meaning that holds, for some values of its variables, just where the formula does.
    pub(crate) fn way_to_hold<T: Table>(
        &self,
        matrix: &Matrix,
        budget: Budget,
    ) -> Result<Meaning<T>, Error> {
        let mut compiler = Conjoiner::new(matrix, budget);
        let whole = compiler.whole(&self.root, true)?;
        compiler.store.meaning_to_guess(&whole)
    }

    /// Meanings of which one holds, for some values of its variables, just where the formula fails.
    /// They are kept apart, since their sizes would multiply.
    pub(crate) fn ways_to_fail<T: Table>(
        &self,
        matrix: &Matrix,
        budget: Budget,
    ) -> Result<Vec<Meaning<T>>, Error> {
        let mut compiler = Conjoiner::new(matrix, budget);
        let parts = compiler.parts(&self.root, true)?;
        parts.into_iter().map(|part| compiler.store.meaning_to_guess(&!part)).collect()
    }
}

impl Automaton {
    /// A shortest word that it accepts and that does not satisfy `formula`, if there is any.
    ///
    /// # Errors
    ///
    /// If the formula names an unknown letter, or past the budget.
    pub fn counterexample(&self, formula: &Formula, budget: Budget) -> Result<Option<Word>, Error> {
        let (pruned, models) = (self.pruned(budget), formula.compile(&self.matrix, budget)?);
        shortest_word(Product::first_only(&*pruned, models), &self.matrix, budget)
    }
}

impl<T: Table> Conjoiner<'_, T> {
    /// Parts that all hold just where `node` has this `value`.
    fn parts(&mut self, node: &Node, value: bool) -> Result<Vec<Part>, Error> {
        match (node, value) {
            (Node::Not(inner), _) => self.parts(inner, !value),
            (Node::And(nodes) | Node::Or(nodes), _) if nodes.len() == 1 => {
                self.parts(&nodes[0], value)
            }
            (Node::Atom(predicate, terms), true) => self.atom(predicate, terms),
            (Node::And(nodes), true) | (Node::Or(nodes), false) => {
                let parts = nodes.iter().map(|node| self.parts(node, value));
                Ok(parts.collect::<Result<Vec<_>, _>>()?.concat())
            }
            (Node::Implies(sides), false) => {
                Ok([self.parts(&sides[0], true)?, self.parts(&sides[1], false)?].concat())
            }
            (Node::Iff(sides), _) => {
                let sides = [&self.whole(&sides[0], true)?, &self.whole(&sides[1], value)?];
                Ok(vec![self.store.combine(sides, Connective::IFF)?])
            }
            (Node::Exists(names, body), true) | (Node::Forall(names, body), false) => {
                self.exists(names, |this| this.parts(body, value))
            }
            _ => Ok(vec![!self.whole(node, !value)?]),
        }
    }

    fn whole(&mut self, node: &Node, value: bool) -> Result<Part, Error> {
        let parts = self.parts(node, value)?;
        self.all(parts)
    }

    fn atom(&mut self, predicate: &Predicate, terms: &[Term]) -> Result<Vec<Part>, Error> {
        if !terms.iter().all(Term::is_variable) {
            return self.atom_with_offsets(predicate, terms);
        }
        let names: Vec<_> = terms.iter().filter_map(|term| term.variable.as_deref()).collect();
        let (x, y) = (self.variable(names[0]), self.variable(names[names.len() - 1]));
        let part = match predicate {
            Predicate::Letter(name) => {
                let own = self.matrix.letter(name)?;
                self.letter_at(x, |letter| letter == own)?
            }
            Predicate::Border => self.letter_at(x, |letter| letter == Letter::END)?,
            Predicate::In(set) => self.is_in(x, self.variable(set))?,
            Predicate::Equal => self.is_equal(x, y)?,
            Predicate::Unequal => !self.is_equal(x, y)?,
            Predicate::Less => self.pair(Atom::Before, x, y)?,
            Predicate::AtMost => !self.pair(Atom::Before, y, x)?,
            Predicate::Chain => self.pair(Atom::Chain, x, y)?,
            Predicate::Related(relation) => self.related(x, *relation, y)?,
            Predicate::Tree => {
                return self.parts(&Node::tree_definition([0, 1, 2, 3].map(|it| names[it])), true);
            }
        };
        Ok(vec![part])
    }

    /// Gives each term a variable that no text can name. These go all at once: each alone would
    /// leave an automaton that has to remember every place where the others might be.
    fn atom_with_offsets(
        &mut self,
        predicate: &Predicate,
        terms: &[Term],
    ) -> Result<Vec<Part>, Error> {
        const ORIGIN: &str = "·origin";
        let name = |term: &Term| match (&term.variable, term.offset) {
            (variable, 0) => variable.as_deref().unwrap_or(ORIGIN).to_owned(),
            _ => format!("·{term}"),
        };
        let bases = terms.iter().map(|term| Term { offset: 0, ..term.clone() });
        let line = sorted(bases.chain(terms.iter().cloned()));
        let fresh: Vec<_> = line.iter().filter(|term| !term.is_variable()).map(name).collect();
        self.exists(&fresh, |this| {
            let mut parts = Vec::new();
            if line[0].variable.is_none() {
                let earlier = Node::exists(&["·"], Predicate::Less.of(&["·", ORIGIN]));
                parts = this.parts(&earlier, false)?;
            }
            // Each is measured from its neighbour, since short distances are cheaper than long ones.
            for pair in line.windows(2).filter(|pair| pair[0].variable == pair[1].variable) {
                let [from, to] = [0, 1].map(|it| this.variable(&name(&pair[it])));
                let distance = pair[0].offset.abs_diff(pair[1].offset);
                parts.push(this.pair(Atom::Distance(distance), from, to)?);
            }
            let terms: Vec<_> = terms.iter().map(|term| Term::at(&name(term), 0)).collect();
            parts.extend(this.atom(predicate, &terms)?);
            Ok(vec![this.all(parts)?])
        })
    }

    fn related(&mut self, x: Variable, relation: Relation, y: Variable) -> Result<Part, Error> {
        let mut lefts_by_rights: BTreeMap<Vec<Letter>, Vec<Letter>> = BTreeMap::new();
        for left in self.matrix.columns() {
            let rights =
                self.matrix.columns().filter(|&it| self.matrix.get(left, it) == Some(relation));
            lefts_by_rights.entry(rights.collect()).or_default().push(left);
        }
        let mut misses = Vec::new();
        for (rights, lefts) in &lefts_by_rights {
            let left = self.letter_at(x, |letter| lefts.binary_search(&letter).is_ok())?;
            let right = self.letter_at(y, |letter| rights.binary_search(&letter).is_ok())?;
            misses.push(!self.all(vec![left, right])?);
        }
        Ok(!self.all(misses)?)
    }

    fn is_in(&mut self, x: Variable, set: Variable) -> Result<Part, Error> {
        self.leaf(Atom::Before, [x, set], |_, held| match held {
            [false, _] => Role::Other,
            [true, true] => Role::Holds,
            [true, false] => Role::Fails,
        })
    }

    fn is_equal(&mut self, x: Variable, y: Variable) -> Result<Part, Error> {
        self.leaf(Atom::Before, [x, y], |_, held| match held {
            [false, false] => Role::Other,
            [true, true] => Role::Holds,
            _ => Role::Fails,
        })
    }

    fn pair(&mut self, atom: Atom, x: Variable, y: Variable) -> Result<Part, Error> {
        self.leaf(atom, [x, y], |_, held| match held {
            [false, false] => Role::Other,
            [true, false] => Role::X,
            [false, true] => Role::Y,
            [true, true] => Role::Fails,
        })
    }
}
