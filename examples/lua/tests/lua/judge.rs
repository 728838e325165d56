//! Asks PUC Lua 5.4 for verdicts and for instructions.

use std::io::Write;
use std::process::{Command, Output, Stdio};

/// What luac says when it refuses a text for more than its syntax. docs/lua.md lists these checks.
const BEYOND_SYNTAX: [&str; 9] = [
    "too many",
    "break outside loop",
    "no visible label",
    "already defined",
    "jumps into the scope",
    "attempt to assign to const",
    "unknown attribute",
    "multiple to-be-closed",
    "outside a vararg function",
];

/// Reads texts, each after its length, and prints a line for each: empty, or its error.
/// Unlike luac, `load` knows no byte-order mark and no `#` line.
const LOAD_EACH: &str = r#"
    for length in io.lines(nil, 4) do
        local size = string.unpack("<I4", length)
        local text = size > 0 and io.read(size) or ""
        local _, message = load(text:gsub("^\xEF\xBB\xBF", ""):gsub("^#[^\n]*", ""), "=", "t")
        print(((message or ""):gsub("[^ -~]", "?")))
    end"#;

#[derive(Debug, PartialEq, Eq)]
pub enum Verdict {
    Valid,
    /// A syntax error, with the line on which its token ends.
    Invalid {
        line: usize,
    },
    /// Lua stopped at a check that is not ours, so it says nothing about the rest.
    BeyondSyntax,
}

pub fn run(program: &str, arguments: &[&str], input: &[u8]) -> Output {
    let mut child = Command::new(program)
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap_or_else(|error| panic!("{program}: {error}"));
    let mut stdin = child.stdin.take().unwrap();
    std::thread::scope(|scope| {
        // luac stops reading at an error.
        scope.spawn(move || stdin.write_all(input));
        child.wait_with_output().unwrap()
    })
}

fn verdict(message: &str) -> Verdict {
    if message.is_empty() {
        Verdict::Valid
    } else if BEYOND_SYNTAX.iter().any(|check| message.contains(check)) {
        Verdict::BeyondSyntax
    } else {
        let line = message.split(':').find_map(|part| part.parse().ok());
        Verdict::Invalid { line: line.unwrap_or_else(|| panic!("no line in {message}")) }
    }
}

/// The verdict of `luac5.4 -p`.
pub fn by_luac(source: &[u8]) -> Verdict {
    verdict(&String::from_utf8_lossy(&run("luac5.4", &["-p", "-"], source).stderr))
}

/// The verdicts of the same compiler on many texts, from one process.
pub fn by_loader(sources: &[Vec<u8>]) -> Vec<Verdict> {
    let mut input = Vec::new();
    for source in sources {
        input.extend((source.len() as u32).to_le_bytes());
        input.extend(source);
    }
    let output = run("lua5.4", &["-e", LOAD_EACH], &input);
    let verdicts: Vec<_> = String::from_utf8(output.stdout).unwrap().lines().map(verdict).collect();
    assert_eq!(verdicts.len(), sources.len(), "{}", output.stderr.escape_ascii());
    verdicts
}

/// luac's listing of instructions, constants, locals and upvalues, without lines and addresses.
pub fn instructions(source: &[u8]) -> Vec<String> {
    static NOISE: std::sync::LazyLock<regex::Regex> = std::sync::LazyLock::new(|| {
        regex::Regex::new(r"\t\[[0-9]+\]\t|<stdin:[0-9]+,[0-9]+>|0x[0-9a-f]{8,}").unwrap()
    });
    let output = run("luac5.4", &["-p", "-l", "-l", "-"], source);
    assert!(output.status.success(), "{}", output.stderr.escape_ascii());
    let listing = String::from_utf8_lossy(&output.stdout);
    NOISE.replace_all(&listing, " ").lines().map(str::to_owned).collect()
}
