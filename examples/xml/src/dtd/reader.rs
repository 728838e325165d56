//! Reads a DOCTYPE and its subsets: parameter entities and conditional sections come in, and plain
//! declarations go out, one at a time.

use std::rc::Rc;

use foldhash::HashMap;

use super::Dtd;
use super::syntax::{markup, subset};
use crate::declaration::{self, space_before};
use crate::entities::{Allowance, Expander, in_entity};
use crate::fault::{Fault, shown};
use crate::lexical::{
    check_chars, checked_name, inner, instruction_parts, is_blank, is_name_char, leading_reference,
    push_with_line_feeds, referenced_char,
};
use crate::{MAX_DTD_NESTING, MAX_VALIDITY_ERRORS};

pub(super) struct Reader<'a> {
    pub dtd: Dtd,
    pub expander: Expander<'a>,
    /// The text of each parameter entity; `None` if it is external.
    pub parameters: HashMap<String, Option<Rc<str>>>,
    /// Each notation that is used, with the fault to report if it is never declared.
    pub used_notations: Vec<(String, Fault)>,
    /// Whether entities and attributes go undeclared, since an unread part might have declared them.
    pub is_halted: bool,
    is_standalone: bool,
    is_external: bool,
    /// The references that are being expanded.
    open: Vec<String>,
    depth: usize,
}

/// The DTD of the document `text`, from its `doctype` and the `external` subset that the caller gave.
pub(crate) fn read(
    text: &str,
    doctype: Option<&str>,
    external: Option<&str>,
    is_standalone: bool,
    allowance: &Allowance,
) -> Result<Dtd, Fault> {
    let mut reader = Reader {
        dtd: Dtd { is_present: doctype.is_some() || external.is_some(), ..Dtd::default() },
        expander: Expander::new(allowance),
        parameters: HashMap::default(),
        used_notations: Vec::new(),
        is_halted: false,
        is_standalone,
        is_external: false,
        open: Vec::new(),
        depth: 0,
    };
    let id = doctype.map(|doctype| reader.doctype(doctype)).transpose()?.flatten();
    match (external, id) {
        (Some(external), _) => reader.external_subset(external, id, &text[..0])?,
        (None, Some(id)) => {
            let message = "the external DTD is not read, since no file is ever opened";
            reader.dtd.unread.get_or_insert(Fault::new(id, message));
        }
        (None, None) => {}
    }
    let Reader { mut dtd, used_notations, mut expander, .. } = reader;
    let undeclared = used_notations.into_iter().filter(|(name, _)| !dtd.notations.contains(name));
    dtd.problems.extend(undeclared.map(|(_, fault)| fault));
    dtd.unread = dtd.unread.or(expander.unread.take());
    Ok(dtd)
}

impl Reader<'_> {
    /// Notes that the DTD is invalid.
    pub fn problem(&mut self, piece: &str, message: std::fmt::Arguments) {
        if self.dtd.problems.len() < MAX_VALIDITY_ERRORS {
            self.dtd.problems.push(Fault::new(piece, message));
        }
    }

    /// Returns the identifier of the external subset.
    fn doctype<'t>(&mut self, text: &'t str) -> Result<Option<&'t str>, Fault> {
        check_chars(text)?;
        let tree = markup::Doctype::parser().threads(1).parse(text);
        let tree = tree.map_err(|error| Fault::from_syntax(text, &error))?;
        let root = tree.root();
        self.dtd.root = Some(checked_name(space_before(text, root.name().text())?)?.to_owned());
        if let Some(id) = root.id() {
            super::declarations::check_external_id(text, id, true)?;
            self.dtd.may_lack_entities = !self.is_standalone;
        }
        root.subset().map_or(Ok(()), |subset| self.subset(inner(subset.text())))?;
        Ok(root.id().map(|id| &text[id.span()]))
    }

    fn external_subset(&mut self, text: &str, id: Option<&str>, start: &str) -> Result<(), Fault> {
        if id.is_none() {
            // The document does not ask for this DTD, so it takes the place of the document's own.
            let entities = std::mem::take(&mut self.dtd.entities);
            let notations = std::mem::take(&mut self.dtd.notations);
            let (root, may_lack_entities) = (self.dtd.root.take(), self.dtd.may_lack_entities);
            self.dtd = Dtd { root, entities, notations, may_lack_entities, ..Dtd::default() };
            (self.dtd.is_present, self.is_halted) = (true, false);
            self.used_notations.clear();
        }
        self.is_external = true;
        let read = |this: &mut Self| {
            let mut rest = text.strip_prefix('\u{FEFF}').unwrap_or(text);
            check_chars(rest)?;
            if rest.strip_prefix("<?xml").is_some_and(|after| after.starts_with(is_blank))
                && let Some(end) = rest.find("?>")
            {
                declaration::read(&rest[..end + 2], false)?;
                rest = &rest[end + 2..];
            }
            this.subset(rest)
        };
        self.elsewhere(read, |fault| {
            let error = fault.to_error(text);
            let place = format_args!("the external DTD, at {}:{}", error.line(), error.column())
                .to_string();
            fault.within(id.unwrap_or(start), place)
        })
    }

    /// Runs `read` on some other text, and moves every fault that it finds to this one.
    fn elsewhere<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<T, Fault>,
        locate: impl Fn(&Fault) -> Fault,
    ) -> Result<T, Fault> {
        let (problems, notations) = (self.dtd.problems.len(), self.used_notations.len());
        let unread = self.dtd.unread.take().or(self.expander.unread.take());
        let result = read(self).map_err(|fault| locate(&fault));
        let own = self.dtd.unread.take().or(self.expander.unread.take());
        self.dtd.unread = unread.or_else(|| own.as_ref().map(&locate));
        let used = self.used_notations[notations..].iter_mut().map(|(_, fault)| fault);
        self.dtd.problems[problems..].iter_mut().chain(used).for_each(|it| *it = locate(it));
        result
    }

    fn deeper<T>(
        &mut self,
        piece: &str,
        read: impl FnOnce(&mut Self) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        if self.depth == MAX_DTD_NESTING {
            let what = "parameter entities and conditional sections nest too deep";
            return Err(Fault::new(piece, format_args!("{what}: the limit is {MAX_DTD_NESTING}")));
        }
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }

    fn subset(&mut self, text: &str) -> Result<(), Fault> {
        let tree = subset::parser().threads(1).parse(text);
        let tree = tree.map_err(|error| crate::diagnose::in_subset(text, &error))?;
        for item in tree.root().items() {
            let text = item.text();
            match item.kind() {
                subset::ItemKind::Markup(_) => self.markup(text)?,
                subset::ItemKind::Reference(_) => self.reference_between_declarations(text)?,
                subset::ItemKind::Comment(_) => {}
                subset::ItemKind::Instruction(_) => drop(instruction_parts(text)?),
                subset::ItemKind::Section(_) => self.section(text)?,
            }
        }
        Ok(())
    }

    fn reference_between_declarations(&mut self, reference: &str) -> Result<(), Fault> {
        self.dtd.may_lack_entities |= !self.is_standalone;
        let reason = match self.parameters.get(checked_name(inner(reference))?) {
            Some(None) => "is external, and no file is ever opened",
            None if self.is_external || self.dtd.unread.is_some() => "is not declared",
            _ => return self.expand(reference, Self::subset),
        };
        let message = format!("the parameter entity {} {reason}", shown(inner(reference)));
        self.dtd.unread.get_or_insert(Fault::new(reference, message));
        self.is_halted |= !self.is_standalone && !self.is_external;
        Ok(())
    }

    /// Calls `read` with the text that `%name;` stands for.
    fn expand(
        &mut self,
        reference: &str,
        read: impl FnOnce(&mut Self, &str) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let name = inner(reference);
        let fault = |what: &str| {
            Err(Fault::new(reference, format_args!("the parameter entity {} {what}", shown(name))))
        };
        let text = match self.parameters.get(name) {
            _ if self.open.iter().any(|open| open == name) => return fault("refers to itself"),
            Some(Some(text)) => Rc::clone(text),
            Some(None) => return fault("is external, and no file is ever opened"),
            None => return fault("is not declared"),
        };
        // Each expansion is a parse of its own, which costs as much as some bytes do.
        self.expander.spend(text.len().max(64), reference)?;
        self.open.push(name.to_owned());
        let is_outermost = self.open.len() == 1;
        let result = self.deeper(reference, |this| {
            this.elsewhere(
                |this| read(this, &text),
                |fault| match is_outermost {
                    true => in_entity(fault, reference),
                    false => Fault::new(reference, fault.message()),
                },
            )
        });
        self.open.pop();
        result
    }

    fn section(&mut self, text: &str) -> Result<(), Fault> {
        if !self.is_external {
            return Err(Fault::new(&text[..3], "only an external DTD may have `<![`"));
        }
        let inside = &text["<![".len()..text.len() - "]]>".len()];
        let (written, body) = inside.split_once('[').unwrap_or((&inside[..0], ""));
        let mut keyword = String::new();
        self.replace_parameters(written, &mut keyword)?;
        match keyword.trim_matches(is_blank) {
            "INCLUDE" => self.deeper(written, |this| this.subset(body)),
            "IGNORE" => Ok(()),
            _ => Err(Fault::new(written, "expected `INCLUDE[` or `IGNORE[`")),
        }
    }

    fn markup(&mut self, text: &str) -> Result<(), Fault> {
        if next_parameter(text).is_none() {
            return self.declaration(text);
        }
        let mut replaced = String::new();
        self.replace_parameters(text, &mut replaced)?;
        self.elsewhere(|this| this.declaration(&replaced), |it| Fault::new(text, it.message()))
    }

    /// Appends `text`, with the parameter entities outside quotes replaced.
    fn replace_parameters(&mut self, mut text: &str, out: &mut String) -> Result<(), Fault> {
        while let Some(at) = next_parameter(text) {
            let reference = self.reference_in_declaration(&text[at..])?;
            out.extend([&text[..at], " "]);
            self.expand(reference, |this, text| this.replace_parameters(text, out))?;
            out.push(' ');
            text = &text[at + reference.len()..];
        }
        out.push_str(text);
        Ok(())
    }

    fn reference_in_declaration<'t>(&self, text: &'t str) -> Result<&'t str, Fault> {
        let reference = leading_reference(text)?;
        if self.is_external {
            return Ok(reference);
        }
        let message =
            "in the internal subset, a parameter entity may stand only between declarations";
        Err(Fault::new(reference, message))
    }

    /// Appends an entity's text: its literal, with characters and parameter entities replaced.
    pub fn entity_text(&mut self, mut literal: &str, out: &mut String) -> Result<(), Fault> {
        while let Some(at) = literal.find(['&', '%']) {
            push_with_line_feeds(out, &literal[..at]);
            let reference = leading_reference(&literal[at..])?;
            if reference.starts_with('%') {
                self.reference_in_declaration(reference)?;
                self.expand(reference, |this, text| this.entity_text(text, out))?;
            } else if let Some(character) = referenced_char(reference)? {
                out.push(character);
            } else {
                checked_name(inner(reference))?;
                out.push_str(reference);
            }
            literal = &literal[at + reference.len()..];
        }
        push_with_line_feeds(out, literal);
        Ok(())
    }
}

/// Where the first `%name` outside quotes is.
fn next_parameter(text: &str) -> Option<usize> {
    let mut quote = None;
    text.bytes().enumerate().position(|(at, byte)| {
        match quote {
            None if matches!(byte, b'"' | b'\'') => quote = Some(byte),
            None => return byte == b'%' && text[at + 1..].starts_with(is_name_char),
            Some(open) => quote = quote.filter(|_| byte != open),
        }
        false
    })
}
