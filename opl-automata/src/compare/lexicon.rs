//! Matches the tokens of two grammars by what they match.
//!
//! Both lexers run side by side on every text. Each pair of tokens that some text is becomes a
//! *piece*, with a shortest such text. Names and order play no part, and one token may be split
//! into several in the other grammar.

use std::collections::{BTreeMap, BTreeSet};

use opl_grammar::ids::{LexerStateId, TokenId};
use opl_grammar::lexer::{Lexeme, Lexer};

use crate::budget::Meter;
use crate::grammar::scan::{Sample, Unit};
use crate::ids::{Id, IdVec, Letter, Numbering, StateId};
use crate::{Budget, Error, Grammar};

/// The state in which each lexer begins a token.
pub(crate) type Starts = [LexerStateId; 2];

/// Texts that each grammar reads as one token, or as none.
pub(crate) struct Piece {
    pub tokens: [Option<TokenId>; 2],
    pub text: Vec<Unit>,
    pub starts: Starts,
    /// Its length counts first, and then that it is a token.
    pub cost: u64,
}

/// What two lexers do from one pair of starts.
#[derive(Default)]
pub(crate) struct Context {
    pub pieces: Vec<Letter>,
    /// Whether every text is a token in both, a skip in both, or neither in both.
    pub agrees: bool,
    /// A shortest skip of each.
    blanks: [Vec<Unit>; 2],
}

pub(crate) struct Lexicon<'a> {
    pub grammars: [&'a Grammar; 2],
    /// One unit for each set that neither lexer tells apart, the most readable first.
    pub units: Vec<Unit>,
    /// The first is the end of the input.
    pub pieces: IdVec<Letter, Piece>,
    pub contexts: BTreeMap<Starts, Context>,
}

/// What a lexeme means for where a text is cut: whether it is a token, and its scanner function.
pub(crate) type Role = (bool, Option<String>);

pub(crate) fn role(grammar: &Grammar, state: LexerStateId) -> Option<Role> {
    grammar.matched(state).map(|it| (matches!(it, Lexeme::Token(_)), grammar.scanner(it)))
}

const CHARACTER_COST: u64 = 1 << 10;
/// Only its opener is known, so a witness does without such a token if it can.
const SCANNER_COST: u64 = 1 << 30;

impl<'a> Lexicon<'a> {
    pub fn new(grammars: [&'a Grammar; 2], budget: Budget) -> Result<Self, Error> {
        let (tokens, starts) = ([Some(TokenId::END); 2], [Lexer::dead(); 2]);
        let pieces = IdVec::from_iter([Piece { tokens, text: Vec::new(), starts, cost: 0 }]);
        let mut lexicon =
            Self { grammars, units: units(grammars), pieces, contexts: BTreeMap::new() };
        let [first, second] = grammars.map(|grammar| &grammar.lexer().starts);
        let plain = first.iter().flat_map(|a| second.iter().map(|b| [a[0], b[0]]));
        let mut meter = budget.meter();
        for starts in plain.chain([[first.as_ref()[0][1], second.as_ref()[0][1]]]) {
            if !lexicon.contexts.contains_key(&starts) {
                let context = lexicon.context(starts, &mut meter)?;
                lexicon.contexts.insert(starts, context);
            }
        }
        Ok(lexicon)
    }

    fn context(&mut self, starts: Starts, meter: &mut Meter) -> Result<Context, Error> {
        let mut context = Context { pieces: vec![Letter::END], agrees: true, ..Context::default() };
        let mut pairs = Numbering::<StateId, Starts>::default();
        let mut texts = vec![Vec::new()];
        let mut met = BTreeSet::from([[None, None]]);
        pairs.number(starts);
        for index in (0..).map(StateId::new) {
            let Some(text) = texts.get_mut(index.index()).map(std::mem::take) else { break };
            meter.spend((self.units.len() + text.len()) / 8)?;
            let states = pairs[index];
            for &unit in &self.units {
                let next = [0, 1].map(|side| self.grammars[side].step(states[side], unit));
                if pairs.number(next).index() == texts.len() {
                    texts.push([&text[..], &[unit]].concat());
                }
            }
            let roles = [0, 1].map(|side| role(self.grammars[side], states[side]));
            context.agrees &= roles[0] == roles[1];
            for (role, blank) in roles.iter().zip(&mut context.blanks) {
                if blank.is_empty() && *role == Some((false, None)) {
                    blank.clone_from(&text);
                }
            }
            let tokens = [0, 1].map(|side| match self.grammars[side].matched(states[side]) {
                Some(Lexeme::Token(token)) => Some(token),
                _ => None,
            });
            if met.insert(tokens) {
                let is_scanned = roles.iter().flatten().any(|role| role.1.is_some());
                let cost =
                    if is_scanned { SCANNER_COST } else { CHARACTER_COST * text.len() as u64 };
                let known =
                    self.pieces.entries().find(|it| it.1.tokens == tokens && it.1.text == text);
                let known = known.map(|(letter, _)| letter);
                let piece = Piece { tokens, text, starts, cost: cost + 1 };
                context.pieces.push(known.unwrap_or_else(|| self.pieces.push(piece)));
            }
        }
        Ok(context)
    }

    /// The shortest piece that is `token` in the first grammar.
    pub fn cheapest_piece(&self, token: TokenId) -> Option<Letter> {
        let pieces = self.pieces.entries().filter(|(_, piece)| piece.tokens[0] == Some(token));
        pieces.min_by_key(|(_, piece)| piece.cost).map(|(letter, _)| letter)
    }

    /// A text that the grammar on `side` reads as these pieces.
    pub fn text(&self, side: usize, word: &[Letter], is_spaced: bool) -> Vec<Unit> {
        let samples = word.iter().map(|&letter| {
            let Piece { text, starts, .. } = &self.pieces[letter];
            Sample { start: starts[side], text, blank: &self.contexts[starts].blanks[side] }
        });
        self.grammars[side].join(&samples.collect::<Vec<_>>(), is_spaced)
    }
}

fn units(grammars: [&Grammar; 2]) -> Vec<Unit> {
    let readable =
        ('a'..='z').chain('0'..='9').chain('A'..='Z').chain(' '..='~').chain(['\n', '\t']);
    let bytes = 0..grammars[0].lexer().byte_letters.len() as Unit;
    let wide = grammars.iter().flat_map(|it| &it.lexer().char_letters).map(|it| Unit::from(it.0));
    let mut seen = BTreeSet::new();
    let all = readable.map(Unit::from).chain(bytes).chain(wide);
    all.filter(|&unit| seen.insert(grammars.map(|grammar| grammar.letter_of(unit)))).collect()
}
