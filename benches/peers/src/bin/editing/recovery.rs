//! The faults and the score of the recovery tests, for opl and for tree-sitter.

use std::collections::HashSet;
use std::path::Path;
use std::time::Instant;

use tree_sitter::{Node, Parser};

use crate::faults::{Corpus, Outcome, json_by_opl, lua_by_opl};

const FAULTS: usize = 1200;

/// An error is a missing token or an outermost error node. Items inside an error node count too.
fn by_tree_sitter(parser: &mut Parser, text: &[u8], is_item: fn(Node, Node) -> bool) -> Outcome {
    let tree = parser.parse(text, None).expect("a tree");
    let (mut errors, mut items) = (0, HashSet::new());
    let mut open = vec![(tree.root_node(), false)];
    while let Some((node, is_in_error)) = open.pop() {
        errors += usize::from(!is_in_error && (node.is_error() || node.is_missing()));
        for child in node.children(&mut node.walk()) {
            items.extend(is_item(node, child).then(|| child.byte_range()));
            open.push((child, is_in_error || node.is_error()));
        }
    }
    // A missing token that the tree hides shows only in this flag.
    Outcome { errors: errors.max(tree.root_node().has_error().into()), items }
}

fn is_statement(parent: Node, node: Node) -> bool {
    matches!(parent.kind(), "chunk" | "block" | "ERROR")
        && node.is_named()
        && !matches!(node.kind(), "comment" | "hash_bang_line")
}

fn compare(
    name: &str,
    corpus: &Corpus,
    mut ours: fn(&[u8]) -> Outcome,
    mut parser: Parser,
    is_item: fn(Node, Node) -> bool,
) {
    let faults = corpus.faults(FAULTS);
    println!("{name}, {} files", corpus.files.len());
    let show = |contender: &str, parse: &mut dyn FnMut(&[u8]) -> Outcome| {
        let start = Instant::now();
        let score = corpus.score(&faults, parse);
        println!("  {contender:<12} {score}, in {:.2?}", start.elapsed());
    };
    show("opl", &mut ours);
    show("tree-sitter", &mut |text| by_tree_sitter(&mut parser, text, is_item));
}

pub fn run() {
    let lua = crate::tree_sitter_for(tree_sitter_lua::LANGUAGE);
    compare("Lua", &Corpus::lua(), lua_by_opl, lua, is_statement);
    let data = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/data");
    let json = crate::tree_sitter_for(tree_sitter_json::LANGUAGE);
    compare("JSON", &Corpus::json(&data), json_by_opl, json, |_, node| node.kind() == "pair");
}
