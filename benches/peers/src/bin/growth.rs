//! Time and peak memory at one and at ten times the size, for six shapes of Lua. Name shapes on the
//! command line to run only those. Each measurement has a process of its own, on Linux.
//!
//! `parse` and `document` get the text as it is. `recover` gets it with a stray `then` at its end,
//! where the most is open.

use std::process::Command;
use std::time::Instant;

use opl_peers::{is_wanted, peak_kilobytes};

const SMALL_BYTES: usize = 1_000_000;
const ROUNDS: usize = 3;
const TASK: &str = "GROWTH_TASK";

/// A name, then a head, a part that repeats, a middle, another part that repeats, and a tail.
const SHAPES: [(&str, [&str; 5]); 7] = [
    ("wide", ["x = {", "a, 1, ", "", "", "}"]),
    ("deep", ["x = ", "f{ ", "1", " }", ""]),
    ("left-chained", ["x = ", "a + ", "a", "", ""]),
    ("right-chained", ["x = ", "a ^ ", "a", "", ""]),
    ("one-long-token", ["x = '", "text ", "", "", "'"]),
    // The first runs into the cap on errors. The second is one error to its end.
    ("all-errors", ["", "a = = f(b c) ", "", "", ""]),
    ("all-junk", ["", ") ? then ", "", "", ""]),
];

fn measure(task: &str) {
    let [shape, call, scale] = task.split(' ').collect::<Vec<_>>()[..] else { panic!("{task}") };
    let (_, [head, first, middle, second, tail]) =
        SHAPES.into_iter().find(|(name, _)| *name == shape).expect("a shape");
    let bytes = SMALL_BYTES * scale.parse::<usize>().expect("a number");
    let count = bytes / (first.len() + second.len());
    let fault = if call == "recover" { " then" } else { "" };
    let mut text = Vec::with_capacity(bytes + 100);
    for (part, times) in [(head, 1), (first, count), (middle, 1), (second, count), (tail, 1)] {
        (0..times).for_each(|_| text.extend(part.bytes()));
    }
    text.extend(fault.bytes());

    let (before, start) = (peak_kilobytes(), Instant::now());
    let parser = opl_lua::parser();
    let is_valid = match call {
        "parse" => parser.parse(&text).is_ok(),
        "document" => parser.document(text).root().is_ok(),
        _ => parser.recover(&text).errors.is_empty(),
    };
    println!("{} {}", start.elapsed().as_secs_f64() * 1e3, peak_kilobytes() - before);
    assert_eq!(is_valid, fault.is_empty() && !shape.starts_with("all"));
}

/// Milliseconds, and megabytes with the input.
fn in_child(shape: &str, call: &str, scale: usize) -> [f64; 2] {
    let mut command = Command::new(std::env::current_exe().expect("a path"));
    let output = command.env(TASK, format!("{shape} {call} {scale}")).output().expect("a process");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let line = String::from_utf8(output.stdout).expect("UTF-8");
    let mut numbers = line.split_whitespace().map(|it| it.parse::<f64>().expect("a number"));
    let [time, kilobytes] = [(); 2].map(|()| numbers.next().expect("two numbers"));
    [time, (kilobytes * 1024.0 + (scale * SMALL_BYTES) as f64) / 1e6]
}

fn main() {
    if let Ok(task) = std::env::var(TASK) {
        return measure(&task);
    }
    println!("medians at 1 MB and at 10 MB: milliseconds, then peak megabytes with the input");
    for (shape, _) in SHAPES.into_iter().filter(|(shape, _)| is_wanted(shape)) {
        for call in ["parse", "recover", "document"] {
            let rounds = [(); ROUNDS].map(|()| [1, 10].map(|scale| in_child(shape, call, scale)));
            print!("  {shape:<15} {call:<9}");
            for figure in 0..2 {
                let [small, large] = [0, 1].map(|size| {
                    let mut values = rounds.map(|round| round[size][figure]);
                    values.sort_by(f64::total_cmp);
                    values[ROUNDS / 2]
                });
                print!(" {small:>9.2} {large:>8.2} {:>5.1}x", large / small);
            }
            println!();
        }
    }
}
