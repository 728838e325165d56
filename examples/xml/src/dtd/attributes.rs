//! Reads one attribute's declaration.

use super::declarations::spaced_name;
use super::reader::{Need, Reader};
use super::syntax::markup::{self, PresenceKind, ValuesKind};
use super::{Attribute, Values, filter_bit};
use crate::declaration::space_before;
use crate::fault::{Fault, shown};
use crate::lexical::{checked_name, collapse, inner, is_name_token};

impl Reader<'_, '_> {
    pub(super) fn attribute(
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
            } else if let Values::Entity { .. } = values {
                for entity in value.split(' ') {
                    let (name, found) = (shown(name), shown(entity));
                    let message = format!("default of {name}: {found} is no unparsed entity");
                    self.needs.push((Need::Unparsed(entity.to_owned()), Fault::new(raw, message)));
                }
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
        let is_notation = matches!(definition.values().kind(), ValuesKind::Notations { .. });
        let is_second_notation = is_notation && std::mem::replace(&mut list.has_notation, true);
        list.by_name.insert(name.to_owned(), index);
        list.with_default.extend(default.is_some().then_some(index));
        list.required.extend(matches!(presence.kind(), PresenceKind::Required).then_some(index));
        let is_barred = self.is_barred;
        list.all.push(Attribute { name: name.to_owned(), values, default, is_fixed, is_barred });
        if is_second_id || is_second_notation {
            let what = if is_notation { "`NOTATION` attribute" } else { "ID" };
            self.problem(name, format_args!("the element {} has a second {what}", shown(element)));
        } else if is_notation {
            let message =
                format!("the element {} is `EMPTY`, so it takes no notation", shown(element));
            self.needs.push((Need::Content(element.to_owned()), Fault::new(name, message)));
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
}
