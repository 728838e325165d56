//! Reads the text format: statements in any order, each of which ends with `;`.

use std::ops::Range;
use std::str::FromStr;

use opl::List;

use super::names::{error_at, unquote};
use super::version::{VERSION, check_version};
use crate::budget::Meter;
use crate::ids::StateId;
use crate::{Automaton, Budget, Builder, Error, Matrix, Relation};
use syntax::{Name, RelationKind, Statement, StatementKind};

/// The words that a name must be quoted to be.
pub(crate) const KEYWORDS: &[&str] =
    &["version", "letters", "states", "initial", "final", "push", "shift", "pop", "accept"];

opl::opl_grammar! {
    mod syntax {
        skip r"\s+|//[^\n]*";
        #[display("a name")]
        token Name = r#"\w+|"([^"\\\n]|\\.)*""#;

        pub struct File = statements:Statement*;
        enum Statement {
            Version = "version" number:Name ";",
            Letters = "letters" names:Name* ";",
            Relate = lefts:Name+ relation:Relation rights:Name+ ";",
            Start = "#" relation:Relation names:Name* ";",
            End = names:Name* relation:Relation "#" ";",
            States = "states" names:Name* ";",
            Initial = "initial" names:Name* ";",
            Final = "final" names:Name* ";",
            Push = "push" from:Name labels:Name+ "->" targets:Name+ ";",
            Shift = "shift" from:Name labels:Name+ "->" targets:Name+ ";",
            Pop = "pop" from:Name labels:Name+ "->" targets:Name+ ";",
            Accept = "accept" kind:Name sets:Set* ";",
        }
        enum Relation { Yields = ("<" | "⋖"), Equal = ("=" | "≐"), Takes = (">" | "⋗") }
        struct Set = "{" names:Name* "}";
    }
}

/// What a text describes.
pub(crate) struct Document {
    pub automaton: Automaton,
    pub acceptance: Option<Acceptance>,
}

/// `accept KIND {STATE…}…;`, which says how an automaton accepts infinite words.
pub(crate) struct Acceptance {
    pub kind: String,
    pub sets: Vec<Vec<StateId>>,
    /// Where the kind is written.
    pub span: Range<usize>,
}

struct Reader<'t> {
    text: &'t str,
    /// Lists multiply, so a short statement can stand for very many moves.
    meter: Meter,
}

impl Document {
    pub fn read(text: &str) -> Result<Self, Error> {
        check_version(text)?;
        let tree = syntax::parse(text)?;
        let statements = tree.root().statements();
        let mut reader = Reader { text, meter: Budget::states(text.len().max(200_000)).meter() };
        let matrix = reader.matrix(statements)?;
        let (mut builder, mut acceptance) = (Builder::new(matrix.clone()), None);
        for statement in statements {
            let found = reader.statement(statement, &matrix, &mut builder)?;
            if found.is_some() && std::mem::replace(&mut acceptance, found).is_some() {
                return Err(error_at(text, statement.span(), "a second `accept`"));
            }
        }
        Ok(Self { automaton: builder.build()?, acceptance })
    }
}

impl Reader<'_> {
    fn names<'t>(&self, names: List<'t, Name<'t>>) -> Result<Vec<String>, Error> {
        names.iter().map(|name| unquote(self.text, name.span())).collect()
    }

    fn matrix<'t>(&mut self, statements: List<'t, Statement<'t>>) -> Result<Matrix, Error> {
        let mut matrix = Matrix::new();
        for statement in statements {
            let done = match statement.kind() {
                StatementKind::Letters { names } => {
                    self.names(names)?.iter().try_for_each(|name| matrix.add_letter(name))
                }
                StatementKind::Relate { lefts, relation, rights } => {
                    let relation = match relation.kind() {
                        RelationKind::Yields => Relation::Yields,
                        RelationKind::Equal => Relation::Equal,
                        RelationKind::Takes => Relation::Takes,
                    };
                    let (lefts, rights) = (self.names(lefts)?, self.names(rights)?);
                    self.meter.spend(lefts.len().saturating_mul(rights.len()))?;
                    lefts.iter().try_for_each(|left| {
                        rights.iter().try_for_each(|right| matrix.relate(left, relation, right))
                    })
                }
                _ => Ok(()),
            };
            done.map_err(|error| error_at(self.text, statement.span(), error))?;
        }
        self.borders(statements, &mut matrix)?;
        Ok(matrix)
    }

    /// If any statement relates `#` on one side, the letters that none lists lose that relation.
    fn borders<'t>(
        &self,
        statements: List<'t, Statement<'t>>,
        matrix: &mut Matrix,
    ) -> Result<(), Error> {
        let (mut firsts, mut lasts) = (None, None);
        for statement in statements {
            let (listed, names, is_possible) = match statement.kind() {
                StatementKind::Start { relation, names } => {
                    (&mut firsts, names, matches!(relation.kind(), RelationKind::Yields))
                }
                StatementKind::End { names, relation } => {
                    (&mut lasts, names, matches!(relation.kind(), RelationKind::Takes))
                }
                _ => continue,
            };
            if !is_possible {
                let message = "`#` has only the relations `# < letter` and `letter > #`";
                return Err(error_at(self.text, statement.span(), message));
            }
            let names = self.names(names)?;
            names.iter().try_for_each(|name| matrix.add_letter(name))?;
            listed.get_or_insert_with(Vec::new).extend(names);
        }
        firsts.map_or(Ok(()), |names| matrix.restrict_start(&names))?;
        lasts.map_or(Ok(()), |names| matrix.restrict_end(&names))
    }

    fn statement(
        &mut self,
        statement: Statement,
        matrix: &Matrix,
        builder: &mut Builder,
    ) -> Result<Option<Acceptance>, Error> {
        let (relation, from, labels, targets) = match statement.kind() {
            StatementKind::Push { from, labels, targets } => {
                (Relation::Yields, from, labels, targets)
            }
            StatementKind::Shift { from, labels, targets } => {
                (Relation::Equal, from, labels, targets)
            }
            StatementKind::Pop { from, labels, targets } => {
                (Relation::Takes, from, labels, targets)
            }
            other => return self.declaration(other, builder),
        };
        let (from, targets) = (unquote(self.text, from.span())?, self.names(targets)?);
        for written in labels {
            let label = unquote(self.text, written.span())?;
            if relation != Relation::Takes {
                matrix.letter(&label).map_err(|error| {
                    let message =
                        format!("{error}; give it a relation, or list it after `letters`");
                    error_at(self.text, written.span(), message)
                })?;
            }
            self.meter.spend(targets.len())?;
            for to in &targets {
                match relation {
                    Relation::Takes => builder.pop(&from, &label, to),
                    _ => builder.read(&from, relation, &label, to),
                };
            }
        }
        Ok(None)
    }

    fn declaration(
        &self,
        statement: StatementKind,
        builder: &mut Builder,
    ) -> Result<Option<Acceptance>, Error> {
        match statement {
            StatementKind::Version { number } if number.text() != VERSION.to_string() => {
                let message = format!("unknown version; this release reads version {VERSION}");
                return Err(error_at(self.text, number.span(), message));
            }
            StatementKind::States { names } => {
                self.names(names)?.iter().for_each(|name| _ = builder.state(name));
            }
            StatementKind::Initial { names } => {
                self.names(names)?.iter().for_each(|name| _ = builder.initial(name));
            }
            StatementKind::Final { names } => {
                self.names(names)?.iter().for_each(|name| _ = builder.accepting(name));
            }
            StatementKind::Accept { kind, sets } => {
                let sets = sets.iter().map(|set| {
                    Ok(self.names(set.names())?.iter().map(|name| builder.state(name)).collect())
                });
                let sets = sets.collect::<Result<_, Error>>()?;
                let (kind, span) = (unquote(self.text, kind.span())?, kind.span());
                return Ok(Some(Acceptance { kind, sets, span }));
            }
            _ => {}
        }
        Ok(None)
    }
}

impl FromStr for Automaton {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let Document { automaton, acceptance } = Document::read(text)?;
        acceptance.map_or(Ok(automaton), |Acceptance { kind, span, .. }| {
            let message = format!("`accept {kind}` is for infinite words, and these are finite");
            Err(error_at(text, span, message))
        })
    }
}

/// Reads the matrix of a text in the format of automata, which need have no states.
impl FromStr for Matrix {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Ok(Document::read(text)?.automaton.matrix().clone())
    }
}
