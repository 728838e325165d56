//! Stands in for a grammar's scanner functions, which are Rust code and cannot run uncompiled.

use std::sync::OnceLock;

use opl_grammar::lexer::{Lexeme, Lexer};
use opl_grammar::model::Grammar;
use opl_runtime::__private::Scanner;

use crate::outcome::Failure;

/// The address of the first text that a scanner function was asked about.
static NEEDED_AT: OnceLock<usize> = OnceLock::new();

/// For each scanner function, one that notes the call and stops the parse.
pub(super) fn stand_ins(lexer: &Lexer) -> Vec<Scanner> {
    let stand_in: Scanner = |text| {
        NEEDED_AT.get_or_init(|| text.as_ptr().addr());
        None
    };
    vec![stand_in; lexer.scanned.len()]
}

/// Fails if a stand-in was called, since the parse's verdict then means nothing.
pub(super) fn check_none_was_needed(
    grammar: &Grammar,
    lexer: &Lexer,
    name: &str,
    input: &[u8],
) -> Result<(), Failure> {
    let Some(address) = NEEDED_AT.get() else { return Ok(()) };
    let offset = address - input.as_ptr().addr();
    let path = opened(lexer, &input[offset..]).and_then(|lexeme| lexeme.scanner(grammar));
    let function = match path.and_then(|path| path.segments.last()) {
        Some(last) => format!("the scanner function `{}`", last.ident),
        None => "a scanner function".to_owned(),
    };
    let line = input[..offset].split(|&byte| byte == b'\n').count();
    Err(Failure::new(format!(
        "line {line} of {name} needs {function}, which is Rust code; `opl parse` does not compile \
         it, so it cannot tell whether this input is valid. Use the compiled parser for it."
    )))
}

/// The lexeme with a scanner function whose opener `text` starts with.
fn opened(lexer: &Lexer, text: &[u8]) -> Option<Lexeme> {
    lexer.starts.iter().flatten().find_map(|&start| {
        let states = text.iter().scan(start, |state, &byte| {
            *state = lexer.step(*state, byte).filter(|&next| next != Lexer::dead())?;
            Some(*state)
        });
        states.filter_map(|state| lexer.states[state].accepts).find(|it| lexer.scanned.contains(it))
    })
}
