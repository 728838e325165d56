//! A query as the evaluator takes it. Every expression has one type, so each type has its own enum,
//! and every conversion is written out. The depth is at most [`crate::MAX_QUERY_DEPTH`] and a few.

use std::ops::Range;

use crate::table::NodeId;

#[derive(Clone, Debug)]
pub(super) enum Expr {
    Nodes(Nodes),
    Boolean(Boolean),
    Number(Number),
    Text(Text),
}

#[derive(Clone, Debug)]
pub(super) enum Nodes {
    /// In document order, once each, like every set of nodes.
    Known(Vec<NodeId>),
    Context,
    /// Steps from each of some nodes.
    Path(Box<Nodes>, Vec<Step>),
    /// Predicates whose positions run over the whole set.
    Filter(Box<Nodes>, Vec<Predicate>),
    Union(Vec<Nodes>),
}

#[derive(Clone, Debug)]
pub(super) enum Step {
    Parent,
    /// The node and all below it: `//` before `.` or `..`.
    Subtree,
    Select(Selection),
}

/// A step to children or attributes. Whether a node passes its test and its predicates depends on
/// the node and its siblings alone, never on the way that led to it.
#[derive(Clone, Debug)]
pub(super) struct Selection {
    /// Whether `//` comes before it.
    pub is_deep: bool,
    pub test: Test,
    pub predicates: Vec<Predicate>,
}

#[derive(Clone, Debug)]
pub(super) struct Test {
    /// A bit for each [`Kind`](crate::table::Kind) that passes.
    pub kinds: u8,
    pub name: Option<NameTest>,
}

#[derive(Clone, Debug)]
pub(super) struct NameTest {
    /// Empty for no namespace.
    pub uri: String,
    pub local: Option<String>,
    /// Whether each of a document's names passes; empty until the query is bound to one.
    pub passes: Vec<bool>,
}

#[derive(Clone, Debug)]
pub(super) struct Predicate {
    pub condition: Boolean,
    pub needs_positions: bool,
    pub window: Option<Window>,
}

/// The few nodes at one end of a set that a predicate such as `[2]` or `[last()]` keeps.
#[derive(Clone, Debug)]
pub(super) struct Window {
    pub is_from_end: bool,
    /// From 0 at that end.
    pub ranks: Range<usize>,
}

impl Window {
    const MAX_RANKS: f64 = 64.0;

    /// The window of `position()` compared with a whole number, `last()` or `last()` less a number.
    pub fn of(condition: &Boolean) -> Option<Self> {
        let Boolean::Compare(relation, sides) = condition else { return None };
        let (relation, bound) = match &**sides {
            [Expr::Number(Number::Position), Expr::Number(bound)] => (*relation, bound),
            [Expr::Number(bound), Expr::Number(Number::Position)] => (relation.flipped(), bound),
            _ => return None,
        };
        let (is_from_end, rank) = match bound {
            Number::Known(position) => (false, position - 1.0),
            Number::Last => (true, 0.0),
            Number::Arithmetic(Operation::Subtract, operands) => match **operands {
                [Number::Last, Number::Known(rank)] => (true, rank),
                _ => return None,
            },
            _ => return None,
        };
        let is_small = rank.fract() == 0.0 && (0.0..Self::MAX_RANKS).contains(&rank);
        let rank = is_small.then_some(rank as usize)?;
        let ranks = match if is_from_end { relation.flipped() } else { relation } {
            Relation::Equal => rank..rank + 1,
            Relation::Less => 0..rank,
            Relation::AtMost => 0..rank + 1,
            _ => return None,
        };
        Some(Self { is_from_end, ranks })
    }
}

#[derive(Clone, Debug)]
pub(super) enum Boolean {
    Known(bool),
    Or(Vec<Boolean>),
    And(Vec<Boolean>),
    Not(Box<Boolean>),
    Exists(Nodes),
    IsNonZero(Box<Number>),
    IsNonEmpty(Box<Text>),
    Contains(Box<[Text; 2]>),
    StartsWith(Box<[Text; 2]>),
    /// Whether some value on the left has the relation to some value on the right. No side is a
    /// boolean, and if one is known, it is the right one.
    Compare(Relation, Box<[Expr; 2]>),
    /// A comparison with a known right side, made ready.
    Matches(Box<Expr>, super::matcher::Matcher),
}

#[derive(Clone, Debug)]
pub(super) enum Number {
    Known(f64),
    Position,
    Last,
    Count(Nodes),
    Arithmetic(Operation, Box<[Number; 2]>),
    OfBoolean(Box<Boolean>),
    OfText(Box<Text>),
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Operation {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

#[derive(Clone, Debug)]
pub(super) enum Text {
    Known(String),
    /// Something about the first node, or else nothing.
    OfFirst(Property, Nodes),
    Normalized(Box<Text>),
    OfBoolean(Box<Boolean>),
    OfNumber(Box<Number>),
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Property {
    Value,
    Name,
    LocalName,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Relation {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

impl Relation {
    /// The relation with its sides exchanged.
    pub fn flipped(self) -> Self {
        match self {
            Self::Less => Self::Greater,
            Self::AtMost => Self::AtLeast,
            Self::Greater => Self::Less,
            Self::AtLeast => Self::AtMost,
            Self::Equal | Self::Unequal => self,
        }
    }

    pub fn is_order(self) -> bool {
        !matches!(self, Self::Equal | Self::Unequal)
    }
}

impl Expr {
    pub fn into_boolean(self) -> Boolean {
        match self {
            Self::Nodes(nodes) => Boolean::Exists(nodes),
            Self::Boolean(boolean) => boolean,
            Self::Number(number) => Boolean::IsNonZero(number.into()),
            Self::Text(text) => Boolean::IsNonEmpty(text.into()),
        }
    }

    pub fn into_number(self) -> Number {
        match self {
            Self::Boolean(boolean) => Number::OfBoolean(boolean.into()),
            Self::Number(number) => number,
            Self::Nodes(_) | Self::Text(_) => Number::OfText(self.into_text().into()),
        }
    }

    pub fn into_text(self) -> Text {
        match self {
            Self::Nodes(nodes) => Text::OfFirst(Property::Value, nodes),
            Self::Boolean(boolean) => Text::OfBoolean(boolean.into()),
            Self::Number(number) => Text::OfNumber(number.into()),
            Self::Text(text) => text,
        }
    }
}
