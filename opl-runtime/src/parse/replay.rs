//! Reads a tree's input once more, to list the lexemes that the parse did not keep.

use opl_tables::NONE;

use super::join::Join;
use crate::language::Matrix;
use crate::lexer::{Lexeme, Window, is_skipped};
use crate::position::char_at;
use crate::tree::Store;

/// Calls `visit` on every token and every match of a skip, in order; together they are the input.
///
/// The input of a recovered tree has errors. A character that begins no token is then a token of
/// its own, and the parser passes over any token that it cannot take.
pub(crate) fn for_each_lexeme(store: &Store, mut visit: impl FnMut(Lexeme)) {
    let (tables, input) = (store.language.tables, Window::whole(store.source.bytes()));
    let mut driver = Join::new(store.language, store.entry, input, usize::MAX).driver;
    let mut start = driver.machine.at;
    while start < input.bytes.len() {
        let mode = tables.mode(driver.machine.row);
        let lexeme = driver.lexer.lexeme(mode, start).unwrap_or_else(|_| Lexeme {
            token: NONE,
            start,
            end: char_at(input.bytes, start).end,
            mode,
        });
        // Only the parser knows the mode, and with one mode it has nothing to tell.
        if tables.sizes.modes > 1 && lexeme.token != NONE && !is_skipped(&lexeme) {
            let _ = driver.feed(lexeme, true);
        }
        visit(lexeme);
        start = lexeme.end;
    }
}
