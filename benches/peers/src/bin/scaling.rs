//! How far the work of one parse can be shared: measured on two threads, and projected beyond.
//!
//! A projection times each chunk and the join alone, and divides one thread's time by the slowest
//! chunk plus the join. It assumes a core for each chunk, and memory that keeps up with them all.
//! Sections: `json`, `lua`, `xml` and `chains`.

use std::time::{Duration, Instant};

use opl::EntryPoint;
use opl_peers::{
    Race, is_wanted, joined_nselib, json_files, json_of_32_mb, mime_database, xml_of_30_mb,
};

const ROUNDS: usize = 7;

opl::opl_grammar! {
    mod chains {
        skip " +";
        token Number = "[0-9]+";

        pub enum Expr {
            #[left(1)] Left = Expr "-" Expr,
            #[right(2)] Right = Expr "^" Expr,
            #[flat(3)] Flat = Expr ++ "+",
            Number,
        }
    }
}

/// The time of each chunk and then of the join. Noise only adds, so each is the least of all rounds.
fn note_stage_times<R: EntryPoint>(input: &[u8], chunks: usize, least: &mut Vec<Duration>) {
    let mut laps = vec![Instant::now()];
    let is_valid = opl::__private::parse_in_stages(R::language(), input, chunks, &mut || {
        laps.push(Instant::now())
    });
    assert!(is_valid);
    least.resize(laps.len() - 1, Duration::MAX);
    for (least, lap) in least.iter_mut().zip(laps.windows(2)) {
        *least = (lap[1] - lap[0]).min(*least);
    }
}

fn project<R: EntryPoint>(input: &[u8]) {
    let mut stages = [1, 16, 64].map(|chunks| (chunks, Vec::new()));
    for _ in 0..ROUNDS {
        stages.iter_mut().for_each(|(chunks, least)| note_stage_times::<R>(input, *chunks, least));
    }
    let alone: Duration = stages[0].1.iter().sum();
    for (count, times) in &stages[1..] {
        let (join, chunks) = times.split_last().expect("a join");
        let (slowest, mean) = (
            *chunks.iter().max().expect("a chunk"),
            chunks.iter().sum::<Duration>() / *count as u32,
        );
        let speed_up = alone.div_duration_f64(slowest + *join);
        println!(
            "  projected for {count}: {speed_up:.1}x (one thread {alone:.2?}; chunks {mean:.2?}, at worst {slowest:.2?}; join {join:.2?})"
        );
    }
}

fn measure<R: EntryPoint>(name: &str, input: &R::Input)
where
    R::Input: AsRef<[u8]> + Sync,
{
    let parse =
        |threads| opl::Parser::<R>::new().threads(threads).parse(input).expect("valid input");
    let results = Race::new(name, input.as_ref().len())
        .add("one thread", || parse(1))
        .add("two threads", || parse(2))
        .add("two whole parses at once", || {
            std::thread::scope(|scope| {
                let other = scope.spawn(|| parse(1));
                (parse(1), other.join().expect("no panic"))
            })
        })
        .run(ROUNDS);
    let speed_up = results.ratio("two threads", &["one thread"]);
    // Two parses that share nothing show what this machine's second core is worth.
    let ceiling = 2.0 * results.ratio("two whole parses at once", &["one thread"]);
    println!(
        "  measured on 2: {speed_up:.2}x, of {ceiling:.2}x possible; serial fraction (Karp-Flatt) {:.2}",
        2.0 / speed_up - 1.0
    );
    project::<R>(input.as_ref());
}

fn main() {
    if is_wanted("json") {
        for (name, text) in json_files() {
            measure::<opl_json::Value>(name, &json_of_32_mb(&text));
        }
    }
    if is_wanted("lua") {
        measure::<opl_lua::Block>("nselib, ten times", joined_nselib().repeat(10).as_bytes());
    }
    if is_wanted("xml") {
        measure::<opl_xml::xml::Document>("XML, syntax alone", &xml_of_30_mb(&mime_database()));
    }
    if is_wanted("chains") {
        for (name, sign) in [("left chain", " - "), ("right chain", " ^ "), ("flat chain", " + ")] {
            measure::<chains::Expr>(name, &vec!["12345"; 2_000_000].join(sign));
        }
    }
}
