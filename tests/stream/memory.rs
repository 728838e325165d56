//! Memory does not grow with the input.

#![expect(unsafe_code, reason = "an allocator that counts")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::io::{self, Cursor, Read};

use opl::{EntryPoint, Parser, Rule};

use crate::{data, table};

thread_local! {
    /// The bytes that this thread holds, and the most that it has held.
    static HELD: Cell<(isize, isize)> = const { Cell::new((0, 0)) };
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn count(bytes: isize) {
    let (held, peak) = HELD.get();
    HELD.set((held + bytes, peak.max(held + bytes)));
}

// SAFETY: each call goes to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        // SAFETY: the caller has the same duties to this function.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        count(-(layout.size() as isize));
        // SAFETY: the caller has the same duties to this function.
        unsafe { System.dealloc(pointer, layout) }
    }
}

struct Repeated(Cursor<Vec<u8>>, usize);

impl Read for Repeated {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.1 > 1 && self.0.position() == self.0.get_ref().len() as u64 {
            self.0.set_position(0);
            self.1 -= 1;
        }
        self.0.read(buffer)
    }
}

pub fn repeated(bytes: &[u8], times: usize) -> impl Read + use<> {
    Repeated(Cursor::new(bytes.to_vec()), times)
}

/// Streams 300 KB, of which the second part is the most, and returns how many nodes came.
fn in_little_memory<R: EntryPoint, T: Rule<Grammar = R::Grammar>>(
    parts: [&str; 3],
    depth: u16,
) -> usize {
    let [head, unit, tail] = parts.map(str::as_bytes);
    let input = head.chain(repeated(&unit.repeat(100), 3000 / unit.len())).chain(tail);
    HELD.set((0, 0));
    let mut nodes = 0;
    let parser = Parser::<R>::new().threads(1).chunk_size(500);
    parser.stream::<T>(input, depth).for_each(|_| nodes += 1).unwrap();
    assert!(HELD.get().1 < 100_000, "{parts:?} took {} bytes", HELD.get().1);
    nodes
}

opl::opl_grammar! {
    mod recursive {
        token Digit = "[0-9]";
        pub enum List { More = List "," Item, First = Item }
        enum Item { Digit, Pair = "(" Digit Digit ")" }
    }
}

#[test]
fn whether_or_not_the_chosen_rule_occurs() {
    use data::{Member, Str, Value};

    assert_eq!(in_little_memory::<Value, Value>(["[", "[1],", "2]"], 1), 75_001);
    assert_eq!(in_little_memory::<Value, Value>(["{\"a\":[[", "[1],", "2]]}"], 3), 75_001);
    assert_eq!(in_little_memory::<Value, Member>(["[[", "[1],", "2]]"], 0), 0);
    assert_eq!(in_little_memory::<Value, Value>(["[", "[1],", "2]"], 9), 0);
    assert_eq!(in_little_memory::<Value, Str>(["[\"a\",", "# a\n", "\"b\"]"], 0), 2);
}

#[test]
fn in_lists_that_have_no_brackets() {
    assert_eq!(in_little_memory::<table::File, table::Record>(["", "a,,\n\n", ""], 0), 120_001);
    assert_eq!(in_little_memory::<table::File, table::Field>(["", "a,,", ""], 0), 200_001);
    assert_eq!(in_little_memory::<recursive::List, recursive::Item>(["", "(12),", "3"], 0), 60_001);
}
