//! Tells whether a token can come next, by trying the pops that it calls for.
//!
//! A soft keyword that fits then makes those pops, which pays for the try. One that does not fit is
//! a name and may pop nothing, so on a deep stack the failed tries would add up to quadratic time
//! if they were not remembered.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use opl_tables::{Move, Tables};

use super::machine::Machine;
use crate::language::Matrix;

/// Failed tries are remembered at depths this far apart.
const STRIDE: usize = 32;

/// A point on the way down the stack.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Point {
    depth: usize,
    /// Where the frame at that depth starts. This stands for all the frames under it: once one of
    /// them has moved, the frames above it start later.
    start: u32,
    row: u32,
    token: u16,
}

/// The points from which a token is known not to fit, each with the depth at which that shows.
#[derive(Default)]
pub(crate) struct Misfits(BTreeMap<Point, usize>);

impl Misfits {
    /// Whether `token` can come next as itself, and the lowest frame that it takes to tell.
    pub fn probe(&mut self, tables: &Tables, machine: &Machine, token: u16) -> (bool, usize) {
        let (mut row, mut depth) = (machine.row, machine.stack.len());
        let mut passed = Vec::new();
        loop {
            let cell = tables.cell(row, token);
            let cell = cell.doubted_pop().unwrap_or(cell);
            if !cell.is(Move::Pop) && cell.bits() != 0 {
                return (true, depth);
            }
            if cell.bits() == 0 || depth == 0 {
                break;
            }
            depth -= 1;
            let frame = &machine.stack[depth];
            row = tables.with_operand(frame.state, cell.class());
            if depth % STRIDE == 0 && machine.stack.len() - depth >= STRIDE {
                let point = Point { depth, start: frame.start, row, token };
                if let Some(&lowest) = self.0.get(&point) {
                    depth = lowest;
                    break;
                }
                passed.push(point);
            }
        }
        self.0.extend(passed.into_iter().map(|point| (point, depth)));
        (false, depth)
    }
}
