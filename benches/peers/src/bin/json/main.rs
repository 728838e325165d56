//! JSON beside other parsers on 32 MB (`large`) and on small documents (`small`), and by peak memory
//! (`memory`). `alone` times only opl. With `CHART=FILE`, `large` also draws its results.

mod chart;
mod general;
mod memory;
mod small;

use opl_json::{Str, Value, ValueKind};
use opl_peers::{Race, Results, geometric_mean, is_wanted, json_files, json_of_32_mb};

type Tree<'t> = opl::Tree<'t, Value<'static>>;

fn parse(text: &str, threads: usize) -> Tree<'_> {
    opl_json::parser().threads(threads).parse(text).expect("valid JSON")
}

/// The twin of [`general::weigh`], through the typed views.
fn weigh(value: Value) -> usize {
    match value.kind() {
        ValueKind::Object { members } => {
            1 + members
                .iter()
                .map(|member| member.key().text().len() + weigh(member.value()))
                .sum::<usize>()
        }
        ValueKind::Array { items } => 1 + items.iter().map(weigh).sum::<usize>(),
        ValueKind::Str(text) => text.text().len(),
        ValueKind::Number(number) => number.text().len(),
        ValueKind::True | ValueKind::False | ValueKind::Null => 1,
    }
}

/// Decodes every string and number, as the SIMD parsers do, and folds them into a checksum.
fn decode(value: Value, buffer: &mut String) -> f64 {
    let length =
        |text: Str, buffer: &mut String| text.decode_in(buffer).expect("Unicode").len() as f64;
    match value.kind() {
        ValueKind::Object { members } => members
            .iter()
            .map(|member| length(member.key(), buffer) + decode(member.value(), buffer))
            .sum(),
        ValueKind::Array { items } => items.iter().map(|item| decode(item, buffer)).sum(),
        ValueKind::Str(text) => length(text, buffer),
        ValueKind::Number(number) => number.to_f64(),
        ValueKind::True | ValueKind::False | ValueKind::Null => 1.0,
    }
}

fn decoded(text: &str) -> (f64, Tree<'_>) {
    let tree = parse(text, 1);
    (decode(tree.root(), &mut String::new()), tree)
}

fn ours<'a>(name: &str, text: &'a str) -> Race<'a> {
    Race::new(name, text.len())
        .add("opl", || parse(text, 1))
        .add("opl, 2 threads", || parse(text, 2))
}

fn walked(text: &str) -> (usize, Tree<'_>) {
    let tree = parse(text, 1);
    (weigh(tree.root()), tree)
}

fn print_ratio(all: &[Results], name: &str, peers: &[&str]) {
    let mean = geometric_mean(all.iter().map(|results| results.ratio(name, peers)));
    println!("{name} against {}: {mean:.2}x", peers.join(" or "));
}

fn beside_peers(name: &str, text: &str) -> Results {
    let with_walk = |tree| (general::weigh(&tree), tree);
    ours(name, text)
        .add("opl and walk", || walked(text))
        .add("opl and decode", || decoded(text))
        .add("peg", || general::by_peg(text))
        .add("peg and walk", || with_walk(general::by_peg(text)))
        .add("lalrpop", || general::by_lalrpop(text))
        .add("lalrpop and walk", || with_walk(general::by_lalrpop(text)))
        .add("sonic-rs", || sonic_rs::from_str::<sonic_rs::Value>(text).expect("valid JSON"))
        // simd-json writes into its input, so it gets a copy, made off the clock.
        .add_prepared(
            "simd-json",
            || text.as_bytes().to_vec(),
            |bytes| simd_json::to_tape(bytes).expect("valid JSON").0.len(),
        )
        .run(9)
}

fn main() {
    if memory::serve_as_child() {
        return;
    }
    let files = json_files();
    let inputs = files.each_ref().map(|(name, text)| (*name, json_of_32_mb(text)));
    if is_wanted("alone") {
        let all = inputs
            .each_ref()
            .map(|(name, text)| ours(name, text).add("opl and walk", || walked(text)).run(11));
        print_ratio(&all, "opl, 2 threads", &["opl"]);
        for (name, text) in &files {
            ours(name, text).run(51);
        }
    }
    if is_wanted("large") {
        for (_, text) in &files {
            assert_eq!(general::by_peg(text), general::by_lalrpop(text));
            assert_eq!(general::weigh(&general::by_peg(text)), walked(text).0);
        }
        let all = inputs.each_ref().map(|(name, text)| beside_peers(name, text));
        print_ratio(&all, "opl", &["peg", "lalrpop"]);
        print_ratio(&all, "opl and walk", &["peg and walk", "lalrpop and walk"]);
        for name in ["opl", "opl and decode", "opl, 2 threads"] {
            print_ratio(&all, name, &["sonic-rs", "simd-json"]);
        }
        print_ratio(&all, "opl, 2 threads", &["opl"]);
        if let Some(path) = std::env::var_os("CHART") {
            std::fs::write(path, chart::draw(&all)).expect("a writable path");
        }
    }
    if is_wanted("small") {
        small::run(&files);
    }
    if is_wanted("memory") {
        memory::run(&inputs);
    }
}
