//! The grammar reader and its checks, then the parser of each grammar that passes them.
//!
//! A case is a grammar, then any number of inputs for it, each after a line `%%`.

#![no_main]

use opl::__private::{Language, Scanner, Tables};
use opl_fuzz::{Subject, check_stream, random_for};
use opl_grammar::ids::Id;

/// Stands in for every scanner function: the token ends with the next `$`.
const SCANNERS: [Scanner; 64] = [|text| Some(text.iter().position(|&it| it == b'$')? + 1); 64];

fn sections(case: &[u8]) -> impl Iterator<Item = &[u8]> {
    const SEPARATOR: &[u8] = b"\n%%\n";
    let mut rest = Some(case);
    std::iter::from_fn(move || {
        let text = rest.take()?;
        let end = text.windows(SEPARATOR.len()).position(|it| it == SEPARATOR);
        rest = end.map(|end| &text[end + SEPARATOR.len()..]);
        Some(&text[..end.unwrap_or(text.len())])
    })
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let mut sections = sections(data);
    let Some(Ok(Ok(tokens))) = sections.next().map(|it| str::from_utf8(it).map(str::parse)) else {
        return;
    };
    let Ok(checked) = opl_grammar::check(tokens) else { return };
    assert_eq!(checked.reports().is_empty(), checked.analysis().is_some());
    let Some(analysis) = checked.analysis() else { return };

    let bytes = opl_grammar::tables::encode(&checked.grammar, analysis).bytes;
    let tables = Box::leak(Box::new(Tables::new(bytes.leak())));
    let language = Box::leak(Box::new(Language { tables, scanners: &SCANNERS, hot_loop: None }));
    let subject = Subject { language, tables_alone: language, can_always_end: false };
    let random = &mut random_for(data);
    for input in sections {
        if language.tables.sizes.reads_bytes {
            subject.check(input, random);
        } else {
            subject.check_text(input, random);
        }
        check_stream(language, checked.grammar.starts[0].index(), input, random);
    }
});
