//! A parse one stage at a time, so that a benchmark can time each chunk and the join alone.

use alloc::vec::Vec;

use super::chunks::{Cuts, HEAD_START, expected_nodes};
use super::driver::Halt;
use super::join::{ChunkPieces, Join};
use super::machine::Machine;
use super::worker::Worker;
use crate::language::Language;
use crate::lexer::Window;

/// Parses `input` in `chunks` equal chunks, each into an array of its own as if on a thread of its
/// own, and says whether it is valid. It calls `lap` after each chunk, and again after the join.
pub fn parse_in_stages(
    language: &'static Language,
    input: &[u8],
    chunks: usize,
    lap: &mut dyn FnMut(),
) -> bool {
    let (input, end) = (Window::whole(input), input.len());
    let size = end.div_ceil(chunks.max(1)).max(1);
    let cuts = Cuts { start: size, end, size };
    let mut join = Join::new(language, 0, input.up_to(2 * size), usize::MAX);
    join.driver.advance(HEAD_START.min(size));
    let node_capacity = expected_nodes(&join, size);
    join.driver.machine.expect_nodes(node_capacity);
    join.driver.advance(size);
    join.driver.set_window(input);
    lap();
    let (mut workers, mut pieces) = (Vec::new(), Vec::new());
    for index in 0..cuts.count() {
        let mut worker = Worker::new(language, Machine::expecting(node_capacity));
        pieces.push(ChunkPieces {
            part: 1,
            base: 0,
            pieces: worker.parse_whole(input, cuts.chunk(index)),
        });
        workers.push(worker);
        lap();
    }
    let halt = join.advance(&pieces, usize::MAX);
    lap();
    matches!(halt, Halt::Accepted)
}
