//! Tells each move of a parse on one thread, for the `opl` program.

use opl_tables::Cell;

use super::join::Join;
use super::machine::Machine;
use crate::language::{Language, Matrix};
use crate::lexer::{Lexeme, Window};
use crate::parser::MAX_INPUT_LEN;

/// One move that the parser has made.
pub struct Step {
    /// The move.
    pub cell: Cell,
    /// The next token. A soft keyword that is read as a name is that name.
    pub token: u16,
    /// Where that token starts.
    pub start: usize,
    /// Where it ends.
    pub end: usize,
    /// The number of the top state after the move.
    pub state: usize,
}

/// Calls `visit` on each move, until `bytes` are accepted or cannot go on.
pub fn trace(language: &'static Language, entry: usize, bytes: &[u8], visit: &mut dyn FnMut(Step)) {
    let tables = language.tables;
    if bytes.len() as u64 > MAX_INPUT_LEN {
        return;
    }
    let mut window = Window::whole(bytes);
    if let (false, Err(error)) = (tables.sizes.reads_bytes, core::str::from_utf8(bytes)) {
        window = window.up_to(error.valid_up_to());
    }
    let mut driver = Join::new(language, entry, window, usize::MAX).driver;
    let mut watch = |machine: &Machine, cell, Lexeme { token, start, end, .. }| {
        visit(Step { cell, token, start, end, state: tables.state(machine.top.state) });
    };
    while driver.peek().and_then(|token| driver.feed_watched(token, true, &mut watch)).is_ok() {}
}
