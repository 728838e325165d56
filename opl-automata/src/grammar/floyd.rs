//! Turns a grammar that fits a Floyd matrix into an automaton over its tokens.
//!
//! The matrix holds the moves that the parser's rows make. The automaton is the parser itself,
//! which also remembers the next tokens that its last pops were meant for.

use std::collections::BTreeSet;
use std::sync::Arc;

use opl_grammar::ids::TokenId;
use opl_grammar::model::TokenKind;

use super::Grammar;
use super::parser::{Move, Parser, Place};
use super::views::View;
use crate::compare::Text;
use crate::compare::lexicon::Lexicon;
use crate::explore::{OverMatrix, build};
use crate::ids::{Id, Letter};
use crate::letter_sets::{LetterSets, SetId};
use crate::machine::{Machine, Product, States};
use crate::{Automaton, Budget, Error, Formula, Matrix, Relation, Word};

/// A letter has the index of its token, and `#` that of the end of the input.
fn letter(token: TokenId) -> Letter {
    Letter::new(token.index())
}

fn token(letter: Letter) -> TokenId {
    TokenId::new(letter.index())
}

struct ParserMachine<'a> {
    parser: &'a Parser,
    sets: LetterSets,
}

impl ParserMachine<'_> {
    fn enter(&mut self, place: Place) -> (Place, SetId) {
        (place, self.sets.of(self.parser.tokens(place).map(letter)))
    }
}

impl Machine for ParserMachine<'_> {
    /// A place, and the tokens that may come next.
    type State = (Place, SetId);

    fn initial(&mut self) -> States<Self> {
        Ok(vec![self.enter(self.parser.start())])
    }

    fn read(
        &mut self,
        &(place, allowed): &Self::State,
        kind: Relation,
        next: Letter,
    ) -> States<Self> {
        Ok(match self.parser.moves(place, token(next))[..] {
            [Move::Take { relation, to, .. }]
                if relation == kind && self.sets.contains(allowed, next) =>
            {
                vec![self.enter(to)]
            }
            _ => Vec::new(),
        })
    }

    fn pop(&mut self, &(place, allowed): &Self::State, &(saved, _): &Self::State) -> States<Self> {
        let parser = self.parser;
        let Some(to) = parser.pop(place, saved) else { return Ok(Vec::new()) };
        let goes_on = |&next: &Letter| {
            parser.moves(place, token(next)) == [Move::Pop]
                && !parser.moves(to, token(next)).is_empty()
        };
        let allowed: Vec<_> = self.sets.letters(allowed).filter(goes_on).collect();
        Ok(Vec::from_iter((!allowed.is_empty()).then(|| (to, self.sets.of(allowed)))))
    }

    fn is_final(&self, &(place, allowed): &Self::State) -> bool {
        self.sets.contains(allowed, Letter::END)
            && self.parser.moves(place, TokenId::END) == [Move::Accept]
    }
}

/// A letter is a literal's text or a named token's name. Where a literal has a token's name, that
/// token's letter is `<Name>`.
///
/// Each of these fails with [`Error::Conflict`] if the grammar fits no Floyd matrix, and with
/// [`Error::Unsupported`] if two rules stand side by side.
impl Grammar {
    /// Its Floyd matrix, without the relations that its attributes remove.
    pub fn matrix(&self) -> Result<Matrix, Error> {
        Ok(self.floyd()?.1)
    }

    /// A deterministic automaton that accepts the tokens of its texts.
    pub fn to_automaton(&self, budget: Budget) -> Result<Automaton, Error> {
        let (machine, matrix) = self.floyd()?;
        build(machine, &Arc::new(matrix), budget)?.reduced(budget)
    }

    /// A shortest text of the grammar whose tokens do not satisfy `formula`, with those tokens.
    pub fn counterexample(
        &self,
        formula: &Formula,
        budget: Budget,
    ) -> Result<Option<(Text, Word)>, Error> {
        let (machine, matrix) = self.floyd()?;
        let lexicon = Lexicon::new([self, self], budget)?;
        let pieces = matrix.table(|it| lexicon.cheapest_piece(token(it)));
        let machine = Product::first_only(machine, formula.compile(&matrix, budget)?);
        let mut system = OverMatrix::new(machine, &matrix, budget);
        system.costs = pieces.map(|piece| piece.map_or(u64::MAX, |it| lexicon.pieces[it].cost));
        Ok(system.cheapest_word()?.map(|letters| {
            let word: Vec<_> = letters.iter().filter_map(|&letter| pieces[letter]).collect();
            (Text(self.encode(&lexicon.text(0, &word, false))), matrix.spell(&letters))
        }))
    }

    /// The first view that fits a Floyd matrix, or else what is in the way in the first view.
    fn floyd(&self) -> Result<(ParserMachine<'_>, Matrix), Error> {
        let mut obstacle = None;
        let views = View::ALL.into_iter().filter(|&view| view != View::Written);
        for parser in views.filter_map(|view| self.parser(view)) {
            match self.matrix_of(parser) {
                Ok(matrix) => {
                    return Ok((ParserMachine { parser, sets: LetterSets::default() }, matrix));
                }
                Err(error) => obstacle = obstacle.or(Some(error)),
            }
        }
        Err(obstacle.unwrap_or_else(|| Error::unsupported("the grammar is too large")))
    }

    fn matrix_of(&self, parser: &Parser) -> Result<Matrix, Error> {
        let mut matrix = Matrix::new();
        for token in self.model().tokens.iter() {
            let mut name = match &token.kind {
                TokenKind::End => continue,
                TokenKind::Literal(text) => text.clone(),
                TokenKind::Named { rule, .. } => self.model().rule_name(*rule),
            };
            while matrix.find(&name).is_some() {
                name = format!("<{name}>");
            }
            matrix.add_letter(&name)?;
        }
        let (mut seen, mut pending) = (BTreeSet::new(), vec![(Letter::END, parser.start())]);
        let (mut firsts, mut lasts) = (BTreeSet::new(), BTreeSet::new());
        while let Some((top, entered)) = pending.pop() {
            for place in parser.with_any_operand(entered) {
                if parser.moves(place, TokenId::END) == [Move::Pop] {
                    lasts.insert(matrix.name(top).to_owned());
                }
                for next in parser.tokens(place).filter(|&next| next != TokenId::END) {
                    for step in parser.moves(place, next) {
                        if let Move::Take { is_gap, to, .. } = step {
                            if is_gap {
                                return Err(self.adjacent_rules(parser, to, next));
                            }
                            pending.extend(Some((letter(next), to)).filter(|&it| seen.insert(it)));
                        }
                        if top == Letter::END {
                            firsts.insert(matrix.name(letter(next)).to_owned());
                        } else {
                            matrix.set(top, step.kind().0, letter(next))?;
                        }
                    }
                }
            }
        }
        matrix.restrict_start(&Vec::from_iter(firsts))?;
        matrix.restrict_end(&Vec::from_iter(lasts))?;
        Ok(matrix)
    }

    fn adjacent_rules(&self, parser: &Parser, gap: Place, next: TokenId) -> Error {
        Error::unsupported(format!(
            "the grammar has no Floyd matrix: in `{}`, a rule that begins with {} stands directly \
             after another rule",
            self.model().rule_name(parser.rule(gap)),
            self.model().token_name(next),
        ))
    }
}
