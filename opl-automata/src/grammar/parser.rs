//! A grammar's own sequential parser, one move at a time.
//!
//! Its rows have precedence attributes, `#[greedy]` and soft keywords worked in already, so what
//! is proved about these moves holds for the parser that the macro generates.

use opl_grammar::automaton::{Action, Automaton};
use opl_grammar::ids::{ModeId, RowId, RuleId, StateId, TokenId};
use opl_grammar::model::Grammar;
use opl_grammar::relations::Prepared;

use crate::Relation;
use crate::ids::IdVec;

pub(crate) struct Parser {
    prepared: Prepared,
    automaton: Automaton,
    soft_names: IdVec<TokenId, Option<TokenId>>,
}

/// The top terminal's state, and its row for the pending operand or for none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Place {
    state: StateId,
    row: RowId,
}

/// What the parser does on a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Move {
    /// Pushes or shifts the token, or else a gap before it.
    Take {
        relation: Relation,
        is_gap: bool,
        to: Place,
    },
    Pop,
    Accept,
}

impl Move {
    /// The relation, and whether it is with a gap.
    pub fn kind(self) -> (Relation, bool) {
        match self {
            Self::Take { relation, is_gap, .. } => (relation, is_gap),
            Self::Pop => (Relation::Takes, false),
            Self::Accept => (Relation::Equal, false),
        }
    }
}

impl Parser {
    pub fn new(grammar: &Grammar) -> Option<Self> {
        let (prepared, automaton) = opl_grammar::sequential_parser(grammar)?;
        Some(Self { prepared, automaton, soft_names: grammar.tokens.map(|it| it.soft_name) })
    }

    pub fn start(&self) -> Place {
        self.enter(self.automaton.entries[0])
    }

    /// The mode in which the next token is read.
    pub fn mode(&self, place: Place) -> ModeId {
        self.automaton.rows[place.row].mode
    }

    /// The tokens that are no error.
    pub fn tokens(&self, place: Place) -> impl Iterator<Item = TokenId> {
        self.automaton.rows[place.row].actions.iter().map(|&(token, _)| token)
    }

    /// The move on `token`. A soft keyword may have two, between which the stack decides.
    pub fn moves(&self, place: Place, token: TokenId) -> Vec<Move> {
        let as_name = || self.soft_names[token].map_or(Vec::new(), |name| self.moves(place, name));
        let take = |relation, state| {
            let is_gap = self.prepared.form.is_gap(self.automaton.states[state].positions[0]);
            vec![Move::Take { relation, is_gap, to: self.enter(state) }]
        };
        match self.automaton.rows[place.row].action(token) {
            Some(Action::Shift(_)) if token == TokenId::END => vec![Move::Accept],
            Some(Action::Push(state)) => take(Relation::Yields, state),
            Some(Action::Shift(state)) => take(Relation::Equal, state),
            Some(Action::Pop(_)) => vec![Move::Pop],
            Some(Action::Name) => as_name(),
            Some(Action::NameUnlessFits(_)) => [vec![Move::Pop], as_name()].concat(),
            Some(Action::Unsure) | None => Vec::new(),
        }
    }

    /// The place after a pop at `place`, of a handle that was pushed at `saved`.
    pub fn pop(&self, place: Place, saved: Place) -> Option<Place> {
        let shape = self.automaton.rows[place.row].actions.iter().find_map(|it| match it.1 {
            Action::Pop(shape) | Action::NameUnlessFits(shape) => Some(shape),
            _ => None,
        })?;
        let class = self.automaton.shapes[shape].class;
        Some(Place { row: self.automaton.states[saved.state].operand_rows[class]?, ..saved })
    }

    /// The places with the same top terminal as `place`.
    pub fn with_any_operand(&self, place: Place) -> impl Iterator<Item = Place> {
        self.automaton.states[place.state].rows().map(move |(_, row)| Place { row, ..place })
    }

    /// The rule in which the top terminal stands.
    pub fn rule(&self, place: Place) -> RuleId {
        self.prepared.rules[self.prepared.form_of(self.automaton.states[place.state].positions[0])]
    }

    fn enter(&self, state: StateId) -> Place {
        Place { state, row: self.automaton.states[state].row.expect("an exact state has a row") }
    }
}
