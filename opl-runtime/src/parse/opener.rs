//! Finds the bracket, or the keyword such as `do`, that is still open where a parse has failed.
//!
//! It looks only at the states and starts of the open handles, which are the same for every
//! chunking. A handle does not keep its tokens, so its first bytes are parsed again.

use alloc::vec::Vec;
use core::ops::Range;

use opl_tables::{END_TOKEN, ERROR_ROW, Move, NONE, Tables};

use super::driver::Driver;
use super::machine::Machine;
use crate::language::Matrix;

/// At most this many bytes of a handle are parsed again.
const MAX_REPLAY: usize = 8 << 10;
/// At most this many handles are looked at, from the innermost.
const MAX_HANDLES: usize = 32;
/// The start rule's handle, and the frame that it ends on.
const BASE_FRAMES: usize = 2;

/// The opener of the innermost open handle: at the end of the input always, and elsewhere if its
/// closer could have come next.
pub(super) fn find(before: &Driver, is_at_end: bool) -> Option<Range<usize>> {
    let Machine { stack, top, .. } = &before.machine;
    let frame = |depth: usize| stack.get(depth).unwrap_or(top);
    (BASE_FRAMES..=stack.len())
        .rev()
        .take(MAX_HANDLES)
        .filter(|&depth| needs_a_token(before.tables(), frame(depth).state))
        .take_while(|&depth| is_at_end || can_close(before, depth))
        .find_map(|depth| {
            replay(before, frame(depth - 1).state, frame(depth).start as usize, frame(depth).state)
        })
}

/// Whether a handle in `state` cannot end, whatever operand it may yet get.
fn needs_a_token(tables: &Tables, state: u32) -> bool {
    let takes_operands = !tables.state_reaches.get(tables.state(state)).is_empty();
    let classes = tables.kind_classes.iter().filter(|&class| takes_operands && class != NONE);
    let rows = classes.map(|class| tables.with_operand(state, class));
    let can_end =
        |row| (0..tables.sizes.tokens as u16).any(|token| tables.cell(row, token).is(Move::Pop));
    !rows.filter(|&row| row != ERROR_ROW).chain([state]).any(can_end)
}

/// Whether a token that could come next would close the handle at `depth`, or a bracket in it.
fn can_close(driver: &Driver, depth: usize) -> bool {
    let (tables, stack) = (driver.tables(), &driver.machine.stack);
    (END_TOKEN + 1..tables.sizes.tokens as u16).any(|token| {
        let mut row = driver.machine.row;
        for below in stack[depth..].iter().rev() {
            let cell = tables.cell(row, token);
            if !cell.is(Move::Pop) {
                return false;
            }
            row = tables.with_operand(below.state, cell.class());
        }
        let cell = tables.cell(row, token);
        let is_bracket =
            matches!(tables.token_names.get(token.into()), "\")\"" | "\"]\"" | "\"}\"");
        cell.is(Move::Close) || (cell.is(Move::Shift) && is_bracket)
    })
}

/// The last open bracket among the tokens of the handle that began at `start` above `below` and is
/// now in `state`, or else the token that it began with.
fn replay(before: &Driver, below: u32, start: usize, state: u32) -> Option<Range<usize>> {
    let (tables, input) = (before.tables(), before.lexer.window);
    let limit = before.machine.at.min(start.saturating_add(MAX_REPLAY));
    let mut machine = Machine::new(0);
    machine.at = start;
    machine.reset(below);
    let mut driver = Driver::new(before.language, input, machine, false);
    let (mut first, mut brackets) = (None, Vec::new());
    while driver.machine.at < limit {
        let Some(token) = driver.peek().ok().filter(|token| token.start < limit) else { break };
        driver.feed(token, false).ok()?;
        let depth = driver.machine.stack.len();
        let cell = tables.cell(driver.machine.row, token.token);
        driver.feed(token, true).ok()?;
        let span = token.start..token.end;
        if driver.machine.stack.is_empty() {
            // That was only the handle's left operand.
            (first, brackets) = (None, Vec::new());
        } else if depth == 0 || (depth == 1 && cell.is(Move::Shift)) {
            if depth == 0 {
                (first, brackets) = ((token.start == start).then(|| span.clone()), Vec::new());
            }
            match input.bytes[span.clone()] {
                [.., b'(' | b'[' | b'{'] => brackets.push(span),
                [b')' | b']' | b'}', ..] => drop(brackets.pop()),
                _ => {}
            }
        }
    }
    // A replay that was cut short may still be inside the left operand.
    let reached = driver.machine.stack.get(1).unwrap_or(&driver.machine.top).state;
    let forms =
        |state| tables.positions(state).iter().map(|at| tables.position_forms.get(at.into()));
    let is_same_form = forms(reached).any(|form| forms(state).any(|own| own == form));
    brackets.pop().or(first).filter(|_| is_same_form)
}
