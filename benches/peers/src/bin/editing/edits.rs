//! One-character edits at seeded places in nmap's Lua library, joined into one file.
//!
//! Each edit types a character or deletes it again. opl's time includes moving its text;
//! tree-sitter's does not, nor finding the edit's row and column, since an editor has those.

use std::hint::black_box;
use std::ops::Range;
use std::time::{Duration, Instant};

use tree_sitter::{InputEdit, Point};

const ROUNDS: usize = 10;
const PLACES_PER_ROUND: usize = 10;

struct Sitter {
    parser: tree_sitter::Parser,
    tree: tree_sitter::Tree,
    text: Vec<u8>,
}

impl Sitter {
    fn edit(&mut self, old: Range<usize>, new: &str) -> Duration {
        let before = &self.text[..old.start];
        let row = before.iter().filter(|&&byte| byte == b'\n').count();
        let column = before.iter().rev().take_while(|&&byte| byte != b'\n').count();
        let edit = InputEdit {
            start_byte: old.start,
            old_end_byte: old.end,
            new_end_byte: old.start + new.len(),
            start_position: Point::new(row, column),
            old_end_position: Point::new(row, column + old.len()),
            new_end_position: Point::new(row, column + new.len()),
        };
        self.text.splice(old, new.bytes());
        let start = Instant::now();
        self.tree.edit(&edit);
        let tree = self.parser.parse(&self.text, Some(&self.tree)).expect("a tree");
        let elapsed = start.elapsed();
        self.tree = tree;
        elapsed
    }
}

fn time<T>(work: impl FnOnce() -> T) -> (Duration, T) {
    let start = Instant::now();
    let result = black_box(work());
    (start.elapsed(), result)
}

/// The median and the ninth decile.
fn quantiles(mut times: Vec<Duration>) -> (Duration, Duration) {
    times.sort();
    (times[times.len() / 2], times[times.len() * 9 / 10])
}

pub fn run() {
    let text = opl_peers::joined_nselib().into_bytes();
    let (first, mut document) = time(|| opl_lua::parser().document(&text[..]));
    let mut parser = crate::tree_sitter_for(tree_sitter_lua::LANGUAGE);
    let tree = parser.parse(&text, None).expect("a tree");
    let mut sitter = Sitter { parser, tree, text: text.clone() };
    let mut random = fastrand::Rng::with_seed(3);

    let mut full = [Vec::new(), Vec::new()];
    // By whether the text is valid after the edit.
    let (mut ours, mut theirs) = ([Vec::new(), Vec::new()], [Vec::new(), Vec::new()]);
    for _ in 0..ROUNDS {
        for (times, threads) in full.iter_mut().zip([1, 2]) {
            let parse = || opl_lua::parser().threads(threads).parse(&text).expect("Lua");
            times.extend([(); 3].map(|()| time(parse).0));
        }
        let mut edits = Vec::new();
        for _ in 0..PLACES_PER_ROUND {
            let at = random.usize(..text.len());
            let typed = random.choice(["x", "1", " ", "(", "\"", "="]).expect("a choice");
            edits.extend([(at..at, typed), (at..at + 1, "")]);
        }
        let mut verdicts = Vec::new();
        for (range, new) in edits.iter().cloned() {
            let (elapsed, is_valid) = time(|| {
                document.edit(range, new).expect("a range in the text");
                document.root().is_ok()
            });
            ours[usize::from(is_valid)].push(elapsed);
            verdicts.push(is_valid);
        }
        for ((range, new), is_valid) in edits.into_iter().zip(verdicts) {
            theirs[usize::from(is_valid)].push(sitter.edit(range, new));
        }
    }

    let [alone, shared] = full.map(|times| quantiles(times).0);
    println!("nselib ({} bytes)", text.len());
    println!("  full parse {alone:.2?}, on 2 threads {shared:.2?}, as a new document {first:.2?}");
    let groups = |[invalid, valid]: [Vec<_>; 2]| [[&valid[..], &invalid].concat(), valid, invalid];
    let names = ["all edits", "to a valid text", "to an invalid text"];
    for (name, (ours, theirs)) in names.iter().zip(groups(ours).into_iter().zip(groups(theirs))) {
        println!("{name} ({}): median, ninth decile", ours.len());
        let (ours, theirs) = (quantiles(ours), quantiles(theirs));
        println!("  opl         {:>10.1?} {:>10.1?}", ours.0, ours.1);
        println!("  tree-sitter {:>10.1?} {:>10.1?}", theirs.0, theirs.1);
        let [alone, shared, theirs] =
            [alone, shared, theirs.0].map(|it| it.div_duration_f64(ours.0));
        println!(
            "  {alone:.1}x a full parse, {shared:.1}x one on 2 threads, {theirs:.1}x tree-sitter"
        );
    }
}
