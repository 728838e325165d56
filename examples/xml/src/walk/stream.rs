//! Checks that a document is well-formed as it is read, in bounded memory.
//!
//! No element is ever whole. The parser hands over each piece of markup, which gets the checks of a
//! walk; only the DTD and the open elements' names and prefixes are kept.

use std::io::Read;

use opl::{AnyNode, Error, StreamError};

use super::content::Walker;
use super::scope::Scope;
use super::{Counter, Pass, Route};
use crate::entities::Allowance;
use crate::fault::{Fault, shown};
use crate::lexical::{check_chars, comment_body, instruction_parts, is_blank};
use crate::syntax::xml::{
    self, Comment, Declaration, Doctype, EmptyTag, EndTag, Instruction, Reference, Section,
    StartTag,
};
use crate::{declaration, dtd};

type Markup<'t> = (
    StartTag<'t>,
    EndTag<'t>,
    EmptyTag<'t>,
    Reference<'t>,
    Section<'t>,
    Comment<'t>,
    Instruction<'t>,
    Declaration<'t>,
    Doctype<'t>,
);

/// What is known of a well-formed document that was checked as a stream.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Summary {
    /// The number of elements, those in entities included.
    pub elements: u64,
    /// The first reference that was left out, since no file is ever opened.
    pub unread_entity: Option<Error>,
}

/// How to check one document.
pub(crate) struct Settings<'a> {
    pub syntax: opl::Parser<xml::Document<'static>>,
    pub external_dtd: Option<&'a str>,
    pub has_namespaces: bool,
    /// The limit on expansion, for the length of the document so far.
    pub expansion_limit: &'a dyn Fn(usize) -> usize,
}

/// A fault that has outlived its text: its span in the input, and its message.
struct Located(std::ops::Range<usize>, String);

impl Located {
    fn new(fault: &Fault, node: &AnyNode) -> Self {
        let (span, text) = (fault.to_error(node.text()).span(), node.text());
        let span = if fault.is_in(text) { span } else { 0..text.len() };
        let start = node.span().start;
        Self(start + span.start..start + span.end, fault.message().to_owned())
    }
}

/// The elements that are open.
struct Open {
    /// Their names, end to end.
    names: String,
    /// For each, where its name starts, and the mark of the scope around it.
    elements: Vec<(usize, usize)>,
    /// Lent to the walk of each piece of markup.
    scope: Option<Scope>,
    count: u64,
}

pub(crate) fn check(reader: impl Read, settings: &Settings) -> Result<Summary, StreamError> {
    let mut stream = settings.syntax.stream::<Markup>(reader, 0);
    let (mut is_standalone, mut unread_entity) = (false, None);
    let mut open = Open { names: String::new(), elements: Vec::new(), scope: None, count: 0 };
    let (dtd, mut pass);
    // The DTD is known at the DOCTYPE, or else at the first tag.
    let mut outcome = loop {
        let Some(node) = stream.next()? else { unreachable!("a document has an element") };
        let (text, doctype) = (node.text(), node.cast().map(Doctype::text));
        let checked = if node.cast::<Declaration>().is_some() {
            declaration::read(text, true).map(|it| is_standalone = it)
        } else if let Some(checked) = check_text_of(&node) {
            checked
        } else {
            let allowance = Allowance::new((settings.expansion_limit)(node.span().end), 0);
            match dtd::read(text, doctype, settings.external_dtd, is_standalone, &allowance) {
                Ok(read) => {
                    dtd = read;
                    let (has_namespaces, dtd) = (settings.has_namespaces, &dtd);
                    let route = Route { text: "", root: None, dtd, has_namespaces, share: None };
                    pass = Pass::new(route, allowance);
                    break open.take(&pass, &node);
                }
                Err(fault) => Err(fault),
            }
        };
        if let Err(fault) = checked {
            let Located(span, message) = Located::new(&fault, &node);
            drop(node);
            return Err(stream.error(span, message).into());
        }
    };
    loop {
        match outcome {
            Err(Located(span, message)) => return Err(stream.error(span, message).into()),
            Ok(Some(Located(span, message))) if unread_entity.is_none() => {
                unread_entity = Some(stream.error(span, message));
            }
            Ok(_) => {}
        }
        let next = stream.next().map(|node| {
            let node = node?;
            let limit = (settings.expansion_limit)(node.span().end);
            pass.allowance = Allowance::new(limit, pass.allowance.spent());
            Some(open.take(&pass, &node))
        });
        outcome = match next {
            Ok(Some(outcome)) => outcome,
            Ok(None) => return Ok(Summary { elements: open.count, unread_entity }),
            Err(StreamError::Invalid(error)) if error.span().is_empty() => {
                let Some(message) = open.unclosed("end of input") else { return Err(error.into()) };
                Err(Located(error.span(), message))
            }
            Err(error) => return Err(error),
        };
    }
}

/// The check of markup that needs no context.
fn check_text_of(node: &AnyNode) -> Option<Result<(), Fault>> {
    let comment = || node.cast().map(|it: Comment| comment_body(it.text()).map(drop));
    let instruction = || node.cast().map(|it: Instruction| instruction_parts(it.text()).map(drop));
    let section = || node.cast().map(|it: Section| check_chars(it.text()));
    comment().or_else(instruction).or_else(section)
}

impl Open {
    /// Checks one piece of markup. It may find a reference that is left out.
    fn take(&mut self, pass: &Pass, node: &AnyNode) -> Result<Option<Located>, Located> {
        let outcome = match node.cast() {
            Some(tag) => self.close(tag).map(|()| None),
            None => match check_text_of(node) {
                Some(checked) => checked.map(|()| None),
                None => self.walk(pass, node),
            },
        };
        let locate = |fault: Fault| Located::new(&fault, node);
        outcome.map(|unread| unread.map(locate)).map_err(locate)
    }

    fn walk(&mut self, pass: &Pass, node: &AnyNode) -> Result<Option<Fault>, Fault> {
        let scope = self.scope.take().unwrap_or_else(Scope::new);
        let (mark, text) = (scope.mark(), node.text());
        let mut walker = Walker::within(pass, Counter::default(), scope, text);
        if let Some(tag) = node.cast::<StartTag>() {
            let name = walker.any_tag(tag.name(), tag.attributes())?;
            self.elements.push((self.names.len(), mark));
            self.names.push_str(name);
        } else if let Some(tag) = node.cast::<EmptyTag>() {
            walker.any_tag(tag.name(), tag.attributes())?;
            walker.scope.restore(mark);
        } else if node.cast::<Reference>().is_some() {
            walker.enter(text)?;
            walker.finish_frames()?;
        }
        self.count += walker.sink.elements as u64;
        self.scope = Some(walker.scope);
        Ok(walker.expander.unread.take())
    }

    fn innermost(&self) -> Option<&str> {
        self.elements.last().map(|&(start, _)| &self.names[start..])
    }

    fn close(&mut self, tag: EndTag) -> Result<(), Fault> {
        let text = tag.text();
        if self.innermost() != Some(text["</".len()..text.len() - 1].trim_end_matches(is_blank)) {
            return Err(Fault::new(text, self.unclosed(&shown(text)).unwrap_or_default()));
        }
        if let (Some((start, mark)), Some(scope)) = (self.elements.pop(), &mut self.scope) {
            self.names.truncate(start);
            scope.restore(mark);
        }
        Ok(())
    }

    fn unclosed(&self, found: &str) -> Option<String> {
        let end_tag = shown(&format!("</{}>", self.innermost()?));
        Some(format!("expected {end_tag}, found {found}"))
    }
}
