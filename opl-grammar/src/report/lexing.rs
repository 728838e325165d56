//! The reports on tokens, soft keywords and lexer modes.

use proc_macro2::Span;

use super::Report;
use super::words::Words;
use crate::ids::{ModeId, PositionId};
use crate::lexer::Lexeme;
use crate::limits::MAX_LEXER_STATES;
use crate::problem::Problem;

pub(super) fn report(words: Words, problem: &Problem) -> Option<Report> {
    let grammar = words.grammar;
    let in_mode = |(position, mode): (PositionId, ModeId)| {
        (words.span(position), format!("the mode is `{}` here", grammar.modes[mode]))
    };
    Some(match problem {
        Problem::UnknownMode { name, nearest } => {
            Report::new(name.span(), format!("no rule enters a mode `{name}` with `@{name}`"))
                .suggest(nearest.map(|mode| grammar.modes[mode].clone()))
        }
        Problem::UnknownSoftKeyword { keyword } => {
            Report::new(keyword.span(), format!("no rule has the literal {:?}", keyword.value()))
                .help("use it in a rule, or take it off this list")
        }
        &Problem::SoftKeywordIsNoName { keyword, name } => {
            let (span, name) = lexeme(words, Lexeme::Token(name));
            let keyword = words.token(keyword);
            Report::new(span, format!("{name} does not match its soft keyword {keyword}")).help(
                "a soft keyword is read as this token where it does not fit, so it must be one",
            )
        }
        Problem::BadRegex { lexeme: bad, cause } => {
            let (span, name) = (bad.pattern(grammar)?.regex.span(), lexeme(words, *bad).1);
            Report::new(span, format!("bad regular expression for {name}: {cause}"))
        }
        &Problem::EmptyToken { lexeme: empty } => {
            let (span, name) = lexeme(words, empty);
            let then = if let Lexeme::Token(_) = empty {
                ", and put `?` after it in the rules"
            } else {
                ""
            };
            Report::new(span, format!("{name} can be empty: it can match nothing"))
                .help(format!("make it match at least one character, say with `+` for `*`{then}"))
        }
        &Problem::NeverWins { lexeme, winner } => never_wins(words, lexeme, winner),
        &Problem::LexerTooLarge { lexeme: large } => {
            let (span, name) = lexeme(words, large);
            let excess = format!("more than {MAX_LEXER_STATES} states, or too long to build");
            Report::new(span, format!("{name} makes the lexer too large: it takes {excess}")).help(
                "a large count, or a count after a repetition that matches the same characters, \
                 multiplies states; match more loosely and check the text afterwards, or use a \
                 scanner function",
            )
        }
        Problem::UnclearMode { position, is_token, modes } => {
            let [a, b] = modes.map(|mode| &grammar.modes[mode]);
            let (message, help) = if *is_token {
                (
                    format!("what follows this token would be read in either mode `{a}` or `{b}`"),
                    "give all that can come next one mode; an `@mode` ends with its sequence",
                )
            } else {
                (
                    format!(
                        "the mode changes from `{a}` to `{b}` here, where no token has just ended"
                    ),
                    "put `@mode` directly after a token, and end its sequence with a token",
                )
            };
            Report::new(words.span(*position), message).help(help)
        }
        Problem::RuleInTwoModes { rule, mentions } => {
            Report::at(format!("{} is read in two modes", words.rule(*rule)), mentions.map(in_mode))
                .help("mention it in one mode only, or declare a rule for each mode")
        }
        Problem::ModeClash { places } => {
            Report::at("the same input leads to two modes", places.map(in_mode))
                .help("the lexer needs one mode for the next token: set the same in both places")
        }
        _ => return None,
    })
}

fn lexeme(words: Words, lexeme: Lexeme) -> (Span, String) {
    match lexeme {
        Lexeme::Token(token) => (words.grammar.tokens[token].span, words.token(token)),
        Lexeme::Skip(index) => {
            (words.grammar.skips[index].pattern.regex.span(), "this `skip`".to_owned())
        }
    }
}

fn never_wins(words: Words, loser: Lexeme, winner: Option<Lexeme>) -> Report {
    let (span, name) = lexeme(words, loser);
    let Some(winner) = winner else {
        return Report::new(span, format!("{name} can never win: no text matches it"));
    };
    let help = if winner.scanner(words.grammar).is_some() {
        "a scanner function takes over as soon as its opener matches; make the opener longer"
    } else if winner.pattern(words.grammar).is_none() {
        "at equal length a literal wins; use either the literal or the token"
    } else {
        "at equal length the earlier wins; declare the more special one first, or remove one"
    };
    let (other, winner) = lexeme(words, winner);
    Report::new(
        span,
        format!("{name} can never win: all that it matches is read as something else"),
    )
    .also(other, format!("{winner} wins over it"))
    .help(help)
}
