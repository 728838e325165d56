//! XPath: a query is parsed, compiled to a typed plan, and then bound to a document's table.

mod bind;
mod compare;
mod compile;
mod count;
mod equality;
mod flow;
mod matcher;
mod plan;
mod reach;
mod scalars;
mod select;
mod singly;
mod syntax;

use std::fmt;

use opl::{Error, ErrorKind};

use crate::table::{Kind, NodeId, Table};
use crate::workers::Workers;
use crate::{Document, MAX_QUERY_DEPTH, Node};
use bind::Binder;
use plan::{Boolean, Expr, Nodes, Number, Text};

/// A compiled XPath query, for any number of documents.
#[derive(Clone, Debug)]
pub struct Query {
    plan: Expr,
    bare_names: Vec<String>,
}

/// The value of a [`Query`].
///
/// It prints as each node's string value on a line, or else as XPath's `string()` on a line.
#[derive(Clone, Debug, PartialEq)]
pub enum Value<'d> {
    /// Nodes in document order, once each.
    Nodes(NodeSet<'d>),
    /// A boolean.
    Boolean(bool),
    /// A number.
    Number(f64),
    /// A string.
    String(String),
}

/// The nodes that a query selects.
#[derive(Clone)]
pub struct NodeSet<'d> {
    table: &'d Table<'d>,
    ids: Vec<NodeId>,
}

#[derive(Clone, Copy)]
struct Evaluator<'a> {
    table: &'a Table<'a>,
    workers: Workers,
}

/// The context nodes for which an expression is evaluated, in document order.
#[derive(Clone, Copy)]
struct Focus<'a> {
    nodes: &'a [NodeId],
    /// `position()` and `last()` for each, if the expression asks for them.
    places: &'a [(u32, u32)],
}

impl Focus<'_> {
    const DOCUMENT: Self = Self { nodes: &[0], places: &[(1, 1)] };
}

impl Query {
    /// Compiles a query that uses no prefix but `xml`.
    ///
    /// # Errors
    ///
    /// As [`Self::with_prefixes`].
    pub fn new(query: &str) -> Result<Self, Error> {
        Self::with_prefixes(query, &[])
    }

    /// Compiles a query, with each prefix bound to a namespace's URI.
    ///
    /// # Errors
    ///
    /// If it is not XPath 1.0, uses a part that is not supported or a prefix that is not bound, or
    /// nests deeper than [`MAX_QUERY_DEPTH`].
    pub fn with_prefixes(query: &str, prefixes: &[(&str, &str)]) -> Result<Self, Error> {
        let tree = syntax::xpath::parser().threads(1).max_depth(MAX_QUERY_DEPTH).parse(query);
        let tree = tree.map_err(|error| match error.kind() {
            ErrorKind::TooDeep => {
                let message =
                    format!("the query nests too deep: the limit is {MAX_QUERY_DEPTH} levels");
                Error::custom(query, error.span(), message)
            }
            _ => error,
        })?;
        let mut compiler = compile::Compiler::new(prefixes);
        let plan = compiler.expr(tree.root()).map_err(|fault| fault.to_error(query))?;
        Ok(Self { plan, bare_names: compiler.bare_names })
    }

    /// The query's value, with the document as the context node.
    #[must_use]
    pub fn evaluate<'d>(&self, document: &'d Document) -> Value<'d> {
        let (table, mut plan) = (document.table(), self.plan.clone());
        let evaluator = Evaluator { table, workers: document.workers };
        Binder { evaluator, is_in_predicate: false }.expr(&mut plan);
        match plan {
            Expr::Nodes(Nodes::Known(ids)) => Value::Nodes(NodeSet { table, ids }),
            Expr::Boolean(Boolean::Known(value)) => Value::Boolean(value),
            Expr::Number(Number::Known(value)) => Value::Number(value),
            Expr::Text(Text::Known(value)) => Value::String(value),
            _ => unreachable!("outside a predicate, everything is known"),
        }
    }

    /// An element that the query names without a prefix, and so cannot match, because the document
    /// has that name only in a namespace. It is the commonest reason for an empty result.
    #[must_use]
    pub fn namespace_mistake<'d>(&self, document: &'d Document) -> Option<Node<'d>> {
        let table = document.table();
        let elements =
            || (0..table.len() as NodeId).filter(|&node| table.kind(node) == Kind::Element);
        self.bare_names.iter().find_map(|local| {
            // For each of the document's names that fits, whether it is in a namespace.
            let fits: Vec<_> = table
                .names()
                .map(|it| (it.local() == local).then_some(!it.uri.is_empty()))
                .collect();
            let first =
                |wanted| elements().find(|&node| fits[table.name_number(node)] == Some(wanted));
            let element = fits.contains(&Some(true)).then(|| first(true))??;
            (!fits.contains(&Some(false)) || first(false).is_none())
                .then(|| Node::new(table, element))
        })
    }
}

impl<'d> NodeSet<'d> {
    /// The nodes in document order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Node<'d>> {
        self.ids.iter().map(|&id| Node::new(self.table, id))
    }

    /// The number of nodes.
    #[must_use]
    pub fn len(&self) -> usize {
        self.ids.len()
    }

    /// Whether there is no node.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.ids.is_empty()
    }
}

impl PartialEq for NodeSet<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl fmt::Debug for NodeSet<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

impl fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Nodes(nodes) => {
                nodes.iter().try_for_each(|node| writeln!(f, "{}", node.string_value()))
            }
            Self::Boolean(value) => writeln!(f, "{value}"),
            Self::Number(value) => writeln!(f, "{}", scalars::number_text(*value)),
            Self::String(value) => writeln!(f, "{value}"),
        }
    }
}
