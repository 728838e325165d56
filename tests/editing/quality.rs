//! How well recovery does on real files with seeded faults.

use std::path::Path;

use crate::faults::{Corpus, Fault, Outcome, json_by_opl, lua_by_opl};

/// Two faults in one file count as independent if they are this many bytes apart.
const APART: usize = 400;

fn assert_recovers(corpus: &Corpus, parse: fn(&[u8]) -> Outcome) {
    let faults = corpus.faults(1200);
    let score = corpus.score(&faults, parse);
    println!("{score}");
    assert!(score.one_error >= 0.9 && score.surviving >= 0.95, "{score}");

    let counts: Vec<_> = pairs(&faults).take(200).map(|text| parse(&text).errors).collect();
    let [one, two] = [1, 2].map(|wanted| counts.iter().filter(|&&count| count == wanted).count());
    println!("{} pairs of faults: {one} give one error, {two} give two", counts.len());
    assert!(counts.len() == 200 && two >= 170);
}

/// Files with two of the faults.
fn pairs(faults: &[Fault]) -> impl Iterator<Item = Vec<u8>> {
    faults.iter().filter_map(|first| {
        let is_later = |it: &&Fault| it.file == first.file && it.old.start > first.old.end + APART;
        let second = faults.iter().find(is_later)?;
        let head = &first.text[..first.old.start + first.new_len];
        Some([head, &second.text[first.old.end..]].concat())
    })
}

#[test]
#[ignore = "needs the packages nmap-common and lua-penlight"]
fn a_fault_in_lua_gives_one_error_and_spares_the_other_statements() {
    assert_recovers(&Corpus::lua(), lua_by_opl);
}

#[test]
#[ignore = "needs ../shared/data"]
fn a_fault_in_json_gives_one_error_and_spares_the_other_members() {
    let data = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/data");
    assert_recovers(&Corpus::json(&data), json_by_opl);
}
