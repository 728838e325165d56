//! The messages of `opl_grammar!`: their wording, their examples, their fixes and their limits.
//!
//! `TRYBUILD=overwrite` rewrites the expected output, and `GRAMMARS=100000` tries more than the
//! default number of random grammars.

#[path = "../../../tests/properties/earley.rs"]
mod earley;
mod examples;
mod fixes;
mod follow;
mod limits;
mod mutations;
#[path = "../../../tests/properties/random_grammar.rs"]
#[expect(dead_code, reason = "shared with the tests of the parser")]
mod random_grammar;

use std::path::Path;

use opl_grammar::report::Report;

#[test]
fn the_compiler_shows_each_message() {
    trybuild::TestCases::new().compile_fail("cases/*.rs");
}

/// The reports on a grammar. There are some exactly if it is refused.
fn reports(source: &str) -> Vec<Report> {
    let checked = opl_grammar::check(source.parse().unwrap()).unwrap();
    let reports = checked.reports();
    assert_eq!(reports.is_empty(), checked.analysis().is_some(), "{source}");
    reports
}

/// The grammars in a Rust file, whose calls start and end in the first column.
fn grammars_in(path: &str) -> Vec<String> {
    let text = std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).unwrap();
    let calls = text.split("opl_grammar! {\n").skip(1);
    calls.map(|call| call.split_once("\n}\n").unwrap().0.to_owned()).collect()
}

/// One generator for each of `count` seeds.
fn seeds(count: u64) -> impl Iterator<Item = fastrand::Rng> {
    let count = std::env::var("GRAMMARS").map_or(count, |count| count.parse().unwrap());
    (0..count).map(fastrand::Rng::with_seed)
}
