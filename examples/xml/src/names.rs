//! Numbers for names, which all threads share.

use std::sync::Mutex;

use foldhash::HashMap;

use crate::workers::lock;

/// The number of a namespace's URI.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct NamespaceId(pub u32);

impl NamespaceId {
    pub const NONE: Self = Self(0);
    pub const XML: Self = Self(1);
}

pub(crate) const XML_NAMESPACE: &str = "http://www.w3.org/XML/1998/namespace";

/// A name as it is written, and its namespace. A URI is kept as a name in no namespace.
pub(crate) type Name<'t> = (&'t str, NamespaceId);

/// Gives each name the next number when it is first seen.
pub(crate) struct Numbering(Mutex<HashMap<(Box<str>, NamespaceId), u32>>);

impl Numbering {
    /// The first numbers go to `known`, which are in no namespace.
    pub fn new(known: &[&str]) -> Self {
        let numbered = known.iter().zip(0..).map(|(&it, id)| ((it.into(), NamespaceId::NONE), id));
        Self(Mutex::new(numbered.collect()))
    }

    #[inline(never)]
    pub fn number(&self, (text, namespace): Name) -> u32 {
        let mut numbers = lock(&self.0);
        let next = numbers.len() as u32;
        *numbers.entry((text.into(), namespace)).or_insert(next)
    }

    /// The names in the order of their numbers.
    pub fn into_list(self) -> Vec<(Box<str>, NamespaceId)> {
        let mut numbered: Vec<_> = lock(&self.0).drain().collect();
        numbered.sort_unstable_by_key(|&(_, number)| number);
        numbered.into_iter().map(|(name, _)| name).collect()
    }
}

/// The numbers that one thread has seen, which it finds again without the lock.
pub(crate) struct NumberCache<'t> {
    shared: &'t Numbering,
    seen: HashMap<Name<'t>, u32>,
    /// The last short name in each slot, with its number. Empty until there is one.
    recent: Vec<(ShortName, u32)>,
}

/// A name of 1 to 16 bytes: its first and last few, which may overlap, its length and its namespace.
type ShortName = [u64; 3];

const SLOT_BITS: u32 = 8;

#[inline(always)]
fn shortened((text, namespace): Name) -> Option<ShortName> {
    let bytes = text.as_bytes();
    let [first, last] = match bytes.len() {
        8..=16 => [*bytes.first_chunk()?, *bytes.last_chunk()?].map(u64::from_le_bytes),
        4..8 => {
            [*bytes.first_chunk()?, *bytes.last_chunk()?].map(|it| u32::from_le_bytes(it).into())
        }
        length @ 1..4 => {
            [u16::from_le_bytes([bytes[0], bytes[length / 2]]).into(), bytes[length - 1].into()]
        }
        _ => return None,
    };
    Some([first, last, (bytes.len() as u64) << 32 | u64::from(namespace.0)])
}

#[inline(always)]
fn slot([first, last, _]: ShortName) -> usize {
    ((first ^ last.rotate_left(29)).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (64 - SLOT_BITS))
        as usize
}

impl<'t> NumberCache<'t> {
    pub fn new(shared: &'t Numbering) -> Self {
        Self { shared, seen: HashMap::default(), recent: Vec::new() }
    }

    #[inline(always)]
    pub fn number(&mut self, name: Name<'t>) -> u32 {
        if let Some(short) = shortened(name)
            && let Some(&(other, number)) = self.recent.get(slot(short))
            && (0..3).all(|word| other[word] == short[word])
        {
            return number;
        }
        self.look_up(name)
    }

    #[inline(never)]
    fn look_up(&mut self, name: Name<'t>) -> u32 {
        let number = *self.seen.entry(name).or_insert_with(|| self.shared.number(name));
        if let Some(short) = shortened(name) {
            self.recent.resize(1 << SLOT_BITS, Default::default());
            self.recent[slot(short)] = (short, number);
        }
        number
    }
}
