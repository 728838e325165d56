//! The deterministic automaton of a grammar's Fischer normal form, fused with its precedence matrix.
//!
//! A state is the set of positions that the top terminal can be at, so it is also that terminal's
//! role. The *exact* states are those that a parser reaches from the start of the input. The others
//! are a worker's, which knows nothing to its left and so holds every position that could be there.

mod builder;
mod lookahead;
mod restarts;
mod rows;

use crate::id_set::IdSet;
use crate::ids::{
    ClassId, FormId, IdVec, ModeId, PositionId, RowId, RuleId, ShapeId, StateId, TokenId,
};
use crate::model::Grammar;
use crate::problem::Problem;
use crate::relations::{Prepared, Relation};
use builder::Builder;

/// The parser of a grammar.
#[derive(Clone, Default)]
pub struct Automaton {
    /// The exact states, then the workers' states.
    pub states: IdVec<StateId, State>,
    /// The rows of the matrix.
    pub rows: IdVec<RowId, Row>,
    /// The sets of forms that a finished handle can be.
    pub shapes: IdVec<ShapeId, Shape>,
    /// The sets of rules that a subtree can be.
    pub classes: IdVec<ClassId, IdSet<RuleId>>,
    /// How many states are exact.
    pub exact_states: usize,
    /// How many shapes the exact states make.
    pub exact_shapes: usize,
    /// How many steps the exact states took to build.
    pub work: usize,
    /// The first state of each entry point.
    pub entries: Vec<StateId>,
    /// Where a worker starts afresh.
    pub restarts: Restarts,
}

/// The state in which a worker starts afresh at each token.
#[derive(Clone, Default)]
pub struct Restarts {
    /// The clue that an operand of each class gives about what can follow it. Clue 0 is none.
    pub class_clues: IdVec<ClassId, usize>,
    /// By clue, by mode and by token.
    pub by_clue: Vec<IdVec<ModeId, IdVec<TokenId, Option<Restart>>>>,
}

/// A set of positions that the top terminal can be at.
#[derive(Clone, Debug)]
pub struct State {
    /// The positions, ascending.
    pub positions: Vec<PositionId>,
    /// The row that applies while no operand is pending.
    pub row: Option<RowId>,
    /// The row that applies with an operand of each class, if that class can come here.
    pub operand_rows: IdVec<ClassId, Option<RowId>>,
    /// The shape of the handle, if no position can go on.
    pub closes: Option<ShapeId>,
}

/// A set of forms that a finished handle can be.
#[derive(Clone, Debug)]
pub struct Shape {
    /// The forms, ascending.
    pub forms: Vec<FormId>,
    /// The rules that such a subtree is.
    pub class: ClassId,
}

/// What the parser does on each token.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Row {
    /// Whether an operand is pending.
    pub has_operand: bool,
    /// The mode in which the next token is read.
    pub mode: ModeId,
    /// The tokens that are no error, ascending, each with its action.
    pub actions: Vec<(TokenId, Action)>,
}

/// What the parser does on one token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Action {
    /// ⋖: starts a handle, with the pending operand as its first child.
    Push(StateId),
    /// ≐: continues the handle.
    Shift(StateId),
    /// ⋗: ends the handle.
    Pop(ShapeId),
    /// Reads a soft keyword as its name.
    Name,
    /// Ends the handle if the soft keyword fits after that, and otherwise reads it as its name.
    NameUnlessFits(ShapeId),
    /// Leaves the decision to the join, since the contexts of a worker's state disagree.
    Unsure,
}

/// The state in which a worker starts afresh at a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Restart {
    /// The token begins an operand above this state.
    Before(StateId),
    /// The token may continue something, and leads to this state.
    After(StateId),
}

/// A place where the parser has two moves.
#[derive(Clone, Debug)]
pub struct Conflict {
    /// The top terminal's state.
    pub state: StateId,
    /// The pending operand's class.
    pub class: Option<ClassId>,
    /// The next token.
    pub token: TokenId,
    /// The two moves.
    pub readings: [Reading; 2],
}

/// One of the moves of a conflict.
#[derive(Clone, Copy, Debug)]
pub struct Reading {
    /// What the move does.
    pub relation: Relation,
    /// The top terminal's position.
    pub top: PositionId,
    /// The terminal that comes next: the token's, or a gap.
    pub next: PositionId,
}

impl Reading {
    /// The position that the move is about: the end of the form that ends, or the terminal taken.
    pub fn subject(self) -> PositionId {
        if self.relation == Relation::Takes { self.top } else { self.next }
    }
}

impl Row {
    /// The action on `token`, unless it is an error.
    pub fn action(&self, token: TokenId) -> Option<Action> {
        let index = self.actions.binary_search_by_key(&token, |&(token, _)| token).ok()?;
        Some(self.actions[index].1)
    }
}

impl State {
    /// Each row of this state, with the class of the operand for which it applies.
    pub fn rows(&self) -> impl Iterator<Item = (Option<ClassId>, RowId)> {
        let with_operand =
            self.operand_rows.entries().filter_map(|(class, row)| Some((Some(class), (*row)?)));
        self.row.map(|row| (None, row)).into_iter().chain(with_operand)
    }
}

impl Automaton {
    /// Builds the exact states and reports their conflicts. If there are none and `with_workers`
    /// holds, goes on to the workers' states. Where moves conflict, the row has one that is no pop.
    pub(crate) fn new(
        grammar: &Grammar,
        prepared: &Prepared,
        with_workers: bool,
        problems: &mut Vec<Problem>,
    ) -> Result<Self, Problem> {
        let mut builder = Builder::new(grammar, prepared);
        builder.build_exact_states()?;
        let found = builder.problems();
        if found.is_empty() && with_workers {
            builder.build_worker_states();
        }
        problems.extend(found);
        Ok(builder.automaton)
    }
}
