//! Evaluates a first-order formula on one word, without compiling it.

use rustc_hash::FxHashSet;

use super::syntax::{Node, Predicate, Term};
use crate::budget::Meter;
use crate::ids::Letter;
use crate::{Budget, Error, Formula, Matrix, Word};

struct Evaluator<'a> {
    matrix: &'a Matrix,
    /// The word between two `#`.
    letters: Vec<Letter>,
    chains: FxHashSet<[usize; 2]>,
    /// Each chain's left position, the ends of its handle, and its right position.
    trees: FxHashSet<[usize; 4]>,
    scope: Vec<(&'a str, usize)>,
    meter: Meter,
}

impl Formula {
    /// Whether this first-order formula holds of `word`, by trying each position for each variable.
    ///
    /// # Errors
    ///
    /// If the formula has a variable for a set, if `word` has no chains in `matrix`, if a letter is
    /// unknown, or past the budget.
    pub fn holds_of(&self, word: &Word, matrix: &Matrix, budget: Budget) -> Result<bool, Error> {
        if !self.is_first_order() {
            return Err(Error::unsupported("the formula has sets; turn it into an automaton"));
        }
        let trees = matrix.chains(word)?.into_iter().map(|chain| {
            [chain.left, chain.handle[0], chain.handle[chain.handle.len() - 1], chain.right]
        });
        let trees: FxHashSet<_> = trees.collect();
        let chains = trees.iter().map(|&[left, .., right]| [left, right]).collect();
        let letters = [vec![Letter::END], matrix.letters_of(word)?, vec![Letter::END]].concat();
        Evaluator { matrix, letters, chains, trees, scope: Vec::new(), meter: budget.meter() }
            .holds(&self.root)
    }
}

impl<'a> Evaluator<'a> {
    fn holds(&mut self, node: &'a Node) -> Result<bool, Error> {
        self.meter.spend(1)?;
        Ok(match node {
            Node::Atom(predicate, terms) => self.atom(predicate, terms)?,
            Node::Not(inner) => !self.holds(inner)?,
            Node::And(parts) => !self.some_part_is(false, parts)?,
            Node::Or(parts) => self.some_part_is(true, parts)?,
            Node::Implies(sides) => !self.holds(&sides[0])? || self.holds(&sides[1])?,
            Node::Iff(sides) => self.holds(&sides[0])? == self.holds(&sides[1])?,
            Node::Exists(names, body) => self.some_choice_is(true, names, body)?,
            Node::Forall(names, body) => !self.some_choice_is(false, names, body)?,
        })
    }

    fn some_part_is(&mut self, wanted: bool, parts: &'a [Node]) -> Result<bool, Error> {
        let verdict = parts.iter().map(|part| self.holds(part)).find(|it| *it != Ok(!wanted));
        Ok(verdict.transpose()?.is_some())
    }

    /// Counts through the positions of all `names`, as the digits of a number.
    fn some_choice_is(
        &mut self,
        wanted: bool,
        names: &'a [String],
        body: &'a Node,
    ) -> Result<bool, Error> {
        let (outer, end) = (self.scope.len(), self.letters.len());
        self.scope.extend(names.iter().map(|name| (name.as_str(), 0)));
        let is_found = loop {
            if self.holds(body)? == wanted {
                break true;
            }
            let mut digits = self.scope[outer..].iter_mut().map(|(_, position)| {
                *position = (*position + 1) % end;
                *position
            });
            if digits.all(|digit| digit == 0) {
                break false;
            }
        };
        self.scope.truncate(outer);
        Ok(is_found)
    }

    fn position(&self, term: &Term) -> Option<usize> {
        let bound = self.scope.iter().rfind(|it| Some(it.0) == term.variable.as_deref());
        let position = bound.map_or(0, |it| it.1).checked_add_signed(term.offset as isize)?;
        (position < self.letters.len()).then_some(position)
    }

    fn atom(&self, predicate: &Predicate, terms: &[Term]) -> Result<bool, Error> {
        let mut at = [0; 4];
        for (slot, term) in at.iter_mut().zip(terms) {
            let Some(position) = self.position(term) else { return Ok(false) };
            *slot = position;
        }
        let [x, y, ..] = at;
        Ok(match predicate {
            Predicate::Letter(name) => self.letters[x] == self.matrix.letter(name)?,
            Predicate::Border => self.letters[x] == Letter::END,
            Predicate::In(_) => unreachable!("a first-order formula binds no set"),
            Predicate::Equal => x == y,
            Predicate::Unequal => x != y,
            Predicate::Less => x < y,
            Predicate::AtMost => x <= y,
            Predicate::Chain => self.chains.contains(&[x, y]),
            Predicate::Related(relation) => {
                self.matrix.get(self.letters[x], self.letters[y]) == Some(*relation)
            }
            Predicate::Tree => self.trees.contains(&at),
        })
    }
}
