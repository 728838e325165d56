//! Shows on a terminal that long work is going on. Short work, and a pipe, see nothing of it.

use std::io::{self, IsTerminal, Read, Write};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

const QUIET_START: Duration = Duration::from_millis(500);
const TICK: Duration = Duration::from_millis(100);

/// The progress of the work on one file. It is wiped from the terminal when it is dropped.
pub(crate) struct Progress {
    bar: ProgressBar,
    /// The thread that draws, which ends when the sender is dropped.
    ticker: Option<(Sender<()>, JoinHandle<()>)>,
}

impl Progress {
    pub fn hidden() -> Self {
        Self { bar: ProgressBar::hidden(), ticker: None }
    }

    pub fn start(name: &str) -> Self {
        let mut progress = Self::hidden();
        if io::stderr().is_terminal() {
            progress.bar.set_message(name.to_owned());
            let (bar, (sender, ended)) = (progress.bar.clone(), mpsc::channel());
            let ticker = thread::Builder::new().spawn(move || {
                let goes_on_for = |time| ended.recv_timeout(time) == Err(RecvTimeoutError::Timeout);
                if goes_on_for(QUIET_START) {
                    bar.set_draw_target(ProgressDrawTarget::stderr());
                    bar.tick();
                    while goes_on_for(TICK) {
                        bar.tick();
                    }
                    bar.finish_and_clear();
                }
            });
            progress.ticker = ticker.ok().map(|ticker| (sender, ticker));
        }
        progress
    }

    /// `source`, whose bytes are counted as they are read.
    pub fn reading<R: Read>(&self, source: R, length: Option<u64>) -> impl Read + use<R> {
        match length {
            Some(length) => {
                self.bar.set_length(length);
                self.set_style("reading {msg} {wide_bar} {bytes} of {total_bytes}");
            }
            None => self.set_style("{spinner} reading {msg}: {bytes}, {bytes_per_sec}"),
        }
        self.bar.wrap_read(source)
    }

    pub fn checking(&self) {
        self.set_style("{spinner} checking {msg}: {elapsed}");
    }

    fn set_style(&self, template: &str) {
        if self.ticker.is_some()
            && let Ok(style) = ProgressStyle::with_template(template)
        {
            self.bar.set_style(style);
        }
    }

    fn end(&mut self) {
        if let Some((sender, ticker)) = self.ticker.take() {
            drop(sender);
            let _ = ticker.join();
        }
    }

    /// `out`, whose first use wipes the progress away.
    pub fn until_written(self, out: &mut dyn Write) -> impl Write {
        Results { progress: self, out }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.end();
    }
}

struct Results<'a> {
    progress: Progress,
    out: &'a mut dyn Write,
}

impl Write for Results<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.progress.end();
        self.out.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
