//! Follows references to general entities, and keeps their expansion within its limit.

use std::sync::atomic::{AtomicUsize, Ordering};

use foldhash::HashSet;

use crate::dtd::{Dtd, Entity};
use crate::fault::{Fault, Faults, shown};
use crate::lexical::{checked_name, inner, leading_reference, referenced_char};

/// A thread tells the others what it has spent in steps of this many bytes.
const REPORT_STEP: usize = 16 << 10;

/// How many bytes entities and default attributes may add to a document, over all threads.
pub(crate) struct Allowance {
    limit: usize,
    spent: AtomicUsize,
}

impl Allowance {
    pub fn new(limit: usize, spent: usize) -> Self {
        Self { limit, spent: AtomicUsize::new(spent) }
    }

    /// What the expanders have spent; exact once they are dropped.
    pub fn spent(&self) -> usize {
        self.spent.load(Ordering::Relaxed)
    }
}

/// What a reference stands for.
pub(crate) enum Target<'d> {
    Char(char),
    /// An entity's number and its text. It is open until [`Expander::leave`].
    Entity(usize, &'d str),
    /// An entity whose text is not known, because no file is ever opened.
    Unread,
}

/// One thread's way through entities.
pub(crate) struct Expander<'a> {
    allowance: &'a Allowance,
    /// What all threads had spent at the last report, and what this one has spent since.
    reported: usize,
    unreported: usize,
    open: HashSet<usize>,
    /// The first reference that was left out.
    pub unread: Option<Fault>,
    /// The faults so far, if the work is to go on after one.
    pub tolerated: Option<Faults>,
}

impl Drop for Expander<'_> {
    fn drop(&mut self) {
        self.report();
    }
}

impl<'a> Expander<'a> {
    pub fn new(allowance: &'a Allowance) -> Self {
        let reported = allowance.spent();
        Self {
            allowance,
            reported,
            unreported: 0,
            open: HashSet::default(),
            unread: None,
            tolerated: None,
        }
    }

    fn report(&mut self) {
        let own = std::mem::take(&mut self.unreported);
        self.reported = self.allowance.spent.fetch_add(own, Ordering::Relaxed).saturating_add(own);
    }

    /// Counts `bytes` that are added because of `cause`.
    #[inline]
    pub fn spend(&mut self, bytes: usize, cause: &str) -> Result<(), Fault> {
        self.unreported += bytes;
        if self.unreported >= REPORT_STEP {
            self.report();
        }
        let limit = self.allowance.limit;
        if self.reported.saturating_add(self.unreported) <= limit {
            return Ok(());
        }
        let message = "the expansion of entities and default attributes passes the limit";
        Err(Fault::new(cause, format_args!("{message} of {limit} bytes")).with_cause_elsewhere())
    }

    /// Follows `reference`, which is `&…;`.
    pub fn enter<'d>(
        &mut self,
        dtd: &'d Dtd,
        reference: &str,
        is_in_attribute: bool,
    ) -> Result<Target<'d>, Fault> {
        let name = match inner(reference) {
            "lt" => return Ok(Target::Char('<')),
            "gt" => return Ok(Target::Char('>')),
            "amp" => return Ok(Target::Char('&')),
            "apos" => return Ok(Target::Char('\'')),
            "quot" => return Ok(Target::Char('"')),
            name => match referenced_char(reference)? {
                Some(character) => return Ok(Target::Char(character)),
                None => checked_name(name)?,
            },
        };
        let fault =
            |what: &str| Fault::new(reference, format_args!("the entity {} {what}", shown(name)));
        let reason = match dtd.entities.get(name) {
            Some(&Entity::Internal { number, ref text }) => {
                if !self.open.insert(number) {
                    return Err(fault("refers to itself"));
                }
                return self.spend(text.len(), reference).map(|()| Target::Entity(number, text));
            }
            Some(Entity::Unparsed) => {
                return Err(fault("is unparsed, so it cannot be referred to"));
            }
            Some(Entity::Barred) => {
                return Err(fault(
                    "is declared in the external DTD, but the document is standalone",
                ));
            }
            Some(Entity::External) if is_in_attribute => {
                return Err(fault("is external, so it cannot stand in an attribute"));
            }
            Some(Entity::External) => "is external, and is left out: no file is ever opened",
            None if dtd.may_lack_entities => "is not declared in what was read, and is left out",
            None => return Err(fault("is not declared").with_cause_elsewhere()),
        };
        self.unread.get_or_insert_with(|| fault(reason));
        Ok(Target::Unread)
    }

    /// Notes `fault` if faults are tolerated, and else fails with it. It ends every open entity.
    pub fn tolerate(&mut self, fault: Fault) -> Result<(), Fault> {
        let Some(faults) = &mut self.tolerated else { return Err(fault) };
        faults.add(fault);
        self.open.clear();
        Ok(())
    }

    pub fn leave(&mut self, number: usize) {
        self.open.remove(&number);
    }

    /// Appends the value of an attribute that is written as `raw`: references are replaced, and
    /// white space becomes spaces. `is_in_file` says that CRLF is still one line break.
    pub fn attribute_value(
        &mut self,
        dtd: &Dtd,
        raw: &str,
        is_in_file: bool,
        out: &mut String,
    ) -> Result<(), Fault> {
        // For each open entity: the reference to it, its number, and the text after the reference.
        let mut outer: Vec<(&str, usize, &str)> = Vec::new();
        let mut rest = raw;
        loop {
            let is_special = |byte| matches!(byte, b'&' | b'<' | b'\t' | b'\r' | b'\n');
            let plain = rest.bytes().position(is_special).unwrap_or(rest.len());
            out.push_str(&rest[..plain]);
            rest = &rest[plain..];
            let origin = outer.first().map(|&(reference, ..)| reference);
            let locate = |fault: Fault| origin.map_or(fault.clone(), |it| in_entity(&fault, it));
            match rest.as_bytes() {
                [] => {
                    let Some((_, number, after)) = outer.pop() else { return Ok(()) };
                    self.leave(number);
                    rest = after;
                }
                [b'<', ..] => return Err(locate(less_than_in_attribute(rest))),
                [b'&', ..] => {
                    let reference = leading_reference(rest).map_err(locate)?;
                    rest = &rest[reference.len()..];
                    let had_unread = self.unread.is_some();
                    match self.enter(dtd, reference, true).map_err(locate)? {
                        Target::Char(character) => out.push(character),
                        Target::Entity(number, text) => {
                            outer.push((reference, number, std::mem::replace(&mut rest, text)));
                        }
                        Target::Unread if had_unread => {}
                        Target::Unread => self.unread = self.unread.take().map(locate),
                    }
                }
                [b'\r', b'\n', ..] if is_in_file && origin.is_none() => rest = &rest[1..],
                _ => {
                    out.push(' ');
                    rest = &rest[1..];
                }
            }
        }
    }
}

/// A fault in what `reference` stands for, as a fault of that reference.
pub(crate) fn in_entity(fault: &Fault, reference: &str) -> Fault {
    fault.within(reference, format_args!("the entity {}", shown(inner(reference))))
}

/// The fault of the `<` at the start of `text`.
pub(crate) fn less_than_in_attribute(text: &str) -> Fault {
    Fault::new(&text[..1], "an attribute's value cannot hold `<`; write `&lt;`")
}
