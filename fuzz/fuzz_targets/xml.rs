//! The XML grammar, which has lexer modes, and the checks of well-formedness and validity above it.

#![no_main]

use std::sync::LazyLock;

use opl_fuzz::{ShortReads, Subject, assert_streams_alike, random_for};

static XML: LazyLock<Subject> = LazyLock::new(Subject::of::<opl_xml::xml::Document>);

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let random = &mut random_for(data);
    XML.check_text(data, random);

    let syntax = opl_xml::xml::parser().threads(1).chunk_size(random.usize(1..64));
    let streamed = syntax.check_stream(ShortReads(data, random.fork()));
    assert_streams_alike(streamed, syntax.parse_bytes(data).map(|_| data.len() as u64));

    let parser = || opl_xml::parser().threads(1).expansion_limit(1 << 16);
    let [whole, cut] = [parser(), parser().chunk_size(random.usize(1..40))].map(|parser| {
        let document = parser.parse_bytes(data)?;
        Ok::<_, opl::Error>((document.root().string_value().into_owned(), document.validate()))
    });
    assert_eq!(cut, whole);
});
