//! Cuts the input into chunks, and parses them on the calling thread.

use alloc::vec::Vec;
use core::ops::Range;

use super::join::{ChunkPieces, Join};
use super::machine::Machine;
use super::piece::Piece;
use super::worker::Worker;
use crate::array::Array;
use crate::language::Language;
use crate::lexer::Window;
use crate::tree::{Part, Record};

/// The calling thread parses this much first. That shows how dense the tree is, and wakes no thread
/// for an input that is one long token or is wrong from the start.
pub(crate) const HEAD_START: usize = 16 << 10;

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

impl Harvest {
    /// Adds one worker's nodes, and the pieces of each of its chunks.
    pub fn add(&mut self, nodes: Array<Record>, chunks: Vec<Vec<Piece>>) {
        self.parts.push(Part::new(nodes, 0));
        let part = self.parts.len() as u32;
        self.chunks.extend(chunks.into_iter().map(|pieces| ChunkPieces { part, base: 0, pieces }));
    }
}

/// What one worker makes of `chunks`: its nodes, and the pieces of each chunk that has any.
pub(crate) fn parse_each(
    language: &'static Language,
    input: Window,
    chunks: impl Iterator<Item = Range<usize>>,
) -> (Array<Record>, Vec<Vec<Piece>>) {
    let mut worker = Worker::new(language, Machine::new(0));
    let pieces = chunks.map(|chunk| worker.parse_whole(input, chunk));
    let pieces = pieces.filter(|pieces| !pieces.is_empty()).collect();
    (worker.into_nodes(), pieces)
}

pub(crate) fn parse_in_turn(language: &'static Language, input: Window, cuts: Cuts) -> Harvest {
    let (nodes, pieces) = parse_each(language, input, (0..cuts.count()).map(|it| cuts.chunk(it)));
    let mut harvest = Harvest::default();
    harvest.add(nodes, pieces);
    harvest
}
