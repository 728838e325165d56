//! A stream gets the verdict of a whole parse. `support` checks that for every other test's input.

use opl::StreamError;

use crate::random::document;
use crate::support::assert_stream_agrees;

fn error_of(text: &str) -> String {
    match opl_xml::parser().chunk_size(5).check_stream(text.as_bytes()) {
        Err(StreamError::Invalid(error)) => error.to_string(),
        other => panic!("{text}: {other:?}"),
    }
}

#[test]
fn an_error_has_its_line_and_names_the_open_element() {
    assert_eq!(error_of("<a>\n<é></é >\n <b></c></a>"), "3:5: expected `</b>`, found `</c>`");
    assert_eq!(error_of("<a><b/>\r\n"), "2:1: expected `</a>`, found end of input");
    assert_eq!(error_of("<a>\n<b k='1' k='2'/></a>"), "2:10: the attribute `k` appears twice");
    let left_scope = "<a><b xmlns:p='u'><p:c/></b><p:c/></a>";
    assert_eq!(error_of(left_scope), "1:30: the namespace prefix `p` is not declared");
}

#[test]
fn damaged_documents_get_the_same_verdict() {
    let (mut random, mut refused) = (fastrand::Rng::with_seed(5), 0);
    for _ in 0..150 {
        let mut text = document(&mut random, 12);
        let at = random.usize(..text.len());
        if text.is_char_boundary(at) {
            text.insert(at, random.choice(['x', ':', '&', ' ', '<']).unwrap());
        }
        let whole = opl_xml::parse(&text);
        refused += usize::from(whole.is_err());
        assert_stream_agrees(opl_xml::parser(), &text, &whole);
    }
    assert!((30..140).contains(&refused), "{refused}");
}
