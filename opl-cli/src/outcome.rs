//! How a verb ends, and the exit status for that.

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

/// A verb's answer, or why it has none.
pub type Outcome = Result<Answer, Failure>;

/// The answer to the question that a verb asks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Answer {
    /// Status 0.
    Yes,
    /// Status 1.
    No,
}

/// Why a verb has no answer. Status 2.
#[derive(Debug)]
pub enum Failure {
    /// A wrong call or an unreadable file, as a sentence.
    Message(String),
    /// A grammar's errors, ready to print.
    Grammar(String),
    /// The result could not be written.
    Output(io::Error),
}

impl Failure {
    /// A failure that prints as `error: {message}`.
    pub fn new(message: impl Display) -> Self {
        Self::Message(message.to_string())
    }

    /// Prints it to standard error.
    pub fn print(&self) {
        match self {
            Self::Message(message) => complain(format_args!("error: {message}")),
            Self::Grammar(errors) => complain(errors),
            // The reader, such as `head`, has all that it wants.
            Self::Output(error) if error.kind() == io::ErrorKind::BrokenPipe => {}
            Self::Output(error) => complain(format_args!("error: cannot write: {error}")),
        }
    }
}

/// For `?` on a write to standard output. Files have errors that name them: see [`crate::files`].
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

/// Prints to standard error, where a failure has nowhere left to be reported.
pub fn complain(text: impl Display) {
    let _ = writeln!(io::stderr(), "{text}");
}

/// Prints a failure, and gives the exit status.
pub fn exit_code(outcome: Outcome) -> ExitCode {
    match outcome {
        Ok(Answer::Yes) => ExitCode::SUCCESS,
        Ok(Answer::No) => ExitCode::from(1),
        Err(failure) => {
            failure.print();
            ExitCode::from(2)
        }
    }
}
