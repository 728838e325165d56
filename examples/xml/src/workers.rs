//! Shares the work on a parsed document among threads.

use std::ops::Range;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// Many shares for each thread, so that all finish together.
const SHARES_PER_THREAD: usize = 16;
/// With fewer nodes in a share, waking a thread costs more than it saves.
const MIN_SHARE_NODES: usize = 4 << 10;
/// The same in bytes of text.
const MIN_SHARE_BYTES: usize = 64 << 10;

/// How long the caller stays awake for the others: some hundred microseconds.
const MAX_YIELDS: usize = 1_000;

/// The caller's choice of threads and chunk size; 0 leaves either open.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Workers {
    pub threads: usize,
    pub chunk_size: usize,
}

pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Workers {
    /// The calling thread alone, with the work in one piece.
    pub const ALONE: Self = Self { threads: 1, chunk_size: 0 };

    fn thread_count(self) -> usize {
        match self.threads {
            0 => rayon::current_num_threads(),
            1 => 1,
            wanted => wanted.min(rayon::current_num_threads() + 1),
        }
    }

    /// How many bytes of a text make one share, if it is shared at all.
    pub fn share_of_text(self, length: usize) -> Option<usize> {
        match self.chunk_size {
            0 if length < 2 * MIN_SHARE_BYTES || self.thread_count() == 1 => None,
            0 => Some(MIN_SHARE_BYTES.max(length / (self.thread_count() * SHARES_PER_THREAD))),
            // A share is made of whole elements, so it must have room for one.
            size => Some(size.max(24)),
        }
    }

    /// How many of `count` nodes make one share. The number of shares does not grow with `count`.
    pub fn share_of_nodes(self, count: usize) -> usize {
        let least = match self.chunk_size {
            0 if self.threads == 1 || count <= MIN_SHARE_NODES => return count.max(1),
            0 => MIN_SHARE_NODES,
            size => size,
        };
        least.max(count.div_ceil(self.thread_count() * SHARES_PER_THREAD))
    }

    /// Cuts `0..count` into shares, and joins what `work` finds in each, in order.
    pub fn gather<T: Send>(
        self,
        count: usize,
        work: impl Fn(Range<usize>) -> Vec<T> + Sync,
    ) -> Vec<T> {
        let size = self.share_of_nodes(count);
        if count <= size {
            return work(0..count);
        }
        let shares = (0..count).step_by(size).map(|start| start..count.min(start + size));
        let found = self.map(shares.collect(), work);
        let mut joined = Vec::with_capacity(found.iter().map(Vec::len).sum());
        found.into_iter().for_each(|share| joined.extend(share));
        joined
    }

    /// The result of `work` on each task, in order.
    pub fn map<T: Send, U: Send>(self, tasks: Vec<T>, work: impl Fn(T) -> U + Sync) -> Vec<U> {
        if tasks.len() < 2 || self.thread_count() == 1 {
            return tasks.into_iter().map(work).collect();
        }
        let (threads, count) = (self.thread_count().min(tasks.len()), tasks.len());
        let (queue, results) = (Mutex::new(tasks.into_iter().enumerate()), Mutex::new(Vec::new()));
        let next = || lock(&queue).next();
        let take_turns = || {
            while let Some((index, task)) = next() {
                let result = work(task);
                lock(&results).push((index, result));
            }
        };
        rayon::in_place_scope(|scope| {
            (1..threads).for_each(|_| scope.spawn(|_| take_turns()));
            take_turns();
            // The last share is nearly done, and a thread that sleeps is slow to wake.
            for _ in (0..MAX_YIELDS).take_while(|_| lock(&results).len() < count) {
                std::thread::yield_now();
            }
        });
        let mut results = std::mem::take(&mut *lock(&results));
        results.sort_unstable_by_key(|&(index, _)| index);
        results.into_iter().map(|(_, result)| result).collect()
    }
}
