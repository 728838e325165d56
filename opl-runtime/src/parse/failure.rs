//! Works out the error for a parse that halted.

use alloc::vec::Vec;
use core::ops::Range;

use opl_tables::{END_TOKEN, Tables};

use super::driver::{Driver, Halt};
use crate::error::{Cause, Error, Found};
use crate::lexer::{Lexeme, NoLexeme};
use crate::position::char_at;

/// The error for `halt`. `before` is a parser that has taken every token before the bad one, and has
/// not looked at that: the pops that it called for would hide what else could have come.
pub(crate) fn explain(halt: Halt, before: &Driver, max_depth: usize) -> Error {
    let (tables, input, at) = (before.tables(), before.lexer.window.bytes, before.machine.at);
    let syntax = |(span, found)| {
        let expected = expected(tables, |token| before.fits(token));
        Error::new(input, span, Cause::Syntax { expected, found })
    };
    match halt {
        Halt::Blocked(lexeme, _) => syntax(found_token(tables, input, lexeme))
            .with_opener(super::opener::find(before, lexeme.token == END_TOKEN)),
        Halt::NoLexeme(NoLexeme::Mismatch { stuck }) => syntax(found_junk(input, at, stuck)),
        Halt::TooDeep(Lexeme { start, end, .. }) => {
            Error::new(input, start..end, Cause::TooDeep { max_depth })
        }
        Halt::NoLexeme(NoLexeme::Incomplete)
        | Halt::TooManyNodes
        | Halt::Limit
        | Halt::Accepted => Error::new(&[], 0..0, Cause::TooManyNodes),
    }
}

/// The span and the description of a token that cannot come where it is.
pub(super) fn found_token(tables: &Tables, input: &[u8], lexeme: Lexeme) -> (Range<usize>, Found) {
    let Lexeme { token, start, end, .. } = lexeme;
    let name = (usize::from(token) >= tables.sizes.first_named_token)
        .then(|| tables.token_names.get(token.into()));
    (
        start..end,
        if token == END_TOKEN { Found::End } else { Found::token(name, &input[start..end]) },
    )
}

/// The same for text at `at` that is no token, which was clear at `stuck`.
pub(super) fn found_junk(input: &[u8], at: usize, stuck: usize) -> (Range<usize>, Found) {
    (char_at(input, at), Found::no_token(&input[at..], stuck - at))
}

/// The names of the tokens that can come next, with the end of the input last.
pub(super) fn expected(tables: &Tables, mut fits: impl FnMut(u16) -> bool) -> Vec<&'static str> {
    let tokens = (1..tables.sizes.tokens as u16).chain([END_TOKEN]);
    let mut names = Vec::new();
    for name in
        tokens.filter(|&token| fits(token)).map(|token| tables.token_names.get(token.into()))
    {
        if !names.contains(&name) {
            names.push(name);
        }
    }
    names
}
