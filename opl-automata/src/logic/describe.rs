//! Writes an automaton as a formula: "there is an accepting run".
//!
//! The set `Aq` holds the positions after whose letter the state is `q`, with 0 for the start. The
//! set `Cq` holds the last position of each handle whose pop leads to `q`. A position is in at most
//! one set of each kind. Each clause names the few sets of one move, which keeps it cheap to compile.

use std::collections::BTreeMap;

use super::Formula;
use super::syntax::{Node, Predicate, Term};
use crate::ids::{Id, StateId, values_of};
use crate::{Automaton, Budget, Error, Relation};

/// About how many nodes a clause has.
const CLAUSE_SIZE: usize = 100;

fn set(kind: char, state: StateId) -> String {
    format!("{kind}{}", state.index())
}

fn is_in(variable: &str, kind: char, state: StateId) -> Node {
    Predicate::In(set(kind, state)).of(&[variable])
}

fn is_in_one(variable: &str, kind: char, states: impl Iterator<Item = StateId>) -> Node {
    Node::Or(states.map(|state| is_in(variable, kind, state)).collect())
}

/// With the letter at `x` on top and that at `y` next, the state is `state`.
fn state_between(x: &str, y: &str, state: StateId) -> Node {
    let is_next = Node::Atom(Predicate::Equal, vec![Term::at(x, 1), Term::at(y, 0)]);
    let popped = vec![Predicate::Tree.of(&[x, "s", "t", y]), is_in("t", 'C', state)];
    let popped = Node::exists(&["s", "t"], Node::And(popped));
    Node::Or(vec![Node::And(vec![is_next, is_in(x, 'A', state)]), popped])
}

/// With the letter at `x` on top and that at `y` next, a push (for ⋖) or a shift is due. This asks
/// the tree and not the matrix, whose relations would tie each clause to all the letters.
fn is_due_in_tree(relation: Relation) -> Node {
    let has_chain = |ends: [&str; 2], order: [&str; 2]| {
        Node::exists(
            &["w"],
            Node::And(vec![Predicate::Chain.of(&ends), Predicate::Less.of(&order)]),
        )
    };
    let (pushes, pops) = (has_chain(["x", "w"], ["y", "w"]), has_chain(["w", "y"], ["w", "x"]));
    if relation == Relation::Yields { pushes } else { Node::And(vec![!pushes, !pops]) }
}

impl Automaton {
    /// A formula that, among the words that have chains, holds for those that it accepts.
    ///
    /// # Errors
    ///
    /// If the formula, which grows with the moves and the square of the states, passes the budget.
    pub fn to_formula(&self, budget: Budget) -> Result<Formula, Error> {
        let borders = ["x", "y"].map(|variable| Predicate::Border.of(&[variable]));
        let ends = Node::And(borders.into_iter().chain([self.is_final_between()]).collect());
        self.has_run_where(Node::exists(&["x", "y"], ends), is_due_in_tree, budget)
    }

    /// With the letter at `x` on top and that at `y` next, the state is final.
    pub(crate) fn is_final_between(&self) -> Node {
        let finals = self.states.ids().filter(|&state| self.states[state].is_final);
        Node::Or(finals.map(|state| state_between("x", "y", state)).collect())
    }

    /// "The sets are those of a run, and `accepts` holds of them." `is_due` tells the kinds of move
    /// apart, as [`is_due_in_tree`] does.
    pub(crate) fn has_run_where(
        &self,
        accepts: Node,
        is_due: fn(Relation) -> Node,
        budget: Budget,
    ) -> Result<Formula, Error> {
        let states = self.states.ids();
        let clauses = self.states.len().saturating_add(2 * self.matrix.alphabet().count());
        let size = clauses.saturating_mul(self.states.len()).saturating_mul(CLAUSE_SIZE);
        budget.meter().spend(size.saturating_add(self.move_count()))?;
        let mut parts = Vec::new();
        for (kind, state) in
            ['A', 'C'].iter().flat_map(|&it| states.clone().skip(1).map(move |q| (it, q)))
        {
            let earlier = is_in_one("x", kind, states.clone().take(state.index()));
            parts.push(Node::forall(&["x"], is_in("x", kind, state).implies(!earlier)));
        }
        let at_zero = |&state| {
            Node::Atom(Predicate::In(set('A', state)), vec![Term { variable: None, offset: 0 }])
        };
        parts.extend(states.clone().flat_map(|from| self.pop_clauses(from)));
        for relation in [Relation::Yields, Relation::Equal] {
            let clauses = |from| self.read_clauses(from, relation, is_due(relation));
            parts.extend(states.clone().flat_map(clauses));
        }
        parts.extend([Node::Or(self.initial.iter().map(at_zero).collect()), accepts]);
        let sets = states.flat_map(|state| [set('A', state), set('C', state)]);
        Ok(Formula { root: Node::Exists(sets.collect(), Box::new(Node::And(parts))) })
    }

    /// Each push (for ⋖) or shift from `from` leads to one of its targets.
    fn read_clauses(
        &self,
        from: StateId,
        relation: Relation,
        is_due: Node,
    ) -> impl Iterator<Item = Node> {
        let mut letters_by_targets = BTreeMap::<Vec<_>, Vec<_>>::new();
        for letter in self.matrix.alphabet() {
            let is_letter = Predicate::Letter(self.matrix.name(letter).to_owned()).of(&["y"]);
            let targets = self.after_read(from, relation, letter).collect();
            letters_by_targets.entry(targets).or_default().push(is_letter);
        }
        letters_by_targets.into_iter().map(move |(targets, letters)| {
            let is_due = vec![state_between("x", "y", from), is_due.clone(), Node::Or(letters)];
            let arrives = is_in_one("y", 'A', targets.into_iter());
            Node::forall(&["x", "y"], Node::And(is_due).implies(arrives))
        })
    }

    /// Each pop from `from` leads to one of its targets.
    fn pop_clauses(&self, from: StateId) -> impl Iterator<Item = Node> {
        let pops = &self.states[from].pops;
        let clause = move |saved: Option<StateId>| {
            let mut is_due =
                vec![Predicate::Tree.of(&["x", "z", "v", "y"]), state_between("v", "y", from)];
            is_due.extend(saved.map(|saved| state_between("x", "z", saved)));
            let targets = saved.into_iter().flat_map(|saved| values_of(pops, saved));
            let claim = Node::And(is_due).implies(is_in_one("v", 'C', targets));
            Node::forall(&["x", "z", "v", "y"], claim)
        };
        // One clause serves a state that never pops.
        let saved = self.states.ids().filter(|_| !pops.is_empty()).map(Some);
        saved.chain(pops.is_empty().then_some(None)).map(clause)
    }
}
