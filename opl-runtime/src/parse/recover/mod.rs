//! Parses an input that has errors: reports each, repairs it, and builds the repaired input's tree.
//!
//! A recognizer goes ahead to the next error and tries repairs there. The ordinary parser follows it
//! and is fed each repair that was chosen, so its tree fits the grammar like any other. All of this
//! runs on one thread and looks only at the input, so the result does not depend on the chunks.

mod closing;
mod history;
mod race;
mod reader;
mod recognizer;
mod repair;
mod search;
mod stacks;

use alloc::vec::Vec;

use opl_tables::END_TOKEN;

use super::driver::{Driver, Halt};
use super::{Job, Options, Patch, failure, opener};
use crate::error::{Cause, Error, ErrorKind};
use crate::input::Input;
use crate::language::{Language, Matrix};
use crate::lexer::{Lexeme, NoLexeme, Window};
use crate::position::Cursor;
use crate::recovered::MAX_ERRORS;
use crate::tree::{Source, Store};
use closing::Closer;
use history::{History, Step};
use reader::{Read, Reader, start_of};
use recognizer::{Config, Recognizer};
use repair::Repair;
use search::Fault;

/// The recognizer starts this many bytes before the first error; the parser is faster up to there.
const RUN_UP: usize = 64 << 10;

/// The tree of `input`, as far as there is one, and its errors in order.
pub fn recover<'t, I: Input + ?Sized>(
    language: &'static Language,
    entry: usize,
    input: &'t I,
    options: &Options,
) -> (Option<Store<'t>>, Vec<Error>) {
    let mut errors = match input.parse(language, entry, options) {
        Ok(store) => return (Some(store), Vec::new()),
        Err(first) => alloc::vec![first],
    };
    let job = Job { language, entry, input: Window::whole(input.as_ref()), options };
    let is_repairable = errors[0].kind() == ErrorKind::Syntax;
    (is_repairable.then(|| job.repair(input.source(), &mut errors)).flatten(), errors)
}

impl<'t> Job<'t, '_> {
    /// `errors` holds the first error, and gets the others.
    #[cold]
    fn repair(&self, source: Source<'t>, errors: &mut Vec<Error>) -> Option<Store<'t>> {
        let mut join = self.start();
        join.driver.advance(errors[0].span().start.saturating_sub(RUN_UP));
        let mut recovery = Recovery {
            parser: Recognizer::new(self.language.tables),
            reader: Reader::new(self.language, self.input),
            history: History::default(),
            closer: Closer::default(),
            patches: Vec::new(),
        };
        let limit = match recovery.run(&mut join.driver, errors) {
            Halt::Accepted => match self.finish(join, Vec::new(), source) {
                Ok(store) => return Some(Store { patches: recovery.patches, ..store }),
                Err(limit) => limit,
            },
            Halt::Blocked(..) | Halt::NoLexeme(_) | Halt::Limit => return None,
            halt => failure::explain(halt, &join.driver, self.max_depth()),
        };
        errors.truncate(MAX_ERRORS - 1);
        let index = errors.partition_point(|error| error.span().start <= limit.span().start);
        errors.insert(index.max(1), limit);
        None
    }
}

struct Recovery<'t> {
    parser: Recognizer,
    reader: Reader<'t>,
    /// The tokens since the last repair.
    history: History,
    closer: Closer,
    patches: Vec<Patch>,
}

impl Recovery<'_> {
    /// Takes `builder` through the rest of the input. [`Halt::Limit`] says that nothing can end it.
    fn run(&mut self, builder: &mut Driver, errors: &mut Vec<Error>) -> Halt {
        let (mut at, mut config) = (builder.machine.at, self.parser.config_of(&builder.machine));
        let first_start = errors[0].span().start;
        let mut cursor = Cursor::default();
        while let Some(fault) = self.next_fault(at, config) {
            let start = start_of(fault.read);
            let is_new = start > first_start && !self.reader.is_spent();
            if is_new {
                errors.push(self.describe(fault, &mut cursor));
            }
            let first_trial = self.parser.stacks.next_id();
            let found = if errors.len() < MAX_ERRORS { self.search(fault) } else { None };
            let Some((repair, is_last)) = found.or_else(|| Some((self.end_at(fault)?, true)))
            else {
                return Halt::Limit;
            };
            if let Err(halt) = advance_to(repair.at, builder) {
                return halt;
            }
            // After a repair further back, the builder never is as it would be at the error.
            if let Ok(Lexeme { token, .. }) = fault.read
                && let Some(error) = errors.pop_if(|_| is_new && repair.at == start)
            {
                errors.push(error.with_opener(opener::find(builder, token == END_TOKEN)));
            }
            if let Err(halt) = apply(&repair, builder) {
                return halt;
            }
            self.patches.push(Patch {
                left_out: repair.at..repair.resume,
                inserted: repair.inserted.clone(),
            });
            if is_last {
                break;
            }
            self.parser.forget_from(first_trial);
            let Some(after) = self.parser.take_all(repair.before, &repair.inserted) else {
                return Halt::Limit;
            };
            (at, config) = (repair.resume, after);
        }
        builder.advance(usize::MAX)
    }

    fn read(&mut self, at: usize, config: Config) -> Read {
        self.reader.read(at, self.parser.tables.mode(config.row))
    }

    fn next_fault(&mut self, mut at: usize, mut before: Config) -> Option<Fault> {
        self.history.clear();
        loop {
            let read = self.read(at, before);
            let Ok(lexeme) = read else { return Some(Fault { before, read }) };
            let Some(taken) = self.parser.take(before, lexeme.token) else {
                return Some(Fault { before, read });
            };
            if lexeme.token == END_TOKEN {
                return None;
            }
            self.history.push(Step { before, lexeme, level: taken.level });
            (at, before) = (lexeme.end, taken.after);
        }
    }

    /// Leaves out everything from `fault` on, and closes what is open.
    fn end_at(&mut self, fault: Fault) -> Option<Repair> {
        let inserted = self.closer.close_all(&mut self.parser, fault.before)?;
        Some(Repair { resume: self.reader.input().len(), inserted, ..fault.no_repair() })
    }

    fn describe(&mut self, Fault { before, read }: Fault, cursor: &mut Cursor) -> Error {
        let (tables, input) = (self.parser.tables, self.reader.input());
        let (span, found) = match read {
            Ok(lexeme) => failure::found_token(tables, input, lexeme),
            Err(junk) => failure::found_junk(input, junk.start, junk.stuck),
        };
        let expected = failure::expected(tables, |token| self.parser.fits(before, token));
        Error::at(cursor.advance(input, span.start), span, Cause::Syntax { expected, found })
    }
}

fn advance_to(at: usize, builder: &mut Driver) -> Result<(), Halt> {
    match builder.advance(at) {
        Halt::Limit | Halt::NoLexeme(NoLexeme::Mismatch { .. }) => Ok(()),
        halt => Err(halt),
    }
}

/// Takes `builder` past `repair`. A missing token stands where the one before it ends.
fn apply(repair: &Repair, builder: &mut Driver) -> Result<(), Halt> {
    debug_assert_eq!(builder.machine.at, repair.at);
    let at = if builder.machine.last_end == 0 { repair.at } else { builder.machine.last_end as _ };
    for &token in &repair.inserted {
        builder.feed(Lexeme { token, start: at, end: at, mode: 0 }, true)?;
    }
    builder.machine.at = repair.resume;
    Ok(())
}
