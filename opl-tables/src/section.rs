//! The four shapes that a section of the tables can have.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

/// Ties a section to the owned value from which it is written.
pub trait Section {
    /// The section while it is being filled.
    type Draft;

    /// Appends `draft` in the form that the section's `take` reads.
    fn write(draft: &Self::Draft, bytes: &mut Vec<u8>);
}

const fn take_bytes(bytes: &mut &'static [u8]) -> &'static [u8] {
    let length = u32::from_le_bytes([bytes[0], bytes[1], bytes[2], bytes[3]]);
    let (taken, rest) = bytes.split_at(4).1.split_at(length as usize);
    *bytes = rest;
    taken
}

fn write_bytes(content: &[u8], bytes: &mut Vec<u8>) {
    bytes.extend_from_slice(&(content.len() as u32).to_le_bytes());
    bytes.extend_from_slice(content);
}

macro_rules! integers {
    ($(#[$doc:meta])* $name:ident, $integer:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug)]
        pub struct $name(&'static [[u8; size_of::<$integer>()]]);

        impl $name {
            pub(crate) const fn take(bytes: &mut &'static [u8]) -> Self {
                Self(take_bytes(bytes).as_chunks().0)
            }

            /// The number at `index`.
            #[inline(always)]
            #[must_use]
            pub const fn get(self, index: usize) -> $integer {
                $integer::from_le_bytes(self.0[index])
            }

            /// How many numbers there are.
            #[inline]
            #[must_use]
            pub const fn len(self) -> usize {
                self.0.len()
            }

            /// Whether there are no numbers.
            #[inline]
            #[must_use]
            pub const fn is_empty(self) -> bool {
                self.0.is_empty()
            }

            /// The numbers in `range`.
            #[inline]
            #[must_use]
            pub fn slice(self, range: Range<usize>) -> Self {
                Self(&self.0[range])
            }

            /// The numbers in order.
            #[inline]
            pub fn iter(self) -> impl Iterator<Item = $integer> + Clone {
                self.0.iter().map(|&bytes| $integer::from_le_bytes(bytes))
            }

            /// How many leading numbers satisfy `is_before`, by binary search.
            #[inline]
            pub fn partition_point(self, mut is_before: impl FnMut($integer) -> bool) -> usize {
                self.0.partition_point(|&bytes| is_before($integer::from_le_bytes(bytes)))
            }

            /// Whether these numbers, which must ascend, hold `number`.
            #[inline]
            #[must_use]
            pub fn contains(self, number: $integer) -> bool {
                let index = self.partition_point(|other| other < number);
                index < self.len() && self.get(index) == number
            }
        }

        impl Section for $name {
            type Draft = Vec<$integer>;

            fn write(draft: &Self::Draft, bytes: &mut Vec<u8>) {
                bytes.extend_from_slice(&(size_of_val(&draft[..]) as u32).to_le_bytes());
                for number in draft {
                    bytes.extend_from_slice(&number.to_le_bytes());
                }
            }
        }
    };
}

integers!(
    /// A table of 16-bit numbers.
    Halves,
    u16
);
integers!(
    /// A table of 32-bit numbers.
    Words,
    u32
);

fn write_bounds(lengths: impl Iterator<Item = usize>, bytes: &mut Vec<u8>) {
    let mut bounds = alloc::vec![0];
    let mut total = 0;
    for length in lengths {
        total += length as u32;
        bounds.push(total);
    }
    Words::write(&bounds, bytes);
}

#[inline]
fn bounds_of(bounds: Words, index: usize) -> Range<usize> {
    bounds.get(index) as usize..bounds.get(index + 1) as usize
}

/// A table of lists of 16-bit numbers.
#[derive(Clone, Copy, Debug)]
pub struct Lists {
    bounds: Words,
    items: Halves,
}

impl Lists {
    pub(crate) const fn take(bytes: &mut &'static [u8]) -> Self {
        Self { bounds: Words::take(bytes), items: Halves::take(bytes) }
    }

    /// The list at `index`.
    #[inline]
    #[must_use]
    pub fn get(&self, index: usize) -> Halves {
        self.items.slice(bounds_of(self.bounds, index))
    }
}

impl Section for Lists {
    type Draft = Vec<Vec<u16>>;

    fn write(draft: &Self::Draft, bytes: &mut Vec<u8>) {
        write_bounds(draft.iter().map(Vec::len), bytes);
        Halves::write(&draft.concat(), bytes);
    }
}

/// A table of names.
#[derive(Clone, Copy, Debug)]
pub struct Strings {
    bounds: Words,
    text: &'static str,
}

impl Strings {
    pub(crate) const fn take(bytes: &mut &'static [u8]) -> Self {
        let bounds = Words::take(bytes);
        let Ok(text) = str::from_utf8(take_bytes(bytes)) else {
            panic!("names are written as UTF-8");
        };
        Self { bounds, text }
    }

    /// The name at `index`.
    #[must_use]
    pub fn get(&self, index: usize) -> &'static str {
        &self.text[bounds_of(self.bounds, index)]
    }
}

impl Section for Strings {
    type Draft = Vec<String>;

    fn write(draft: &Self::Draft, bytes: &mut Vec<u8>) {
        write_bounds(draft.iter().map(String::len), bytes);
        write_bytes(draft.concat().as_bytes(), bytes);
    }
}
