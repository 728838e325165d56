//! Chooses the repair for one error, by entering ever larger ones in a race.
//!
//! First come changes of one token near the error, then further back, then changes of a few tokens
//! at the error. If none is plausible, text is passed over until the parse can go on.

use alloc::vec::Vec;

use opl_tables::END_TOKEN;

use super::Recovery;
use super::history::Step;
use super::race::{Race, Runner};
use super::reader::{Read, start_of};
use super::recognizer::Config;
use super::repair::{CHEAP, Repair, deletion_cost};
use crate::language::Matrix;
use crate::memo::Memo;

/// What a repair costs for each suspect token between it and the error.
const COST_OF_DISTANCE: u32 = 2;
const COST_OF_FAR: u32 = 20;
/// What it costs to end a handle early.
const COST_OF_CLOSING: u32 = 100;
/// A repair of one token that takes this many is not challenged by larger ones.
const CONVINCING: usize = 16;
/// The most tokens that a repair of a few inserts, and the most that it deletes.
const FEW: usize = 3;
const MAX_INSERTIONS: usize = 1500;
/// When text is passed over, the parse may go on in this many of the open handles.
const MAX_CLOSED: usize = 12;
/// The first token at which the parse can go on may still be part of the bad stretch, so this many
/// tokens after it are tried too.
const LATER_STARTS: usize = 8;

/// The first thing that a parser could not take.
#[derive(Clone, Copy)]
pub(super) struct Fault {
    pub before: Config,
    pub read: Read,
}

impl Fault {
    pub fn no_repair(self) -> Repair {
        Repair::new(start_of(self.read), self.before, 0)
    }
}

fn is_end(read: Read) -> bool {
    read.is_ok_and(|lexeme| lexeme.token == END_TOKEN)
}

impl Recovery<'_> {
    /// The best repair, and whether the input is valid after it. `None` if nothing more can be read.
    pub(super) fn search(&mut self, fault: Fault) -> Option<(Repair, bool)> {
        if is_end(fault.read) {
            return None;
        }
        let mut race = Race::new(start_of(fault.read));
        self.enter_single(&mut race, fault.no_repair(), fault.read);
        let mut best = self.try_earlier(&mut race, &self.history.near(), COST_OF_DISTANCE);
        if !best.is_some_and(|best| best.is_accepted() && best.cost < CHEAP) {
            best = self.try_earlier(&mut race, &self.history.far(), COST_OF_FAR);
        }
        if best.is_none_or(|best| !best.is_accepted() && best.taken < CONVINCING) {
            // Deleting more would swallow the next error, if a plausible repair has found one.
            self.enter_several(&mut race, fault, if best.is_some() { 0 } else { FEW });
            best = race.run(self);
        }
        if best.is_none() {
            self.enter_restarts(&mut race, fault);
            best = race.run(self);
        }
        let best = best.filter(|_| !self.reader.is_spent())?;
        Some((race.into_repair(best), best.is_accepted()))
    }

    fn try_earlier(&mut self, race: &mut Race, steps: &[Step], cost: u32) -> Option<Runner> {
        for (step, cost) in steps.iter().zip((cost..).step_by(COST_OF_DISTANCE as usize)) {
            let none = Repair::new(step.lexeme.start, step.before, cost);
            self.enter_single(race, none, Ok(step.lexeme));
        }
        race.run(self)
    }

    /// Enters every way to insert a token before `read`, to delete it or to replace it.
    fn enter_single(&mut self, race: &mut Race, none: Repair, read: Read) {
        let insertions = none.insertions(&mut self.parser);
        for end in self.reader.possible_ends(read) {
            let cost = deletion_cost(self.parser.tables, read, end);
            race.enter(self, none.deleting(end, cost));
            for insertion in &insertions {
                race.enter(self, insertion.deleting(end, cost / 2));
            }
        }
        insertions.into_iter().for_each(|insertion| race.enter(self, insertion));
    }

    /// Enters the ways to insert a few tokens at the fault, and to delete up to `deletions`.
    fn enter_several(&mut self, race: &mut Race, fault: Fault, deletions: usize) {
        let mut ends = alloc::vec![(start_of(fault.read), 0)];
        let (mut read, mut cost) = (fault.read, 0);
        while ends.len() <= deletions && !is_end(read) {
            let end = self.reader.end_of(read);
            cost += deletion_cost(self.parser.tables, read, end);
            ends.push((end, cost));
            read = self.read(end, fault.before);
        }
        for repair in self.with_insertions(alloc::vec![fault.no_repair()], FEW) {
            for (deleted, &(end, cost)) in ends.iter().enumerate() {
                if repair.inserted.len().max(deleted) > 1 {
                    race.enter(self, repair.deleting(end, cost));
                }
            }
        }
    }

    /// `repairs`, then a cheap way to each configuration that `count` more tokens can lead to.
    fn with_insertions(&mut self, mut repairs: Vec<Repair>, count: usize) -> Vec<Repair> {
        let mut seen = Memo::default();
        for repair in &repairs {
            seen.insert(repair.after.key(), ());
        }
        let mut extended = 0;
        for _ in 0..count {
            let mut longer = Vec::new();
            for repair in &repairs[extended..] {
                longer.extend(repair.insertions(&mut self.parser));
            }
            opl_tables::sort_by_key(&mut longer, |repair| repair.cost);
            longer.retain(|repair| {
                seen.len() < MAX_INSERTIONS && seen.insert(repair.after.key(), ())
            });
            extended = repairs.len();
            repairs.extend(longer);
        }
        repairs
    }

    /// The ways to end some open handles at the fault, and then to insert at most one token.
    fn restarts(&mut self, fault: Fault) -> Vec<Repair> {
        let mut repair = Repair { cost: CHEAP, ..fault.no_repair() };
        let mut repairs = alloc::vec![repair.clone()];
        while repairs.len() <= MAX_CLOSED
            && self.parser.take(repair.after, END_TOKEN).is_none()
            && let Some(after) =
                self.closer.close_one(&mut self.parser, repair.after, &mut repair.inserted)
        {
            (repair.after, repair.cost) = (after, repair.cost + COST_OF_CLOSING);
            repairs.push(repair.clone());
        }
        self.with_insertions(repairs, 1)
    }

    /// Passes over tokens until some restart is plausible, and enters those from there on.
    fn enter_restarts(&mut self, race: &mut Race, fault: Fault) {
        let tables = self.parser.tables;
        let restarts = self.restarts(fault);
        let mode_of = |repair: &Repair| tables.mode(repair.after.row);
        let is_used = |&mode: &usize| restarts.iter().any(|repair| mode_of(repair) == mode);
        let modes: Vec<_> = (0..tables.sizes.modes).filter(is_used).collect();
        let mut takers = Memo::<Vec<&Repair>>::default();
        let (mut at, mut cost, mut starts) = (start_of(fault.read), 0, 0);
        while starts <= LATER_STARTS && !self.reader.is_spent() {
            let mut has_entered = false;
            for &mode in &modes {
                let Ok(lexeme) = self.reader.read(at, mode) else { continue };
                // Leaving out all the rest would win every race.
                if lexeme.token == END_TOKEN {
                    continue;
                }
                let takers =
                    takers.get_or_insert_with([mode as u32, lexeme.token.into(), 0, 0], || {
                        let in_mode = restarts.iter().filter(|repair| mode_of(repair) == mode);
                        in_mode
                            .filter(|it| self.parser.take(it.after, lexeme.token).is_some())
                            .collect()
                    });
                for repair in takers {
                    if race.is_plausible(self, repair, at) {
                        race.enter(self, repair.deleting(at, cost));
                        has_entered = true;
                    }
                }
            }
            starts += usize::from(has_entered || starts > 0);
            let read = self.read(at, fault.before);
            if is_end(read) {
                return;
            }
            at = self.reader.end_of(read);
            // What every entrant leaves out makes no difference among them.
            cost += if starts > 0 { deletion_cost(tables, read, at) } else { 0 };
        }
    }
}
