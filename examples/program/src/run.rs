//! The loop over the files: results go to standard output, errors to standard error, and the worst
//! outcome is the exit status.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::Path;
use std::process::ExitCode;

use crate::progress::Progress;
use crate::report::{Status, report};
use crate::source::{is_stdin, name_of};
use crate::{Args, Failure, Format, Input};

impl Args {
    /// Reads each file, or else the sample, and calls `work` with it and standard output.
    ///
    /// A failure is reported, and the next file still gets its turn.
    pub fn run(
        &self,
        format: &Format,
        mut work: impl FnMut(&Input, &mut dyn Write) -> Result<(), Failure>,
    ) -> ExitCode {
        self.for_each_file(|path, progress, out| {
            let input = match path {
                Some(path) => Input::read_with(path, format, &progress),
                None => Ok(Input::sample(format)),
            };
            let input = input.map_err(|failure| (failure, None))?;
            progress.checking();
            let outcome = work(&input, &mut progress.until_written(out));
            outcome.map_err(|failure| (failure, Some(input)))
        })
    }

    /// Calls `turn` with each path, or once with none. A failure comes with its input, if any.
    pub(crate) fn for_each_file(
        &self,
        mut turn: impl FnMut(
            Option<&Path>,
            Progress,
            &mut dyn Write,
        ) -> Result<(), (Failure, Option<Input>)>,
    ) -> ExitCode {
        let sample = self.files.is_empty().then_some(None);
        let mut out = BufWriter::new(io::stdout());
        let mut worst = Status::Yes;
        for path in self.files.iter().map(|path| Some(path.as_path())).chain(sample) {
            let name = path.map_or_else(|| Input::SAMPLE_NAME.to_owned(), name_of);
            let is_typed = path.is_some_and(is_stdin) && io::stdin().is_terminal();
            let progress = if is_typed { Progress::hidden() } else { Progress::start(&name) };
            let (failure, input) = turn(path, progress, &mut out).err().unzip();
            let text = input.as_ref().and_then(Option::as_ref).map_or(&[][..], Input::bytes);
            let written = match &failure {
                Some(Failure::Recovered { tree, .. }) => writeln!(out, "{tree}"),
                _ => Ok(()),
            };
            let unwritten = written.and_then(|()| out.flush()).err().map(Failure::Output);
            for failure in failure.into_iter().chain(unwritten) {
                worst = worst.max(report(&failure, &name, text));
                if matches!(failure, Failure::Output(_)) {
                    return ExitCode::from(worst as u8);
                }
            }
        }
        ExitCode::from(worst as u8)
    }
}
