//! Writes a formula in the syntax that is read, with only the brackets that it needs.

use std::fmt;

use super::Formula;
use super::read::KEYWORDS;
use super::syntax::{Node, Predicate, Term};
use crate::Relation;
use crate::text::names::{quote, spell};
use crate::text::version::VERSION;

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "version {VERSION};")?;
        write_node(f, &self.root, 0)
    }
}

/// Writes `node`, in brackets if it binds less tightly than `level`.
fn write_node(f: &mut fmt::Formatter<'_>, node: &Node, level: u8) -> fmt::Result {
    let (own, word) = match node {
        Node::Atom(predicate, terms) => return write_atom(f, predicate, terms),
        Node::And(parts) | Node::Or(parts) if parts.len() == 1 => {
            return write_node(f, &parts[0], level);
        }
        Node::And(parts) if parts.is_empty() => return f.write_str("true"),
        Node::Or(parts) if parts.is_empty() => return f.write_str("false"),
        Node::Forall(names, body) | Node::Exists(names, body) if names.is_empty() => {
            return write_node(f, body, level);
        }
        Node::Forall(..) => (1, "forall"),
        Node::Exists(..) => (1, "exists"),
        Node::Iff(_) => (2, "<->"),
        Node::Implies(_) => (3, "->"),
        Node::Or(_) => (4, "or"),
        Node::And(_) => (5, "and"),
        Node::Not(_) => (6, "not"),
    };
    f.write_str(if own < level { "(" } else { "" })?;
    match node {
        Node::Forall(names, body) | Node::Exists(names, body) => {
            write!(f, "{word} {}: ", names.join(", "))?;
            write_node(f, body, own)?;
        }
        Node::Not(inner) => {
            write!(f, "{word} ")?;
            write_node(f, inner, own)?;
        }
        _ => {
            for (index, part) in node.children().iter().enumerate() {
                if index > 0 {
                    let is_clause = matches!((node, part), (Node::And(_), Node::Forall(..)));
                    write!(f, "{}{word} ", if is_clause { '\n' } else { ' ' })?;
                }
                write_node(f, part, own + 1)?;
            }
        }
    }
    f.write_str(if own < level { ")" } else { "" })
}

fn write_atom(f: &mut fmt::Formatter<'_>, predicate: &Predicate, terms: &[Term]) -> fmt::Result {
    let terms: Vec<_> = terms.iter().map(Term::to_string).collect();
    let link = match predicate {
        Predicate::Letter(name) if name.starts_with(|it: char| it.is_ascii_digit()) => {
            return write!(f, "{}({})", quote(name), terms[0]);
        }
        Predicate::Letter(name) => return write!(f, "{}({})", spell(name, KEYWORDS), terms[0]),
        Predicate::Border => return write!(f, "#({})", terms[0]),
        Predicate::In(set) => return write!(f, "{} in {set}", terms[0]),
        Predicate::Tree => return write!(f, "tree({})", terms.join(", ")),
        Predicate::Equal => "=",
        Predicate::Unequal => "!=",
        Predicate::Less => "<",
        Predicate::AtMost => "<=",
        Predicate::Chain => "~>",
        Predicate::Related(Relation::Yields) => "<.",
        Predicate::Related(Relation::Equal) => "=.",
        Predicate::Related(Relation::Takes) => ".>",
    };
    write!(f, "{} {link} {}", terms[0], terms[1])
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.variable, self.offset) {
            (None, offset) => write!(f, "{offset}"),
            (Some(name), 0) => f.write_str(name),
            (Some(name), offset) => write!(f, "{name}{offset:+}"),
        }
    }
}
