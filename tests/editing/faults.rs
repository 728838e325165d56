//! Seeded one-token faults in real Lua and JSON, and the score of a parser that recovers from them.
//!
//! The benchmark beside tree-sitter includes this file too, so both get the same faults.

use std::collections::{BTreeSet, HashSet};
use std::fmt;
use std::ops::Range;
use std::path::Path;
use std::process::Command;

use opl::__private::{NONE, View};
use opl::EntryPoint;
use opl_json::ValueKind;
use regex::bytes::Regex;

/// Small files are the harder test, since one lost statement is a larger share of them.
const MAX_FILE_BYTES: usize = 12_000;

/// Valid files of one language.
pub struct Corpus {
    pub files: Vec<Vec<u8>>,
    /// Matches a comment, or else a token as its first group.
    lexeme: Regex,
    /// What a fault may put in.
    vocabulary: Vec<&'static str>,
    is_valid: fn(&[u8]) -> bool,
}

/// A file with the bytes `old` replaced by `new_len` others.
pub struct Fault {
    pub file: usize,
    pub text: Vec<u8>,
    pub old: Range<usize>,
    pub new_len: usize,
}

/// What a parser made of a text.
pub struct Outcome {
    pub errors: usize,
    /// The spans of the statements or members.
    pub items: HashSet<Range<usize>>,
}

pub struct Score {
    pub faults: usize,
    /// The share of the faults that gave exactly one error.
    pub one_error: f64,
    /// The mean share of a file's items that are still there, from the same token to the same token.
    pub surviving: f64,
}

impl Corpus {
    /// The Lua in the Debian packages nmap-common and lua-penlight.
    pub fn lua() -> Self {
        let listing = Command::new("dpkg").args(["-L", "nmap-common", "lua-penlight"]).output();
        let listing = String::from_utf8(listing.unwrap().stdout).unwrap();
        let paths = listing.lines().filter(|path| path.ends_with(".lua") || path.ends_with(".nse"));
        let files: BTreeSet<_> = paths.map(|path| std::fs::read(path).unwrap()).collect();
        let long = r"\[\[.*?\]\]|\[=\[.*?\]=\]|\[==\[.*?\]==\]";
        let token = r#""(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|\w+|[<>=~]=|\.+|::|\S"#;
        Self::new(
            files,
            &format!(r"(?s-u)--(?:{long}|[^\n]*)|({long}|{token})"),
            r#"and break do else elseif end false for function goto if in local nil not or repeat
               return then true until while + - * / % ^ # == ~= < > = ( ) { } [ ] :: ; : , . .. ...
               x 1 "s" !"#,
            |text| opl_lua::parse(text).is_ok(),
        )
    }

    /// The tweets and the performances of json-bench, each as a file.
    pub fn json(data: &Path) -> Self {
        let mut files = Vec::new();
        for name in ["twitter.json", "citm_catalog.json"] {
            let text = std::fs::read_to_string(data.join("json-bench").join(name)).unwrap();
            let tree = opl_json::parse(&text).unwrap();
            let ValueKind::Object { members } = tree.root().kind() else { panic!("{name}") };
            for member in members {
                if let ValueKind::Array { items } = member.value().kind() {
                    files.extend(items.iter().map(|item| item.text().as_bytes().to_vec()));
                }
            }
        }
        Self::new(
            files,
            r#"(?s-u)("(?:[^"\\]|\\.)*"|[\w.+-]+|\S)"#,
            r#"{ } [ ] : , "s" 1 true null !"#,
            |text| opl_json::parser().parse_bytes(text).is_ok(),
        )
    }

    fn new(
        files: impl IntoIterator<Item = Vec<u8>>,
        lexeme: &str,
        vocabulary: &'static str,
        is_valid: fn(&[u8]) -> bool,
    ) -> Self {
        let is_wanted = |file: &Vec<u8>| file.len() <= MAX_FILE_BYTES && is_valid(file);
        let files: Vec<_> = files.into_iter().filter(is_wanted).collect();
        assert!(files.len() > 300, "only {} files", files.len());
        let vocabulary = vocabulary.split_whitespace().collect();
        Self { files, lexeme: Regex::new(lexeme).unwrap(), vocabulary, is_valid }
    }

    /// `count` invalid files. In turn, a token is deleted, inserted or replaced.
    pub fn faults(&self, count: usize) -> Vec<Fault> {
        let mut random = fastrand::Rng::with_seed(5);
        let mut tokens = vec![None; self.files.len()];
        let mut faults = Vec::new();
        while faults.len() < count {
            let file = random.usize(..self.files.len());
            let source = &self.files[file];
            let tokens = tokens[file].get_or_insert_with(|| self.tokens(source));
            let Some(token) = random.choice(&*tokens).cloned() else { continue };
            let word = *random.choice(&self.vocabulary).unwrap();
            let (old, new) = match faults.len() % 3 {
                0 => (token, " ".to_owned()),
                1 => (token.start..token.start, format!(" {word} ")),
                _ => (token, format!(" {word} ")),
            };
            let text = [&source[..old.start], new.as_bytes(), &source[old.end..]].concat();
            if !(self.is_valid)(&text) {
                faults.push(Fault { file, text, old, new_len: new.len() });
            }
        }
        faults
    }

    fn tokens(&self, source: &[u8]) -> Vec<Range<usize>> {
        self.lexeme.captures_iter(source).filter_map(|it| Some(it.get(1)?.range())).collect()
    }

    /// A parser's items in a faulty file are compared with its own in the valid one.
    pub fn score(&self, faults: &[Fault], mut parse: impl FnMut(&[u8]) -> Outcome) -> Score {
        let mut valid: Vec<_> = self.files.iter().map(|_| None).collect();
        let (mut one_error, mut surviving) = (0, 0.0);
        for fault in faults {
            let before = valid[fault.file].get_or_insert_with(|| parse(&self.files[fault.file]));
            let after = parse(&fault.text);
            let kept = before.items.iter().filter(|item| after.items.contains(&fault.moved(item)));
            one_error += usize::from(after.errors == 1);
            surviving += kept.count() as f64 / before.items.len().max(1) as f64;
        }
        let faults = faults.len();
        let mean = |sum: f64| sum / faults as f64;
        Score { faults, one_error: mean(one_error as f64), surviving: mean(surviving) }
    }
}

impl Fault {
    fn moved(&self, span: &Range<usize>) -> Range<usize> {
        let moved = |at: usize, is_after: bool| {
            if is_after { at + self.new_len - self.old.len() } else { at }
        };
        moved(span.start, span.start >= self.old.end)..moved(span.end, span.end > self.old.end)
    }
}

impl fmt::Display for Score {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (one_error, surviving) = (100.0 * self.one_error, 100.0 * self.surviving);
        write!(f, "{} faults, {one_error:.1}% give one error, {surviving:.1}% survive", self.faults)
    }
}

fn outcome<R: EntryPoint>(recovered: opl::Recovered<R>, item_rules: &[&str]) -> Outcome {
    let tables = R::language().tables;
    let root = recovered.tree.as_ref().map(|tree| (tree.root().into_raw(), <R::View<'_>>::RULE));
    let (mut open, mut items) = (Vec::from_iter(root), HashSet::new());
    while let Some((node, rule)) = open.pop() {
        if rule != NONE && tables.rule_tokens.get(rule.into()) == NONE {
            items.extend(
                item_rules.contains(&tables.rule_names.get(rule.into())).then(|| node.span()),
            );
            open.extend(node.resolve(tables, rule).walk().map(|child| (child.node, child.rule)));
        }
    }
    Outcome { errors: recovered.errors.len(), items }
}

pub fn lua_by_opl(text: &[u8]) -> Outcome {
    outcome(opl_lua::parser().recover(text), &["Stat", "RetStat"])
}

pub fn json_by_opl(text: &[u8]) -> Outcome {
    outcome(opl_json::parser().recover(str::from_utf8(text).unwrap()), &["Member"])
}
