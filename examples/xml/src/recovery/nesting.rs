//! Pairs tags by name, so that one missing, stray or misspelt tag gets one error.

use foldhash::HashSet;

use super::Checker;
use crate::diagnose::unclosed;
use crate::fault::shown;
use crate::lexical::{is_blank, is_name};
use crate::pieces::{Piece, PieceKind};

#[derive(Clone, Copy)]
struct Element<'t> {
    name: &'t str,
    /// After an error, it may need no end tag.
    is_doubtful: bool,
    /// Its start tag has an error, so even its name may be wrong.
    is_broken: bool,
}

#[derive(Default)]
pub(super) struct Nesting<'t> {
    elements: Vec<Element<'t>>,
    /// After an error, end tags with these names may come while `excused_depth` elements are open.
    excused: HashSet<&'t str>,
    excused_depth: usize,
    has_doctype: bool,
    has_root: bool,
    /// After an error, it may be unknown where the root element starts or ends.
    is_root_doubtful: bool,
}

impl<'t> Nesting<'t> {
    pub fn start(&mut self, name: &'t str, is_broken: bool) {
        self.is_root_doubtful |= is_broken;
        self.elements.push(Element { name, is_doubtful: is_broken, is_broken });
    }

    /// Says that the innermost element may have ended.
    pub fn doubt(&mut self) {
        self.is_root_doubtful = true;
        if let Some(innermost) = self.elements.last_mut() {
            innermost.is_doubtful = true;
        }
    }

    fn excuse(&mut self, name: &'t str) {
        self.excused.insert(name);
        self.excused_depth = self.elements.len();
    }
}

impl<'t> Checker<'t> {
    /// Reports a piece that cannot stand where it does. Returns whether it can.
    pub(super) fn check_place(&mut self, piece: Piece) -> bool {
        let nesting = &mut self.nesting;
        let is_outside = nesting.elements.is_empty();
        let message = match piece.kind {
            PieceKind::Doctype => (std::mem::replace(&mut nesting.has_doctype, true)
                || nesting.has_root)
                .then_some("a document has one DOCTYPE, before its root element"),
            PieceKind::StartTag | PieceKind::EmptyTag => {
                (std::mem::replace(&mut nesting.has_root, true) && is_outside)
                    .then_some("a document has only one root element")
            }
            PieceKind::Text | PieceKind::Section => (is_outside
                && !piece.text.chars().all(is_blank))
            .then_some("text cannot stand outside the root element"),
            _ => None,
        };
        let Some(message) = message else { return true };
        if !std::mem::replace(&mut nesting.is_root_doubtful, true) {
            self.report(piece.text, message);
        }
        false
    }

    pub(super) fn end_tag(&mut self, tag: Piece<'t>) {
        let (name, nesting) = (tag.name(), &mut self.nesting);
        let is_whole = tag.text[2 + name.len()..].trim_start_matches(is_blank) == ">";
        let innermost = nesting.elements.last().copied();
        if !(is_whole && is_name(name)) {
            nesting.doubt();
            self.report(&tag.text[..2], "expected a name and `>` after `</`");
        } else if innermost.is_some_and(|it| it.name == name) {
            self.close(self.nesting.elements.len() - 1, tag);
        } else if innermost.is_some_and(|it| it.is_broken)
            && nesting.elements.iter().rev().nth(1).is_none_or(|outer| outer.name != name)
        {
            nesting.elements.pop();
            self.open.abandon();
        } else if nesting.elements.len() <= nesting.excused_depth && nesting.excused.remove(name) {
            nesting.doubt();
        } else if let Some(depth) = nesting.elements.iter().rposition(|it| it.name == name) {
            self.close(depth, tag);
        } else if let Some(innermost) = innermost.filter(|it| !it.is_doubtful) {
            // Only what follows tells a misspelt end tag from a stray one.
            nesting.doubt();
            self.report(tag.text, unclosed(self.text, innermost.name, &shown(tag.text)));
        } else if innermost.is_some() || !nesting.is_root_doubtful {
            self.report(tag.text, format_args!("{} ends no element", shown(tag.text)));
        }
    }

    /// Ends the element at `depth`, and those in it.
    fn close(&mut self, depth: usize, tag: Piece<'t>) {
        let inner = self.nesting.elements.split_off(depth + 1);
        let Some(own) = self.nesting.elements.pop() else { return };
        inner.iter().for_each(|_| _ = self.open.abandon());
        if depth < self.nesting.excused_depth {
            (self.nesting.excused, self.nesting.excused_depth) = Default::default();
        }
        let unended = inner.iter().rfind(|it| !it.is_doubtful);
        if let Some(unended) = unended {
            self.report(tag.text, unclosed(self.text, unended.name, &shown(tag.text)));
        }
        let is_unsure = unended.is_some() || inner.iter().any(|it| it.is_broken);
        if is_unsure {
            // The tag may be meant for an inner element, or be swapped with a later one.
            inner.iter().chain([&own]).for_each(|it| self.nesting.excuse(it.name));
            self.nesting.is_root_doubtful = true;
            self.open.abandon();
        } else {
            self.open.close();
        }
        if (own.is_doubtful || is_unsure)
            && self.nesting.elements.last().is_some_and(|it| it.name == own.name)
        {
            self.nesting.doubt();
        }
    }

    pub(super) fn end_of_input(&mut self) {
        if let Some(unended) = self.nesting.elements.last().filter(|it| !it.is_doubtful) {
            let message = unclosed(self.text, unended.name, "end of input");
            self.report(&self.text[self.text.len()..], message);
        }
    }
}
