//! Bounds how deep a document nests, so that a depth limit seldom costs a walk through its tree.

use alloc::vec::Vec;

use crate::tree::Record;

/// The most nodes on any path down from one of `nodes`. For the index of a run, `run` gives how many
/// siblings it has and a bound on their height.
pub(super) fn height(nodes: &[Record], run: impl Fn(u32) -> (u32, usize)) -> usize {
    let mut heights = Vec::with_capacity(nodes.len());
    heights.push(0);
    for (before, node) in nodes.iter().zip(&nodes[1..]) {
        let mut left =
            if node.children == Record::MANY { before.start } else { node.children.into() };
        let (mut next, mut below) = (before.next as usize, 0);
        while left > 0 {
            let child = nodes[next];
            left -= if child.kind == Record::PROXY { run(child.end).0 } else { 1 };
            below = below.max(heights[next]);
            next = child.next as usize;
        }
        heights.push(if node.kind == Record::PROXY { run(node.end).1 } else { below + 1 });
    }
    heights.into_iter().max().unwrap_or(0)
}
