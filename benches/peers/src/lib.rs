//! What the benchmarks share: interleaved timing, and their inputs.
//!
//! Run one from this folder, as in `cargo run --release --features json --bin json`.

mod race;

use std::path::Path;

pub use race::{Race, Results, geometric_mean};

/// A file of the public data, which lies in `../shared/data` beside the checkout.
pub fn shared_text(name: &str) -> String {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/data").join(name);
    std::fs::read_to_string(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

/// The three json-bench files, each with its name.
pub fn json_files() -> [(&'static str, String); 3] {
    ["twitter", "citm_catalog", "canada"]
        .map(|name| (name, shared_text(&format!("json-bench/{name}.json"))))
}

/// A JSON array of as many copies of `document` as fit in 32 MB.
pub fn json_of_32_mb(document: &str) -> String {
    format!("[{}]", vec![document.trim(); 32_000_000 / document.len()].join(","))
}

const NSELIB: &str = "/usr/share/nmap/nselib";

/// nmap's Lua library. Each file stands in a block, which ends its locals and lets it `return`.
pub fn joined_nselib() -> String {
    let entries = std::fs::read_dir(NSELIB).expect("the package nmap-common is installed");
    let mut paths: Vec<_> = entries.map(|entry| entry.expect("a readable folder").path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "lua"));
    paths.sort();
    let read = |path| std::fs::read(path).expect("a readable file");
    // full_moon takes only UTF-8.
    paths
        .iter()
        .map(|path| format!("do\n{}\nend\n", String::from_utf8_lossy(&read(path))))
        .collect()
}

/// The most memory that this process has had resident, on Linux.
pub fn peak_kilobytes() -> usize {
    let status = std::fs::read_to_string("/proc/self/status").expect("Linux");
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).expect("a peak");
    line.trim_end_matches("kB").trim().parse().expect("a number")
}

/// The MIME database of Debian's `shared-mime-info`.
pub fn mime_database() -> String {
    let database = std::fs::read_to_string("/usr/share/mime/packages/freedesktop.org.xml");
    database.expect("the package shared-mime-info")
}

/// That database with its entries repeated.
pub fn xml_of_30_mb(database: &str) -> String {
    let (head, rest) = database.split_at(database.find("  <mime-type ").expect("a type"));
    let (body, tail) = rest.split_at(rest.rfind("</mime-info>").expect("an end tag"));
    [head, &body.repeat(30_000_000_usize.div_ceil(body.len())), tail].concat()
}

/// Whether the command line has no words, or has `section` among them.
pub fn is_wanted(section: &str) -> bool {
    std::env::args().len() == 1 || std::env::args().any(|word| word == section)
}
