//! Prints a failure on standard error, in colour only on a terminal.

use std::io::{self, ErrorKind, Write};

use anstream::{AutoStream, ColorChoice};

use crate::Failure;

/// The exit statuses, from best to worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    Yes = 0,
    No = 1,
    Trouble = 2,
}

/// `error` under its line of `text`, as standard error should get it.
#[must_use]
pub fn render(error: &opl::Error, name: &str, text: &[u8]) -> String {
    let in_color = AutoStream::choice(&io::stderr()) != ColorChoice::Never;
    let help = match error.kind() {
        opl::ErrorKind::InvalidUtf8 => {
            "help: the file is damaged, or in an encoding that it does not name; save it as UTF-8\n"
        }
        _ => "",
    };
    error.render_styled(name, text, in_color) + help
}

/// Reports the failure of the work on `text`.
pub(crate) fn report(failure: &Failure, name: &str, text: &[u8]) -> Status {
    let (status, report) = match failure {
        Failure::Invalid(errors) | Failure::Recovered { errors, .. } => {
            let mut parts: Vec<_> = errors.iter().map(|error| render(error, name, text)).collect();
            match errors.len() {
                ..=1 => {}
                count @ opl::MAX_ERRORS.. => {
                    parts.push(format!("{name}: stopped at {count} errors"))
                }
                count => parts.push(format!("{name}: {count} errors")),
            }
            (Status::No, parts.join("\n"))
        }
        Failure::Refused(report) => (Status::No, report.clone()),
        Failure::Unusable(message) => (Status::Trouble, format!("error: {message}")),
        Failure::Output(cause) if cause.kind() == ErrorKind::BrokenPipe => return Status::Yes,
        Failure::Output(cause) => {
            (Status::Trouble, format!("error: cannot write the results: {cause}"))
        }
    };
    // With standard error gone there is nowhere left to complain; the status still tells.
    let _ = writeln!(anstream::stderr(), "{}", report.trim_end());
    status
}
