//! The syntax tree of a formula, and the definitions of its derived predicates.

use std::ops::Not;

use crate::Relation;

/// A formula, which may have free variables.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Node {
    /// False if any of its terms is outside the word and its two `#`.
    Atom(Predicate, Vec<Term>),
    Not(Box<Node>),
    /// True if it has no part.
    And(Vec<Node>),
    /// False if it has no part.
    Or(Vec<Node>),
    Implies(Box<[Node; 2]>),
    Iff(Box<[Node; 2]>),
    Exists(Vec<String>, Box<Node>),
    Forall(Vec<String>, Box<Node>),
}

/// What an atom says about its terms, here called `x` and `y`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Predicate {
    /// This letter is at `x`.
    Letter(String),
    /// `#` is at `x`.
    Border,
    /// `x` is in the set with this name.
    In(String),
    Equal,
    Unequal,
    Less,
    AtMost,
    /// `x ↷ y`: the letters between `x` and `y` are the body of a chain.
    Chain,
    /// The matrix has this relation between the letters at `x` and `y`.
    Related(Relation),
    /// `tree(x, z, v, y)`: `x ↷ y`, and that chain's handle runs from `z` to `v`.
    Tree,
}

/// A position: a variable's, or position 0, plus a number.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Term {
    pub variable: Option<String>,
    pub offset: i32,
}

/// Whether a variable stands for a set of positions, as one with a capital initial does.
pub(crate) fn is_set(variable: &str) -> bool {
    variable.starts_with(char::is_uppercase)
}

impl Term {
    pub fn is_variable(&self) -> bool {
        self.variable.is_some() && self.offset == 0
    }

    pub fn at(variable: &str, offset: i32) -> Self {
        Self { variable: Some(variable.to_owned()), offset }
    }
}

impl Predicate {
    /// The atom whose terms are these variables.
    pub fn of(self, variables: &[&str]) -> Node {
        Node::Atom(self, variables.iter().map(|name| Term::at(name, 0)).collect())
    }
}

impl Node {
    pub fn exists(variables: &[&str], body: Self) -> Self {
        Self::Exists(variables.iter().map(|&name| name.to_owned()).collect(), Box::new(body))
    }

    pub fn forall(variables: &[&str], body: Self) -> Self {
        Self::Forall(variables.iter().map(|&name| name.to_owned()).collect(), Box::new(body))
    }

    pub fn implies(self, conclusion: Self) -> Self {
        Self::Implies(Box::new([self, conclusion]))
    }

    /// `x + 1 = y or x ↷ y`: a parser compares the letters at `x` and `y`.
    pub fn neighbours(x: &str, y: &str) -> Self {
        let next = Self::Atom(Predicate::Equal, vec![Term::at(x, 1), Term::at(y, 0)]);
        Self::Or(vec![next, Predicate::Chain.of(&[x, y])])
    }

    /// What `tree(x, z, v, y)` means, in simpler atoms.
    pub fn tree_definition([x, z, v, y]: [&str; 4]) -> Self {
        // No text can name this variable, so it hides none of the four.
        let t = "·";
        let nothing_between = |low, high, chain: [&str; 2]| {
            let (after, before) = (Predicate::Less.of(&[low, t]), Predicate::Less.of(&[t, high]));
            !Self::exists(&[t], Self::And(vec![Predicate::Chain.of(&chain), after, before]))
        };
        Self::And(vec![
            Predicate::Chain.of(&[x, y]),
            Self::neighbours(x, z),
            Predicate::Less.of(&[z, y]),
            nothing_between(z, y, [x, t]),
            Self::neighbours(v, y),
            Predicate::Less.of(&[x, v]),
            nothing_between(x, v, [t, y]),
        ])
    }

    pub fn children(&self) -> &[Self] {
        match self {
            Self::Atom(..) => &[],
            Self::Not(inner) | Self::Exists(_, inner) | Self::Forall(_, inner) => {
                std::slice::from_ref(inner)
            }
            Self::And(parts) | Self::Or(parts) => parts,
            Self::Implies(sides) | Self::Iff(sides) => &**sides,
        }
    }
}

impl Not for Node {
    type Output = Self;

    fn not(self) -> Self {
        Self::Not(Box::new(self))
    }
}
