//! The run with no file: generates a large document, shows a little of its typed tree, and times
//! the parse on one thread and on all.

use std::fmt::Write as _;
use std::io::Write;
use std::num::NonZero;
use std::time::Instant;

use opl_json::{Value, ValueKind};
use opl_program::{Args, Failure, counted};

const MEGABYTE: usize = 1_000_000;
const DOCUMENT_BYTES: usize = 64 * MEGABYTE;
const ROUNDS: usize = if cfg!(debug_assertions) { 1 } else { 5 };

pub fn run(args: &Args, out: &mut dyn Write) -> Result<(), Failure> {
    let text = generate(DOCUMENT_BYTES);
    let tree = args.configure(opl_json::parser()).parse(&text)?;
    let size = text.len() / MEGABYTE;
    writeln!(out, "Generated {size} MB of valid JSON, {}.", crate::describe(tree.root()))?;
    show_first_item(tree.root(), out)?;
    out.flush()?;
    drop(tree);

    let cores = std::thread::available_parallelism().map_or(1, NonZero::get);
    let all = args.threads.filter(|&threads| threads > 0).unwrap_or(cores).min(cores);
    let [one, many] = best_speeds(&text, [1, all])?;
    writeln!(out, "\nParsing speed, best of {ROUNDS}:")?;
    writeln!(out, "{:>12}: {one:6.0} MB/s", counted(1, "thread"))?;
    writeln!(out, "{:>12}: {many:6.0} MB/s ({:.2}x)", counted(all, "thread"), many / one)?;
    if cfg!(debug_assertions) {
        writeln!(out, "This is a debug build. Add --release for the real speed.")?;
    }
    Ok(())
}

fn show_first_item(root: Value, out: &mut dyn Write) -> Result<(), Failure> {
    if let ValueKind::Array { items } = root.kind()
        && let Some(ValueKind::Object { members }) = items.iter().next().map(Value::kind)
    {
        writeln!(out, "\nThe members of its first item, in the typed tree:")?;
        for member in members {
            writeln!(out, "{:>12}: {:?}", member.key().decode_lossy(), member.value())?;
        }
    }
    Ok(())
}

/// In MB/s. The thread counts take turns, so that a busy moment does not fall on one alone.
fn best_speeds(text: &str, thread_counts: [usize; 2]) -> Result<[f64; 2], opl::Error> {
    let mut speeds = [0.0_f64; 2];
    for _ in 0..ROUNDS {
        for (best, threads) in speeds.iter_mut().zip(thread_counts) {
            let start = Instant::now();
            let _tree = opl_json::parser().threads(threads).parse(text)?;
            *best = best.max(text.len() as f64 / MEGABYTE as f64 / start.elapsed().as_secs_f64());
        }
    }
    Ok(speeds)
}

/// An array of weather reports, of at least `length` bytes and the same on every run.
fn generate(length: usize) -> String {
    const PLACES: [&str; 5] = ["Milano", "Zürich", "São Paulo", "東京", "Reykjavík"];
    const NOTES: [&str; 4] = [
        "Clear all day, with a light wind from the north",
        r#"The log says \"fog until noon\", then sun"#,
        r"Showers.\nThe gauge was emptied at 18:00 [by hand]",
        "Overcast",
    ];
    let mut random = fastrand::Rng::with_seed(1);
    let mut text = String::with_capacity(length + 1000);
    for id in 1.. {
        let _ = write!(
            text,
            r#"{}{{"id": {id}, "place": "{}", "range": [{}, {}], "rain": {}, "note": "{}"}}"#,
            if id == 1 { "[\n" } else { ",\n" },
            PLACES[random.usize(..PLACES.len())],
            f64::from(random.i16(-100..100)) / 10.0,
            f64::from(random.i16(100..350)) / 10.0,
            random.bool(),
            NOTES[random.usize(..NOTES.len())],
        );
        if text.len() >= length {
            break;
        }
    }
    text + "\n]\n"
}
