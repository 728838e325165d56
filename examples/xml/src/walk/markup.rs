//! Checks markup one piece at a time, for a stream or a text with errors, whose elements are not whole.

use opl::AnyNode;

use super::content::Walker;
use super::scope::Scope;
use super::{Counter, Pass};
use crate::fault::{Fault, Faults};
use crate::lexical::{check_chars, comment_body, instruction_parts, leading_name};
use crate::syntax::xml::{Comment, EmptyTag, Instruction, Reference, Section, StartTag};

/// The elements that are open.
#[derive(Default)]
pub(crate) struct Open {
    /// Their names, end to end.
    names: String,
    /// For each, where its name starts, and the mark of the scope around it.
    elements: Vec<(usize, usize)>,
    /// Lent to the walk of each piece of markup, as are the faults if they are tolerated.
    scope: Option<Scope>,
    pub tolerated: Option<Faults>,
    /// How many elements have started.
    pub count: u64,
}

/// The check of markup that needs no context.
pub(super) fn check_text_of(node: &AnyNode) -> Option<Result<(), Fault>> {
    let comment = || node.cast().map(|it: Comment| comment_body(it.text()).map(drop));
    let instruction = || node.cast().map(|it: Instruction| instruction_parts(it.text()).map(drop));
    let section = || node.cast().map(|it: Section| check_chars(it.text()));
    comment().or_else(instruction).or_else(section)
}

impl Open {
    /// Checks any markup but an end tag. It may find a reference that is left out.
    pub fn take(&mut self, pass: &Pass, node: &AnyNode) -> Result<Option<Fault>, Fault> {
        if let Some(checked) = check_text_of(node) {
            return checked.map(|()| None);
        }
        let start_tag = node.cast::<StartTag>();
        start_tag.inspect(|tag| self.begin(tag.name().text().trim_start_matches('<')));
        let scope = self.scope.take().unwrap_or_else(Scope::new);
        let (mark, text) = (scope.mark(), node.text());
        let mut walker = Walker::within(pass, Counter::default(), scope, text);
        walker.expander.tolerated = self.tolerated.take();
        let outcome = if let Some(tag) = start_tag {
            walker.start_tag(tag.name(), tag.attributes()).map(drop)
        } else if let Some(tag) = node.cast::<EmptyTag>() {
            walker.start_tag(tag.name(), tag.attributes()).map(drop)
        } else if node.cast::<Reference>().is_some() {
            walker.enter(text).and_then(|()| walker.finish_frames())
        } else {
            Ok(())
        };
        if start_tag.is_none() {
            walker.scope.restore(mark);
        }
        self.count += walker.sink.elements as u64;
        (self.scope, self.tolerated) = (Some(walker.scope), walker.expander.tolerated.take());
        outcome.map(|()| walker.expander.unread.take())
    }

    /// Takes the prefixes that `text`, which has a syntax error, may have declared as declared.
    pub fn assume_prefixes(&mut self, pass: &Pass, text: &str) {
        let prefixes = text.split(':').skip(1).map(leading_name);
        let scope = self.scope.get_or_insert_with(Scope::new);
        prefixes.for_each(|prefix| pass.assume_declared(scope, prefix));
    }

    pub fn begin(&mut self, name: &str) {
        self.elements.push((self.names.len(), self.scope.get_or_insert_with(Scope::new).mark()));
        self.names.push_str(name);
    }

    pub fn innermost(&self) -> Option<&str> {
        self.elements.last().map(|&(start, _)| &self.names[start..])
    }

    pub fn close(&mut self) {
        if let (Some(mark), Some(scope)) = (self.abandon(), &mut self.scope) {
            scope.restore(mark);
        }
    }

    /// Ends the innermost element, but keeps its prefixes, since it is not sure that it ends here.
    pub fn abandon(&mut self) -> Option<usize> {
        let (start, mark) = self.elements.pop()?;
        self.names.truncate(start);
        Some(mark)
    }
}
