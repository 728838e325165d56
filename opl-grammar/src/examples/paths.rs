//! Finds shortest inputs that lead the automaton to a choice.
//!
//! A text that is one class somewhere is at least that class wherever it fits, so one text for each
//! class serves in every state.

use std::collections::HashSet;

use super::machine::{MOVE_COST, Machine, Move};
use super::queue::Queue;
use super::text::{Text, store};
use crate::automaton::{Action, Automaton, Reading};
use crate::budget::Budget;
use crate::ids::{ClassId, FormId, IdVec, RowId, ShapeId, StateId, TokenId};
use crate::model::Grammar;
use crate::relations::{Prepared, Relation};

/// The steps that one look at an edge takes.
const EDGE_COST: usize = 8;
/// How many inputs to offer for one choice.
const MAX_PREFIXES: usize = 3;

/// The shortest texts of an automaton's exact states.
pub(super) struct Paths<'a> {
    prepared: &'a Prepared,
    automaton: &'a Automaton,
    /// The different actions of each row, each with the text that it takes.
    actions: IdVec<RowId, Vec<(Action, Text)>>,
    /// The rows of each state, which has room for one of every class.
    rows: IdVec<StateId, Vec<(Option<ClassId>, RowId)>>,
    pub classes: IdVec<ClassId, Option<Text>>,
    pub shapes: IdVec<ShapeId, Option<Text>>,
    /// From the start of its handle to each state.
    handles: IdVec<StateId, Option<Text>>,
    /// From the start of the input to each state.
    prefixes: IdVec<StateId, Option<Text>>,
    /// The moves into each state: from where, whether by a push, and over what text.
    sources: IdVec<StateId, Vec<(StateId, bool, Text)>>,
}

/// A place in the search backwards from a choice. Goals order by the length of their input.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Goal {
    weight: usize,
    /// The form that must be able to end before the token, or `None` once the token is welcome.
    ending: Option<FormId>,
    state: StateId,
    /// The text from the state to the choice.
    text: Text,
}

impl<'a> Paths<'a> {
    pub fn new(
        grammar: &Grammar,
        prepared: &'a Prepared,
        automaton: &'a Automaton,
        budget: &Budget,
    ) -> Option<Self> {
        budget.spend(automaton.rows.iter().map(|row| 2 * row.actions.len()).sum())?;
        budget.spend(automaton.states.len() * automaton.classes.len())?;
        let actions = automaton.rows.map(|row| {
            let mut actions = row.actions.clone();
            actions.dedup_by_key(|&mut (_, action)| action);
            let text = |token, action| match action {
                Action::Push(to) | Action::Shift(to)
                    if !prepared.form.is_gap(automaton.states[to].positions[0]) =>
                {
                    Text::of(grammar, token)
                }
                _ => Text::default(),
            };
            actions.into_iter().map(|(token, action)| (action, text(token, action))).collect()
        });
        let mut paths = Self {
            prepared,
            automaton,
            actions,
            rows: automaton.states.map(|state| state.rows().collect()),
            classes: automaton.classes.map(|_| None),
            shapes: automaton.shapes.map(|_| None),
            handles: automaton.states.map(|_| None),
            prefixes: automaton.states.map(|_| None),
            sources: automaton.states.map(|_| Vec::new()),
        };
        for &entry in &automaton.entries {
            paths.handles[entry] = Some(Text::default());
            paths.prefixes[entry] = Some(Text::default());
        }
        while paths.shorten(budget)? {}
        paths.find_sources(budget)?;
        Some(paths)
    }

    /// Each row of `state` once, with its shortest operand.
    fn rows(&self, state: StateId) -> Vec<(RowId, Text, Option<ClassId>)> {
        let with_text = |&(class, row): &(Option<ClassId>, RowId)| {
            let text = class.map_or(Some(Text::default()), |class| self.classes[class].clone());
            Some((row, text?, class))
        };
        let mut rows: Vec<_> = self.rows[state].iter().filter_map(with_text).collect();
        opl_tables::sort(&mut rows);
        rows.dedup_by_key(|&mut (row, ..)| row);
        rows
    }

    /// One pass over all edges. Says whether any text became shorter.
    fn shorten(&mut self, budget: &Budget) -> Option<bool> {
        let mut has_changed = false;
        let mut offer = |slot: &mut Option<Text>, parts: &[&Text]| {
            let better = Text::join_if_better(parts, slot.as_ref());
            has_changed |= store(slot, better);
        };
        for from in self.automaton.states.ids() {
            budget.spend(EDGE_COST * (1 + self.rows[from].len()))?;
            let Some(handle) = self.handles[from].clone() else { continue };
            let prefix = self.prefixes[from].clone();
            for (row, operand, _) in self.rows(from) {
                budget.spend(EDGE_COST * (4 + self.actions[row].len()))?;
                for (action, token) in &self.actions[row] {
                    match *action {
                        Action::Push(to) => offer(&mut self.handles[to], &[&operand, token]),
                        Action::Shift(to) => {
                            offer(&mut self.handles[to], &[&handle, &operand, token])
                        }
                        Action::Pop(shape) | Action::NameUnlessFits(shape) => {
                            let class = self.automaton.shapes[shape].class;
                            offer(&mut self.shapes[shape], &[&handle, &operand]);
                            offer(&mut self.classes[class], &[&handle, &operand]);
                        }
                        Action::Name | Action::Unsure => {}
                    }
                    if let (Action::Push(to) | Action::Shift(to), Some(prefix)) = (*action, &prefix)
                    {
                        offer(&mut self.prefixes[to], &[prefix, &operand, token]);
                    }
                }
            }
        }
        Some(has_changed)
    }

    fn find_sources(&mut self, budget: &Budget) -> Option<()> {
        for from in self.automaton.states.ids() {
            for (row, operand, _) in self.rows(from) {
                budget.spend(2 * EDGE_COST * self.actions[row].len())?;
                for (action, token) in &self.actions[row] {
                    if let Action::Push(to) | Action::Shift(to) = *action {
                        let is_push = matches!(action, Action::Push(_));
                        let text = Text::join(&[&operand, token]);
                        self.sources[to].extend(text.map(|text| (from, is_push, text)));
                    }
                }
            }
        }
        Some(())
    }

    fn goal(&self, ending: Option<FormId>, state: StateId, parts: &[&Text]) -> Option<Goal> {
        let text = Text::join(parts)?;
        Some(Goal {
            weight: self.prefixes[state].as_ref()?.weight + text.weight,
            ending,
            state,
            text,
        })
    }

    /// A few inputs after which each of `readings` can go on with `token`, the shortest first.
    pub fn prefixes(
        &self,
        machine: &mut Machine,
        token: TokenId,
        readings: &[Reading],
        budget: &Budget,
    ) -> Option<Vec<Text>> {
        let mut goals = self.choices(machine, token, readings, budget)?;
        let (mut found, mut seen) = (Vec::new(), HashSet::new());
        while let Some(Goal { ending, state, text, .. }) = goals.pop() {
            let Some(form) = ending else {
                let whole = Text::join(&[self.prefixes[state].as_ref()?, &text]);
                found.extend(whole.filter(|whole| !found.contains(whole)));
                if found.len() == MAX_PREFIXES {
                    break;
                }
                continue;
            };
            if !seen.insert((state, form)) {
                continue;
            }
            let rules = &self.prepared.form.renamings[self.prepared.rules[form]];
            let class = machine.classes.id(rules.clone());
            for (from, is_push, before) in &self.sources[state] {
                budget.spend(MOVE_COST)?;
                let mut endings = vec![Some(form)];
                if *is_push {
                    let below = machine.states.id(self.automaton.states[*from].positions.clone());
                    let row = machine.row(below, Some(class))?;
                    let of_move = |&step: &Move| match step {
                        Move::Take(..) => vec![None],
                        Move::Pop(shape, _) => {
                            machine.shapes.values[shape].iter().copied().map(Some).collect()
                        }
                    };
                    endings = row.get(&token).into_iter().flatten().flat_map(of_move).collect();
                }
                goals.extend(
                    endings.into_iter().filter_map(|it| self.goal(it, *from, &[before, &text])),
                );
            }
        }
        Some(found)
    }

    /// The states and operands with which the parser has all of `readings`.
    fn choices(
        &self,
        machine: &mut Machine,
        token: TokenId,
        readings: &[Reading],
        budget: &Budget,
    ) -> Option<Queue<Goal>> {
        let ender = readings.iter().find(|reading| reading.relation == Relation::Takes);
        let ending = ender.map(|reading| self.prepared.form_of(reading.top));
        let mut goals = Queue::new();
        budget.spend(EDGE_COST * self.automaton.states.len())?;
        for (id, state) in self.automaton.states.entries() {
            if !readings.iter().all(|reading| state.positions.contains(&reading.top)) {
                continue;
            }
            budget.spend(MOVE_COST * self.rows[id].len())?;
            let own = machine.states.id(state.positions.clone());
            for (_, operand, class) in self.rows(id) {
                let class = class.map(|it| machine.classes.id(self.automaton.classes[it].clone()));
                let row = machine.row(own, class)?;
                let moves = row.get(&token).map_or(&[][..], Vec::as_slice);
                if readings.iter().all(|&reading| machine.find(moves, reading).is_some()) {
                    goals.extend(self.goal(ending, id, &[&operand]));
                }
            }
        }
        Some(goals)
    }
}
