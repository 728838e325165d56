//! Tries repairs against the rest of the input, side by side, and picks the one that gets furthest.
//!
//! Two that reach the same configuration go on as one. Nobody reads further than the winner, whose
//! stretch holds no other error, so all races together read the input a bounded number of times.

use alloc::vec::Vec;
use core::cmp::Reverse;

use opl_tables::END_TOKEN;

use super::Recovery;
use super::reader::start_of;
use super::recognizer::Config;
use super::repair::{CHEAP, Repair};

/// A repair is plausible once it has taken this many tokens from the error on.
const PLAUSIBLE_IF_CHEAP: usize = 3;
const PLAUSIBLE: usize = 5;
/// A dearer repair must outlast a cheaper one by more than this many tokens.
const MARGIN: usize = 2;
/// After this many tokens, only this many of the cheapest repairs go on.
const FIELDS: [(usize, usize); 2] = [(64, 16), (4, 64)];
/// Runners meet at least this often, in bytes.
const MAX_LEG: usize = 4 << 10;

/// A repair on its way through the input.
#[derive(Clone, Copy)]
pub(super) struct Runner {
    /// The index of its repair.
    repair: usize,
    pub cost: u32,
    at: usize,
    config: Config,
    /// How many tokens it has taken from the error on.
    pub taken: usize,
    /// The starts of the last tokens that it took.
    trail: [usize; MARGIN],
    stop: Option<Stop>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stop {
    AtToken,
    /// At junk or at an early end. Those are errors whatever came before.
    AtOtherError,
    Accepted,
}

impl Runner {
    fn new(index: usize, repair: &Repair) -> Self {
        let &Repair { resume: at, after: config, cost, .. } = repair;
        Self { repair: index, cost, at, config, taken: 0, trail: [0; MARGIN], stop: None }
    }

    pub fn is_accepted(&self) -> bool {
        self.stop == Some(Stop::Accepted)
    }

    fn is_plausible(&self) -> bool {
        self.is_accepted()
            || self.taken >= if self.cost < CHEAP { PLAUSIBLE_IF_CHEAP } else { PLAUSIBLE }
            || (self.taken > 0 && self.stop == Some(Stop::AtOtherError))
    }

    fn rank(&self) -> (u32, usize) {
        (self.cost, self.repair)
    }

    /// Takes one token, or stops at its start.
    fn step(&mut self, recovery: &mut Recovery, error_start: usize) {
        let read = recovery.read(self.at, self.config);
        let taken = read.ok().and_then(|lexeme| recovery.parser.take(self.config, lexeme.token));
        self.at = start_of(read);
        self.stop = match (read, taken) {
            (Ok(lexeme), Some(_)) if lexeme.token == END_TOKEN => Some(Stop::Accepted),
            (Ok(lexeme), Some(taken)) => {
                self.taken += usize::from(lexeme.end > error_start);
                self.trail.rotate_left(1);
                self.trail[MARGIN - 1] = lexeme.start;
                (self.at, self.config) = (lexeme.end, taken.after);
                None
            }
            (Ok(lexeme), None) if lexeme.token != END_TOKEN => Some(Stop::AtToken),
            _ => Some(Stop::AtOtherError),
        };
    }
}

/// The repairs for one error.
pub(super) struct Race {
    error_start: usize,
    repairs: Vec<Repair>,
    /// By offset and configuration, with the one that is furthest behind at the end.
    running: Vec<Runner>,
    /// The plausible runners that have stopped.
    finished: Vec<Runner>,
}

impl Race {
    pub fn new(error_start: usize) -> Self {
        Self { error_start, repairs: Vec::new(), running: Vec::new(), finished: Vec::new() }
    }

    /// Whether `repair` would be plausible if it left out all before `resume`.
    pub fn is_plausible(&self, recovery: &mut Recovery, repair: &Repair, resume: usize) -> bool {
        let mut runner = Runner { at: resume, ..Runner::new(0, repair) };
        while runner.stop.is_none() && !runner.is_plausible() {
            runner.step(recovery, self.error_start);
        }
        runner.is_plausible()
    }

    pub fn enter(&mut self, recovery: &mut Recovery, repair: Repair) {
        let mut runner = Runner::new(self.repairs.len(), &repair);
        runner.step(recovery, self.error_start);
        if runner.stop.is_none() || runner.is_accepted() {
            self.repairs.push(repair);
            self.place(runner);
        }
    }

    /// Runs all that were entered until they stop, and returns the best of this and earlier runs.
    pub fn run(&mut self, recovery: &mut Recovery) -> Option<Runner> {
        while let Some(mut runner) = self.running.pop() {
            // The legs end at the same offsets for all, and grow as meetings become rare.
            let leg = (runner.at.saturating_sub(self.error_start) / 8).next_power_of_two();
            let leg_end = runner.at | (leg.min(MAX_LEG) - 1);
            while runner.stop.is_none() && runner.at <= leg_end {
                runner.step(recovery, self.error_start);
            }
            self.place(runner);
            if let Some(&(_, size)) = FIELDS.iter().find(|&&(tokens, _)| runner.taken >= tokens) {
                self.thin_out(size);
            }
        }
        self.best()
    }

    pub fn into_repair(mut self, winner: Runner) -> Repair {
        self.repairs.swap_remove(winner.repair)
    }

    fn place(&mut self, runner: Runner) {
        if runner.stop.is_some() {
            return self.finished.extend(runner.is_plausible().then_some(runner));
        }
        let key = |runner: &Runner| Reverse((runner.at, runner.config));
        match self.running.binary_search_by_key(&key(&runner), key) {
            Err(index) => self.running.insert(index, runner),
            Ok(index) => {
                let other = self.running[index];
                let cheaper = core::cmp::min_by_key(runner, other, Runner::rank);
                self.running[index] = Runner { taken: runner.taken.max(other.taken), ..cheaper };
            }
        }
    }

    fn thin_out(&mut self, size: usize) {
        if self.running.len() > size {
            let mut ranks: Vec<_> = self.running.iter().map(Runner::rank).collect();
            opl_tables::sort(&mut ranks);
            self.running.retain(|runner| runner.rank() < ranks[size]);
        }
    }

    fn best(&self) -> Option<Runner> {
        let finished = self.finished.iter().copied();
        let furthest = finished
            .clone()
            .max_by_key(|runner| (runner.is_accepted(), runner.at, Reverse(runner.rank())))?;
        if furthest.is_accepted() {
            return Some(furthest);
        }
        let near = furthest.trail[0].max(self.error_start);
        finished.filter(|runner| runner.at >= near).min_by_key(Runner::rank)
    }
}
