//! Peak resident memory beyond the input. Each contender runs in a process of its own, on Linux.

use std::io::{Read, Write};
use std::process::{Command, Stdio};

use opl_peers::peak_kilobytes;

const CONTENDER: &str = "MEMORY_OF";

/// If this process is one contender's, measures that on standard input.
pub fn serve_as_child() -> bool {
    let Ok(contender) = std::env::var(CONTENDER) else { return false };
    let mut text = String::with_capacity(33_000_000);
    std::io::stdin().read_to_string(&mut text).expect("UTF-8");
    let before = peak_kilobytes();
    match contender.as_str() {
        "opl" => drop(crate::parse(&text, 1)),
        "opl, 2 threads" => drop(crate::parse(&text, 2)),
        _ => drop(simd_json::to_tape(&mut text.into_bytes()).expect("valid JSON")),
    }
    println!("  {contender:<36} {:>8.1} MB", (peak_kilobytes() - before) as f64 * 1024.0 / 1e6);
    true
}

pub fn run(inputs: &[(&str, String)]) {
    for (name, text) in inputs {
        println!("{name}: peak memory beyond the input");
        for contender in ["opl", "opl, 2 threads", "simd-json"] {
            let mut command = Command::new(std::env::current_exe().expect("a path"));
            let mut child =
                command.env(CONTENDER, contender).stdin(Stdio::piped()).spawn().expect("a process");
            child.stdin.take().expect("a pipe").write_all(text.as_bytes()).expect("a reader");
            assert!(child.wait().expect("a status").success());
        }
    }
}
