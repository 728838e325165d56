//! What the runtime knows about one grammar, and the lookups in its matrix.

use opl_tables::{Cell, Halves, Tables};

use crate::parse::Machine;

/// Finds the end of a token. It is given the input from the token's start, and returns the token's
/// length, or `None` if the token does not end.
pub type Scanner = fn(&[u8]) -> Option<usize>;

/// A grammar's scanner functions. They are named outside its module, where the user's names are.
pub trait Scanners {
    /// The functions, in the order of their numbers.
    const ALL: &'static [Scanner];
}

/// One grammar.
pub struct Language {
    /// Its tables.
    pub tables: &'static Tables,
    /// Its scanner functions.
    pub scanners: &'static [Scanner],
    /// Generated code that lexes and parses until it meets anything unusual. The tables alone give
    /// the same result.
    pub hot_loop: Option<fn(&mut Machine, &[u8])>,
}

/// Lookups by row.
pub(crate) trait Matrix {
    fn cell(&self, row: u32, token: u16) -> Cell;
    fn mode(&self, row: u32) -> usize;
    /// The number of the state whose own row this is.
    fn state(&self, row: u32) -> usize;
    /// Whether the sequential parser has this state, rather than only a worker.
    fn is_exact(&self, row: u32) -> bool;
    fn positions(&self, row: u32) -> Halves;
    /// The row for a state with an operand of `class` pending.
    fn with_operand(&self, row: u32, class: u16) -> u32;
}

impl Matrix for Tables {
    #[inline(always)]
    fn cell(&self, row: u32, token: u16) -> Cell {
        Cell(self.cells.get(row as usize + usize::from(token)))
    }

    #[inline(always)]
    fn mode(&self, row: u32) -> usize {
        (self.cells.get(row as usize + self.sizes.tokens) & 0xFF) as usize
    }

    fn state(&self, row: u32) -> usize {
        (self.cells.get(row as usize + self.sizes.tokens) >> 8) as usize
    }

    fn is_exact(&self, row: u32) -> bool {
        self.state(row) < self.sizes.exact_states
    }

    fn positions(&self, row: u32) -> Halves {
        self.state_positions.get(self.state(row))
    }

    #[inline(always)]
    fn with_operand(&self, row: u32, class: u16) -> u32 {
        self.cells.get(row as usize + self.sizes.tokens + 1 + usize::from(class))
    }
}
