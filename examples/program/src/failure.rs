//! The ways in which the work on one file can fail.

use std::io;

/// Why the work on one file failed. `?` makes one from an [`opl::Error`] or a failed write.
#[derive(Debug)]
pub enum Failure {
    /// The input is invalid at these places, which are shown under their source lines. Status 1.
    ///
    /// [`opl::Error::custom`] makes an error for a check of the program's own.
    Invalid(Vec<opl::Error>),
    /// As `Invalid`, with the tree that was left, for standard output.
    Recovered {
        /// The errors, in order.
        errors: Vec<opl::Error>,
        /// The tree, ready to print.
        tree: String,
    },
    /// The answer is no, and this is the whole report, ready to print. Status 1.
    Refused(String),
    /// The call is wrong or a file cannot be read; the message follows `error: `. Status 2.
    Unusable(String),
    /// The results cannot be written. A closed pipe ends the program quietly; all else is status 2.
    Output(io::Error),
}

impl Failure {
    /// The file `name` is invalid as a whole.
    pub(crate) fn in_file(name: &str, cause: impl std::fmt::Display) -> Self {
        Self::Refused(format!("error: {name}: {cause}"))
    }
}

impl From<opl::Error> for Failure {
    fn from(error: opl::Error) -> Self {
        Self::Invalid(vec![error])
    }
}

impl From<opl::StreamError> for Failure {
    fn from(error: opl::StreamError) -> Self {
        match error {
            opl::StreamError::Invalid(error) => error.into(),
            other => Self::Unusable(format!("cannot read the input: {other}")),
        }
    }
}

impl From<Vec<opl::Error>> for Failure {
    fn from(errors: Vec<opl::Error>) -> Self {
        Self::Invalid(errors)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}
