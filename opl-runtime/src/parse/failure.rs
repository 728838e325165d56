//! Works out the error for a parse that halted.

use alloc::vec::Vec;

use opl_tables::END_TOKEN;

use super::driver::{Driver, Halt};
use crate::error::{Cause, Error, Found};
use crate::lexer::{Lexeme, NoLexeme};
use crate::position::char_at;

/// The error for `halt`. `before` is a parser that has taken every token before the bad one, and has
/// not looked at that: the pops that it called for would hide what else could have come.
pub(crate) fn explain(halt: Halt, before: &Driver, max_depth: usize) -> Error {
    let (tables, input, at) = (before.tables(), before.lexer.window.bytes, before.machine.at);
    let syntax =
        |span, found| Error::new(input, span, Cause::Syntax { expected: expected(before), found });
    match halt {
        Halt::Blocked(Lexeme { token: END_TOKEN, .. }, _) => syntax(at..at, Found::End),
        Halt::Blocked(Lexeme { token, start, end, .. }, _) => {
            let name = (usize::from(token) >= tables.sizes.first_named_token)
                .then(|| tables.token_names.get(token.into()));
            syntax(start..end, Found::token(name, &input[start..end]))
        }
        Halt::NoLexeme(NoLexeme::Mismatch { stuck }) => {
            let seen = &input[at..char_at(input, stuck).end];
            syntax(char_at(input, at), Found::no_token(seen, stuck > at, stuck == input.len()))
        }
        Halt::TooDeep(Lexeme { start, end, .. }) => {
            Error::new(input, start..end, Cause::TooDeep { max_depth })
        }
        Halt::NoLexeme(NoLexeme::Incomplete)
        | Halt::TooManyNodes
        | Halt::Limit
        | Halt::Accepted => Error::new(&[], 0..0, Cause::TooManyNodes),
    }
}

/// The names of the tokens that can come next, with the end of the input last.
fn expected(driver: &Driver) -> Vec<&'static str> {
    let tables = driver.tables();
    let tokens = (1..tables.sizes.tokens as u16).chain([END_TOKEN]);
    let mut names = Vec::new();
    for name in
        tokens.filter(|&token| driver.fits(token)).map(|token| tables.token_names.get(token.into()))
    {
        if !names.contains(&name) {
            names.push(name);
        }
    }
    names
}
