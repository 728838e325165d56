//! One pass over a document's tree, which checks that it is well-formed and tells a [`Sink`] what
//! it means: entities are expanded, attributes normalised and completed, and prefixes resolved.
//!
//! The calling thread walks the *spine*, the elements that are larger than a share. It leaves each
//! *run* of smaller siblings, with the prefixes in scope, for any thread to walk afterwards.

mod content;
mod counter;
pub(crate) mod markup;
mod plain;
mod prefixes;
mod runs;
mod scope;
pub(crate) mod stream;
mod tags;

use std::sync::OnceLock;

pub(crate) use counter::Counter;

use crate::diagnose;
use crate::dtd::Dtd;
use crate::entities::Allowance;
use crate::fault::Fault;
use crate::names::{Name, NamespaceId, Numbering, XML_NAMESPACE};
use crate::syntax::xml;
use crate::workers::Workers;
use content::Walker;
use scope::Scope;

/// Takes a document's nodes in order.
pub(crate) trait Sink<'t>: Send + Sized {
    /// An element starts. `place` is a slice of the document's own text.
    fn open(&mut self, name: Name<'t>, place: &str);
    fn attribute(&mut self, name: Name<'t>, value: &str, declares_namespace: bool);
    fn close(&mut self);
    /// A piece of text, never empty. In a slice of the document, line breaks are still as written.
    fn text(&mut self, piece: &str, is_section: bool);
    fn comment(&mut self, body: &str);
    fn instruction(&mut self, target: &'t str, data: &str);
    /// Something about the open element.
    fn remark(&mut self, _: Remark) {}
    /// The sink for a run that comes here. It starts and ends with an element.
    fn fork(&mut self) -> Self;
}

/// What may make an element invalid, though its nodes do not show it.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Remark {
    EmptySection,
    EmptyEntity,
    /// White space that is written as a character reference, and so is text.
    EscapedSpace,
    /// The external DTD of a standalone document supplies this attribute.
    Defaulted(Box<str>),
    /// It trims the value of this one.
    Trimmed(Box<str>),
}

/// A parsed document, and how to walk it.
#[derive(Clone, Copy)]
pub(crate) struct Route<'d> {
    pub text: &'d str,
    /// A stream has none.
    pub root: Option<xml::Document<'d>>,
    pub dtd: &'d Dtd,
    pub has_namespaces: bool,
    /// The size of a run in bytes, if there are to be any. It alone decides where the runs are.
    pub share: Option<usize>,
}

/// What the threads of one pass share.
pub(crate) struct Pass<'d> {
    route: Route<'d>,
    pub allowance: Allowance,
    pub uris: Numbering,
    /// The tree of each internal entity, made at its first use.
    fragments: Vec<OnceLock<Result<opl::Tree<'d, xml::Fragment<'static>>, Fault>>>,
}

/// The outcome of a pass over a well-formed document.
pub(crate) struct Walked<S> {
    /// The spine's, then each run's.
    pub sinks: Vec<S>,
    /// The first reference that was left out.
    pub unread: Option<Fault>,
}

impl<'d> Pass<'d> {
    pub fn new(route: Route<'d>, allowance: Allowance) -> Self {
        let fragments = (0..route.dtd.entities.len()).map(|_| OnceLock::new()).collect();
        Self { route, allowance, uris: Numbering::new(&["", XML_NAMESPACE]), fragments }
    }

    /// Walks the whole document, and fails at the first fault in it.
    pub fn walk<'t, S: Sink<'t>>(&'t self, workers: Workers, sink: S) -> Result<Walked<S>, Fault> {
        let mut spine = Walker::new(self, sink);
        let outcome = spine.document();
        let runs = std::mem::take(&mut spine.runs);
        let spine = outcome.map(|()| spine.finish());
        // Every run comes before the place where the spine failed.
        let runs: Vec<_> =
            workers.map(runs, |run| run.walk(self)).into_iter().collect::<Result<_, _>>()?;
        let (sinks, unread): (Vec<_>, Vec<_>) = std::iter::once(spine?).chain(runs).unzip();
        Ok(Walked { sinks, unread: unread.into_iter().flatten().min_by_key(Fault::address) })
    }

    /// Gives a prefix whose declaration is faulty a namespace of its own, so that no error follows.
    fn assume_declared(&self, scope: &mut Scope, prefix: &str) {
        scope.declare(prefix, NamespaceId(self.uris.number((prefix, NamespaceId::XML))));
    }

    fn fragment(&self, number: usize, text: &'d str) -> Result<xml::Fragment<'_>, Fault> {
        let tree = self.fragments[number].get_or_init(|| {
            let tree = xml::Fragment::parser().threads(1).parse(text);
            tree.map_err(|error| {
                diagnose::in_content(text, &error)
                    .unwrap_or_else(|| Fault::from_syntax(text, &error))
            })
        });
        tree.as_ref().map(opl::Tree::root).map_err(Fault::clone)
    }
}
