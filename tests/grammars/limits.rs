//! Inputs that are very deep or very wide.

use std::fmt::{self, Write};

use opl::ErrorKind;

use crate::api::{data, items};
use crate::support::parse;

#[test]
fn max_depth_counts_brackets_and_chains_alike() {
    for (text, depth) in [("1", 0), ("[[1], [[2]]]", 3), ("1 & 2 & 3 & 4", 3), ("[{\"k\": []}]", 4)]
    {
        assert!(parse(data::parser().max_depth(depth), text).is_ok(), "{text}");
        if let Some(less) = depth.checked_sub(1) {
            let error = parse(data::parser().max_depth(less), text).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::TooDeep, "{text}");
        }
    }
}

/// Counts what is written to it.
struct Length(usize);

impl Write for Length {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0 += text.len();
        Ok(())
    }
}

#[test]
fn a_million_brackets_need_no_stack() {
    const DEPTH: usize = 1_000_000;
    let work = || {
        let text = "[".repeat(DEPTH) + &"]".repeat(DEPTH);
        let tree = data::parser().chunk_size(300_000).parse(&text).unwrap();
        let nested = std::iter::successors(Some(tree.root()), |&value| items(value).iter().next());
        assert_eq!(nested.count(), DEPTH);
        let mut printed = Length(0);
        write!(printed, "{tree:?}").unwrap();
        assert!(printed.0 > DEPTH * "Value::Array".len());
        assert_eq!(data::parse(&text[..=DEPTH]).unwrap_err().span(), DEPTH + 1..DEPTH + 1);
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn a_list_may_have_more_items_than_16_bits_count() {
    for count in [65_534, 65_535, 65_536, 70_000] {
        let text = format!("[[1{},2], 3]", ",0".repeat(count - 2));
        for size in [0, 9_999, 132_000] {
            let tree = data::parser().chunk_size(size).parse(&text).unwrap();
            let [list, after] = items(tree.root()).iter().collect::<Vec<_>>()[..] else { panic!() };
            let found: String = items(list).iter().map(data::Value::text).collect();
            assert_eq!((items(list).len(), found.len(), after.text()), (count, count, "3"));
            assert!(found.starts_with("10") && found.ends_with("02"));
        }
    }
}

#[test]
#[cfg(target_pointer_width = "64")]
fn input_past_the_size_limit_is_refused_unread() {
    // Zeroed pages cost nothing until they are touched.
    let input = vec![0; opl::MAX_INPUT_LEN as usize + 1];
    assert_eq!(data::parser().parse_bytes(&input).unwrap_err().kind(), ErrorKind::TooLarge);
}
