//! Finds the terminals that can follow each form in the contexts that lead to each exact state.
//!
//! These are LALR lookaheads. They are needed only where all that can follow a rule anywhere would
//! make a conflict, so most grammars never compute them.

use std::collections::HashMap;

use super::{Action, Automaton};
use crate::id_set::{IdSet, propagate};
use crate::ids::{FormId, Id, PositionId, RuleId, StateId};
use crate::relations::Prepared;

/// A place where something ends.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Ending {
    /// The handle of this form, which is in this state.
    Handle(StateId, FormId),
    /// A subtree of this rule, directly above this state.
    Operand(StateId, RuleId),
}

#[derive(Default)]
pub(super) struct Lookaheads {
    indices: HashMap<Ending, usize>,
    sets: Vec<IdSet<PositionId>>,
    flows: Vec<Vec<usize>>,
    nothing: IdSet<PositionId>,
}

impl Lookaheads {
    pub fn new(prepared: &Prepared, automaton: &Automaton) -> Self {
        let mut lookaheads = Self::default();
        for state in (0..automaton.exact_states).map(StateId::new) {
            lookaheads.add_operands(prepared, automaton, state);
            lookaheads.add_moves(prepared, automaton, state);
        }
        propagate(&mut lookaheads.sets, &lookaheads.flows);
        lookaheads
    }

    /// The terminals that can follow `form` when it ends in `state`.
    pub fn after(&self, state: StateId, form: FormId) -> &IdSet<PositionId> {
        self.indices
            .get(&Ending::Handle(state, form))
            .map_or(&self.nothing, |&index| &self.sets[index])
    }

    fn index(&mut self, ending: Ending) -> usize {
        *self.indices.entry(ending).or_insert_with(|| {
            self.sets.push(IdSet::default());
            self.flows.push(Vec::new());
            self.sets.len() - 1
        })
    }

    fn flow(&mut self, from: Ending, to: Ending) {
        let (from, to) = (self.index(from), self.index(to));
        self.flows[from].push(to);
    }

    fn add_operands(&mut self, prepared: &Prepared, automaton: &Automaton, state: StateId) {
        let form = &prepared.form;
        let mut reach = IdSet::default();
        let mut sources = Vec::new();
        for &top in &automaton.states[state].positions {
            reach.union_with(&form.reach_after(top));
            sources.push((top, Ending::Handle(state, prepared.form_of(top))));
        }
        sources.extend(
            reach
                .iter()
                .map(|other| (form.starts[other], Ending::Operand(state, prepared.rules[other]))),
        );
        for (before, whole) in sources {
            for (operand, rule) in form.next_operands(before) {
                let index = self.index(Ending::Operand(state, rule));
                self.sets[index].union_with(&form.next[operand].iter().copied().collect());
                if form.ends.contains(operand) {
                    self.flow(whole, Ending::Operand(state, rule));
                }
            }
        }
    }

    fn add_moves(&mut self, prepared: &Prepared, automaton: &Automaton, state: StateId) {
        let (mut rows, mut pushed, mut shifted) =
            (IdSet::default(), IdSet::default(), IdSet::default());
        for (_, row) in automaton.states[state].rows().filter(|&(_, row)| rows.insert(row)) {
            for &(_, action) in &automaton.rows[row].actions {
                match action {
                    Action::Push(to) => pushed.insert(to),
                    Action::Shift(to) => shifted.insert(to),
                    _ => false,
                };
            }
        }
        let forms = |to: StateId| {
            automaton.states[to]
                .positions
                .iter()
                .map(move |&position| (to, prepared.form_of(position)))
        };
        for (to, form) in pushed.iter().flat_map(forms) {
            self.flow(Ending::Operand(state, prepared.rules[form]), Ending::Handle(to, form));
        }
        for (to, form) in shifted.iter().flat_map(forms) {
            self.flow(Ending::Handle(state, form), Ending::Handle(to, form));
        }
    }
}
