//! Reads the input in blocks that end between characters.

use alloc::boxed::Box;
use alloc::vec::Vec;
use std::io::{self, ErrorKind, Read};

use crate::array::Array;
use crate::language::Language;
use crate::lexer::Window;
use crate::parse::Options;
use crate::parse::machine::Machine;
use crate::parse::piece::Piece;
use crate::parse::worker::Worker;
use crate::tree::Record;

/// Large enough to be worth a thread's waking, and small enough to stay in its cache.
const BLOCK_BYTES: usize = 256 << 10;
const MAX_BLOCK_BYTES: usize = 4 << 20;
/// A read that gives less than this, and less than was asked, has emptied its source for now.
const DRY_BELOW: usize = 32 << 10;
/// The most bytes of a character that may lack their end.
const MAX_TAIL: usize = 3;

/// What comes after a block.
pub(super) enum After {
    More,
    /// The next read may have to wait, so all that has come should be parsed first.
    Pause,
    End,
    Failure(io::Error),
}

pub(super) struct Block {
    buffer: Vec<u8>,
    length: usize,
    pub after: After,
    /// What a worker made of it.
    pub work: Option<(Array<Record>, Vec<Piece>)>,
    /// An array whose pages are already there, for that worker.
    spare_nodes: Array<Record>,
}

impl Block {
    pub fn bytes(&self) -> &[u8] {
        &self.buffer[..self.length]
    }

    /// Parses the block knowing nothing of its neighbours.
    pub fn parse_as_worker(&mut self, language: &'static Language) {
        let machine = Machine::reusing(core::mem::take(&mut self.spare_nodes), self.length / 4);
        let window = Window { bytes: self.bytes(), input_start: None, is_final: false };
        let mut worker = Worker::new(language, machine);
        let pieces = worker.parse_whole(window, 0..self.length);
        self.work = Some((worker.into_nodes(), pieces));
    }
}

pub(super) struct Blocks<'r> {
    reader: Box<dyn Read + 'r>,
    size: usize,
    /// The start of a character that the last block did not finish.
    tail: Vec<u8>,
    spare_buffers: Vec<Vec<u8>>,
    pub spare_nodes: Vec<Array<Record>>,
}

impl<'r> Blocks<'r> {
    pub fn new(reader: Box<dyn Read + 'r>, options: &Options) -> Self {
        let size = options.chunk_size.map_or(BLOCK_BYTES, |size| size.min(MAX_BLOCK_BYTES));
        Self { reader, size, tail: Vec::new(), spare_buffers: Vec::new(), spare_nodes: Vec::new() }
    }

    pub fn read(&mut self) -> Block {
        let mut buffer =
            self.spare_buffers.pop().unwrap_or_else(|| alloc::vec![0; self.size + MAX_TAIL]);
        let (mut length, end) = (self.tail.len(), self.tail.len() + self.size);
        buffer[..length].copy_from_slice(&self.tail);
        let after = loop {
            let wanted = end - length;
            match self.reader.read(&mut buffer[length..end]) {
                Ok(0) => break After::End,
                Ok(count) if count >= wanted => {
                    length = end;
                    break After::More;
                }
                Ok(count) => {
                    length += count;
                    if count < DRY_BELOW {
                        break After::Pause;
                    }
                }
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => break After::Failure(error),
            }
        };
        let whole =
            if matches!(after, After::End) { length } else { whole_characters(&buffer[..length]) };
        self.tail.clear();
        self.tail.extend_from_slice(&buffer[whole..length]);
        let spare_nodes = self.spare_nodes.pop().unwrap_or_default();
        Block { buffer, length: whole, after, work: None, spare_nodes }
    }

    pub fn recycle(&mut self, block: Block) -> After {
        self.spare_buffers.push(block.buffer);
        self.spare_nodes
            .extend(Some(block.spare_nodes).filter(|nodes| nodes.room() + nodes.len() > 0));
        block.after
    }
}

/// The length of `bytes` without a last character that more bytes could finish.
fn whole_characters(bytes: &[u8]) -> usize {
    let is_unfinished = |&start: &usize| {
        str::from_utf8(&bytes[start..])
            .is_err_and(|error| error.valid_up_to() == 0 && error.error_len().is_none())
    };
    (bytes.len().saturating_sub(MAX_TAIL)..bytes.len()).find(is_unfinished).unwrap_or(bytes.len())
}
