//! An error that does not know its line yet.

use std::fmt::Display;
use std::ops::Range;

use foldhash::HashSet;

/// A message, and the piece of text that it is about.
///
/// The piece is kept by its address, so that code which works on slices needs no offsets. Whoever
/// reads text that is not the document, such as an entity's, moves its faults with [`Self::within`].
#[derive(Clone, Debug)]
pub(crate) struct Fault(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    addresses: Range<usize>,
    message: String,
    has_cause_elsewhere: bool,
}

/// A message quotes at most this many characters of a name or a value.
const MAX_SHOWN_CHARS: usize = 80;

impl Fault {
    #[cold]
    pub fn new(piece: &str, message: impl Display) -> Self {
        let start = piece.as_ptr().addr();
        let (addresses, message) = (start..start + piece.len(), message.to_string());
        Self(Box::new(Details { addresses, message, has_cause_elsewhere: false }))
    }

    /// Says that all faults with this message have one cause, such as a missing declaration.
    pub fn with_cause_elsewhere(mut self) -> Self {
        self.0.has_cause_elsewhere = true;
        self
    }

    /// The error of a parse of `text`.
    pub fn from_syntax(text: &str, error: &opl::Error) -> Self {
        Self::new(&text[error.span()], error.message())
    }

    /// This fault, found in `what`, as a fault of the `reference` that led there.
    pub fn within(&self, reference: &str, what: impl Display) -> Self {
        Self::new(reference, format_args!("in {what}: {}", self.message())).with_cause_elsewhere()
    }

    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Sorts the faults of one text.
    pub fn address(&self) -> usize {
        self.0.addresses.start
    }

    pub fn is_in(&self, text: &str) -> bool {
        self.address().wrapping_sub(text.as_ptr().addr()) < text.len()
    }

    /// What follows the fault in `text`; nothing if it is not there.
    pub fn rest_of<'t>(&self, text: &'t str) -> &'t str {
        let end = self.0.addresses.end.wrapping_sub(text.as_ptr().addr());
        text.get(end..).filter(|_| end > 0).unwrap_or_default()
    }

    pub fn to_error(&self, text: &str) -> opl::Error {
        let offset = |address: usize| address.saturating_sub(text.as_ptr().addr());
        opl::Error::custom(
            text,
            offset(self.0.addresses.start)..offset(self.0.addresses.end),
            self.message(),
        )
    }
}

/// Faults that have different causes.
#[derive(Default)]
pub(crate) struct Faults {
    pub all: Vec<Fault>,
    causes: HashSet<String>,
}

impl Faults {
    pub fn add(&mut self, fault: Fault) {
        if !self.is_full()
            && (!fault.0.has_cause_elsewhere || self.causes.insert(fault.message().to_owned()))
        {
            self.all.push(fault);
        }
    }

    pub fn is_full(&self) -> bool {
        self.all.len() >= opl::MAX_ERRORS
    }
}

/// Where `piece` starts in `text`, if it is a slice of it.
#[inline]
pub(crate) fn offset_in(text: &str, piece: &str) -> Option<usize> {
    let offset = piece.as_ptr().addr().wrapping_sub(text.as_ptr().addr());
    (offset < text.len()).then_some(offset)
}

/// A name or a value for a message: in backquotes, short, and free of control characters.
pub(crate) fn shown(text: &str) -> String {
    let mut shown = String::from('`');
    for (index, character) in text.chars().enumerate().take(MAX_SHOWN_CHARS + 1) {
        match character {
            _ if index == MAX_SHOWN_CHARS => shown.push('…'),
            _ if character.is_control() => shown.extend(character.escape_debug()),
            _ => shown.push(character),
        }
    }
    shown + "`"
}

/// `a`, `a or b`, `a, b or c`. A long list is cut short.
pub(crate) fn one_of(mut choices: Vec<String>) -> String {
    const MAX_CHOICES: usize = 20;
    if choices.len() > MAX_CHOICES {
        let more = choices.split_off(MAX_CHOICES - 1).len();
        choices.push(format!("one of {more} more"));
    }
    let last = choices.pop().unwrap_or_default();
    if choices.is_empty() { last } else { format!("{} or {last}", choices.join(", ")) }
}
