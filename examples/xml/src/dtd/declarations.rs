//! Checks one declaration, which holds no parameter entity any more, and adds it to the DTD.

use foldhash::HashSet;

use super::reader::Reader;
use super::syntax::markup::{
    self, ContentKind, DeclarationKind, EntityValueKind, ExternalIdKind, GroupKind, PresenceKind,
    TermKind, ValuesKind,
};
use super::{Attribute, Content, Entity, Particle, Term, Values, filter_bit};
use crate::MAX_MODEL_DEPTH;
use crate::declaration::{has_space_before, space_before};
use crate::fault::{Fault, shown};
use crate::lexical::{checked_name, collapse, inner, is_name_token};

impl Reader<'_> {
    pub(super) fn declaration(&mut self, text: &str) -> Result<(), Fault> {
        // A group and its particle are two nodes, and the declaration adds a few.
        let parser = markup::Declaration::parser().threads(1).max_depth(2 * MAX_MODEL_DEPTH + 4);
        let tree = parser.parse(text).map_err(|error| match error.kind() {
            opl::ErrorKind::TooDeep => too_deep(text),
            _ => Fault::from_syntax(text, &error),
        })?;
        match tree.root().kind() {
            DeclarationKind::Element { name, content } => {
                space_before(text, content.text())?;
                self.element(text, spaced_name(text, name)?, content)
            }
            DeclarationKind::Attributes { element, definitions } => {
                let element = spaced_name(text, element)?;
                definitions.iter().try_for_each(|it| self.attribute(text, element, it))
            }
            DeclarationKind::Entity { percent, name, value } => {
                percent.map(|percent| space_before(text, percent.text())).transpose()?;
                self.entity(text, spaced_name(text, name)?, value, percent.is_some())
            }
            DeclarationKind::Notation { name, id } => {
                let name = spaced_name(text, name)?;
                if !self.dtd.notations.insert(name.to_owned()) {
                    self.problem(
                        name,
                        format_args!("the notation {} is declared twice", shown(name)),
                    );
                }
                check_external_id(text, id, false)
            }
        }
    }

    fn element(&mut self, text: &str, name: &str, content: markup::Content) -> Result<(), Fault> {
        let content = match content.kind() {
            ContentKind::Empty => Content::Empty,
            ContentKind::Any => Content::Any,
            ContentKind::Mixed { names, star } => {
                if suffix(text, star)?.is_empty() && !names.is_empty() {
                    let message = "a model with `#PCDATA` and elements must end in `)*`";
                    return Err(Fault::new(content.text(), message));
                }
                let mut set = HashSet::default();
                for name in names.iter().map(markup::Word::text) {
                    if !set.insert(checked_name(name)?.to_owned()) {
                        self.problem(name, format_args!("{} is listed twice", shown(name)));
                    }
                }
                Content::Mixed(set)
            }
            ContentKind::Children { group, repeat } => {
                Content::Children(particle(group_term(text, group, 1)?, suffix(text, repeat)?))
            }
        };
        if self.dtd.elements.contains_key(name) {
            self.problem(name, format_args!("the element {} is declared twice", shown(name)));
        } else {
            self.dtd.elements.insert(name.to_owned(), content);
        }
        Ok(())
    }

    fn attribute(
        &mut self,
        text: &str,
        element: &str,
        definition: markup::Definition,
    ) -> Result<(), Fault> {
        let name = spaced_name(text, definition.name())?;
        let values = self.values(text, definition.values())?;
        let presence = definition.presence();
        space_before(text, presence.text())?;
        let (mut default, mut is_fixed) = (None, false);
        if let PresenceKind::Default { fixed, value } = presence.kind() {
            let (raw, mut value) = (inner(space_before(text, value.text())?), String::new());
            self.expander.attribute_value(&self.dtd, raw, true, &mut value)?;
            if values != Values::Text {
                value = collapse(&value, |it| it == ' ');
            }
            if values == Values::Id {
                self.problem(raw, format_args!("the ID {} cannot have a default", shown(name)));
            } else if let Some(expected) = values.refuse(&value) {
                let (name, found) = (shown(name), shown(&value));
                self.problem(
                    raw,
                    format_args!("default of {name}: expected {expected}, found {found}"),
                );
            }
            (default, is_fixed) = (Some(value), fixed.is_some());
        }
        let list = self.dtd.attributes.entry(element.to_owned()).or_default();
        if self.is_halted || list.by_name.contains_key(name) {
            return Ok(());
        }
        if default.is_some() || values != Values::Text {
            let (word, bit) = filter_bit(element);
            self.dtd.changed_elements[word] |= bit;
        }
        let index = list.all.len();
        let is_second_id = values == Values::Id && std::mem::replace(&mut list.has_id, true);
        list.by_name.insert(name.to_owned(), index);
        list.with_default.extend(default.is_some().then_some(index));
        list.required.extend(matches!(presence.kind(), PresenceKind::Required).then_some(index));
        list.all.push(Attribute { name: name.to_owned(), values, default, is_fixed });
        if is_second_id {
            self.problem(name, format_args!("the element {} has a second ID", shown(element)));
        }
        Ok(())
    }

    fn values(&mut self, text: &str, values: markup::Values) -> Result<Values, Fault> {
        space_before(text, values.text())?;
        let (list, are_notations) = match values.kind() {
            ValuesKind::Keyword { keyword } => {
                let is_list = keyword.text().ends_with('S');
                return Ok(match keyword.text() {
                    "CDATA" => Values::Text,
                    "ID" => Values::Id,
                    "IDREF" | "IDREFS" => Values::IdRef { is_list },
                    "ENTITY" | "ENTITIES" => Values::Entity { is_list },
                    _ => Values::Token { is_list },
                });
            }
            ValuesKind::Notations { list } => (list, true),
            ValuesKind::Enumeration(list) => (list, false),
        };
        space_before(text, list.text())?;
        let mut words = Vec::new();
        for word in list.words().iter().map(markup::Word::text) {
            if are_notations {
                self.use_notation(checked_name(word)?);
            } else if !is_name_token(word) {
                return Err(Fault::new(word, format_args!("{} is not a name token", shown(word))));
            }
            words.push(word.to_owned());
        }
        words.sort_unstable();
        if let Some(pair) = words.windows(2).find(|pair| pair[0] == pair[1]) {
            self.problem(list.text(), format_args!("{} is listed twice", shown(&pair[0])));
        }
        Ok(Values::OneOf(words))
    }

    fn use_notation(&mut self, name: &str) {
        if !self.dtd.notations.contains(name) {
            let fault =
                Fault::new(name, format_args!("the notation {} is not declared", shown(name)));
            self.used_notations.push((name.to_owned(), fault));
        }
    }

    fn entity(
        &mut self,
        text: &str,
        name: &str,
        value: markup::EntityValue,
        is_parameter: bool,
    ) -> Result<(), Fault> {
        let entity = match value.kind() {
            EntityValueKind::Quoted(literal) => {
                let mut replaced = String::new();
                self.entity_text(inner(space_before(text, literal.text())?), &mut replaced)?;
                Entity::Internal { number: self.dtd.entities.len(), text: replaced }
            }
            EntityValueKind::External { id, keyword, notation } => {
                check_external_id(text, id, true)?;
                match keyword.zip(notation) {
                    None => Entity::External,
                    Some((keyword, _)) if is_parameter => {
                        return Err(Fault::new(
                            keyword.text(),
                            "a parameter entity takes no `NDATA`",
                        ));
                    }
                    Some((keyword, notation)) => {
                        space_before(text, keyword.text())?;
                        self.use_notation(spaced_name(text, notation)?);
                        Entity::Unparsed
                    }
                }
            }
        };
        // The first declaration of a name counts.
        match entity {
            _ if self.is_halted => {}
            _ if !is_parameter => _ = self.dtd.entities.entry(name.to_owned()).or_insert(entity),
            Entity::Internal { text, .. } => {
                self.parameters.entry(name.to_owned()).or_insert(Some(text.into()));
            }
            _ => _ = self.parameters.entry(name.to_owned()).or_insert(None),
        }
        Ok(())
    }
}

pub(super) fn check_external_id(
    text: &str,
    id: markup::ExternalId,
    needs_system: bool,
) -> Result<(), Fault> {
    let system = match id.kind() {
        ExternalIdKind::System { system } => Some(system),
        ExternalIdKind::Public { public, system } => {
            let public = inner(space_before(text, public.text())?);
            let is_allowed =
                |it: char| it.is_ascii_alphanumeric() || " \r\n-'()+,./:=?;!*#@$_%".contains(it);
            if let Some(other) = public.matches(|it| !is_allowed(it)).next() {
                let message = format!("a public identifier cannot hold {}", shown(other));
                return Err(Fault::new(other, message));
            }
            system
        }
    };
    match system {
        Some(system) => space_before(text, system.text()).map(drop),
        None if needs_system => {
            Err(Fault::new(id.text(), "expected a system identifier after this"))
        }
        None => Ok(()),
    }
}

fn spaced_name<'t>(text: &str, word: markup::Word<'t>) -> Result<&'t str, Fault> {
    checked_name(space_before(text, word.text())?)
}

/// `?`, `*`, `+` or nothing.
fn suffix<'t>(text: &str, token: Option<opl::Token<'t>>) -> Result<&'t str, Fault> {
    match token.map(opl::Token::text) {
        Some(sign) if has_space_before(text, sign) => {
            Err(Fault::new(sign, format_args!("no white space may stand before `{sign}`")))
        }
        sign => Ok(sign.unwrap_or_default()),
    }
}

fn too_deep(piece: &str) -> Fault {
    Fault::new(
        piece,
        format_args!("the content model nests too deep: the limit is {MAX_MODEL_DEPTH}"),
    )
}

fn particle(term: Term, suffix: &str) -> Particle {
    Particle {
        term,
        is_optional: matches!(suffix, "?" | "*"),
        repeats: matches!(suffix, "+" | "*"),
    }
}

fn group_term(text: &str, group: markup::Group, depth: usize) -> Result<Term, Fault> {
    if depth > MAX_MODEL_DEPTH {
        return Err(too_deep(text));
    }
    let (items, combine): (_, fn(_) -> _) = match group.kind() {
        GroupKind::Sequence { items } => (items, Term::Sequence),
        GroupKind::Choice { items } => (items, Term::Choice),
    };
    let mut particles = Vec::new();
    for item in items {
        let term = match item.term().kind() {
            TermKind::Word(word) => Term::Name(checked_name(word.text())?.to_owned()),
            TermKind::Group(group) => group_term(text, group, depth + 1)?,
        };
        particles.push(particle(term, suffix(text, item.repeat())?));
    }
    Ok(combine(particles))
}
