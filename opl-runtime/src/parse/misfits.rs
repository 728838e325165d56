//! Tells whether a token can come next, by trying the pops that it calls for.
//!
//! A soft keyword that fits then makes those pops, which pays for the try. One that does not fit is
//! a name and may pop nothing, so on a deep stack the failed tries would add up to quadratic time
//! if they were not remembered.

use alloc::vec::Vec;

use opl_tables::{Move, Tables};

use super::machine::Machine;
use crate::language::Matrix;
use crate::memo::Memo;

/// Failed tries are remembered at depths this far apart.
const STRIDE: usize = 32;

/// The points on the way down the stack from which a token is known not to fit,
/// each with the depth at which that shows.
#[derive(Default)]
pub(crate) struct Misfits(Memo<usize>);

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
                // The frame's start stands for all the frames under it: once one of them has moved,
                // the frames above it start later.
                let point = [depth as u32, frame.start, row, token.into()];
                if let Some(&lowest) = self.0.get(point) {
                    depth = lowest;
                    break;
                }
                passed.push(point);
            }
        }
        for point in passed {
            self.0.insert(point, depth);
        }
        (false, depth)
    }
}
