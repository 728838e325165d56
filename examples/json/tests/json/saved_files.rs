//! Files as people save them.

use crate::program::{Outcome, run};

const CLEAN: &str = "{\n  \"città\": [\"東京\", \"🦀\"]\n}\n";

/// `text` in UTF-8, UTF-16 and UTF-32, in both orders.
fn encodings(text: &str) -> [Vec<u8>; 5] {
    [
        text.into(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.chars().map(u32::from).flat_map(u32::to_le_bytes).collect(),
        text.chars().map(u32::from).flat_map(u32::to_be_bytes).collect(),
    ]
}

#[test]
fn every_unicode_encoding_gives_the_clean_tree_or_error() {
    for (text, status) in [(CLEAN, 0), ("7", 0), ("\"東\"", 0), ("[\"é\" 1]", 1)] {
        let clean = run(&["--tree", "-"], text);
        let streamed = run(&["--stream", "-"], text);
        assert_eq!([clean.status, streamed.status], [status; 2]);
        for saved in [encodings(text), encodings(&format!("\u{FEFF}{text}"))].concat() {
            assert_eq!(run(&["--tree", "-"], &saved), clean, "{saved:?}");
            assert_eq!(run(&["--stream", "-"], &saved), streamed, "{saved:?}");
        }
    }
}

#[test]
fn line_endings_change_neither_the_summary_nor_an_error() {
    for text in [CLEAN, "[\n1,\n\"a\nb\"]", "[\n1,\n2 3]"] {
        let clean = run(&["-"], text);
        for saved in [text.replace('\n', "\r\n"), text.replace('\n', "\r"), text.trim_end().into()]
        {
            assert_eq!(run(&["-"], saved), clean);
        }
    }
}

#[test]
fn what_cannot_be_read_is_refused_with_its_cause() {
    for (bytes, causes) in [
        (&b""[..], ["the input is empty", "<stdin>:1:1"]),
        (b"[\n\"caf\xE9\"]", ["save it as UTF-8", "<stdin>:2:5"]),
        (b"\xFF\xFE[\0\n\0\x00\xD8]\0", ["not valid UTF-16LE", "<stdin>:2:1"]),
        (b"\xFE\xFF\0[\0", ["not valid UTF-16BE", "<stdin>:1:2"]),
        (b"\xFF\xFE\0\0[\0\0\0\0\0\x11\0", ["not valid UTF-32", "<stdin>:1:2"]),
        (b"\xEF\xBB\xBF\xEF\xBB\xBF1", ["\\u{feff}", "<stdin>:1:1"]),
        (b"\x1F\x8B\x08\0", ["compressed", "<stdin>"]),
    ] {
        let Outcome { status, out, errors } = run(&["-"], bytes);
        assert_eq!((status, &*out), (1, ""));
        assert!(causes.iter().all(|cause| errors.contains(cause)), "{errors}");
    }
}

#[test]
fn a_stream_is_decoded_across_its_pieces() {
    // Five UTF-16 units to an item, so that some piece ends inside a surrogate pair.
    let text = format!("[{}1]", "\"🦀\",".repeat(40_000));
    let [clean, mut saved, ..] = encodings(&text);
    assert_eq!(run(&["--stream", "-"], &saved), run(&["--stream", "-"], clean));
    saved.pop();
    let Outcome { status, errors, .. } = run(&["--stream", "-"], saved);
    assert_eq!((status, &*errors), (1, "error: <stdin>: the file is not valid UTF-16LE\n"));
}
