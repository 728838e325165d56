//! The subset construction: states, shapes and classes, run to a fixed point.

use std::collections::HashMap;
use std::rc::Rc;

use opl_tables::{Cell, MAX_KINDS};

use super::rows::Doubt;
use super::{Automaton, Shape, State};
use crate::id_set::IdSet;
use crate::ids::{ClassId, FormId, Id, IdVec, PositionId, RowId, RuleId, ShapeId, StateId};
use crate::limits::{MAX_CELLS, MAX_STATES, MAX_WORK};
use crate::model::Grammar;
use crate::problem::{Limit, Problem};
use crate::relations::{Prepared, Relations, Situation};

/// The relations that make up one row, as indices into [`Builder::relations`].
pub(super) type RowKey = Vec<usize>;

pub(super) struct Builder<'a> {
    pub grammar: &'a Grammar,
    pub prepared: &'a Prepared,
    pub automaton: Automaton,
    /// Whether the exact states are still being built.
    pub is_exact: bool,
    pub relations: Vec<Rc<Relations>>,
    /// What is left to check about each exact row.
    pub doubts: IdVec<RowId, Vec<Doubt>>,
    situations: HashMap<Situation, usize>,
    by_position: IdVec<PositionId, Option<PositionCache>>,
    exact_states: HashMap<Vec<PositionId>, StateId>,
    /// The exact states whose first position is each position.
    exact_by_first: IdVec<PositionId, Vec<StateId>>,
    worker_states: HashMap<Vec<PositionId>, StateId>,
    shapes: HashMap<Vec<FormId>, ShapeId>,
    classes: HashMap<IdSet<RuleId>, ClassId>,
    rows: HashMap<(bool, RowKey), RowId>,
    work: usize,
    /// The first limit that was passed, with a form that was being built.
    passed_limit: Option<(Limit, FormId)>,
}

struct PositionCache {
    widest: Situation,
    relations: IdVec<ClassId, Option<usize>>,
}

impl<'a> Builder<'a> {
    pub fn new(grammar: &'a Grammar, prepared: &'a Prepared) -> Self {
        Self {
            grammar,
            prepared,
            automaton: Automaton::default(),
            is_exact: true,
            relations: Vec::new(),
            doubts: IdVec::default(),
            situations: HashMap::new(),
            by_position: prepared.form.positions.map(|_| None),
            exact_states: HashMap::new(),
            exact_by_first: prepared.form.positions.map(|_| Vec::new()),
            worker_states: HashMap::new(),
            shapes: HashMap::new(),
            classes: HashMap::new(),
            rows: HashMap::new(),
            work: 0,
            passed_limit: None,
        }
    }

    pub fn build_exact_states(&mut self) -> Result<(), Problem> {
        for &start in &self.grammar.starts {
            let form = self.grammar.rules[start].forms[0];
            let state = self.state(vec![self.prepared.form.starts[form]]);
            self.automaton.entries.extend(state);
        }
        self.close();
        self.automaton.exact_states = self.automaton.states.len();
        self.automaton.work = self.work;
        self.automaton.exact_shapes = self.automaton.shapes.len();
        self.passed_limit
            .map_or(Ok(()), |(limit, form)| Err(Problem::TooLarge { limit, form: Some(form) }))
    }

    /// Passing a limit here refuses nothing: workers leave more to the join.
    pub fn build_worker_states(&mut self) {
        self.is_exact = false;
        self.work = 0;
        while self.automaton.restarts.class_clues.len() < self.automaton.classes.len() {
            self.automaton.restarts = self.restarts();
            self.close();
        }
    }

    /// Gives every state a row for every class.
    fn close(&mut self) {
        let mut sizes = (0, 0);
        while sizes != (self.automaton.states.len(), self.automaton.classes.len()) {
            sizes = (self.automaton.states.len(), self.automaton.classes.len());
            for state in self.automaton.states.ids() {
                if self.is_exact && self.passed_limit.is_some() {
                    return;
                }
                self.complete(state);
            }
        }
    }

    fn complete(&mut self, state: StateId) {
        let positions = self.automaton.states[state].positions.clone();
        let is_exact = self.is_exact || state.index() < self.automaton.exact_states;
        if self.automaton.states[state].row.is_none() {
            let situation = |&top: &PositionId| Situation {
                top,
                continuing: Vec::new(),
                beginning: Vec::new(),
            };
            let key = positions.iter().map(|top| self.intern(situation(top))).collect();
            self.automaton.states[state].row = self.row(is_exact, key);
        }
        let takes_operands =
            positions.iter().any(|&top| self.prepared.form.next_operands(top).next().is_some());
        for class in
            self.automaton.classes.ids().skip(self.automaton.states[state].operand_rows.len())
        {
            let mut row = None;
            if takes_operands {
                self.work += positions.len();
                let key =
                    positions.iter().filter_map(|&top| self.relations_with(top, class)).collect();
                row = self.row(is_exact, key);
            }
            self.automaton.states[state].operand_rows.push(row);
        }
    }

    fn intern(&mut self, situation: Situation) -> usize {
        *self.situations.entry(situation).or_insert_with_key(|situation| {
            let relations = self.prepared.relations(situation.clone());
            self.work += 4 * relations.instances.len();
            self.relations.push(Rc::new(relations));
            self.relations.len() - 1
        })
    }

    fn relations_with(&mut self, top: PositionId, class: ClassId) -> Option<usize> {
        let prepared = self.prepared;
        let mut cache = self.by_position[top].take().unwrap_or_else(|| PositionCache {
            widest: prepared.widest_situation(top),
            relations: IdVec::default(),
        });
        while cache.relations.len() <= class.index() {
            let rules = &self.automaton.classes[ClassId::new(cache.relations.len())];
            let fitting = |operands: &[PositionId]| {
                let fits = |&operand: &PositionId| {
                    prepared.form.operand(operand).is_some_and(|rule| rules.contains(rule))
                };
                operands.iter().copied().filter(fits).collect()
            };
            let situation = Situation {
                top,
                continuing: fitting(&cache.widest.continuing),
                beginning: fitting(&cache.widest.beginning),
            };
            self.work += 16 + cache.widest.beginning.len();
            cache.relations.push(situation.has_operand().then(|| self.intern(situation)));
        }
        let relations = cache.relations[class];
        self.by_position[top] = Some(cache);
        relations
    }

    /// An exact state gets no new row for a worker's class: where such a subtree is valid, the
    /// state's positions see in it what they see in an exact class.
    fn row(&mut self, is_exact: bool, key: RowKey) -> Option<RowId> {
        let first = self.relations[*key.first()?].situation.top;
        let key = (is_exact, key);
        if let Some(&row) = self.rows.get(&key) {
            return Some(row);
        }
        if is_exact != self.is_exact {
            return None;
        }
        self.work +=
            key.1.iter().map(|&index| 4 * self.relations[index].instances.len()).sum::<usize>()
                + self.grammar.tokens.len();
        if self.is_exact {
            self.has_room(first);
        }
        let (row, doubts) = self.decide(&key.1);
        let row = self.automaton.rows.push(row);
        self.doubts.push(doubts);
        self.rows.insert(key, row);
        Some(row)
    }

    /// Whether the automaton may still grow. If not, `culprit`'s form is the one to name.
    fn has_room(&mut self, culprit: PositionId) -> bool {
        let automaton = &self.automaton;
        let cells = automaton.rows.len() * self.grammar.tokens.len()
            + automaton.states.len() * automaton.classes.len();
        let (max_states, max_cells, max_work) = if self.is_exact {
            (MAX_STATES, MAX_CELLS, MAX_WORK)
        } else {
            (4 * automaton.exact_states + 1000, Cell::MAX_ROW as usize / 3, MAX_WORK / 4)
        };
        let is_too_large =
            automaton.states.len() >= max_states || cells >= max_cells || self.work >= max_work;
        if is_too_large {
            self.passed_limit.get_or_insert((Limit::Automaton, self.prepared.form_of(culprit)));
        }
        !is_too_large
    }

    /// The state with these positions, which ascend.
    pub fn state(&mut self, positions: Vec<PositionId>) -> Option<StateId> {
        let known = if self.is_exact { &self.exact_states } else { &self.worker_states };
        if let Some(&state) = known.get(&positions) {
            return Some(state);
        }
        let state = match self.only_exact_state_within(&positions) {
            Some(state) => state,
            None => self.new_state(&positions)?,
        };
        let known = if self.is_exact { &mut self.exact_states } else { &mut self.worker_states };
        known.insert(positions, state);
        Some(state)
    }

    fn new_state(&mut self, positions: &[PositionId]) -> Option<StateId> {
        let first = *positions.first()?;
        if !self.has_room(first) {
            return None;
        }
        let mut closes = None;
        if positions.iter().all(|&position| self.prepared.form.next[position].is_empty()) {
            closes = Some(self.shape(positions.iter().copied())?);
        }
        let state = self.automaton.states.push(State {
            positions: positions.to_vec(),
            row: None,
            operand_rows: IdVec::default(),
            closes,
        });
        if self.is_exact {
            self.exact_by_first[first].push(state);
        }
        Some(state)
    }

    /// If a worker's positions are an exact state's and hold no smaller one, it knows its context.
    fn only_exact_state_within(&self, positions: &[PositionId]) -> Option<StateId> {
        let state = *self.exact_states.get(positions)?;
        let is_within = |other: &StateId| {
            self.automaton.states[*other]
                .positions
                .iter()
                .all(|position| positions.binary_search(position).is_ok())
        };
        let mut candidates = positions.iter().flat_map(|&first| &self.exact_by_first[first]);
        candidates.all(|other| *other == state || !is_within(other)).then_some(state)
    }

    /// The shape of a handle that ends at these positions.
    pub fn shape(&mut self, ends: impl Iterator<Item = PositionId>) -> Option<ShapeId> {
        let mut forms: Vec<_> = ends.map(|position| self.prepared.form_of(position)).collect();
        opl_tables::sort_and_dedup(&mut forms);
        if let Some(&shape) = self.shapes.get(&forms) {
            return Some(shape);
        }
        if self.grammar.tokens.len() + self.automaton.shapes.len() >= MAX_KINDS {
            self.passed_limit.get_or_insert((Limit::Automaton, *forms.first()?));
            return None;
        }
        let mut rules = IdSet::default();
        for &form in &forms {
            rules.union_with(&self.prepared.form.renamings[self.prepared.rules[form]]);
        }
        let class = *self
            .classes
            .entry(rules)
            .or_insert_with_key(|rules| self.automaton.classes.push(rules.clone()));
        let shape = self.automaton.shapes.push(Shape { forms: forms.clone(), class });
        self.shapes.insert(forms, shape);
        Some(shape)
    }
}
