//! A change to the series of tokens, and what it costs.
//!
//! Costs decide only among repairs that get about equally far. They favour the one that keeps the
//! most of what was written and invents the least.

use alloc::vec::Vec;

use opl_tables::{Cell, Move, Tables};

use super::reader::Read;
use super::recognizer::{Config, Recognizer};

/// A token that continues a handle, such as a separator or a closing bracket.
const INSERT_PUNCTUATION: u32 = 100;
const DELETE_JUNK: u32 = 100;
const DELETE_LITERAL: u32 = 110;
const INSERT_NAMED: u32 = 120;
const INSERT_OPENER: u32 = 125;
const INSERT_KEYWORD: u32 = 130;
const DELETE_NAMED: u32 = 140;
/// A repair below this cost inserts or deletes one token near the error, and does no more.
pub(super) const CHEAP: u32 = 150;
/// Junk costs one more for each byte, up to this many.
const MAX_JUNK_COST: usize = 60;

/// Puts `inserted` in place of the bytes from `at` to `resume`.
#[derive(Clone)]
pub(super) struct Repair {
    /// The start of a token, or of junk.
    pub at: usize,
    pub resume: usize,
    pub inserted: Vec<u16>,
    /// The parser at `at`.
    pub before: Config,
    /// The parser after `inserted`.
    pub after: Config,
    pub cost: u32,
}

impl Repair {
    /// Changes nothing yet.
    pub fn new(at: usize, before: Config, cost: u32) -> Self {
        Self { at, resume: at, inserted: Vec::new(), before, after: before, cost }
    }

    /// This repair with one more token, for each that fits.
    pub fn insertions(&self, parser: &mut Recognizer) -> Vec<Self> {
        let tokens = parser.insertable();
        let insert = |token| {
            let taken = parser.take(self.after, token)?;
            Some(Self {
                inserted: [&self.inserted[..], &[token]].concat(),
                after: taken.after,
                cost: self.cost + insertion_cost(parser.tables, token, taken.cell),
                ..*self
            })
        };
        tokens.filter_map(insert).collect()
    }

    /// This repair with the bytes up to `resume` left out, at the further cost `cost`.
    pub fn deleting(&self, resume: usize, cost: u32) -> Self {
        Self { resume, cost: self.cost.saturating_add(cost), ..self.clone() }
    }
}

fn is_named(tables: &Tables, token: u16) -> bool {
    usize::from(token) >= tables.sizes.first_named_token
}

fn insertion_cost(tables: &Tables, token: u16, cell: Cell) -> u32 {
    match cell {
        _ if cell.is(Move::Shift) || cell.is(Move::Close) => INSERT_PUNCTUATION,
        _ if is_named(tables, token) => INSERT_NAMED,
        _ if cell.is(Move::Push) => INSERT_OPENER,
        _ => INSERT_KEYWORD,
    }
}

/// The cost of leaving out `read`, which ends at `end`.
pub(super) fn deletion_cost(tables: &Tables, read: Read, end: usize) -> u32 {
    match read {
        Ok(lexeme) if is_named(tables, lexeme.token) => DELETE_NAMED,
        Ok(_) => DELETE_LITERAL,
        Err(junk) => DELETE_JUNK + (end - junk.start).min(MAX_JUNK_COST) as u32,
    }
}
