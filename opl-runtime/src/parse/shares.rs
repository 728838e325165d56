//! Divides an input among threads while they parse it.
//!
//! Each thread goes through its *share* from the left, and one that runs out takes the right half of
//! the largest that is left. So the cuts are few, which keeps the join short, and all finish together.
//! Any race here makes two threads parse the same few bytes, which costs only time.

use alloc::collections::VecDeque;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::ops::Range;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::Mutex;

use super::chunks::Cuts;
use super::join::ChunkPieces;
use super::threads::lock;
use super::worker::SLICE;

/// Less than this is not worth another cut.
const MIN_HALVED_BYTES: usize = 3 * SLICE;
/// Workers that give up at once must not cut the input into crumbs.
const MAX_HALVINGS: u32 = 7;

/// The stretch that one thread is parsing.
pub(super) struct Share {
    at: AtomicUsize,
    end: AtomicUsize,
    /// Its worker holds this lock while it parses.
    pub pieces: Mutex<Option<ChunkPieces>>,
}

impl Share {
    fn new(Range { start, end }: Range<usize>) -> Self {
        Self { at: start.into(), end: end.into(), pieces: Mutex::default() }
    }

    /// What is still to parse.
    pub fn rest(&self) -> Range<usize> {
        self.at.load(Relaxed)..self.end.load(Relaxed)
    }

    /// Notes that its thread has come to `at`, and returns where that should stop.
    pub fn end_seen_from(&self, at: usize) -> usize {
        self.at.store(at, Relaxed);
        self.end.load(Relaxed)
    }
}

pub(super) struct Shares {
    /// The calling thread's.
    pub own: Share,
    /// Those that it has not come to, in order.
    ahead: Mutex<VecDeque<Arc<Share>>>,
    min_halved: usize,
}

impl Shares {
    /// The calling thread gets the first chunk. The others' shares are returned too.
    pub fn new(cuts: Cuts) -> (Self, Vec<Arc<Share>>) {
        let others: Vec<_> =
            (1..cuts.count()).map(|index| Arc::new(Share::new(cuts.chunk(index)))).collect();
        let shares = Self {
            own: Share::new(cuts.chunk(0)),
            ahead: Mutex::new(others.iter().cloned().collect()),
            min_halved: (cuts.size >> MAX_HALVINGS).max(MIN_HALVED_BYTES),
        };
        (shares, others)
    }

    /// A new share, cut from the largest.
    pub fn halve_largest(&self) -> Option<Arc<Share>> {
        let mut ahead = lock(&self.ahead);
        let all = [&self.own].into_iter().chain(ahead.iter().map(|share| &**share));
        let (index, largest) = all.enumerate().max_by_key(|(_, share)| share.rest().len())?;
        let rest = Some(largest.rest()).filter(|rest| rest.len() >= self.min_halved)?;
        // Its thread is somewhere in the slice after `rest.start`.
        let middle = rest.start + (rest.len() + SLICE) / 2;
        largest.end.store(middle, Relaxed);
        let share = Arc::new(Share::new(middle..rest.end));
        ahead.insert(index, Arc::clone(&share));
        Some(share)
    }

    /// Stops the worker of the next share, whose rest becomes the calling thread's.
    pub fn take_over_next(&self) -> Option<Arc<Share>> {
        let mut ahead = lock(&self.ahead);
        let next = ahead.pop_front()?;
        self.own.at.store(next.rest().start, Relaxed);
        self.own.end.store(next.end.swap(0, Relaxed), Relaxed);
        Some(next)
    }

    pub fn stop_all(&self) {
        let mut ahead = lock(&self.ahead);
        self.own.end.store(0, Relaxed);
        ahead.drain(..).for_each(|share| share.end.store(0, Relaxed));
    }
}
