//! From text to a well-formed [`Document`]: the parse, the prolog, the DTD, and the check.

use std::io::Read;
use std::sync::OnceLock;

use opl::{Error, StreamError, Tree};

use crate::document::Document;
use crate::dtd::Dtd;
use crate::entities::{Allowance, Expander};
use crate::fault::Fault;
use crate::syntax::xml;
use crate::walk::stream::{self, Summary};
use crate::walk::{Counter, Pass, Route};
use crate::workers::Workers;
use crate::{EXPANSION_BASE, EXPANSION_FACTOR, MAX_NODES, declaration, diagnose, dtd};

/// Settings for reading a document. Threads and chunk size also serve its validation and queries,
/// and never change a result.
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub struct Parser<'d> {
    workers: Workers,
    pub(crate) dtd: Option<&'d str>,
    ignores_namespaces: bool,
    expansion_limit: Option<usize>,
}

impl<'d> Parser<'d> {
    /// Uses at most `count` threads; 0 uses all.
    pub fn threads(mut self, count: usize) -> Self {
        self.workers.threads = count;
        self
    }

    /// Cuts the work about every `bytes` bytes, however short the input; 0 leaves the cuts open.
    pub fn chunk_size(mut self, bytes: usize) -> Self {
        self.workers.chunk_size = bytes;
        self
    }

    /// Gives the text of an external DTD.
    ///
    /// It stands for the external subset that the DOCTYPE names. If none is named, it replaces the
    /// internal subset's element and attribute declarations.
    pub fn dtd(mut self, text: &'d str) -> Self {
        self.dtd = Some(text);
        self
    }

    /// With `false`, a colon is a letter like any other, and `xmlns` is an ordinary attribute.
    pub fn namespaces(mut self, are_resolved: bool) -> Self {
        self.ignores_namespaces = !are_resolved;
        self
    }

    /// Sets how many bytes entities and default attributes may add to a document.
    ///
    /// The default is [`EXPANSION_BASE`] plus [`EXPANSION_FACTOR`] times the document's length.
    pub fn expansion_limit(mut self, bytes: usize) -> Self {
        self.expansion_limit = Some(bytes);
        self
    }

    /// Parses `text`, and checks that it is well-formed.
    ///
    /// # Errors
    ///
    /// If it is not, or if a limit is passed.
    pub fn parse<'t>(&self, text: &'t str) -> Result<Document<'t>, Error> {
        match self.syntax().parse(text) {
            Ok(tree) => self.check(text, tree),
            Err(error) => Err(explain(text, error)),
        }
    }

    /// As [`Self::parse`], for bytes that must be UTF-8 whatever encoding they declare.
    ///
    /// # Errors
    ///
    /// As [`Self::parse`], and at the first bytes that are not UTF-8.
    pub fn parse_bytes<'t>(&self, bytes: &'t [u8]) -> Result<Document<'t>, Error> {
        let valid = match simdutf8::basic::from_utf8(bytes) {
            Ok(text) => return self.parse(text),
            Err(_) => bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid()),
        };
        // A syntax error that comes earlier is the first thing wrong.
        let Err(error) = self.syntax().parse_bytes(bytes) else { unreachable!("it is not UTF-8") };
        Err(explain(valid, error))
    }

    /// As [`Self::parse_bytes`], but goes on after the first error.
    ///
    /// # Errors
    ///
    /// Every error, in the order of the text, up to [`opl::MAX_ERRORS`]. A missing
    /// declaration or a faulty entity gets one, at its first use. Bytes that are not UTF-8 get one
    /// error only.
    pub fn recover<'t>(&self, bytes: &'t [u8]) -> Result<Document<'t>, Vec<Error>> {
        self.parse_bytes(bytes).map_err(|first| match simdutf8::basic::from_utf8(bytes) {
            Ok(text) => crate::recovery::all_errors(text, first, self),
            Err(_) => vec![first],
        })
    }

    /// Checks that the UTF-8 which `reader` gives is well-formed, in bounded memory.
    ///
    /// The default limit on expansion counts the bytes that have been read so far.
    ///
    /// # Errors
    ///
    /// At the first fault in the text, or if `reader` fails.
    pub fn check_stream(&self, reader: impl Read) -> Result<Summary, StreamError> {
        stream::check(reader, self)
    }

    /// The route over `text` in one piece, with no tree.
    pub(crate) fn route<'r>(&self, text: &'r str, dtd: &'r Dtd) -> Route<'r> {
        Route { text, root: None, dtd, has_namespaces: !self.ignores_namespaces, share: None }
    }

    pub(crate) fn limit_for(&self, length: usize) -> usize {
        let default = length.saturating_mul(EXPANSION_FACTOR).saturating_add(EXPANSION_BASE);
        self.expansion_limit.unwrap_or(default)
    }

    pub(crate) fn syntax(&self) -> opl::Parser<xml::Document<'static>> {
        xml::parser().threads(self.workers.threads).chunk_size(self.workers.chunk_size)
    }

    fn check<'t>(
        &self,
        text: &'t str,
        tree: Tree<'t, xml::Document<'static>>,
    ) -> Result<Document<'t>, Error> {
        let located = |fault: Fault| fault.to_error(text);
        let limit = self.limit_for(text.len());
        let (root, allowance) = (tree.root(), Allowance::new(limit, 0));
        let is_standalone = root.declaration().map(|it| declaration::read(it.text(), true));
        let is_standalone = is_standalone.transpose().map_err(located)?.unwrap_or(false);
        let doctype = root.doctype().map(xml::Doctype::text);
        let dtd = dtd::read(text, doctype, self.dtd, is_standalone, &mut Expander::new(&allowance))
            .map_err(located)?;

        let (has_namespaces, share) =
            (!self.ignores_namespaces, self.workers.share_of_text(text.len()));
        let walk = |share| {
            let route = Route { root: Some(root), share, ..self.route(text, &dtd) };
            let pass = Pass::new(route, Allowance::new(limit, allowance.spent()));
            (pass.walk(self.workers, Counter::default()), pass.allowance.spent())
        };
        let walked = match walk(share) {
            // Only a walk in order tells which reference was the one too many.
            (_, spent) if spent > limit && share.is_some() => walk(None).0,
            (walked, _) => walked,
        };
        let walked = walked.map_err(located)?;
        let counts: Vec<_> = walked.sinks.iter().map(|counter| counter.nodes).collect();
        if counts.iter().sum::<usize>() > MAX_NODES {
            return Err(Error::custom(
                text,
                0..0,
                format!("the document has more than {MAX_NODES} nodes"),
            ));
        }
        Ok(Document {
            text,
            tree,
            dtd,
            has_namespaces,
            workers: self.workers,
            share,
            counts,
            elements: walked.sinks.iter().map(|counter| counter.elements).sum(),
            unread: walked.unread,
            table: OnceLock::new(),
        })
    }
}

fn explain(text: &str, error: Error) -> Error {
    diagnose::in_content(text, &error).map_or(error, |fault| fault.to_error(text))
}
