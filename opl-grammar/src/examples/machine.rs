//! A parser that makes every move that a grammar allows, and so forks at each conflict.
//!
//! It builds its rows when it needs them, from the same relations as the automaton. So it honours
//! the grammar's attributes, and also has the states that lie behind a conflict.

use std::collections::{BTreeMap, HashMap};
use std::hash::Hash;
use std::rc::Rc;

use crate::automaton::Reading;
use crate::budget::Budget;
use crate::id_set::IdSet;
use crate::ids::{ClassId, FormId, Id, IdVec, PositionId, RuleId, ShapeId, StateId, TokenId};
use crate::relations::{Prepared, Relation, Situation};

/// The steps that one move takes.
pub(super) const MOVE_COST: usize = 40;

/// One move.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Move {
    /// A push or a shift of a token, or with `None` of a gap.
    Take(Relation, Option<TokenId>, StateId),
    Pop(ShapeId, ClassId),
}

/// One way to have read some input.
#[derive(Clone)]
pub(super) struct Run {
    pub stack: Vec<StateId>,
    operand: Option<ClassId>,
    pub moves: Vec<Move>,
}

/// The moves on each token.
type Row = BTreeMap<TokenId, Vec<Move>>;

/// Numbers equal values alike.
pub(super) struct Interned<I, T> {
    pub values: IdVec<I, T>,
    ids: HashMap<T, I>,
}

impl<I: Id, T: Clone + Eq + Hash> Interned<I, T> {
    fn new() -> Self {
        Self { values: IdVec::default(), ids: HashMap::new() }
    }

    pub fn id(&mut self, value: T) -> I {
        *self.ids.entry(value).or_insert_with_key(|value| self.values.push(value.clone()))
    }
}

pub(super) struct Machine<'a> {
    prepared: &'a Prepared,
    budget: &'a Budget,
    pub states: Interned<StateId, Vec<PositionId>>,
    pub shapes: Interned<ShapeId, Vec<FormId>>,
    pub classes: Interned<ClassId, IdSet<RuleId>>,
    rows: HashMap<(StateId, Option<ClassId>), Rc<Row>>,
}

impl<'a> Machine<'a> {
    pub fn new(prepared: &'a Prepared, budget: &'a Budget) -> Self {
        let (states, shapes, classes) = (Interned::new(), Interned::new(), Interned::new());
        Self { prepared, budget, states, shapes, classes, rows: HashMap::new() }
    }

    /// A run that has read nothing, from the start of a start rule.
    pub fn start(&mut self, position: PositionId) -> Run {
        Run { stack: vec![self.states.id(vec![position])], operand: None, moves: Vec::new() }
    }

    /// The moves that `run` has on each token.
    pub fn choices(&mut self, run: &Run) -> Option<Rc<Row>> {
        self.row(*run.stack.last()?, run.operand)
    }

    /// The moves on each token in a state, or `None` if the budget is spent.
    pub fn row(&mut self, state: StateId, class: Option<ClassId>) -> Option<Rc<Row>> {
        if let Some(row) = self.rows.get(&(state, class)) {
            return Some(Rc::clone(row));
        }
        let prepared = self.prepared;
        let mut taken: BTreeMap<_, IdSet<PositionId>> = BTreeMap::new();
        let mut ended: BTreeMap<_, IdSet<FormId>> = BTreeMap::new();
        for &top in &self.states.values[state] {
            let Some(situation) = self.situation(top, class) else { continue };
            let relations = prepared.relations(situation);
            let count = 1 + relations.instances.len() + relations.takes.iter().count();
            self.budget.spend(MOVE_COST * count)?;
            for instance in &relations.instances {
                let key = (instance.token, instance.relation, prepared.form.is_gap(instance.to));
                taken.entry(key).or_default().insert(instance.to);
            }
            for token in relations.takes.iter() {
                ended.entry(token).or_default().insert(prepared.form_of(top));
            }
        }
        let mut row = Row::new();
        for ((token, relation, is_gap), positions) in taken {
            let to = self.states.id(positions.iter().collect());
            row.entry(token).or_default().push(Move::Take(
                relation,
                (!is_gap).then_some(token),
                to,
            ));
        }
        for (token, forms) in ended {
            let mut rules = IdSet::default();
            for form in forms.iter() {
                rules.union_with(&prepared.form.renamings[prepared.rules[form]]);
            }
            let pop = Move::Pop(self.shapes.id(forms.iter().collect()), self.classes.id(rules));
            row.entry(token).or_default().push(pop);
        }
        Some(Rc::clone(self.rows.entry((state, class)).or_insert(Rc::new(row))))
    }

    fn situation(&self, top: PositionId, class: Option<ClassId>) -> Option<Situation> {
        let Some(class) = class else {
            return Some(Situation { top, continuing: Vec::new(), beginning: Vec::new() });
        };
        let mut situation = self.prepared.widest_situation(top);
        let fits = |&operand: &PositionId| {
            let rule = self.prepared.form.operand(operand);
            rule.is_some_and(|rule| self.classes.values[class].contains(rule))
        };
        situation.continuing.retain(fits);
        situation.beginning.retain(fits);
        situation.has_operand().then_some(situation)
    }

    /// The one of `moves` that `reading` describes.
    pub fn find(&self, moves: &[Move], reading: Reading) -> Option<Move> {
        moves.iter().copied().find(|&step| match step {
            Move::Take(relation, _, to) => {
                relation == reading.relation && self.states.values[to].contains(&reading.next)
            }
            Move::Pop(shape, _) => {
                reading.relation == Relation::Takes
                    && self.shapes.values[shape].contains(&self.prepared.form_of(reading.top))
            }
        })
    }

    /// Every way in which `run` can take `token`. `visit` sees each choice on the way.
    pub fn feed(
        &mut self,
        run: Run,
        token: TokenId,
        visit: &mut dyn FnMut(&Self, &Run, &[Move]),
    ) -> Option<Vec<Run>> {
        let (mut pending, mut fed) = (vec![run], Vec::new());
        while let Some(run) = pending.pop() {
            let row = self.choices(&run)?;
            let moves = row.get(&token).map_or(&[][..], Vec::as_slice);
            self.budget.spend(MOVE_COST * (1 + moves.len()))?;
            visit(self, &run, moves);
            for &step in moves {
                if takes_token(step) { &mut fed } else { &mut pending }.push(run.after(step));
            }
        }
        Some(fed)
    }

    /// Every way in which `run` can take `token` if `first` is its next move.
    pub fn feed_by(&mut self, run: &Run, first: Move, token: TokenId) -> Option<Vec<Run>> {
        if takes_token(first) {
            return Some(vec![run.after(first)]);
        }
        self.feed(run.after(first), token, &mut |_, _, _| {})
    }
}

fn takes_token(step: Move) -> bool {
    matches!(step, Move::Take(_, Some(_), _))
}

impl Run {
    fn after(&self, step: Move) -> Self {
        let mut run = self.clone();
        run.moves.push(step);
        if !matches!(step, Move::Take(Relation::Yields, ..)) {
            run.stack.pop();
        }
        run.operand = match step {
            Move::Take(_, _, to) => {
                run.stack.push(to);
                None
            }
            Move::Pop(_, class) => Some(class),
        };
        run
    }

    /// The input that it has read.
    pub fn tokens(&self) -> Vec<TokenId> {
        let mut tokens = Vec::new();
        for step in &self.moves {
            if let Move::Take(_, Some(token), _) = *step {
                tokens.push(token);
            }
        }
        tokens
    }

    /// Whether it has taken the end of the input.
    pub fn is_complete(&self) -> bool {
        matches!(self.moves.last(), Some(Move::Take(_, Some(TokenId::END), _)))
    }
}
