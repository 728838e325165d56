//! The loop over the files: results go to standard output, errors to standard error, and the worst
//! outcome is the exit status.

use std::io::{self, BufWriter, ErrorKind, Write};
use std::process::ExitCode;

use crate::{Args, Failure, Format, Input};

/// The exit statuses, from best to worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Yes = 0,
    No = 1,
    Trouble = 2,
}

impl Args {
    /// Reads each file, or else the sample, and calls `work` with it and standard output.
    ///
    /// A failure is reported, and the next file still gets its turn.
    pub fn run(
        &self,
        format: &Format,
        mut work: impl FnMut(&Input, &mut dyn Write) -> Result<(), Failure>,
    ) -> ExitCode {
        let sample = self.files.is_empty().then(|| Ok(Input::sample(format)));
        let inputs = self.files.iter().map(|path| Input::read(path, format)).chain(sample);
        let mut out = BufWriter::new(io::stdout());
        let mut worst = Status::Yes;
        for input in inputs {
            let (input, outcome) = match input {
                Ok(input) => {
                    let outcome = work(&input, &mut out);
                    (Some(input), outcome)
                }
                Err(failure) => (None, Err(failure)),
            };
            let flushed = out.flush().map_err(Failure::Output);
            for failure in [outcome.err(), flushed.err()].into_iter().flatten() {
                worst = worst.max(report(&failure, input.as_ref()));
                if matches!(failure, Failure::Output(_)) {
                    return ExitCode::from(worst as u8);
                }
            }
        }
        ExitCode::from(worst as u8)
    }
}

fn report(failure: &Failure, input: Option<&Input>) -> Status {
    let (name, text) = input.map_or(("", &[][..]), |input| (input.name(), input.bytes()));
    let (status, report) = match failure {
        Failure::Invalid(errors) => {
            (Status::No, errors.iter().map(|error| error.render(name, text)).collect())
        }
        Failure::Refused(report) => (Status::No, report.clone()),
        Failure::Unusable(message) => (Status::Trouble, format!("error: {message}")),
        Failure::Output(cause) if cause.kind() == ErrorKind::BrokenPipe => return Status::Yes,
        Failure::Output(cause) => {
            (Status::Trouble, format!("error: cannot write the results: {cause}"))
        }
    };
    // With standard error gone there is nowhere left to complain; the status still tells.
    let _ = writeln!(io::stderr(), "{}", report.trim_end());
    status
}
