//! Validates a document against its DTD. Each element is checked on its own, so the threads share
//! the table in ranges; only IDs are compared across them.

mod automaton;
mod element;

use foldhash::{HashMap, HashSet};
use opl::Error;

use crate::dtd::{AttributeList, Content, Dtd};
use crate::fault::shown;
use crate::table::{Kind, NodeId, Table};
use crate::{Document, MAX_VALIDITY_ERRORS};
use automaton::{Automaton, Compiler, Symbol};

/// What the DTD says about one of the document's names.
struct Rule<'a> {
    content: Option<&'a Content>,
    automaton: Option<&'a Result<Automaton, String>>,
    attributes: Option<&'a AttributeList>,
    symbol: Symbol,
    is_barred: bool,
}

struct Validator<'a> {
    table: &'a Table<'a>,
    dtd: &'a Dtd,
    /// By the number of the name.
    rules: Vec<Rule<'a>>,
    /// The name of each symbol.
    names: &'a [&'a str],
}

/// One way in which an element is invalid.
struct Violation {
    element: NodeId,
    message: String,
    /// The element that the message ends on, whose line is still to be added.
    other: Option<NodeId>,
}

/// What was found in one range of nodes.
#[derive(Default)]
struct Findings<'a> {
    violations: Vec<Violation>,
    /// Each ID and each reference to one, with its element.
    ids: Vec<(&'a str, NodeId)>,
    references: Vec<(&'a str, NodeId)>,
}

impl Findings<'_> {
    fn report(&mut self, element: NodeId, other: Option<NodeId>, message: impl FnOnce() -> String) {
        if self.violations.len() < MAX_VALIDITY_ERRORS {
            self.violations.push(Violation { element, message: message(), other });
        }
    }
}

impl Document<'_> {
    /// Checks the document against its DTD: the internal subset, and what [`Parser::dtd`] gave.
    ///
    /// # Errors
    ///
    /// The first [`MAX_VALIDITY_ERRORS`] errors, in document order. A document is also invalid if it
    /// has no DTD, or needs an entity or a part of its DTD that was not read.
    ///
    /// [`Parser::dtd`]: crate::Parser::dtd
    pub fn validate(&self) -> Result<(), Vec<Error>> {
        if !self.dtd.is_present {
            let start = self.tree.root().root().span().start;
            let message = "cannot validate: the document has no DOCTYPE, and no DTD was given";
            return Err(vec![Error::custom(self.text, start..start + 1, message)]);
        }
        if let Some(unread) = self.dtd.unread.as_ref().or(self.unread.as_ref()) {
            let error = unread.to_error(self.text);
            let message = format!("cannot validate: {}", error.message());
            return Err(vec![Error::custom(self.text, error.span(), message)]);
        }
        let own = self.dtd.problems.iter().map(|fault| fault.to_error(self.text));
        let violations = self.violations().into_iter().map(|it| self.describe(&it));
        let errors: Vec<_> = own.chain(violations).take(MAX_VALIDITY_ERRORS).collect();
        if errors.is_empty() { Ok(()) } else { Err(errors) }
    }

    fn violations(&self) -> Vec<Violation> {
        let (table, dtd) = (self.table(), &self.dtd);
        // In the order of the names, since their numbers depend on the threads.
        let mut used: Vec<_> =
            table.names().filter_map(|it| dtd.elements.get_key_value(it.written)).collect();
        used.sort_unstable_by_key(|&(name, _)| name);
        let (mut compiler, mut automata) = (Compiler::default(), HashMap::default());
        for (name, content) in used {
            if let Content::Children(model) = content {
                automata.entry(name.as_str()).or_insert_with(|| compiler.compile(model));
            }
        }
        let rules = table.names().map(|name| Rule {
            content: dtd.elements.get(name.written),
            automaton: automata.get(name.written),
            attributes: dtd.attributes.get(name.written),
            is_barred: dtd.barred_elements.contains(name.written),
            symbol: compiler.symbols.get(name.written).copied().unwrap_or(Symbol::MAX),
        });
        let validator = Validator { table, dtd, rules: rules.collect(), names: &compiler.names };
        let found = self.workers.gather(table.len(), |range| {
            let mut findings = Findings::default();
            let elements =
                range.map(|node| node as NodeId).filter(|&it| table.kind(it) == Kind::Element);
            elements.for_each(|element| validator.element(element, &mut findings));
            vec![findings]
        });
        let across = self.check_ids(&found);
        let mut violations: Vec<_> =
            found.into_iter().flat_map(|it| it.violations).chain(across).collect();
        violations.sort_by_key(|violation| violation.element);
        violations
    }

    fn check_ids(&self, found: &[Findings]) -> Vec<Violation> {
        let mut owners = HashMap::default();
        owners.reserve(found.iter().map(|share| share.ids.len()).sum());
        let mut repeats = Findings::default();
        for &(id, element) in found.iter().flat_map(|share| &share.ids) {
            let first = *owners.entry(id).or_insert(element);
            if first != element {
                let message = || format!("expected a unique ID, but {} is also that of", shown(id));
                repeats.report(element, Some(first), message);
            }
        }
        let dangling = self.workers.map(found.iter().collect(), |share| {
            let (mut findings, mut reported) = (Findings::default(), HashSet::default());
            for &(id, element) in &share.references {
                if !owners.contains_key(id) && reported.insert((id, element)) {
                    let message =
                        || format!("expected the ID of some element, found {}", shown(id));
                    findings.report(element, None, message);
                }
            }
            findings.violations
        });
        repeats.violations.into_iter().chain(dangling.into_iter().flatten()).collect()
    }

    fn describe(&self, violation: &Violation) -> Error {
        let table = self.table();
        let named = |element| {
            let line = Error::custom(self.text, table.place(element), "").line();
            format!("{} on line {line}", shown(table.name(element).written))
        };
        let other = violation.other.map(|other| format!(" {}", named(other))).unwrap_or_default();
        let message = format!("element {}: {}{other}", named(violation.element), violation.message);
        Error::custom(self.text, table.place(violation.element), message)
    }
}
