//! What can go wrong in this crate.

use std::fmt;

use crate::Relation;

/// Why a text could not be read, or a construction could not be done.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// A construction passed its [`Budget`](crate::Budget).
    OverBudget {
        /// How many states the budget allowed.
        states: usize,
    },
    /// One pair of letters would need two relations.
    Conflict {
        /// The letter on the left.
        left: String,
        /// The letter on the right.
        right: String,
        /// The two relations.
        relations: [Relation; 2],
    },
    /// A word, a move or a formula names a letter that the matrix does not have.
    UnknownLetter {
        /// The name.
        name: String,
    },
    /// A word has no chains, since the matrix has no relation between two letters that meet in it.
    NoRelation {
        /// The letter on top of the stack.
        left: String,
        /// The next letter.
        right: String,
        /// The next letter's position, from 1.
        position: usize,
    },
    /// A text is not well formed.
    Syntax {
        /// The line, from 1.
        line: usize,
        /// The column, from 1, in characters.
        column: usize,
        /// What is wrong there.
        message: String,
    },
    /// Samples need two relations between one pair of tokens.
    Clash {
        /// The token on the left.
        left: String,
        /// The token on the right.
        right: String,
        /// The two relations.
        relations: [Relation; 2],
        /// The line that needs each, from 1. They may be the same.
        lines: [usize; 2],
    },
    /// A grammar is not free.
    NotFree {
        /// Why not.
        reason: String,
    },
    /// The input is well formed, but the construction does not apply to it.
    Unsupported {
        /// Why not.
        reason: String,
    },
}

impl Error {
    pub(crate) fn unsupported(reason: impl Into<String>) -> Self {
        Self::Unsupported { reason: reason.into() }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::OverBudget { states } => {
                write!(f, "the construction is too large for its budget of {states} states")
            }
            Self::Conflict { left, right, relations } => {
                let [first, second] = relations.map(Relation::symbol);
                write!(
                    f,
                    "no one precedence matrix has both \
                     {left:?} {first} {right:?} and {left:?} {second} {right:?}"
                )
            }
            Self::UnknownLetter { name } => write!(f, "there is no letter {name:?}"),
            Self::NoRelation { left, right, position } => write!(
                f,
                "at letter {position}, the matrix has no relation between {left:?} and {right:?}"
            ),
            Self::Syntax { line, column, message } => write!(f, "{line}:{column}: {message}"),
            Self::Clash { left, right, relations, lines: [early, late] } => {
                let [first, second] =
                    relations.map(|it| format!("{left:?} {} {right:?}", it.symbol()));
                if early == late {
                    write!(f, "line {early} needs both {first} and {second}")?;
                } else {
                    write!(f, "line {early} needs {first}, but line {late} needs {second}")?;
                }
                f.write_str("; two tokens must always nest in the same way")
            }
            Self::NotFree { reason } => write!(f, "the grammar is not free: {reason}"),
            Self::Unsupported { reason } => f.write_str(reason),
        }
    }
}

impl std::error::Error for Error {}

impl From<opl::Error> for Error {
    fn from(error: opl::Error) -> Self {
        Self::Syntax {
            line: error.line(),
            column: error.column(),
            message: error.message().to_string(),
        }
    }
}
