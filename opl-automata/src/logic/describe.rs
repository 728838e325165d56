//! Writes an automaton as a formula: "there is an accepting run".
//!
//! The set `Aq` holds the positions after whose letter the state is `q`, with 0 for the start. The
//! set `Cq` holds the last position of each handle whose pop leads to `q`. A position is in at most
//! one set of each kind, and only if a move justifies it.

use super::Formula;
use super::syntax::{Node, Predicate, Term};
use crate::ids::{Id, StateId};
use crate::{Automaton, Budget, Error, Relation};

fn set(kind: char, state: StateId) -> String {
    format!("{kind}{}", state.index())
}

fn is_in(variable: &str, kind: char, state: StateId) -> Node {
    Predicate::In(set(kind, state)).of(&[variable])
}

/// The letter at `variable`, or the pop of the handle that it ends, leads to `state`.
pub(crate) fn is_reached_at(variable: &str, state: StateId) -> Node {
    Node::Or(vec![is_in(variable, 'A', state), is_in(variable, 'C', state)])
}

/// With the letter at `x` on top and that at `y` next, the state is `state`.
fn state_between(x: &str, y: &str, state: StateId) -> Node {
    let is_next = Node::Atom(Predicate::Equal, vec![Term::at(x, 1), Term::at(y, 0)]);
    let has_handle = Node::exists(&["s"], Predicate::Tree.of(&[x, "s", "t", y]));
    let popped = Node::exists(&["t"], Node::And(vec![has_handle, is_in("t", 'C', state)]));
    Node::Or(vec![Node::And(vec![is_next, is_in(x, 'A', state)]), popped])
}

impl Automaton {
    /// A formula that, among the words that have chains, holds for those that it accepts.
    ///
    /// # Errors
    ///
    /// If the formula, which grows with the moves and the square of the states, passes the budget.
    pub fn to_formula(&self, budget: Budget) -> Result<Formula, Error> {
        let accepts = || {
            let finals = self.states.ids().filter(|&state| self.states[state].is_final);
            let ends = Node::Or(finals.map(|state| state_between("x", "y", state)).collect());
            let borders = ["x", "y"].map(|variable| Predicate::Border.of(&[variable]));
            Node::exists(&["x", "y"], Node::And(borders.into_iter().chain([ends]).collect()))
        };
        self.has_run_where(accepts, budget)
    }

    /// "The sets are those of a run, and `accepts` holds of them."
    pub(crate) fn has_run_where(
        &self,
        accepts: impl FnOnce() -> Node,
        budget: Budget,
    ) -> Result<Formula, Error> {
        let size = self.states.len().saturating_pow(2).saturating_add(10 * self.move_count());
        budget.meter().spend(size.saturating_mul(10))?;
        let is_zero =
            |it| Node::Atom(Predicate::Equal, vec![it, Term { variable: None, offset: 0 }]);
        let mut parts = Vec::new();
        for (kind, state) in
            ['A', 'C'].iter().flat_map(|&it| self.states.ids().map(move |q| (it, q)))
        {
            let earlier = self.states.ids().take(state.index()).map(|it| is_in("y", kind, it));
            let is_unique = !Node::Or(earlier.collect());
            let reason = match kind {
                'A' if self.initial.contains(&state) => {
                    Node::Or(vec![is_zero(Term::at("y", 0)), self.is_read_into(state)])
                }
                'A' => self.is_read_into(state),
                _ => self.is_popped_into(state),
            };
            let claim = is_in("y", kind, state).implies(Node::And(vec![is_unique, reason]));
            parts.push(Node::forall(&["y"], claim));
        }
        parts.push(accepts());
        let sets = self.states.ids().flat_map(|state| [set('A', state), set('C', state)]);
        Ok(Formula { root: Node::Exists(sets.collect(), Box::new(Node::And(parts))) })
    }

    /// A push or a shift of the letter at `y` leads to `target`.
    fn is_read_into(&self, target: StateId) -> Node {
        let mut ways = Vec::new();
        for (from, state) in self.states.entries() {
            for relation in [Relation::Yields, Relation::Equal] {
                let moves = state.reads(relation).iter().filter(|it| it.1 == target);
                let names = moves.map(|it| self.matrix.name(it.0).to_owned());
                let letters: Vec<_> = names.map(|it| Predicate::Letter(it).of(&["y"])).collect();
                if !letters.is_empty() {
                    let related = Predicate::Related(relation).of(&["x", "y"]);
                    let way = vec![state_between("x", "y", from), Node::Or(letters), related];
                    ways.push(Node::exists(&["x"], Node::And(way)));
                }
            }
        }
        Node::Or(ways)
    }

    /// The pop of the handle that ends at `y` leads to `target`.
    fn is_popped_into(&self, target: StateId) -> Node {
        let ways = self.states.entries().flat_map(|(from, state)| {
            state.pops.iter().filter(|it| it.1 == target).map(move |&(saved, _)| {
                let pushed =
                    vec![Predicate::Tree.of(&["x", "z", "y", "w"]), state_between("x", "z", saved)];
                let pushed = Node::exists(&["x", "z"], Node::And(pushed));
                Node::exists(&["w"], Node::And(vec![pushed, state_between("y", "w", from)]))
            })
        });
        Node::Or(ways.collect())
    }
}
