//! A short run of tokens, and the choice of the shortest.

use crate::ids::TokenId;
use crate::limits::MAX_EXAMPLE_TOKENS;
use crate::model::{Grammar, TokenKind};

/// A token weighs this much, and a literal one more: `Number + Number` reads better than `nil + nil`.
const TOKEN_WEIGHT: usize = 2 * MAX_EXAMPLE_TOKENS;

/// A run of tokens. Texts order by length first.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Text {
    pub weight: usize,
    pub tokens: Vec<TokenId>,
}

impl Text {
    pub fn of(grammar: &Grammar, token: TokenId) -> Self {
        let is_literal = matches!(grammar.tokens[token].kind, TokenKind::Literal(_));
        Self { weight: TOKEN_WEIGHT + usize::from(is_literal), tokens: vec![token] }
    }

    /// `parts` in a row, unless that is too long to show.
    pub fn join(parts: &[&Self]) -> Option<Self> {
        Self::join_if_better(parts, None)
    }

    /// `parts` in a row, if that is shorter than `known` and not too long to show.
    pub fn join_if_better(parts: &[&Self], known: Option<&Self>) -> Option<Self> {
        let mut weight = 0;
        for part in parts {
            weight += part.weight;
        }
        let bound = known.map_or(TOKEN_WEIGHT * MAX_EXAMPLE_TOKENS, |known| known.weight);
        let tokens = || parts.iter().flat_map(|part| &part.tokens).copied().collect();
        (weight < bound).then(|| Self { weight, tokens: tokens() })
    }
}

/// Puts `better` in `slot` if there is one, and says so.
pub(super) fn store(slot: &mut Option<Text>, better: Option<Text>) -> bool {
    better.map(|text| *slot = Some(text)).is_some()
}
