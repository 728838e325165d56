//! Learns the least free grammar that derives some samples, each with its own tree.
//!
//! Each pair of brackets is a handle, and is looked up once. So the time is linear in the text, and
//! nothing recurses.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::grammar::{FreeGrammar, Handle, ProfileId};
use crate::ids::Letter;
use crate::text::names::{error_at, unquote};
use crate::{Error, Matrix, Relation, Word};
use syntax::PieceKind;

opl::opl_grammar! {
    mod syntax {
        skip r"\s+";
        token Quoted = r#""([^"\\]|\\.)*""#;
        token Unclosed = r#""([^"\\]|\\.)*\\?"#;
        token Bare = r#"[^\s()"]+"#;

        pub struct Line = pieces:Piece*;
        enum Piece { Open = "(", Close = ")", Quoted, Unclosed, Bare }
    }
}

const EXAMPLE: &str = r#"(("n") "+" ("n"))"#;

impl FreeGrammar {
    /// The least free grammar that derives each line of `samples` with the tree that its brackets
    /// show, as in `(("n") "+" ("n"))`. `()` is the empty word, and blank lines are passed over.
    ///
    /// # Errors
    ///
    /// [`Error::Syntax`] at a sample that is not such a tree, and [`Error::Clash`] if two samples
    /// need different relations between one pair of tokens.
    pub fn infer(samples: &str) -> Result<Self, Error> {
        Learner::default().learn(samples)
    }

    /// As [`Self::infer`], but a line may also be a plain [`Word`], such as `n + n`, whose tree
    /// `matrix` gives. A line is bracketed if it holds only brackets and quoted tokens, and begins
    /// with a bracket.
    ///
    /// # Errors
    ///
    /// Also [`Error::Syntax`] at a sample that does not fit the matrix.
    pub fn infer_with(matrix: &Matrix, samples: &str) -> Result<Self, Error> {
        Learner { given: Some(matrix), ..Learner::default() }.learn(samples)
    }
}

#[derive(Default)]
struct Learner<'a> {
    grammar: FreeGrammar,
    given: Option<&'a Matrix>,
    /// The line that gave each pair of letters its relation.
    sources: FxHashMap<(Letter, Letter), usize>,
    line: usize,
}

impl Learner<'_> {
    fn learn(mut self, samples: &str) -> Result<FreeGrammar, Error> {
        for (line, text) in (1..).zip(samples.trim_start_matches('\u{feff}').lines()) {
            if text.trim().is_empty() {
                continue;
            }
            self.line = line;
            let axiom = self.sample(text).map_err(|error| match error {
                Error::Clash { .. } => error,
                Error::Syntax { column, message, .. } => Error::Syntax { line, column, message },
                _ => Error::Syntax { line, column: 1, message: error.to_string() },
            })?;
            self.grammar.axioms.insert(axiom);
        }
        if self.grammar.axioms.is_empty() {
            let reason = format!("there are no samples; write one on each line, such as {EXAMPLE}");
            return Err(Error::unsupported(reason));
        }
        Ok(self.grammar)
    }

    fn sample(&mut self, text: &str) -> Result<Option<ProfileId>, Error> {
        let tree = syntax::parse(text)?;
        let pieces = tree.root().pieces();
        if let Some(matrix) = self.given {
            let is_bare = |it: syntax::Piece| matches!(it.kind(), PieceKind::Bare(_));
            let is_bracketed = text.trim_start().starts_with('(') && text.contains('"');
            if text.trim() != "()" && (!is_bracketed || pieces.iter().any(is_bare)) {
                return self.plain(&text.parse()?, matrix);
            }
        }
        let (mut open, mut whole) = (Vec::<(Handle, Range<usize>)>::new(), None);
        for piece in pieces {
            let fault = |message: &str| Err(error_at(text, piece.span(), message));
            match (piece.kind(), open.last_mut()) {
                (PieceKind::Close, None) => return fault("this bracket closes nothing"),
                _ if whole.is_some() => {
                    return fault("a line holds one sample, in one pair of brackets");
                }
                (PieceKind::Open, Some((Handle { last: Some(_), .. }, _))) => {
                    return fault("two subtrees are side by side; a token must stand between them");
                }
                (PieceKind::Open, _) => open.push((Handle::default(), piece.span())),
                (PieceKind::Unclosed(_), _) => return fault("this quote is not closed"),
                (PieceKind::Bare(_), _) | (_, None) => {
                    return fault(&format!(
                        "a sample has brackets and quoted tokens, as in {EXAMPLE}; \
                         a plain one needs a matrix"
                    ));
                }
                (PieceKind::Quoted(_), Some((handle, _))) => {
                    handle.push(
                        self.letter(&unquote(text, piece.span())?)
                            .map_err(|error| error_at(text, piece.span(), error))?,
                    );
                }
                (PieceKind::Close, Some((handle, _))) => {
                    let subtree = self.close(std::mem::take(handle))?;
                    open.pop();
                    match open.last_mut() {
                        Some(_) if subtree.is_none() => return fault("these brackets are empty"),
                        Some((outer, _)) => outer.last = subtree,
                        None => whole = Some(subtree),
                    }
                }
            }
        }
        let unclosed = open.pop().map_or(0..0, |(_, span)| span);
        whole.ok_or_else(|| error_at(text, unclosed, "this bracket is not closed"))
    }

    fn plain(&mut self, word: &Word, matrix: &Matrix) -> Result<Option<ProfileId>, Error> {
        let schedule = matrix.schedule(&matrix.letters_of(word)?);
        schedule.blocked.map_or(Ok(()), Err)?;
        let (mut below, mut top) = (Vec::new(), Handle::default());
        for (relation, letter) in schedule.moves {
            if relation == Relation::Takes {
                let handle = std::mem::replace(&mut top, below.pop().unwrap_or_default());
                top.last = self.close(handle)?;
                continue;
            }
            if relation == Relation::Yields {
                let inner = Handle { steps: Vec::new(), last: top.last.take() };
                below.push(std::mem::replace(&mut top, inner));
            }
            top.push(self.letter(matrix.name(letter))?);
        }
        Ok(top.last)
    }

    fn letter(&mut self, name: &str) -> Result<Letter, Error> {
        if name.is_empty() {
            return Err(Error::unsupported("a token cannot be empty"));
        }
        self.grammar.matrix.intern(name)
    }

    /// The nonterminal of what stands in one pair of brackets. Brackets with no token add nothing.
    fn close(&mut self, handle: Handle) -> Result<Option<ProfileId>, Error> {
        if handle.steps.is_empty() {
            return Ok(handle.last);
        }
        let mut pairs = Vec::new();
        let added = self.grammar.add(handle, |left, right| pairs.push((left, right)));
        let matrix = &self.grammar.matrix;
        for pair in pairs {
            self.sources.insert(pair, self.line);
            let (left, right) = (matrix.name(pair.0), matrix.name(pair.1));
            let given = self.given.and_then(|given| given.relation(left, right));
            if let Some((given, own)) =
                given.zip(matrix.get(pair.0, pair.1)).filter(|it| it.0 != it.1)
            {
                let (given, own) = (given.symbol(), own.symbol());
                return Err(Error::unsupported(format!(
                    "this sample needs {left:?} {own} {right:?}, \
                     but the matrix has {left:?} {given} {right:?}"
                )));
            }
        }
        match added {
            Err(Error::Conflict { left, right, relations }) => {
                let earlier = self.sources[&(matrix.letter(&left)?, matrix.letter(&right)?)];
                Err(Error::Clash { left, right, relations, lines: [earlier, self.line] })
            }
            other => other.map(Some),
        }
    }
}
