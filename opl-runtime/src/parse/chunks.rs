//! Cuts the input into chunks, and parses them on the calling thread.

use alloc::vec::Vec;
use core::ops::Range;

use super::join::{ChunkPieces, Join};
use super::worker::Worker;
use crate::language::Language;
use crate::lexer::Window;
use crate::tree::Part;

/// Chunks of one size, from some offset to the end of the input.
#[derive(Clone, Copy)]
pub(crate) struct Cuts {
    pub start: usize,
    pub end: usize,
    pub size: usize,
}

impl Cuts {
    pub fn count(self) -> usize {
        self.end.saturating_sub(self.start).div_ceil(self.size)
    }

    pub fn chunk(self, index: usize) -> Range<usize> {
        let start = self.start + index * self.size;
        start..self.end.min(start.saturating_add(self.size))
    }
}

/// Room for the nodes of `bytes` more input, judged by what `join` has read so far.
pub(crate) fn expected_nodes(join: &Join, bytes: usize) -> usize {
    let machine = &join.driver.machine;
    let nodes = machine.nodes.len() as u64 * bytes as u64 / (machine.at as u64 + 1);
    (nodes + nodes / 2) as usize
}

/// What the workers made.
#[derive(Default)]
pub(crate) struct Harvest {
    /// Their nodes: parts 1 and up of the tree.
    pub parts: Vec<Part>,
    /// Their pieces, in the order of the input.
    pub chunks: Vec<ChunkPieces>,
}

pub(crate) fn parse_in_turn(language: &'static Language, input: Window, cuts: Cuts) -> Harvest {
    let mut worker = Worker::new(language, 0);
    let pieces = (0..cuts.count()).map(|index| worker.parse(input, cuts.chunk(index), &|| true));
    let chunks = pieces
        .filter(|pieces| !pieces.is_empty())
        .map(|pieces| ChunkPieces { part: 1, base: 0, pieces })
        .collect();
    Harvest { parts: alloc::vec![Part::new(worker.into_nodes(), 0)], chunks }
}
