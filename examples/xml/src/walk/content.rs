//! Walks elements and entities with a stack of its own.

use opl::ListIter;

use super::plain::{PlainTag, piece};
use super::runs::Run;
use super::scope::Scope;
use super::tags::Tag;
use super::{Pass, Remark, Sink};
use crate::diagnose::unclosed;
use crate::entities::{Expander, Target, in_entity};
use crate::fault::{Fault, shown};
use crate::lexical::{check_chars, comment_body, end_name, instruction_parts, is_blank};
use crate::names::NumberCache;
use crate::syntax::xml::{self, Content, ContentKind, ElementKind, MiscKind};

/// An open element or entity.
pub(super) struct Frame<'t> {
    pub rest: ListIter<'t, Content<'t>>,
    opener: Opener<'t>,
}

#[derive(Clone, Copy)]
enum Opener<'t> {
    Element {
        container: xml::Container<'t>,
        name: &'t str,
        scope_mark: usize,
    },
    /// The text that the reference stands in, and where that goes on.
    Entity {
        number: usize,
        outer: &'t str,
        resume: usize,
        is_outermost: bool,
    },
}

pub(super) struct Walker<'t, 'd, S> {
    pub pass: &'t Pass<'d>,
    pub sink: S,
    pub scope: Scope,
    pub expander: Expander<'t>,
    pub uris: NumberCache<'t>,
    pub tag: Tag<'t>,
    /// The outermost reference that is being expanded.
    pub reference: Option<&'t str>,
    pub runs: Vec<Run<'t, S>>,
    pub frames: Vec<Frame<'t>>,
    /// As much of the document as is at hand.
    text: &'t str,
    /// The text of the innermost entity, or else the document's, and how much of it is done.
    pub source: &'t str,
    pub at: usize,
    /// No run starts before this offset.
    pub next_run: usize,
}

impl<'t, 'd, S: Sink<'t>> Walker<'t, 'd, S> {
    pub fn new(pass: &'t Pass<'d>, sink: S) -> Self {
        Self::within(pass, sink, Scope::new(), pass.route.text)
    }

    /// A walk of `text`, a part of the document that has `scope` around it.
    #[inline]
    pub fn within(pass: &'t Pass<'d>, sink: S, scope: Scope, text: &'t str) -> Self {
        Self {
            pass,
            sink,
            scope,
            expander: Expander::new(&pass.allowance),
            uris: NumberCache::new(&pass.uris),
            tag: Tag::default(),
            reference: None,
            runs: Vec::new(),
            frames: Vec::new(),
            text,
            source: text,
            at: 0,
            next_run: if pass.route.share.is_some() { 0 } else { usize::MAX },
        }
    }

    pub fn finish(mut self) -> (S, Option<Fault>) {
        (self.sink, self.expander.unread.take())
    }

    /// Goes on after a fault if faults are tolerated. One in an entity ends the outermost reference.
    pub fn tolerate(&mut self, fault: Fault) -> Result<(), Fault> {
        if self.reference.is_some() { Err(fault) } else { self.expander.tolerate(fault) }
    }

    pub fn document(&mut self) -> Result<(), Fault> {
        let Some::<xml::Document<'t>>(document) = self.pass.route.root else { return Ok(()) };
        document.prolog().iter().try_for_each(|misc| self.misc(misc))?;
        self.element(document.root(), None)?;
        self.finish_frames()?;
        document.epilog().iter().try_for_each(|misc| self.misc(misc))
    }

    fn misc(&mut self, misc: xml::Misc<'t>) -> Result<(), Fault> {
        match misc.kind() {
            MiscKind::Comment(_) => self.comment(misc.text()),
            MiscKind::Instruction(_) => self.instruction(misc.text()),
        }
    }

    fn comment(&mut self, text: &str) -> Result<(), Fault> {
        comment_body(text).map(|body| self.sink.comment(body))
    }

    fn instruction(&mut self, text: &'t str) -> Result<(), Fault> {
        instruction_parts(text).map(|(target, data)| self.sink.instruction(target, data))
    }

    pub fn finish_frames(&mut self) -> Result<(), Fault> {
        while let Some(frame) = self.frames.last_mut() {
            let step = match frame.rest.next() {
                Some(item) => self.item(item),
                None => {
                    let opener = frame.opener;
                    self.frames.pop();
                    self.close(opener)
                }
            };
            if let Err(fault) = step {
                return Err(self.reference.map_or(fault.clone(), |it| in_entity(&fault, it)));
            }
        }
        Ok(())
    }

    /// Passes the white space that the grammar skipped before `end`.
    #[inline(always)]
    fn blanks_until(&mut self, end: usize) {
        if end > self.at {
            self.sink.text(piece(self.source, self.at..end), false);
        }
    }

    #[inline(always)]
    pub fn item(&mut self, item: Content<'t>) -> Result<(), Fault> {
        let span = item.span();
        self.blanks_until(span.start);
        self.at = span.end;
        if span.start >= self.next_run && self.leave_run(item) {
            return Ok(());
        }
        match self.plain_tag(span.start) {
            Some(tag) if self.close_leaf(&tag, span.end) => Ok(()),
            tag => self.any_item(item, tag),
        }
    }

    /// `tag` is the item's start tag, if that is done.
    #[inline(never)]
    fn any_item(&mut self, item: Content<'t>, tag: Option<PlainTag<'t>>) -> Result<(), Fault> {
        let span = item.span();
        match item.kind() {
            ContentKind::Element(element) => self.element(element, tag)?,
            ContentKind::Text(_) => self.sink.text(piece(self.source, span), false),
            ContentKind::Reference(_) => self.enter(item.text())?,
            ContentKind::Section(_) => {
                let body = &self.source[span.start + "<![CDATA[".len()..span.end - "]]>".len()];
                check_chars(body)?;
                match body {
                    "" => self.sink.remark(Remark::EmptySection),
                    _ => self.sink.text(body, true),
                }
            }
            ContentKind::Comment(_) => self.comment(item.text())?,
            ContentKind::Instruction(_) => self.instruction(item.text())?,
        }
        Ok(())
    }

    #[inline(always)]
    fn element(
        &mut self,
        element: xml::Element<'t>,
        plain: Option<PlainTag<'t>>,
    ) -> Result<(), Fault> {
        let scope_mark = self.scope.mark();
        match element.kind() {
            ElementKind::EmptyTag(tag) => {
                self.start_tag(tag.name(), tag.attributes())?;
                self.sink.close();
                self.scope.restore(scope_mark);
            }
            ElementKind::Container(container) => {
                let (name, end) = match plain {
                    Some(PlainTag { name, end }) => (name, end),
                    None => {
                        let tag = container.start();
                        (self.start_tag(tag.name(), tag.attributes())?, tag.span().end)
                    }
                };
                self.at = end;
                let opener = Opener::Element { container, name, scope_mark };
                self.frames.push(Frame { rest: container.content().iter(), opener });
            }
        }
        Ok(())
    }

    pub fn enter(&mut self, reference: &'t str) -> Result<(), Fault> {
        match self.expander.enter(self.pass.route.dtd, reference, false)? {
            Target::Char(character) => {
                self.sink.text(character.encode_utf8(&mut [0; 4]), false);
                if is_blank(character) {
                    self.sink.remark(Remark::EscapedSpace);
                }
            }
            Target::Unread => self.locate_unread(),
            Target::Entity(number, "") => {
                self.expander.leave(number);
                self.sink.remark(Remark::EmptyEntity);
            }
            Target::Entity(number, text) => {
                let is_outermost = self.reference.is_none();
                let fragment = self.pass.fragment(number, text);
                let fragment = fragment.map_err(|fault| match is_outermost {
                    true => in_entity(&fault, reference),
                    false => fault,
                })?;
                self.reference.get_or_insert(reference);
                let opener =
                    Opener::Entity { number, outer: self.source, resume: self.at, is_outermost };
                self.frames.push(Frame { rest: fragment.content().iter(), opener });
                (self.source, self.at) = (text, 0);
            }
        }
        Ok(())
    }

    /// Moves the note of an unread entity into the document, if it was met in another entity.
    pub fn locate_unread(&mut self) {
        if let (Some(reference), Some(unread)) = (self.reference, &mut self.expander.unread)
            && !unread.is_in(self.text)
        {
            *unread = in_entity(unread, reference);
        }
    }

    #[inline(always)]
    fn close(&mut self, opener: Opener<'t>) -> Result<(), Fault> {
        match opener {
            Opener::Element { container, name, scope_mark } => {
                let end = container.span().end;
                // Reading the name from the end saves a second walk over the children.
                let before = self.source.as_bytes()[..end - 1].strip_suffix(name.as_bytes());
                let start = match before.and_then(|before| before.strip_suffix(b"</")) {
                    Some(before) => before.len(),
                    None => self.unusual_end_tag(container.end(), name)?,
                };
                self.blanks_until(start);
                self.at = end;
                self.sink.close();
                self.scope.restore(scope_mark);
            }
            Opener::Entity { number, outer, resume, is_outermost } => {
                self.blanks_until(self.source.len());
                self.expander.leave(number);
                self.reference.take_if(|_| is_outermost);
                (self.source, self.at) = (outer, resume);
            }
        }
        Ok(())
    }

    #[cold]
    fn unusual_end_tag(&self, tag: xml::EndTag, name: &str) -> Result<usize, Fault> {
        let text = tag.text();
        if end_name(text) == name {
            return Ok(tag.span().start);
        }
        Err(Fault::new(text, unclosed(self.source, name, &shown(text))))
    }
}
