//! XML 1.0 with namespaces, DTD validation and XPath, each on all cores.
//!
//! ```
//! let document = opl_xml::parse("<list><item n='1'>a &amp; b</item><item/></list>")?;
//! assert_eq!(document.element_count(), 3);
//! assert_eq!(document.root().string_value(), "a & b");
//! # Ok::<(), opl::Error>(())
//! ```
//!
//! A document never makes this crate open a file or a URL, and nothing recurses on its depth.

#![forbid(unsafe_code)]

mod declaration;
mod diagnose;
mod document;
mod dtd;
mod entities;
mod fault;
mod lexical;
mod names;
mod node;
mod parser;
mod pieces;
mod recovery;
mod syntax;
mod table;
mod validate;
mod walk;
mod workers;
mod xpath;

pub use declaration::declared_encoding;
pub use document::Document;
pub use node::{Node, NodeKind};
pub use opl::Error;
pub use parser::Parser;
pub use syntax::xml;
pub use walk::stream::Summary;
pub use xpath::{NodeSet, Query, Value};

#[cfg(doctest)]
#[doc = include_str!("../../../docs/xml.md")]
struct XmlPage;

/// By default, entities and default attributes may add this many bytes to any document.
pub const EXPANSION_BASE: usize = 4 << 20;
/// They may also add this many bytes for each byte of the document.
pub const EXPANSION_FACTOR: usize = 10;
/// How many nodes a document may have.
pub const MAX_NODES: usize = (1 << 28) - 1;
/// How deep parameter entities and conditional sections may nest.
pub const MAX_DTD_NESTING: usize = 32;
/// How deep the parentheses of a content model may nest.
pub const MAX_MODEL_DEPTH: usize = 128;
/// How many names one content model may have.
pub const MAX_MODEL_NAMES: usize = 4096;
/// How many steps it may take to make the automata of one DTD's content models.
pub const MAX_MODEL_WORK: usize = 8_000_000;
/// How deep the syntax tree of a query may be. A predicate takes three levels, and most else one.
pub const MAX_QUERY_DEPTH: usize = 128;
/// Validation reports at most this many errors.
pub const MAX_VALIDITY_ERRORS: usize = 50;

/// Parses `text` and checks that it is well-formed, on all cores if it is large.
///
/// # Errors
///
/// If it is not well-formed, or if a limit is passed.
pub fn parse(text: &str) -> Result<Document<'_>, Error> {
    parser().parse(text)
}

/// A parser with settings.
pub fn parser() -> Parser<'static> {
    Parser::default()
}
