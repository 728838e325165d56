//! Compiles each token and skip on its own, in order of priority, and reports the bad ones.

use regex_syntax::hir::ClassUnicode;

use super::Lexeme;
use super::alphabet::{Alphabet, note_set, note_sets, singleton};
use super::matcher::Matcher;
use super::pattern::Regex;
use super::thompson::Thompson;
use crate::budget::Budget;
use crate::ids::TokenId;
use crate::limits::MAX_LEXER_WORK;
use crate::model::{Grammar, Pattern, TokenKind};
use crate::problem::Problem;

/// One token or skip, compiled.
pub(super) struct Source {
    pub lexeme: Lexeme,
    pub matcher: Matcher,
    pub is_anchored: bool,
}

pub(super) fn compile(grammar: &Grammar, problems: &mut Vec<Problem>) -> (Alphabet, Vec<Source>) {
    let reads_bytes = grammar.header.reads_bytes;
    let lexemes =
        grammar.tokens.ids().map(Lexeme::Token).chain((0..grammar.skips.len()).map(Lexeme::Skip));
    let mut patterns: Vec<(Lexeme, &Pattern)> =
        lexemes.filter_map(|lexeme| Some((lexeme, lexeme.pattern(grammar)?))).collect();
    opl_tables::sort_by_key(&mut patterns, |(_, pattern)| pattern.rank);
    let mut regexes = Vec::new();
    for (lexeme, pattern) in patterns {
        match Regex::parse(&pattern.regex.value(), reads_bytes) {
            Ok(regex) => regexes.push((lexeme, regex)),
            Err(cause) => problems.push(Problem::BadRegex { lexeme, cause }),
        }
    }
    let literals: Vec<_> =
        literals(grammar).map(|(token, text)| (token, spellings(grammar, text))).collect();

    let alphabet = if reads_bytes {
        Alphabet::of_bytes()
    } else {
        let mut sets = Vec::new();
        regexes.iter().for_each(|(_, regex)| note_sets(&regex.hir, &mut sets));
        literals.iter().flat_map(|(_, spelling)| spelling).for_each(|set| note_set(set, &mut sets));
        Alphabet::of_text(&sets)
    };

    let mut sources = Vec::new();
    for (token, spelling) in literals {
        let letters = |set: &ClassUnicode| {
            let mut letters: Vec<_> = set
                .iter()
                .flat_map(|range| range.start()..=range.end())
                .map(|it| alphabet.letter_of(it))
                .collect();
            opl_tables::sort_and_dedup(&mut letters);
            letters
        };
        let matcher = Matcher::chain(&spelling.iter().map(letters).collect::<Vec<_>>());
        sources.push(Source { lexeme: Lexeme::Token(token), matcher, is_anchored: false });
    }
    let budget = Budget::new(MAX_LEXER_WORK);
    for (lexeme, regex) in regexes {
        match Thompson::compile(&regex.hir, &alphabet, &budget) {
            Some(matcher) if matcher.is_accepting[0] => {
                problems.push(Problem::EmptyToken { lexeme })
            }
            Some(matcher) => {
                sources.push(Source { lexeme, matcher, is_anchored: regex.is_anchored })
            }
            None => {
                problems.push(Problem::LexerTooLarge { lexeme });
                // It takes long to find a pattern too large, so only a few are looked for.
                if budget.spend(MAX_LEXER_WORK / 3).is_none() {
                    return (alphabet, Vec::new());
                }
            }
        }
    }
    (alphabet, sources)
}

fn literals(grammar: &Grammar) -> impl Iterator<Item = (TokenId, &str)> {
    grammar.tokens.entries().filter_map(|(id, token)| match &token.kind {
        TokenKind::Literal(text) => Some((id, text.as_str())),
        _ => None,
    })
}

/// The characters of a literal. In a grammar of bytes, each byte is the character of that number.
fn units(grammar: &Grammar, text: &str) -> Vec<char> {
    if grammar.header.reads_bytes {
        text.bytes().map(char::from).collect()
    } else {
        text.chars().collect()
    }
}

/// What may stand for each character of a literal.
fn spellings(grammar: &Grammar, text: &str) -> Vec<ClassUnicode> {
    let spell = |unit: char| {
        let mut set = singleton(unit);
        if grammar.header.ignores_case && unit.is_ascii() {
            // Unicode's folding would let the Kelvin sign spell a keyword.
            set = singleton(unit.to_ascii_lowercase());
            set.union(&singleton(unit.to_ascii_uppercase()));
        } else if grammar.header.ignores_case && !grammar.header.reads_bytes {
            set.case_fold_simple();
        }
        set
    };
    units(grammar, text).into_iter().map(spell).collect()
}

/// Makes soft keywords of the literals that a plain `#[soft]` token matches, and checks the listed ones.
pub(super) fn find_soft_keywords(
    grammar: &mut Grammar,
    alphabet: &Alphabet,
    sources: &[Source],
    problems: &mut Vec<Problem>,
) {
    for source in sources {
        let Lexeme::Token(name) = source.lexeme else { continue };
        let TokenKind::Named { softens_all, .. } = grammar.tokens[name].kind else { continue };
        let mut found = Vec::new();
        for (keyword, text) in literals(grammar) {
            let accepts = |text: &str| {
                let units = units(grammar, text).into_iter();
                source.matcher.accepts(units.map(|unit| alphabet.letter_of(unit)))
            };
            // With `ignore_case`, it must not matter how the grammar spells the keyword.
            let is_match = || {
                accepts(text)
                    || (grammar.header.ignores_case
                        && (accepts(&text.to_lowercase()) || accepts(&text.to_uppercase())))
            };
            match grammar.tokens[keyword].soft_name {
                None if softens_all && is_match() => found.push(keyword),
                Some(listed) if listed == name && !is_match() => {
                    problems.push(Problem::SoftKeywordIsNoName { keyword, name })
                }
                _ => {}
            }
        }
        found.into_iter().for_each(|keyword| grammar.tokens[keyword].soft_name = Some(name));
    }
}
