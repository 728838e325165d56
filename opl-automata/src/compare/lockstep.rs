//! Two parsers that read one text, as one pushdown system.
//!
//! While both make the same kind of move they share a stack. Where they do not, each goes on
//! alone, and what it then accepts is a *suspect*. Every text that only one accepts is a suspect.
//! If one Floyd matrix fits both, they part only where one fails, so the converse holds too.

use std::collections::BTreeSet;

use opl_grammar::ids::TokenId;

use super::lexicon::{Lexicon, Starts};
use crate::grammar::parser::{Move, Parser, Place};
use crate::ids::{IdVec, Letter, sorted};
use crate::summaries::{Outlook, Step, Summaries, System};
use crate::{Budget, Error, Relation};

/// The place of each parser that is still reading.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Node {
    places: [Option<Place>; 2],
    /// Whether nothing has been read or skipped, so that `\A` matches.
    is_first: bool,
}

pub(crate) struct Lockstep<'a> {
    lexicon: &'a Lexicon<'a>,
    parsers: [&'a Parser; 2],
    /// Which parsers read at all.
    sides: [bool; 2],
    /// Where both lexers began a token together, each with where they begin after a skip.
    starts: BTreeSet<(Starts, Starts)>,
    nodes: usize,
    budget: Budget,
}

/// A text that one parser accepts after it has parted from the other.
pub(crate) struct Suspect {
    pub side: usize,
    pub word: Vec<Letter>,
    /// How they parted, if both had a move.
    pub clash: Option<Clash>,
}

/// Two different moves on one token.
pub(crate) struct Clash {
    /// The last piece that is still on the stack, and the next.
    pub pieces: [Letter; 2],
    /// How many pieces were read before.
    pub read: usize,
    pub moves: [Move; 2],
}

/// The cheapest suspect, and the starts that the search met.
pub(crate) type Findings = (Option<Suspect>, BTreeSet<(Starts, Starts)>);

impl<'a> Lockstep<'a> {
    pub fn search(
        lexicon: &'a Lexicon<'a>,
        parsers: [&'a Parser; 2],
        sides: [bool; 2],
        budget: Budget,
    ) -> Result<Findings, Error> {
        let system = Self { lexicon, parsers, sides, starts: BTreeSet::new(), nodes: 0, budget };
        let mut search = Summaries::new(system, budget)?;
        let Some(fact) = search.next_accepting()? else { return Ok((None, search.system.starts)) };
        let side = usize::from(search.nodes[search.facts[fact].node].places[0].is_none());
        let mut suspect = Suspect { side, word: Vec::new(), clash: None };
        // For each handle, its last piece or the one below it.
        let mut stack = vec![Letter::END];
        for (from, step) in search.moves_to(fact)? {
            let Some(step) = step else {
                stack.pop();
                continue;
            };
            let (from, to) = (search.nodes[from], search.nodes[step.to]);
            let top = stack[stack.len() - 1];
            if from.places.iter().flatten().count() > to.places.iter().flatten().count() {
                let [first, second] = search.system.moves(from, step.letter);
                suspect.clash = first.last().zip(second.last()).map(|(&first, &second)| Clash {
                    pieces: [top, step.letter],
                    read: suspect.word.len(),
                    moves: [first, second],
                });
            }
            stack.truncate(stack.len() - usize::from(step.relation == Relation::Equal));
            stack.push(if step.reads { step.letter } else { top });
            suspect.word.extend(step.reads.then_some(step.letter));
        }
        Ok((Some(suspect), search.system.starts))
    }

    fn moves(&self, node: Node, letter: Letter) -> [Vec<Move>; 2] {
        [0, 1].map(|side| match (node.places[side], self.lexicon.pieces[letter].tokens[side]) {
            (Some(place), Some(token)) => self.parsers[side].moves(place, token),
            _ => Vec::new(),
        })
    }

    /// The pieces that the lexers can find next.
    fn pieces(&mut self, node: Node) -> Vec<Letter> {
        let starts = |is_first: bool| {
            [0, 1].map(|side| {
                let mode = self.parsers[side].mode(node.places[side]?);
                Some(self.lexicon.grammars[side].lexer().starts[mode][usize::from(is_first)])
            })
        };
        let (own, again) = (starts(node.is_first), starts(false));
        if let ([Some(a), Some(b)], [Some(c), Some(d)]) = (own, again) {
            self.starts.insert(([a, b], [c, d]));
        }
        let fits = |starts: &Starts| own.iter().zip(starts).all(|(a, b)| a.is_none_or(|a| a == *b));
        let contexts = self.lexicon.contexts.iter().filter(|(starts, _)| fits(starts));
        sorted(contexts.flat_map(|(_, context)| context.pieces.iter().copied()))
    }
}

impl System for Lockstep<'_> {
    type Node = Node;

    fn costs(&self) -> IdVec<Letter, u64> {
        self.lexicon.pieces.map(|piece| piece.cost)
    }

    fn initial(&mut self) -> Result<Vec<Node>, Error> {
        let places = [0, 1].map(|side| self.sides[side].then(|| self.parsers[side].start()));
        Ok([true, false].map(|is_first| Node { places, is_first }).into())
    }

    fn outlook(&mut self, &node: &Node) -> Result<Outlook<Node>, Error> {
        self.nodes += 1;
        self.budget.check_states(self.nodes)?;
        let mut outlook = Outlook { steps: Vec::new(), pops_on: Vec::new(), accepts: false };
        let is_alone = node.places.contains(&None);
        for letter in self.pieces(node) {
            let moves = self.moves(node, letter);
            if !is_alone
                && !moves[0].iter().map(|it| it.kind()).eq(moves[1].iter().map(|it| it.kind()))
            {
                for side in (0..2).filter(|&side| !moves[side].is_empty()) {
                    let mut to = node;
                    to.places[1 - side] = None;
                    outlook.steps.push(Step {
                        letter,
                        relation: Relation::Equal,
                        reads: false,
                        to,
                    });
                }
                continue;
            }
            for (index, &own) in moves[usize::from(node.places[0].is_none())].iter().enumerate() {
                match own {
                    Move::Pop => outlook.pops_on.push(letter),
                    Move::Accept => outlook.accepts = is_alone,
                    Move::Take { relation, is_gap, .. } => {
                        let places = moves.each_ref().map(|moves| match moves.get(index)? {
                            Move::Take { to, .. } => Some(*to),
                            _ => None,
                        });
                        let to = Node { places, is_first: false };
                        outlook.steps.push(Step { letter, relation, reads: !is_gap, to });
                    }
                }
            }
        }
        Ok(outlook)
    }

    fn pop(&mut self, node: &Node, saved: &Node) -> Result<Vec<Node>, Error> {
        let places = [0, 1].map(|it| self.parsers[it].pop(node.places[it]?, saved.places[it]?));
        Ok(Vec::from_iter((places != [None; 2]).then_some(Node { places, is_first: false })))
    }
}

impl Clash {
    /// The two tokens in the grammar on `side`.
    pub fn tokens(&self, lexicon: &Lexicon, side: usize) -> [TokenId; 2] {
        self.pieces.map(|piece| lexicon.pieces[piece].tokens[side].unwrap_or(TokenId::END))
    }
}
