//! Reads a DOCTYPE and its subsets: conditional sections come in, and declarations go out, one at
//! a time.

use std::rc::Rc;

use foldhash::HashMap;

use super::syntax::{markup, subset};
use super::{Content, Dtd, Entity};
use crate::declaration::{self, space_before};
use crate::entities::Expander;
use crate::fault::Fault;
use crate::lexical::{check_chars, checked_name, inner, instruction_parts, is_blank};
use crate::{MAX_DTD_NESTING, MAX_VALIDITY_ERRORS};

/// What a declaration needs of the rest of a valid DTD.
pub(super) enum Need {
    Notation(String),
    Unparsed(String),
    /// That this element is not `EMPTY`.
    Content(String),
}

impl Need {
    fn is_met(&self, dtd: &Dtd) -> bool {
        match self {
            Self::Notation(name) => dtd.notations.contains(name),
            Self::Unparsed(name) => matches!(dtd.entities.get(name), Some(Entity::Unparsed)),
            Self::Content(name) => !matches!(dtd.elements.get(name), Some(Content::Empty)),
        }
    }
}

pub(super) struct Reader<'a, 'e> {
    pub dtd: Dtd,
    pub expander: &'a mut Expander<'e>,
    /// The text of each parameter entity; `None` if it is external.
    pub parameters: HashMap<String, Option<Rc<str>>>,
    /// Each with the fault to report if it is not met in the end.
    pub needs: Vec<(Need, Fault)>,
    /// Whether this is the external subset of a standalone document, and the entities that it adds.
    pub is_barred: bool,
    pub barred_entities: Vec<String>,
    /// Whether entities and attributes go undeclared, since an unread part might have declared them.
    pub is_halted: bool,
    pub is_standalone: bool,
    pub is_external: bool,
    /// The references that are being expanded.
    pub open: Vec<String>,
    depth: usize,
}

/// The DTD of the document `text`, from its `doctype` and the `external` subset that the caller gave.
pub(crate) fn read(
    text: &str,
    doctype: Option<&str>,
    external: Option<&str>,
    is_standalone: bool,
    expander: &mut Expander,
) -> Result<Dtd, Fault> {
    let mut reader = Reader {
        dtd: Dtd { is_present: doctype.is_some() || external.is_some(), ..Dtd::default() },
        expander,
        parameters: HashMap::default(),
        needs: Vec::new(),
        is_barred: false,
        barred_entities: Vec::new(),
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
    let Reader { mut dtd, needs, barred_entities, expander, .. } = reader;
    let unmet: Vec<_> = needs.into_iter().filter(|(need, _)| !need.is_met(&dtd)).collect();
    dtd.problems.extend(unmet.into_iter().map(|(_, fault)| fault));
    dtd.entities.extend(barred_entities.into_iter().map(|name| (name, Entity::Barred)));
    dtd.unread = dtd.unread.or(expander.unread.take());
    Ok(dtd)
}

impl Reader<'_, '_> {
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
            self.needs.clear();
        }
        (self.is_external, self.is_barred) = (true, self.is_standalone && id.is_some());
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
    pub fn elsewhere<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<T, Fault>,
        locate: impl Fn(&Fault) -> Fault,
    ) -> Result<T, Fault> {
        let (problems, needs) = (self.dtd.problems.len(), self.needs.len());
        let unread = self.dtd.unread.take().or(self.expander.unread.take());
        let result = read(self).map_err(|fault| locate(&fault));
        let own = self.dtd.unread.take().or(self.expander.unread.take());
        self.dtd.unread = unread.or_else(|| own.as_ref().map(&locate));
        let used = self.needs[needs..].iter_mut().map(|(_, fault)| fault);
        self.dtd.problems[problems..].iter_mut().chain(used).for_each(|it| *it = locate(it));
        result
    }

    pub fn deeper<T>(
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

    pub fn subset(&mut self, text: &str) -> Result<(), Fault> {
        let tree = subset::parser().threads(1).parse(text);
        let tree = tree.map_err(|error| crate::diagnose::in_subset(text, &error))?;
        for item in tree.root().items() {
            let text = item.text();
            let outcome = match item.kind() {
                subset::ItemKind::Markup(_) => self.markup(text),
                subset::ItemKind::Reference(_) => self.reference_between_declarations(text),
                subset::ItemKind::Comment(_) => Ok(()),
                subset::ItemKind::Instruction(_) => instruction_parts(text).map(drop),
                subset::ItemKind::Section(_) => self.section(text),
            };
            match outcome {
                Err(fault) if self.depth == 0 && !self.is_external => {
                    self.expander.tolerate(fault)?;
                    let others = ["<!ELEMENT", "<!ATTLIST", "<!NOTATION"];
                    self.dtd.may_lack_entities |= !others.iter().any(|it| text.starts_with(it));
                }
                outcome => outcome?,
            }
        }
        Ok(())
    }

    fn section(&mut self, text: &str) -> Result<(), Fault> {
        if !self.is_external {
            return Err(Fault::new(&text[..3], "only an external DTD may have `<![`"));
        }
        let inside = &text["<![".len()..text.len() - "]]>".len()];
        let (written, body) = inside.split_once('[').unwrap_or((&inside[..0], ""));
        let mut keyword = String::new();
        self.replace_parameters(written, false, &mut keyword)?;
        match keyword.trim_matches(is_blank) {
            "INCLUDE" => self.deeper(written, |this| this.subset(body)),
            "IGNORE" => Ok(()),
            _ => Err(Fault::new(written, "expected `INCLUDE[` or `IGNORE[`")),
        }
    }
}
