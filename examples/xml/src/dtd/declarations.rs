//! Checks one declaration, which holds no parameter entity any more, and adds it to the DTD.

use super::Entity;
use super::model::too_deep;
use super::reader::{Need, Reader};
use super::syntax::markup::{self, DeclarationKind, EntityValueKind, ExternalIdKind};
use crate::MAX_MODEL_DEPTH;
use crate::declaration::space_before;
use crate::fault::{Fault, shown};
use crate::lexical::{checked_name, inner};

impl Reader<'_, '_> {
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

    pub(super) fn use_notation(&mut self, name: &str) {
        let fault = Fault::new(name, format_args!("the notation {} is not declared", shown(name)));
        self.needs.push((Need::Notation(name.to_owned()), fault));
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
            _ if !is_parameter && self.dtd.entities.contains_key(name) => {}
            _ if !is_parameter => {
                let is_barred = self.is_barred && !matches!(entity, Entity::Unparsed);
                self.barred_entities.extend(is_barred.then(|| name.to_owned()));
                self.dtd.entities.insert(name.to_owned(), entity);
            }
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

pub(super) fn spaced_name<'t>(text: &str, word: markup::Word<'t>) -> Result<&'t str, Fault> {
    checked_name(space_before(text, word.text())?)
}
