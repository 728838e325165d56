//! Reads a tree's input once more, to list the lexemes that the parse did not keep.

use alloc::vec::Vec;
use core::ops::Range;

use opl_tables::NONE;

use super::join::Join;
use crate::language::Matrix;
use crate::lexer::{Lexeme, Window, is_skipped};
use crate::tree::Store;

/// Tokens that recovery put in the place of a part of the input.
#[derive(Clone)]
pub(crate) struct Patch {
    pub left_out: Range<usize>,
    pub inserted: Vec<u16>,
}

/// Calls `visit` on every token and every match of a skip, in order; together they are the input.
/// Whatever a recovered tree leaves out is one token.
pub(crate) fn for_each_lexeme(store: &Store, mut visit: impl FnMut(Lexeme)) {
    let (tables, input) = (store.language.tables, Window::whole(store.source.bytes()));
    let mut driver = Join::new(store.language, store.entry, input, usize::MAX).driver;
    let (mut start, mut patches) = (driver.machine.at, store.patches.iter().peekable());
    // Only the parser knows the mode, and with one mode it has nothing to tell.
    let needs_parser = tables.sizes.modes > 1;
    while start < input.bytes.len() {
        let mode = tables.mode(driver.machine.row);
        let up_to = |end| Lexeme { token: NONE, start, end, mode };
        let lexeme = if let Some(patch) = patches.next_if(|patch| patch.left_out.start <= start) {
            for &token in patch.inserted.iter().filter(|_| needs_parser) {
                let _ = driver.feed(Lexeme { token, ..up_to(start) }, true);
            }
            up_to(patch.left_out.end.max(start))
        } else {
            driver.lexer.lexeme(mode, start).unwrap_or_else(|_| up_to(input.bytes.len()))
        };
        if needs_parser && lexeme.token != NONE && !is_skipped(&lexeme) {
            // The parse has taken this token once already.
            let _ = driver.feed(lexeme, true);
        }
        if lexeme.end > start {
            visit(lexeme);
        }
        start = lexeme.end;
    }
}
