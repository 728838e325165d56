//! Takes the unsafe code to the edges of its buffers. `.ci/valgrind` runs these under memcheck, so
//! each input is a heap block of just its own size.

fn exact(text: &str) -> Box<str> {
    text.into()
}

#[test]
fn scans_end_with_the_input() {
    for length in 0..70 {
        for (open, filler, close) in
            [("\"", "a", "\""), ("\"", "é", "\""), ("1", "2", ""), ("1", " ", "")]
        {
            let text = exact(&format!("{open}{}{close}", filler.repeat(length)));
            assert_eq!(opl_json::parse(&text).unwrap().root().text(), text.trim_end());
        }
        let unfinished = exact(&format!("[\"{}", "a".repeat(length)));
        assert_eq!(opl_json::parse(&unfinished).unwrap_err().span(), 1..2);
    }
}

#[test]
fn nodes_and_frames_fill_their_arrays_at_every_size() {
    for depth in 1..40 {
        let text = exact(&format!("{}1{}", "[0,".repeat(depth), "]".repeat(depth)));
        let whole = format!("{:?}", opl_json::parse(&text).unwrap());
        let parser = opl_json::parser().threads(2).chunk_size(depth);
        assert_eq!(format!("{:?}", parser.parse(&text).unwrap()), whole);
        assert_eq!(format!("{:?}", parser.document(&*text).tree().unwrap()), whole);
        assert_eq!(parser.recover(&text[..3 * depth]).errors.len(), 1);
        assert!(parser.max_depth(depth).parse(&text).is_ok());
        assert!(parser.max_depth(depth - 1).parse(&text).is_err());
    }
}

#[test]
fn an_array_large_enough_for_huge_pages_is_read_back_whole() {
    let text = exact(&format!("[{}1]", "0,".repeat(270_000)));
    let tree = opl_json::parser().threads(1).parse(&text).unwrap();
    let opl_json::ValueKind::Array { items } = tree.root().kind() else { panic!() };
    assert_eq!(items.iter().position(|item| item.text() == "1"), Some(270_000));
}

#[test]
fn utf8_is_checked_across_the_cut_between_two_threads() {
    let mut bytes = Box::<[u8]>::from(format!("\"{}\"", "€".repeat(700_001)).into_bytes());
    let (parser, middle) = (opl_json::parser().threads(2), 3 * 350_000 + 1);
    assert_eq!(parser.parse_bytes(&bytes).unwrap().root().span(), 0..bytes.len());
    bytes[middle + 2] = b'x';
    let error = parser.parse_bytes(&bytes).unwrap_err();
    assert_eq!((error.kind(), error.span().start), (opl::ErrorKind::InvalidUtf8, middle));
}
