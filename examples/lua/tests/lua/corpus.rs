//! Compares verdicts and tree shapes with PUC Lua's, on the Lua in two Debian packages, on
//! one-token changes to it, and on every short run of the characters that are hardest to lex.

use std::collections::BTreeSet;
use std::process::Command;

use crate::judge::{self, Verdict};
use crate::printer::print;
use crate::{cases, mutants, parse_in_chunks};

const CHUNK_SIZES: [usize; 3] = [1, 7, 4096];
const MUTANTS: usize = 6000;

/// Each `.lua` and `.nse` file with its path. Links to one file count once.
fn files() -> Vec<(String, Vec<u8>)> {
    let listing =
        Command::new("dpkg").args(["-L", "nmap-common", "lua-penlight"]).output().unwrap();
    assert!(listing.status.success(), "install nmap-common and lua-penlight");
    let paths: BTreeSet<_> = String::from_utf8(listing.stdout)
        .unwrap()
        .lines()
        .filter(|path| path.ends_with(".lua") || path.ends_with(".nse"))
        .map(|path| std::fs::canonicalize(path).unwrap())
        .collect();
    assert!(paths.len() > 700, "only {} files", paths.len());
    paths.iter().map(|path| (path.display().to_string(), std::fs::read(path).unwrap())).collect()
}

/// Lua gives the line on which it stopped reading, which is later if the bad token has several.
fn assert_agrees(source: &[u8], ours: Result<(), opl::Error>, theirs: &Verdict) {
    let agrees = match (&ours, theirs) {
        (_, Verdict::BeyondSyntax) | (Ok(()), Verdict::Valid) => true,
        (Err(error), &Verdict::Invalid { line }) => {
            let may_span_lines =
                source.get(error.span().start).is_some_and(|it| b"\"'[-".contains(it));
            error.line() == line || (may_span_lines && error.line() < line)
        }
        _ => false,
    };
    assert!(agrees, "{ours:?}, but Lua says {theirs:?}, for {}", source.escape_ascii());
}

fn assert_same_instructions(name: &str, source: &[u8]) {
    let tree = opl_lua::parse(source).unwrap();
    let (ours, theirs) = (judge::instructions(&print(tree.root())), judge::instructions(source));
    let count = |opcode: &str| {
        theirs.iter().filter(|line| line.split_whitespace().nth(1) == Some(opcode)).count()
    };
    let summary = opl_lua::Summary::of(tree.root());
    let compiled = (count("CLOSURE"), count("CALL") + count("TAILCALL"));
    assert_eq!((summary.functions, summary.calls), compiled, "{name}");
    let difference = ours.iter().zip(&theirs).find(|(ours, theirs)| ours != theirs);
    assert_eq!((difference, ours.len()), (None, theirs.len()), "{name}");
}

#[test]
#[ignore = "needs the package lua5.4"]
fn luac_agrees_with_the_small_cases() {
    for (source, _) in cases::VALID {
        assert_same_instructions(&source.escape_ascii().to_string(), source);
    }
    for (source, _) in cases::INVALID {
        assert!(matches!(judge::by_luac(source), Verdict::Invalid { .. }));
    }
    for source in cases::ONLY_LUAC_REFUSES {
        assert_eq!(judge::by_luac(source), Verdict::BeyondSyntax, "{}", source.escape_ascii());
    }
}

#[test]
#[ignore = "needs the packages lua5.4, nmap-common and lua-penlight"]
fn real_files_get_the_verdict_of_luac() {
    for (path, source) in files() {
        let verdict = judge::by_luac(&source);
        assert_ne!(verdict, Verdict::BeyondSyntax, "{path}");
        assert_agrees(&source, parse_in_chunks(&source, CHUNK_SIZES).map(drop), &verdict);
    }
}

#[test]
#[ignore = "needs the packages lua5.4, nmap-common and lua-penlight"]
fn real_files_printed_back_compile_to_the_same_instructions() {
    files().iter().for_each(|(path, source)| assert_same_instructions(path, source));
}

#[test]
#[ignore = "needs the packages lua5.4, nmap-common and lua-penlight"]
fn changed_files_get_the_verdict_of_lua() {
    let files = files();
    // Every file is changed, and short ones more often: a change matters only near itself.
    let weight = |source: &[u8]| (source.len() as f64 + 200.0).powi(-2);
    let total: f64 = files.iter().map(|(_, source)| weight(source)).sum();
    let mut random = fastrand::Rng::with_seed(54);
    let mut changed = Vec::new();
    for (_, source) in &files {
        let tokens = mutants::tokens(source);
        let count = (MUTANTS as f64 * weight(source) / total).ceil() as usize;
        changed.extend((0..count).map(|_| mutants::mutate(source, &tokens, &mut random)));
    }
    let verdicts = judge::by_loader(&changed);
    for (source, verdict) in changed.iter().zip(&verdicts) {
        assert_agrees(source, parse_in_chunks(source, CHUNK_SIZES).map(drop), verdict);
    }
    let count = |wanted| verdicts.iter().filter(|&verdict| *verdict == wanted).count();
    let (valid, unjudged) = (count(Verdict::Valid), count(Verdict::BeyondSyntax));
    println!(
        "{} files, {} changes: {valid} valid, {unjudged} beyond syntax",
        files.len(),
        changed.len()
    );
    assert!(changed.len() - unjudged >= MUTANTS && valid > MUTANTS / 20);
}

#[test]
#[ignore = "needs the package lua5.4"]
fn every_pair_of_operators_binds_as_in_luac() {
    let binary = "or and < > <= >= ~= == | ~ & << >> .. + - * / // % ^".split(' ');
    let mut source = String::new();
    for first in binary.clone() {
        for second in binary.clone() {
            for unary in ["", "not", "#", "-", "~"] {
                source += &format!("x = {unary} a {first} {unary} b {second} c\n");
            }
        }
    }
    assert_same_instructions("operators", source.as_bytes());
}

#[test]
#[ignore = "needs the package lua5.4"]
fn short_numerals_strings_and_brackets_get_the_verdict_of_lua() {
    let families: [(&str, &[&str], &str); 5] = [
        ("x = ", &["0", "1", "x", "e", "p", ".", "+", "f", "_"], ""),
        ("x = '", &["\\", "2", "5", "6", "0", "z", "x", "\n", "\r", "'"], "'"),
        ("x = \"", &["\\", "\\2", "5", "6", "\\z", "\\x", "\n", "\r", "\""], "\""),
        ("x = '\\u", &["{", "}", "0", "7", "8", "FFFF", "FFF", "g"], "}'"),
        ("x = ", &["[", "]", "=", "--", "[[", "]]", "\n", "1"], ""),
    ];
    let mut sources = Vec::new();
    for (before, parts, after) in families {
        let mut texts = vec![before.to_owned()];
        for _ in 0..5 {
            texts = texts
                .iter()
                .flat_map(|text| parts.iter().map(move |part| format!("{text}{part}")))
                .collect();
            sources.extend(texts.iter().map(|text| format!("{text}{after}").into_bytes()));
        }
    }
    for (source, verdict) in sources.iter().zip(judge::by_loader(&sources)) {
        let is_valid = opl_lua::parse(source).is_ok();
        assert_eq!(is_valid, verdict == Verdict::Valid, "{}", source.escape_ascii());
    }
}
