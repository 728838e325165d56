//! Finds every error of a document: those of syntax, and those of each piece of markup in the
//! repaired tree.

use opl::{AnyNode, Error, MAX_ERRORS, Recovered};

use crate::diagnose::{after_errors, unclosed};
use crate::dtd::{self, Dtd};
use crate::entities::{Allowance, Expander};
use crate::fault::{Fault, Faults, shown};
use crate::lexical::end_name;
use crate::syntax::xml::{self, EndTag, StartTag};
use crate::walk::Pass;
use crate::walk::markup::Open;
use crate::{Parser, declaration};

/// The errors of `text`, of which a plain parse gives `plain`.
pub(crate) fn all_errors(text: &str, plain: Error, parser: &Parser) -> Vec<Error> {
    let Recovered { tree, errors } = parser.syntax().recover(text);
    let mut checker = Checker { text, errors: &errors, names: Vec::new(), miscounts_from: None };
    let faults = tree.as_ref().map(|tree| checker.faults(tree.root(), parser)).unwrap_or_default();
    let element = tree.as_ref().map_or(0..0, |tree| tree.root().root().span());
    let syntax_errors = errors.iter().filter_map(|error| {
        let start = error.span().start;
        let (before, rest) = text.split_at_checked(start)?;
        // The grammar takes any end tag for any element, so after a wrong one it miscounts them.
        let is_miscounted = checker.miscounts_from.is_some_and(|from| from <= start)
            && (rest.is_empty() || rest.starts_with("</"));
        let fault = after_errors(before, rest, element.start < start && start < element.end);
        (!is_miscounted).then(|| fault.map_or(error.clone(), |fault| fault.to_error(text)))
    });
    let mut all = vec![plain];
    all.extend(syntax_errors.chain(faults.all.iter().map(|fault| fault.to_error(text))));
    all.sort_by_key(|error| error.span().start);
    all.dedup_by_key(|error| error.span().start);
    all.truncate(MAX_ERRORS);
    all
}

struct Checker<'a> {
    text: &'a str,
    /// The syntax errors that have not been passed yet.
    errors: &'a [Error],
    /// Those of the open elements, as slices of the text.
    names: Vec<&'a str>,
    /// Where the first wrong end tag is.
    miscounts_from: Option<usize>,
}

impl Checker<'_> {
    fn faults(&mut self, root: xml::Document, parser: &Parser) -> Faults {
        let allowance = Allowance::new(parser.limit_for(self.text.len()), 0);
        let (dtd, faults) = self.prolog(root, parser, &allowance);
        let pass = Pass::new(parser.route(self.text, &dtd), allowance);
        let mut open = Open::default();
        open.tolerated = Some(faults);
        for node in root.untyped().descendants() {
            let fault = match node.cast() {
                Some(tag) => self.close(&mut open, tag),
                None => self.take(&mut open, &pass, &node),
            };
            let faults = open.tolerated.get_or_insert_default();
            fault.into_iter().for_each(|fault| faults.add(fault));
            if faults.is_full() {
                break;
            }
        }
        open.tolerated.unwrap_or_default()
    }

    fn prolog(&self, root: xml::Document, parser: &Parser, allowance: &Allowance) -> (Dtd, Faults) {
        let mut faults = Faults::default();
        // A token that recovery made up is empty, and has an error of its own.
        let declaration = root.declaration().map(|it| it.text()).filter(|it| !it.is_empty());
        let doctype = root.doctype().map(|it| it.text()).filter(|it| !it.is_empty());
        let is_standalone = declaration.is_some_and(|text| {
            declaration::read(text, true).map_err(|fault| faults.add(fault)) == Ok(true)
        });
        let mut expander = Expander::new(allowance);
        expander.tolerated = Some(faults);
        let dtd = dtd::read(self.text, doctype, parser.dtd, is_standalone, &mut expander);
        let mut faults = expander.tolerated.take().unwrap_or_default();
        let mut dtd = dtd.map_err(|fault| faults.add(fault)).ok();
        let prolog = self.text.get(..root.root().span().start).unwrap_or_default();
        dtd.take_if(|_| doctype.is_none() && prolog.contains("<!DOCTYPE"));
        (dtd.unwrap_or_else(Dtd::lost), faults)
    }

    fn take(&mut self, open: &mut Open, pass: &Pass, node: &AnyNode) -> Option<Fault> {
        if let Some(tag) = node.cast::<StartTag>() {
            self.names.push(self.text[tag.name().span()].trim_start_matches('<'));
        } else if node.span().is_empty() {
            return None;
        }
        // What recovery has left out of a tag may have declared a prefix.
        while let Some((error, later)) = self.errors.split_first()
            && error.span().start < node.span().end
            && (node.is_token()
                || node.cast::<StartTag>().is_some()
                || node.cast::<xml::EmptyTag>().is_some())
        {
            let rest = &self.text[error.span().start..];
            open.assume_prefixes(pass, &rest[..rest.find('>').unwrap_or(rest.len())]);
            self.errors = later;
        }
        open.take(pass, node).err()
    }

    /// An end tag with an ancestor's name ends that ancestor. Any other is taken to be misspelt.
    fn close(&mut self, open: &mut Open, tag: EndTag) -> Option<Fault> {
        let (innermost, name) = (*self.names.last()?, end_name(tag.text()));
        if innermost == name {
            self.names.pop();
            open.close();
            return None;
        }
        let is_made_up = innermost.is_empty() || name.is_empty();
        let ancestor =
            (!is_made_up).then(|| self.names.iter().rposition(|&it| it == name)).flatten();
        for _ in self.names.drain(ancestor.unwrap_or(self.names.len() - 1)..) {
            open.abandon();
        }
        (!is_made_up).then(|| {
            self.miscounts_from.get_or_insert(tag.span().start);
            Fault::new(tag.text(), unclosed(self.text, innermost, &shown(tag.text())))
        })
    }
}
