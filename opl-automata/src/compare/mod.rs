//! Decides whether two grammars accept the same texts.
//!
//! They are equal if their lexers cut every text alike and, in some view of each, no text parts
//! their parsers. Otherwise the cheapest text that parts them goes to the two real parsers. If
//! only one accepts it, it is a shortest difference. If not, it shows what is in the way.

mod cuts;
pub(crate) mod lexicon;
mod lockstep;

use std::fmt;

use opl_grammar::ids::TokenId;

use crate::grammar::parser::Parser;
use crate::grammar::scan::Unit;
use crate::grammar::views::View;
use crate::ids::sorted;
use crate::{Budget, Error, Grammar, Relation};
use cuts::Miscut;
use lexicon::Lexicon;
use lockstep::{Clash, Lockstep, Suspect};

/// Whether two grammars accept the same texts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Comparison {
    /// They do. This is a proof, for texts of every length.
    #[non_exhaustive]
    Equal {
        /// The scanner functions that were taken to be the same, since both name them alike.
        scanners: Vec<String>,
    },
    /// Only the first accepts this text.
    OnlyFirst(Text),
    /// Only the second accepts this text.
    OnlySecond(Text),
}

/// An input of a parser. It displays as it is, but for bytes that are not UTF-8, as in `\xFF`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Text(pub(crate) Vec<u8>);

impl Text {
    /// Its bytes, which are UTF-8 unless the grammar reads bytes.
    pub fn as_bytes(&self) -> &[u8] {
        &self.0
    }
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for chunk in self.0.utf8_chunks() {
            f.write_str(chunk.valid())?;
            chunk.invalid().iter().try_for_each(|byte| write!(f, "\\x{byte:02X}"))?;
        }
        Ok(())
    }
}

impl Grammar {
    /// Proves that `other` accepts the same texts, or finds a text that only one of the two
    /// accepts, whose tokens have the fewest characters.
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`] names the pair of tokens that no one matrix fits, or a text that the
    /// lexers cut differently, if that leaves the question open.
    pub fn compare(&self, other: &Self, budget: Budget) -> Result<Comparison, Error> {
        if self.model().header.reads_bytes != other.model().header.reads_bytes {
            return Err(Error::unsupported("one grammar reads bytes, and the other reads text"));
        }
        let lexicon = Lexicon::new([self, other], budget)?;
        let alike = View::ALL.map(|view| (view, view));
        let mixed = View::ALL.into_iter().flat_map(|a| View::ALL.map(|b| (a, b)));
        let mut obstacle: Option<(usize, Error)> = None;
        for (first, second) in alike.into_iter().chain(mixed.filter(|(a, b)| a != b)) {
            let (Some(first), Some(second)) = (self.parser(first), other.parser(second)) else {
                continue;
            };
            match lexicon.attempt([first, second], budget)? {
                Ok(comparison) => return Ok(comparison),
                // The view that keeps in step longest shows the obstacle that really matters.
                Err(found) if obstacle.as_ref().is_none_or(|it| it.0 < found.0) => {
                    obstacle = Some(found);
                }
                Err(_) => {}
            }
        }
        Err(obstacle.map_or_else(|| Error::unsupported("the grammars are too large"), |it| it.1))
    }
}

/// An answer, or else how many tokens were read in step and what came in the way.
type Attempt = Result<Comparison, (usize, Error)>;

impl Lexicon<'_> {
    fn attempt(&self, parsers: [&Parser; 2], budget: Budget) -> Result<Attempt, Error> {
        let (suspect, starts) = Lockstep::search(self, parsers, [true; 2], budget)?;
        let mut found = Vec::new();
        if let Some(suspect) = &suspect {
            for is_spaced in [false, true] {
                found.extend(self.confirm(self.text(suspect.side, &suspect.word, is_spaced))?);
            }
            if let Some(clash) = suspect.clash.as_ref().filter(|_| found.is_empty()) {
                return Ok(Err((clash.read, self.describe_clash(suspect, clash))));
            }
        }
        let miscuts = starts.into_iter().map(|(starts, again)| self.miscut(starts, again, budget));
        let miscuts: Vec<_> = miscuts.filter_map(Result::transpose).collect::<Result<_, _>>()?;
        for text in self.texts_around(&miscuts, parsers, budget)? {
            found.extend(self.confirm(text)?);
        }
        if let Some((_, comparison)) = found.into_iter().min_by_key(|it| it.0) {
            return Ok(Ok(comparison));
        }
        let reason = match (miscuts.first(), suspect) {
            (Some(Miscut { skipped, rest }), _) => format!(
                "the tokens do not match: the two grammars cut {} into tokens differently",
                self.quoted(&[&skipped[..], rest].concat())
            ),
            (None, Some(Suspect { side, word, .. })) => format!(
                "they seem to differ on {}, but their parsers cannot confirm it: it needs a \
                 scanner function, has a soft keyword, or has tokens that run together",
                self.quoted(&self.text(side, &word, false))
            ),
            (None, None) => {
                let [grammar, _] = self.grammars;
                let scanners = grammar.lexer().scanned.iter().filter_map(|&it| grammar.scanner(it));
                return Ok(Ok(Comparison::Equal { scanners: sorted(scanners) }));
            }
        };
        Ok(Err((usize::MAX, Error::unsupported(reason))))
    }

    /// The text's length and the verdict, if exactly one of the real parsers accepts it.
    fn confirm(&self, text: Vec<Unit>) -> Result<Option<(usize, Comparison)>, Error> {
        let bytes = self.grammars[0].encode(&text);
        Ok(match (self.grammars[0].accepts(&bytes)?, self.grammars[1].accepts(&bytes)?) {
            (Some(true), Some(false)) => Some((text.len(), Comparison::OnlyFirst(Text(bytes)))),
            (Some(false), Some(true)) => Some((text.len(), Comparison::OnlySecond(Text(bytes)))),
            _ => None,
        })
    }

    /// Each grammar's shortest text, with what only one lexer skips put in at each place.
    fn texts_around(
        &self,
        miscuts: &[Miscut],
        parsers: [&Parser; 2],
        budget: Budget,
    ) -> Result<Vec<Vec<Unit>>, Error> {
        let mut texts = Vec::new();
        for side in (0..2).filter(|_| !miscuts.is_empty()) {
            let (shortest, _) = Lockstep::search(self, parsers, [side == 0, side == 1], budget)?;
            let text = shortest.map_or(Vec::new(), |it| self.text(side, &it.word, false));
            for Miscut { skipped, rest } in miscuts {
                for added in [skipped.clone(), [&skipped[..], rest].concat()] {
                    let places = (0..text.len().min(100)).chain([text.len()]);
                    texts.extend(places.map(|at| [&text[..at], &added, &text[at..]].concat()));
                }
            }
        }
        Ok(texts)
    }

    fn quoted(&self, text: &[Unit]) -> String {
        format!("`{}`", Text(self.grammars[0].encode(text)).to_string().escape_debug())
            .replace("\\\"", "\"")
            .replace("\\'", "'")
    }

    fn describe_clash(&self, suspect: &Suspect, clash: &Clash) -> Error {
        let sides = [0, 1].map(|side| {
            let [left, right] = clash.tokens(self, side).map(|token| match token {
                TokenId::END => "#".to_owned(),
                _ => self.grammars[side].model().token_name(token),
            });
            let (relation, is_gap) = clash.moves[side].kind();
            let effect = match relation {
                _ if is_gap => "begins a rule that stands beside another",
                Relation::Yields => "begins a new form",
                Relation::Equal => "continues the form",
                Relation::Takes => "ends the form",
            };
            format!("{left} {} {right} ({right} {effect})", relation.symbol())
        });
        let before = &suspect.word[..suspect.word.len().min(clash.read + 1)];
        Error::unsupported(format!(
            "no one precedence matrix fits both grammars: at the end of {}, the first has {}, but \
             the second has {}",
            self.quoted(&self.text(suspect.side, before, false)),
            sides[0],
            sides[1],
        ))
    }
}
