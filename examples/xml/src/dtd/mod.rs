//! A DTD as the rest of the crate needs it: entities, content models and attribute declarations.

mod attributes;
mod declarations;
mod model;
mod parameters;
mod reader;
mod syntax;

use foldhash::{HashMap, HashSet};

pub(crate) use reader::read;

use crate::fault::Fault;

/// What a document's DTD declares. A document without one has an empty one.
#[derive(Default)]
pub(crate) struct Dtd {
    /// The root element's name, as the DOCTYPE gives it.
    pub root: Option<String>,
    pub is_present: bool,
    pub entities: HashMap<String, Entity>,
    pub elements: HashMap<String, Content>,
    pub attributes: HashMap<String, AttributeList>,
    pub notations: HashSet<String>,
    /// The elements that only the external DTD of a standalone document declares.
    pub barred_elements: HashSet<String>,
    /// Whether an undeclared entity leaves the document well-formed.
    pub may_lack_entities: bool,
    /// The first part of the DTD that was not read.
    pub unread: Option<Fault>,
    /// What makes the DTD itself invalid, though well-formed.
    pub problems: Vec<Fault>,
    /// A Bloom filter of the elements whose attributes the DTD changes.
    changed_elements: [u64; 32],
}

pub(crate) enum Entity {
    /// Its number is below the count of all entities.
    Internal {
        number: usize,
        text: String,
    },
    External,
    Unparsed,
    /// Only the external DTD declares it, and the document is standalone.
    Barred,
}

/// What an element may hold.
pub(crate) enum Content {
    Empty,
    Any,
    /// Text, and these elements.
    Mixed(HashSet<String>),
    Children(Particle),
}

/// A content model or a part of one. Its depth is at most [`crate::MAX_MODEL_DEPTH`].
pub(crate) struct Particle {
    pub term: Term,
    pub is_optional: bool,
    pub repeats: bool,
}

pub(crate) enum Term {
    Name(String),
    Sequence(Vec<Particle>),
    Choice(Vec<Particle>),
}

/// The attributes that are declared for one element.
#[derive(Default)]
pub(crate) struct AttributeList {
    pub all: Vec<Attribute>,
    /// Indices into `all`.
    pub by_name: HashMap<String, usize>,
    pub with_default: Vec<usize>,
    pub required: Vec<usize>,
    pub has_id: bool,
    pub has_notation: bool,
}

pub(crate) struct Attribute {
    pub name: String,
    pub values: Values,
    /// Normalised.
    pub default: Option<String>,
    pub is_fixed: bool,
    /// Whether only the external DTD declares it, and the document is standalone.
    pub is_barred: bool,
}

/// An attribute's type.
#[derive(PartialEq, Eq)]
pub(crate) enum Values {
    Text,
    Id,
    IdRef {
        is_list: bool,
    },
    Entity {
        is_list: bool,
    },
    Token {
        is_list: bool,
    },
    /// These words, sorted.
    OneOf(Vec<String>),
}

impl Values {
    /// What was expected, if `value` does not have the form of this type.
    pub fn refuse(&self, value: &str) -> Option<String> {
        use crate::fault::{one_of, shown};
        use crate::lexical::{is_name, is_name_token};
        let (is_valid, is_list, what): (fn(&str) -> bool, _, _) = match self {
            Self::Text => return None,
            Self::OneOf(words) => {
                let is_known = words.binary_search_by(|word| word.as_str().cmp(value)).is_ok();
                return (!is_known).then(|| one_of(words.iter().map(|it| shown(it)).collect()));
            }
            Self::Id => (is_name, false, "name"),
            Self::IdRef { is_list } | Self::Entity { is_list } => (is_name, *is_list, "name"),
            Self::Token { is_list } => (is_name_token, *is_list, "name token"),
        };
        if is_list {
            (!value.split(' ').all(is_valid)).then(|| format!("one or more {what}s"))
        } else {
            (!is_valid(value)).then(|| format!("a {what}"))
        }
    }
}

impl Dtd {
    /// Stands for a DTD that could not be read, and so may have declared any entity.
    pub fn lost() -> Self {
        Self { may_lack_entities: true, ..Self::default() }
    }

    /// Whether the DTD may give `element` a default, or trim one of its values.
    #[inline]
    pub fn may_change(&self, element: &str) -> bool {
        let (word, bit) = filter_bit(element);
        self.changed_elements[word] & bit != 0
    }
}

/// The word and the bit of `name` in the filter. A few of its bytes decide, so this has no loop.
#[inline]
fn filter_bit(name: &str) -> (usize, u64) {
    let byte = |at: usize| *name.as_bytes().get(at).unwrap_or(&0);
    let sample =
        [name.len() as u8, byte(0), byte(name.len() / 2), byte(name.len().wrapping_sub(1))];
    let hash = u32::from_le_bytes(sample).wrapping_mul(0x9E37_79B1) >> 21;
    (hash as usize / 64, 1 << (hash % 64))
}
