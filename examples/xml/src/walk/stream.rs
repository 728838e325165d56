//! Checks that a document is well-formed as it is read, in bounded memory.
//!
//! No element is ever whole. The parser hands over each piece of markup, which gets the checks of a
//! walk; only the DTD and the open elements' names and prefixes are kept.

use std::io::Read;

use opl::{AnyNode, Error, StreamError};

use super::Pass;
use super::markup::{Open, check_text_of};
use crate::entities::{Allowance, Expander};
use crate::fault::{Fault, shown};
use crate::lexical::end_name;
use crate::syntax::xml::{
    Comment, Declaration, Doctype, EmptyTag, EndTag, Instruction, Reference, Section, StartTag,
};
use crate::{Parser, declaration, dtd};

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

pub(crate) fn check(reader: impl Read, parser: &Parser) -> Result<Summary, StreamError> {
    let mut stream = parser.syntax().stream::<Markup>(reader, 0);
    let (mut is_standalone, mut unread_entity) = (false, None);
    let mut open = Open::default();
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
            let allowance = Allowance::new(parser.limit_for(node.span().end), 0);
            let read =
                dtd::read(text, doctype, parser.dtd, is_standalone, &mut Expander::new(&allowance));
            match read {
                Ok(read) => {
                    dtd = read;
                    pass = Pass::new(parser.route("", &dtd), allowance);
                    break take(&mut open, &pass, &node);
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
            let limit = parser.limit_for(node.span().end);
            pass.allowance = Allowance::new(limit, pass.allowance.spent());
            Some(take(&mut open, &pass, &node))
        });
        outcome = match next {
            Ok(Some(outcome)) => outcome,
            Ok(None) => return Ok(Summary { elements: open.count, unread_entity }),
            Err(StreamError::Invalid(error)) if error.span().is_empty() => {
                let Some(message) = unclosed(&open, "end of input") else {
                    return Err(error.into());
                };
                Err(Located(error.span(), message))
            }
            Err(error) => return Err(error),
        };
    }
}

/// Checks one piece of markup. It may find a reference that is left out.
fn take(open: &mut Open, pass: &Pass, node: &AnyNode) -> Result<Option<Located>, Located> {
    let outcome = match node.cast::<EndTag>() {
        Some(tag) if open.innermost() == Some(end_name(tag.text())) => {
            open.close();
            Ok(None)
        }
        Some(tag) => {
            Err(Fault::new(tag.text(), unclosed(open, &shown(tag.text())).unwrap_or_default()))
        }
        None => open.take(pass, node),
    };
    let locate = |fault: Fault| Located::new(&fault, node);
    outcome.map(|unread| unread.map(locate)).map_err(locate)
}

fn unclosed(open: &Open, found: &str) -> Option<String> {
    let end_tag = shown(&format!("</{}>", open.innermost()?));
    Some(format!("expected {end_tag}, found {found}"))
}
