//! Keeps a few blocks read ahead, and has workers parse them.
//!
//! Workers take the newest block, and the calling thread the oldest. It parses a block that no worker
//! took with its full context, so it never waits for a pool that is busy.

use alloc::collections::VecDeque;
use alloc::sync::Arc;
use core::panic::AssertUnwindSafe;
use std::sync::{Condvar, Mutex, PoisonError};

use super::blocks::{After, Block, Blocks};
use crate::language::Language;
use crate::parse::lock;

const BLOCKS_PER_THREAD: usize = 8;
/// The calling thread reads and joins every block, so it cannot keep more threads busy.
const MAX_THREADS: usize = 8;

pub(super) struct Ahead {
    shared: Arc<Shared>,
    threads: usize,
    /// Whether the newest block was followed by more at once.
    is_flowing: bool,
}

struct Shared {
    language: &'static Language,
    queue: Mutex<Queue>,
    block_returned: Condvar,
}

#[derive(Default)]
struct Queue {
    /// `None` while a worker has the block.
    blocks: VecDeque<Option<Block>>,
    /// How many blocks have left at the front.
    passed: u64,
    workers: usize,
}

impl Ahead {
    pub fn new(language: &'static Language, threads: usize) -> Self {
        let shared = Shared { language, queue: Mutex::default(), block_returned: Condvar::new() };
        Self { shared: Arc::new(shared), threads: threads.min(MAX_THREADS), is_flowing: true }
    }

    /// The oldest block. There must have been none that ends the input.
    pub fn next(&mut self, source: &mut Blocks) -> Block {
        let mut length = lock(&self.shared.queue).blocks.len();
        while length == 0 || (self.is_flowing && length < self.threads * BLOCKS_PER_THREAD) {
            let block = source.read();
            self.is_flowing = matches!(block.after, After::More);
            length += 1;
            let mut queue = lock(&self.shared.queue);
            queue.blocks.push_back(Some(block));
            if length > 1 && queue.workers + 1 < self.threads {
                queue.workers += 1;
                let shared = Arc::clone(&self.shared);
                rayon::spawn(move || while shared.parse_newest(true) {});
            }
        }
        loop {
            let mut queue = lock(&self.shared.queue);
            if let Some(block) = queue.blocks[0].take() {
                queue.blocks.pop_front();
                queue.passed += 1;
                return block;
            }
            if queue.newest_unparsed().is_some() {
                drop(queue);
                self.shared.parse_newest(false);
            } else {
                drop(
                    self.shared.block_returned.wait(queue).unwrap_or_else(PoisonError::into_inner),
                );
            }
        }
    }
}

impl Queue {
    fn newest_unparsed(&self) -> Option<usize> {
        self.blocks.iter().rposition(|block| block.as_ref().is_some_and(|it| it.work.is_none()))
    }
}

impl Shared {
    /// Parses one block, and says whether there was one. A worker that finds none signs off.
    fn parse_newest(&self, is_worker: bool) -> bool {
        let mut queue = lock(&self.queue);
        let claim = queue
            .newest_unparsed()
            .and_then(|index| Some((queue.passed + index as u64, queue.blocks[index].take()?)));
        let Some((number, mut block)) = claim else {
            queue.workers -= usize::from(is_worker);
            return false;
        };
        drop(queue);
        // If a scanner function panics on real input, it does so again on the calling thread.
        let parse = AssertUnwindSafe(|| block.parse_as_worker(self.language));
        if std::panic::catch_unwind(parse).is_err() {
            block.work = Some(Default::default());
        }
        let mut queue = lock(&self.queue);
        let index = (number - queue.passed) as usize;
        queue.blocks[index] = Some(block);
        self.block_returned.notify_one();
        true
    }
}
