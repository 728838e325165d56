//! Replaces parameter entities: between declarations, inside them, and in the text of an entity.

use std::rc::Rc;

use super::reader::Reader;
use crate::entities::in_entity;
use crate::fault::{Fault, shown};
use crate::lexical::{
    checked_name, inner, is_name_char, leading_reference, push_with_line_feeds, referenced_char,
};

impl Reader<'_, '_> {
    pub fn reference_between_declarations(&mut self, reference: &str) -> Result<(), Fault> {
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

    pub fn markup(&mut self, text: &str) -> Result<(), Fault> {
        if next_parameter(text).is_none() {
            return self.declaration(text);
        }
        let mut replaced = String::new();
        self.replace_parameters(text, text.starts_with("<!ELEMENT"), &mut replaced)?;
        self.elsewhere(|this| this.declaration(&replaced), |it| Fault::new(text, it.message()))
    }

    /// Appends `text`, with the parameter entities outside quotes replaced.
    pub fn replace_parameters(
        &mut self,
        mut text: &str,
        is_model: bool,
        out: &mut String,
    ) -> Result<(), Fault> {
        while let Some(at) = next_parameter(text) {
            let reference = self.reference_in_declaration(&text[at..])?;
            out.extend([&text[..at], " "]);
            self.expand(reference, |this, text| {
                if is_model && !is_balanced(text) {
                    this.problem(text, format_args!("a group must start and end in one entity"));
                }
                this.replace_parameters(text, is_model, out)
            })?;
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

/// Whether each parenthesis of `text` has its partner there.
fn is_balanced(text: &str) -> bool {
    let step = |depth: usize, byte| match byte {
        b'(' => Some(depth + 1),
        b')' => depth.checked_sub(1),
        _ => Some(depth),
    };
    text.bytes().try_fold(0, step) == Some(0)
}
