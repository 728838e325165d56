//! Grammars of real languages, written as their manuals write them.

mod c;
mod dot;
mod graphql;
mod pascal;
mod toml;

use opl::{EntryPoint, List, Node, Parser, Tree};

/// The tree of `text`, which is checked to be the same wherever that is cut.
fn parse<R: EntryPoint<Input = str>>(parser: Parser<R>, text: &str) -> Tree<'_, R> {
    let tree = parser.parse(text).unwrap_or_else(|error| panic!("{}", error.render("text", text)));
    let shown = format!("{tree:?}");
    for size in (1..text.len()).filter(|size| *size < 12 || size % 7 == 0) {
        let cut = parser.threads(1).chunk_size(size).parse(text).unwrap();
        assert_eq!(format!("{cut:?}"), shown, "chunks of {size}");
    }
    tree
}

fn texts<'t, T: Node<'t>>(nodes: List<'t, T>) -> Vec<&'t str> {
    nodes.iter().map(|node| node.text()).collect()
}
