//! Beside tree-sitter: how well each recovers from seeded faults (`recovery`), and how fast each
//! parses again after a one-character edit (`edits`).

mod edits;
#[path = "../../../../../tests/editing/faults.rs"]
mod faults;
mod recovery;

use opl_peers::is_wanted;

fn tree_sitter_for(language: impl Into<tree_sitter::Language>) -> tree_sitter::Parser {
    let mut parser = tree_sitter::Parser::new();
    parser.set_language(&language.into()).expect("a matching version");
    parser
}

fn main() {
    if is_wanted("recovery") {
        recovery::run();
    }
    if is_wanted("edits") {
        edits::run();
    }
}
