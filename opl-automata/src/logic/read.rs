//! Reads a formula. Afterwards each variable is bound, and is used as the kind that it is.

use std::str::FromStr;

use super::Formula;
use super::syntax::{Node, Predicate, Term, is_set};
use crate::text::names::{error_at, unquote};
use crate::text::version::check_version;
use crate::{Error, Relation};
use syntax::{ExprKind, LinkKind, Name, QuantifierKind, SignKind, TermKind};

/// How deep a formula may nest. Every pass over it recurses this far.
const MAX_DEPTH: usize = 200;
/// How large a number in a term may be.
const MAX_OFFSET: i32 = 1000;

/// The words that a letter must be quoted to be.
pub(super) const KEYWORDS: &[&str] =
    &["forall", "exists", "not", "and", "or", "in", "true", "false", "tree"];

opl::opl_grammar! {
    mod syntax {
        skip r"\s+|//[^\n]*";
        #[display("a number")]
        token Number = r"[0-9]+";
        #[display("a name")]
        token Name = r"\w+'*";
        #[display("a quoted letter")]
        token Quoted = r#""([^"\\\n]|\\.)*""#;

        pub enum Expr {
            #[prefix(1)] Bind = quantifier:Quantifier names:Name ++ "," ":" body:Expr,
            #[right(2)] Iff = left:Expr ("<->" | "⇔" | "↔") right:Expr,
            #[right(3)] Implies = left:Expr ("->" | "⇒" | "→") right:Expr,
            #[flat(4)] Or = parts:Expr ++ ("or" | "∨"),
            #[flat(5)] And = parts:Expr ++ ("and" | "∧"),
            #[prefix(6)] Not = ("not" | "¬") inner:Expr,
            Group = "(" inner:Expr ")",
            True = "true",
            False = "false",
            Letter = letter:Name "(" at:Term ")",
            QuotedLetter = letter:Quoted "(" at:Term ")",
            Border = "#" "(" at:Term ")",
            Tree = "tree" "(" x:Term "," z:Term "," v:Term "," y:Term ")",
            In = at:Term ("in" | "∈") set:Name,
            Compare = terms:Term (links:Link terms:Term)+,
        }
        enum Quantifier { Forall = ("forall" | "∀"), Exists = ("exists" | "∃") }
        enum Link {
            Equal = "=",
            Unequal = ("!=" | "≠"),
            Less = "<",
            AtMost = ("<=" | "≤"),
            Greater = ">",
            AtLeast = (">=" | "≥"),
            Chain = ("~>" | "↷"),
            Yields = ("<." | "⋖"),
            Matches = ("=." | "≐"),
            Takes = (".>" | "⋗"),
        }
        enum Term {
            Variable = name:Name,
            Offset = name:Name sign:Sign number:Number,
            Constant = number:Number,
        }
        enum Sign { Plus = "+", Minus = "-" }
    }
}

impl FromStr for Formula {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let mut text = text.to_owned();
        // Blanks take the statement's place, so that errors keep their lines and columns.
        if let Some(span) = check_version(&text)? {
            let blanks = text[span.clone()].replace(|it: char| !it.is_whitespace(), " ");
            text.replace_range(span, &blanks);
        }
        let (text, tree) = (text.as_str(), syntax::parse(&text)?);
        Ok(Self { root: Reader { text, bound: Vec::new() }.node(tree.root(), 0)? })
    }
}

struct Reader<'t> {
    text: &'t str,
    bound: Vec<String>,
}

impl Reader<'_> {
    fn node(&mut self, expr: syntax::Expr, depth: usize) -> Result<Node, Error> {
        if depth > MAX_DEPTH {
            let message = format!("a formula may nest at most {MAX_DEPTH} deep");
            return Err(error_at(self.text, expr.span(), message));
        }
        let mut part = |expr| self.node(expr, depth + 1);
        Ok(match expr.kind() {
            ExprKind::Iff { left, right } => Node::Iff(Box::new([part(left)?, part(right)?])),
            ExprKind::Implies { left, right } => part(left)?.implies(part(right)?),
            ExprKind::Or { parts } => Node::Or(parts.iter().map(part).collect::<Result<_, _>>()?),
            ExprKind::And { parts } => Node::And(parts.iter().map(part).collect::<Result<_, _>>()?),
            ExprKind::Not { inner } => !part(inner)?,
            ExprKind::Group { inner } => part(inner)?,
            ExprKind::Bind { quantifier, names, body } => {
                let outer = self.bound.len();
                self.bound.extend(names.iter().map(|name| name.text().to_owned()));
                let body = Box::new(self.node(body, depth + 1)?);
                match quantifier.kind() {
                    QuantifierKind::Forall => Node::Forall(self.bound.split_off(outer), body),
                    QuantifierKind::Exists => Node::Exists(self.bound.split_off(outer), body),
                }
            }
            atom => self.atom(atom)?,
        })
    }

    fn atom(&self, kind: ExprKind) -> Result<Node, Error> {
        let (predicate, terms) = match kind {
            ExprKind::Letter { letter, at } => (Predicate::Letter(letter.text().into()), vec![at]),
            ExprKind::QuotedLetter { letter, at } => {
                (Predicate::Letter(unquote(self.text, letter.span())?), vec![at])
            }
            ExprKind::Border { at } => (Predicate::Border, vec![at]),
            ExprKind::Tree { x, z, v, y } => (Predicate::Tree, vec![x, z, v, y]),
            ExprKind::In { at, set } => (Predicate::In(self.variable(set, true)?), vec![at]),
            ExprKind::Compare { terms, links } => {
                let terms = self.terms(terms)?;
                let pairs = links.iter().zip(terms.windows(2));
                let mut atoms: Vec<_> = pairs.map(|(it, pair)| link(it.kind(), pair)).collect();
                return Ok(if atoms.len() == 1 { atoms.remove(0) } else { Node::And(atoms) });
            }
            ExprKind::True => return Ok(Node::And(Vec::new())),
            _ => return Ok(Node::Or(Vec::new())),
        };
        Ok(Node::Atom(predicate, self.terms(terms)?))
    }

    fn terms<'t>(
        &self,
        terms: impl IntoIterator<Item = syntax::Term<'t>>,
    ) -> Result<Vec<Term>, Error> {
        let read = |term: syntax::Term| {
            let (name, offset) = match term.kind() {
                TermKind::Variable { name } => (Some(name), 0),
                TermKind::Constant { number } => (None, self.number(number)?),
                TermKind::Offset { name, sign, number } => match sign.kind() {
                    SignKind::Plus => (Some(name), self.number(number)?),
                    SignKind::Minus => (Some(name), -self.number(number)?),
                },
            };
            Ok(Term { variable: name.map(|name| self.variable(name, false)).transpose()?, offset })
        };
        terms.into_iter().map(read).collect()
    }

    fn number(&self, number: syntax::Number) -> Result<i32, Error> {
        number.text().parse().ok().filter(|&value| value <= MAX_OFFSET).ok_or_else(|| {
            error_at(self.text, number.span(), format!("a number may be at most {MAX_OFFSET}"))
        })
    }

    fn variable(&self, name: Name, wants_set: bool) -> Result<String, Error> {
        let text = name.text();
        let message = if !self.bound.iter().any(|bound| bound == text) {
            format!("`{text}` is not bound; put `forall {text}:` or `exists {text}:` before it")
        } else if wants_set && !is_set(text) {
            format!("`{text}` is a position; the name of a set begins with a capital")
        } else if !wants_set && is_set(text) {
            format!("`{text}` is a set; the name of a position does not begin with a capital")
        } else {
            return Ok(text.to_owned());
        };
        Err(error_at(self.text, name.span(), message))
    }
}

fn link(kind: LinkKind, pair: &[Term]) -> Node {
    let mut terms = pair.to_vec();
    if matches!(kind, LinkKind::Greater | LinkKind::AtLeast) {
        terms.reverse();
    }
    let predicate = match kind {
        LinkKind::Equal => Predicate::Equal,
        LinkKind::Unequal => Predicate::Unequal,
        LinkKind::Less | LinkKind::Greater => Predicate::Less,
        LinkKind::AtMost | LinkKind::AtLeast => Predicate::AtMost,
        LinkKind::Chain => Predicate::Chain,
        LinkKind::Yields => Predicate::Related(Relation::Yields),
        LinkKind::Matches => Predicate::Related(Relation::Equal),
        LinkKind::Takes => Predicate::Related(Relation::Takes),
    };
    Node::Atom(predicate, terms)
}
