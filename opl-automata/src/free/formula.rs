//! The first-order formula of a free grammar: every chain is some rule's handle, and the whole word
//! has an axiom's profile.
//!
//! No set variable is needed, since a chain's nonterminal can be read off its edges.

use super::grammar::{FreeGrammar, Handle, ProfileId};
use crate::ids::Letter;
use crate::logic::syntax::{Node, Predicate, Term};
use crate::{Budget, Error, Formula};

/// Each letter of a handle nests the formula deeper, and its text must stay readable.
const MAX_HANDLE: usize = 50;

impl FreeGrammar {
    /// A first-order sentence that holds of a word with chains in [`Self::matrix`] just if the
    /// grammar derives it.
    ///
    /// # Errors
    ///
    /// If a rule has more than 50 letters, or past the budget.
    pub fn to_formula(&self, budget: Budget) -> Result<Formula, Error> {
        let mut meter = budget.meter();
        for handle in self.rules.keys() {
            if handle.steps.len() > MAX_HANDLE {
                let reason = format!("a formula is given for rules of up to {MAX_HANDLE} letters");
                return Err(Error::unsupported(reason));
            }
            let sets = handle.operands().flatten().map(|profile| &self.profiles[profile]);
            let letters: usize = sets.map(|it| it.left.len() + it.right.len()).sum();
            // Each letter takes a dozen nodes to state.
            meter.spend(100 * (handle.steps.len() + letters))?;
        }
        let rules = Node::Or(self.rules.keys().map(|handle| self.is_handle(handle)).collect());
        let chains = Node::forall(&["x", "y"], Predicate::Chain.of(&["x", "y"]).implies(rules));
        let axioms = self.axioms.iter().map(|&axiom| self.lies_between(axiom, "x", "y"));
        let borders = [Predicate::Border.of(&["x"]), Predicate::Border.of(&["y"])];
        let whole = Node::And(borders.into_iter().chain([Node::Or(axioms.collect())]).collect());
        Ok(Formula { root: Node::And(vec![chains, Node::exists(&["x", "y"], whole)]) })
    }

    /// The chain from `x` to `y` has this handle. Letters in one rule are ≐, so it is enough that
    /// each is a neighbour of the next.
    fn is_handle(&self, handle: &Handle) -> Node {
        let name = |index: usize| if index == 0 { "x".to_owned() } else { format!("x{index}") };
        let end = self.lies_between(handle.last, &name(handle.steps.len()), "y");
        handle.steps.iter().enumerate().rfold(end, |rest, (index, &(operand, letter))| {
            let (previous, own) = (name(index), name(index + 1));
            let operand = self.lies_between(operand, &previous, &own);
            Node::exists(&[&own], Node::And(vec![self.is_letter(letter, &own), operand, rest]))
        })
    }

    /// Between `from` and `to` lies nothing, or a chain with this profile.
    fn lies_between(&self, operand: Option<ProfileId>, from: &str, to: &str) -> Node {
        let Some(profile) = operand.map(|profile| &self.profiles[profile]) else {
            return Node::Atom(Predicate::Equal, vec![Term::at(from, 1), Term::at(to, 0)]);
        };
        let left = Node::And(vec![Node::neighbours(from, "u"), Predicate::Less.of(&["u", to])]);
        let right = Node::And(vec![Node::neighbours("u", to), Predicate::Less.of(&[from, "u"])]);
        let mut parts = vec![Predicate::Chain.of(&[from, to])];
        for (is_on_edge, letters) in [(left, &profile.left), (right, &profile.right)] {
            let letters = letters.iter().map(|&letter| self.is_letter(letter, "u"));
            let occurs = |letter| Node::exists(&["u"], Node::And(vec![letter, is_on_edge.clone()]));
            parts.extend(letters.clone().map(occurs));
            parts.push(Node::forall(&["u"], is_on_edge.implies(Node::Or(letters.collect()))));
        }
        Node::And(parts)
    }

    fn is_letter(&self, letter: Letter, at: &str) -> Node {
        Predicate::Letter(self.matrix.name(letter).to_owned()).of(&[at])
    }
}
