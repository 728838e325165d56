//! Pipes 5 GiB of `json`, `xml` or `csv` into a second process, which streams it, and sets its speed
//! beside that of a parse in memory. The variable `GIB` changes the size.
//!
//! The first process writes the pipe, and so takes its share of the cores.

use std::io::{self, Read, Write};
use std::process::{Command, Stdio};
use std::time::Instant;

use example::csv;
use opl_peers::{Race, is_wanted, peak_kilobytes, shared_text};

#[path = "../../../../examples/csv.rs"]
#[expect(dead_code, reason = "only its grammar is used")]
mod example;

/// What the example programs widen a pipe to, and what Linux gives by itself.
const WIDE: usize = 1 << 20;
const NARROW: usize = 64 << 10;

/// An input of any length: `head`, `unit` many times, and `tail`. Each of the last two has one node.
struct Shape {
    format: &'static str,
    title: &'static str,
    head: &'static str,
    unit: String,
    tail: &'static str,
}

fn shapes() -> [Shape; 4] {
    let json = |title, unit| Shape { format: "json", title, head: "[", unit, tail: "0]" };
    let record = r#"{"id": 48213, "name": "Zoë Example", "tags": ["a", "bc"], "score": 0.731},"#;
    let element =
        "<row id=\"48213\" kind=\"a\">Zoë &amp; some more text, of a usual length</row>\n";
    [
        json("JSON, items of 630 KB", shared_text("json-bench/twitter.json") + ","),
        json("JSON, items of 76 bytes", format!("{record}\n")),
        Shape { format: "xml", title: "XML", head: "<all>", unit: element.into(), tail: "</all>" },
        Shape {
            format: "csv",
            title: "CSV",
            head: "",
            unit: "48213,Zoë Example,\"12 Long Street, Town\",,0.731,2020-02-29\r\n".into(),
            tail: "end",
        },
    ]
}

/// The number of nodes, and where the last one ends.
fn stream(format: &str, mut input: impl Read) -> (u64, u64) {
    let mut seen = (0, 0);
    let mut note = |end: usize| seen = (seen.0 + 1, end as u64);
    match format {
        "json" => {
            let mut items = opl_json::parser().stream::<opl_json::Value>(input, 1);
            items.for_each(|item| note(item.span().end + "]".len())).expect("valid JSON");
        }
        "csv" => {
            let mut records = csv::parser().stream::<csv::Record>(input, 0);
            records.for_each(|record| note(record.span().end)).expect("valid CSV");
        }
        "xml" => seen.0 = opl_xml::parser().check_stream(input).expect("well-formed").elements,
        _ => {
            let mut buffer = vec![0; 256 << 10];
            while input.read(&mut buffer).expect("a pipe") > 0 {}
        }
    }
    seen
}

/// The speed in MB/s, and what the second process printed.
fn pipe(shape: &Shape, format: &str, bytes: f64, width: usize) -> io::Result<(f64, String)> {
    let units = (1_usize << 20).div_ceil(shape.unit.len());
    let block = shape.unit.repeat(units);
    let blocks = (bytes / block.len() as f64).ceil() as usize;
    let length = shape.head.len() + blocks * block.len() + shape.tail.len();
    let mut command = Command::new(std::env::current_exe()?);
    command.args(["read", format]).stdin(Stdio::piped()).stdout(Stdio::piped());
    let (start, mut child) = (Instant::now(), command.spawn()?);
    let mut input = child.stdin.take().expect("a pipe");
    rustix::pipe::fcntl_setpipe_size(&input, width)?;
    input.write_all(shape.head.as_bytes())?;
    (0..blocks).try_for_each(|_| input.write_all(block.as_bytes()))?;
    input.write_all(shape.tail.as_bytes())?;
    drop(input);
    let report = String::from_utf8_lossy(&child.wait_with_output()?.stdout).into_owned();
    let speed = length as f64 / start.elapsed().as_secs_f64() / 1e6;
    let (seen, peak) = report.trim().split_once(';').expect("a report");
    if format == shape.format {
        let end = if format == "xml" { 0 } else { length };
        assert_eq!(seen, format!("({}, {end})", blocks * units + 1));
    }
    Ok((speed, peak.to_owned()))
}

fn main() -> io::Result<()> {
    if let [_, verb, format] = &std::env::args().collect::<Vec<_>>()[..]
        && verb == "read"
    {
        println!(
            "{:?};{:.1} MB",
            stream(format, io::stdin().lock()),
            peak_kilobytes() as f64 * 1024e-6
        );
        return Ok(());
    }
    let gib: f64 = std::env::var("GIB").map_or(5.0, |it| it.parse().expect("a number"));
    for shape in shapes().iter().filter(|shape| is_wanted(shape.format)) {
        let units = shape.unit.repeat(64_000_000 / shape.unit.len());
        let text = [shape.head, &units, shape.tail].concat();
        // A stream checks UTF-8, so the parse does too.
        let (race, bytes) = (Race::new(shape.title, text.len()), text.as_bytes());
        let race = match shape.format {
            "json" => race.add("parse", || opl_json::parser().parse_bytes(bytes).expect("valid")),
            "xml" => race.add("parse", || opl_xml::parse(&text).expect("well-formed")),
            _ => race.add("parse", || csv::parser().parse_bytes(bytes).expect("valid")),
        };
        let race = race.add("stream from memory", || stream(shape.format, bytes));
        let in_memory = race.run(5).speed("parse");
        for (gib, width) in [(gib, WIDE), (gib / 5.0, NARROW)] {
            let length = gib * f64::from(1 << 30);
            let (speed, peak) = pipe(shape, shape.format, length, width)?;
            let (bare_speed, _) = pipe(shape, "nothing", length / 5.0, width)?;
            let (ratio, kib) = (100.0 * speed / in_memory, width >> 10);
            print!(
                "  {gib} GiB through a pipe of {kib} KiB: {speed:.1} MB/s, {ratio:.0}% of parse"
            );
            println!(", peak {peak}; the pipe alone {bare_speed:.1} MB/s");
        }
    }
    Ok(())
}
