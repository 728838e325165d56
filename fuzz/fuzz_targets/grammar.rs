//! The grammar reader and its checks, then the parser of each grammar that passes them.
//!
//! A case is a grammar, then any number of inputs for it, each after a line `%%`.

#![no_main]

use opl::__private::{Language, Scanner, Tables};
use opl_fuzz::{Subject, random_for};

/// Stands in for every scanner function: the token ends with the next `$`.
const SCANNERS: [Scanner; 64] = [|text| Some(text.iter().position(|&it| it == b'$')? + 1); 64];

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Ok(case) = str::from_utf8(data) else { return };
    let mut sections = case.split("\n%%\n");
    let Some(Ok(tokens)) = sections.next().map(str::parse) else { return };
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
            subject.check(input.as_bytes(), random);
        } else {
            subject.check(input, random);
        }
    }
});
