//! Finds every error of a document.
//!
//! The grammar takes any end tag for any element, so its own repair of a whole document would
//! miscount them after a wrong one. Here it repairs one piece at a time, and tags are paired by name.

mod nesting;

use opl::{AnyNode, Error, MAX_ERRORS, Recovered};

use crate::diagnose::at_place;
use crate::dtd::{self, Dtd};
use crate::entities::{Allowance, Expander};
use crate::fault::{Fault, Faults, shown};
use crate::lexical::{instruction_parts, is_blank};
use crate::pieces::{Piece, PieceKind, pieces};
use crate::syntax::xml;
use crate::walk::Pass;
use crate::walk::markup::Open;
use crate::{Parser, declaration};
use nesting::Nesting;

/// The errors of `text`, of which a plain parse gives `plain`.
pub(crate) fn all_errors(text: &str, plain: Error, parser: &Parser) -> Vec<Error> {
    let allowance = Allowance::new(parser.limit_for(text.len()), 0);
    let mut checker = Checker { text, ..Checker::default() };
    let (dtd, rest) = checker.prolog(parser, &allowance);
    let pass = Pass::new(parser.route(text, &dtd), allowance);
    let mut is_rest_of_tag = false;
    for piece in pieces(rest) {
        let known = checker.faults().all.len();
        checker.check(&pass, piece);
        // After a stray `<` in a tag, the next piece is the same tag's.
        if is_rest_of_tag {
            checker.faults().all.truncate(known);
        }
        is_rest_of_tag = !is_rest_of_tag && !piece.has_end;
        if checker.faults().is_full() {
            break;
        }
    }
    checker.end_of_input();
    let mut all: Vec<_> = checker.faults().all.iter().map(|fault| fault.to_error(text)).collect();
    // The parse runs before the checks, so its error may follow from an earlier fault.
    if all.iter().all(|error| error.span().start >= plain.span().start) {
        all.insert(0, plain);
    }
    all.sort_by_key(|error| error.span().start);
    all.dedup_by_key(|error| error.span().start);
    all.truncate(MAX_ERRORS);
    all
}

#[derive(Default)]
struct Checker<'t> {
    text: &'t str,
    open: Open,
    nesting: Nesting<'t>,
}

impl<'t> Checker<'t> {
    fn faults(&mut self) -> &mut Faults {
        self.open.tolerated.get_or_insert_default()
    }

    fn report(&mut self, piece: &str, message: impl std::fmt::Display) {
        self.faults().add(Fault::new(piece, message));
    }

    /// Reads as far as the DTD. Returns it, and the text after the XML declaration.
    fn prolog(&mut self, parser: &Parser, allowance: &Allowance) -> (Dtd, &'t str) {
        let mut rest = self.text.strip_prefix('\u{FEFF}').unwrap_or(self.text);
        let mut is_standalone = false;
        if rest.strip_prefix("<?xml").is_some_and(|after| after.starts_with(is_blank))
            && let Some(Piece { text, has_end: true, .. }) = pieces(rest).next()
        {
            let read = declaration::read(text, true);
            is_standalone = read.map_err(|fault| self.faults().add(fault)) == Ok(true);
            rest = &rest[text.len()..];
        }
        let is_tag = |it: &Piece| matches!(it.kind, PieceKind::StartTag | PieceKind::EmptyTag);
        let doctype = pieces(rest)
            .find(|piece| piece.kind == PieceKind::Doctype || !piece.has_end || is_tag(piece))
            .filter(|piece| !is_tag(piece));
        let mut expander = Expander::new(allowance);
        expander.tolerated = self.open.tolerated.take().or(Some(Faults::default()));
        let read = match doctype {
            Some(Piece { has_end: false, .. }) => Ok(Dtd::lost()),
            _ => {
                let doctype = doctype.map(|piece| piece.text);
                dtd::read(self.text, doctype, parser.dtd, is_standalone, &mut expander)
            }
        };
        self.open.tolerated = expander.tolerated.take();
        if read.is_err() {
            // The DOCTYPE may not end where it seems to.
            self.nesting.doubt();
        }
        (read.map_err(|fault| self.faults().add(fault)).unwrap_or_else(|()| Dtd::lost()), rest)
    }

    fn check(&mut self, pass: &Pass, piece: Piece<'t>) {
        let Piece { kind, text, has_end } = piece;
        let is_in_place = self.check_place(piece);
        if kind == PieceKind::Text && text.starts_with('<') && text.contains('>') {
            // It may be what is left of any tag.
            self.open.assume_prefixes(pass, text);
            self.nesting.doubt();
            self.open.begin("");
            self.nesting.start("", true);
        }
        match kind {
            PieceKind::Text | PieceKind::Section | PieceKind::Doctype if !is_in_place => {}
            PieceKind::StartTag | PieceKind::EmptyTag => self.tag(pass, piece),
            PieceKind::EndTag => self.end_tag(piece),
            _ if !has_end => {
                let fault = at_place("", text, false, false);
                let opener = &text[..if kind == PieceKind::Instruction { 2 } else { 3 }];
                self.faults().add(fault.unwrap_or(Fault::new(opener, "this markup does not end")));
                self.nesting.doubt();
            }
            PieceKind::Doctype => {}
            PieceKind::Instruction => {
                instruction_parts(text).map(drop).unwrap_or_else(|fault| self.faults().add(fault))
            }
            PieceKind::Text | PieceKind::Comment | PieceKind::Section => self.content(pass, piece),
        }
    }

    fn take(&mut self, pass: &Pass, node: &AnyNode) {
        if let Err(fault) = self.open.take(pass, node) {
            self.faults().add(fault);
        }
    }

    /// Text goes on after each error. A comment or a CDATA section gets one.
    fn content(&mut self, pass: &Pass, piece: Piece<'t>) {
        let (parser, mut rest) = (xml::Fragment::parser().threads(1), piece.text);
        while !rest.is_empty() && !self.faults().is_full() {
            let (tree, error) = match parser.parse(rest) {
                Ok(tree) => (Some(tree), None),
                Err(error) => (parser.parse(&rest[..error.span().start]).ok(), Some(error)),
            };
            for node in tree.iter().flat_map(|tree| tree.root().untyped().descendants()) {
                self.take(pass, &node);
            }
            let Some(error) = error else { break };
            let (before, after) = rest.split_at(error.span().start);
            let fault = at_place(before, after, false, true);
            let fault = fault.unwrap_or_else(|| Fault::from_syntax(rest, &error));
            rest = if piece.kind == PieceKind::Text { fault.rest_of(after) } else { "" };
            self.faults().add(fault);
        }
    }

    fn tag(&mut self, pass: &Pass, piece: Piece<'t>) {
        if piece.kind == PieceKind::EmptyTag {
            let Recovered { tree, errors } = xml::EmptyTag::parser().threads(1).recover(piece.text);
            self.syntax_errors(pass, piece, &errors);
            tree.inspect(|tree| self.take(pass, &tree.root().untyped()));
        } else {
            let Recovered { tree, errors } = xml::StartTag::parser().threads(1).recover(piece.text);
            self.syntax_errors(pass, piece, &errors);
            if let Some(tree) = tree {
                self.take(pass, &tree.root().untyped());
                self.nesting.start(piece.name(), !errors.is_empty());
            }
        }
    }

    fn syntax_errors(&mut self, pass: &Pass, tag: Piece, errors: &[Error]) {
        if !errors.is_empty() {
            self.open.assume_prefixes(pass, tag.text);
        }
        for error in errors.iter().take(if tag.has_end { usize::MAX } else { 1 }) {
            let (before, rest) = tag.text.split_at(error.span().start);
            match at_place(before, rest, true, true) {
                Some(fault) => self.faults().add(fault),
                None if rest.is_empty() => self
                    .report(rest, format_args!("expected `>` to end {}", shown(before.trim_end()))),
                None => self.faults().add(Fault::from_syntax(tag.text, error)),
            }
        }
    }
}
