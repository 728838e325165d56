//! Shares the chunks among threads.
//!
//! The calling thread parses from the left with its full context, and workers take chunks from the
//! right until they meet it. So if every guess of theirs is wrong, the parse still takes about as
//! long as on one thread.

use alloc::vec::Vec;
use core::ops::Range;
use core::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::chunks::{Cuts, Harvest, expected_nodes};
use super::driver::Halt;
use super::join::{ChunkPieces, Join};
use super::worker::Worker;
use crate::language::Language;
use crate::lexer::Window;
use crate::tree::Part;

/// With less than this left to parse, waking a thread costs more than it saves.
pub(crate) const MIN_SHARED_BYTES: usize = 128 << 10;
/// The calling thread parses this much first. That shows how dense the tree is, and wakes no thread
/// for an input that is one long token or is wrong from the start.
const HEAD_START: usize = 16 << 10;
/// Many chunks for each thread, so that all finish together.
const CHUNKS_PER_THREAD: usize = 24;
const CHUNK_SIZES: Range<usize> = (32 << 10)..(1 << 20);

struct Shared<'t> {
    language: &'static Language,
    input: Window<'t>,
    cuts: Cuts,
    unclaimed: Mutex<Range<usize>>,
    /// How far the calling thread has come. Work to the left of that is no longer wanted.
    passed: AtomicUsize,
    harvest: Mutex<Harvest>,
    node_capacity: usize,
}

/// How many threads to use when the caller asked for `wanted`; 0 asks for all.
pub(crate) fn thread_count(wanted: usize) -> usize {
    match wanted {
        0 => rayon::current_num_threads(),
        1 => 1,
        // The calling thread may be none of the pool's.
        _ => wanted.min(rayon::current_num_threads() + 1),
    }
}

pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Takes `join` as far as the workers' chunks. It ends with [`Halt::Limit`] unless it ends early.
pub(crate) fn parse_from_both_ends(join: &mut Join, threads: usize) -> (Harvest, Halt) {
    let halt = join.driver.advance(HEAD_START);
    let (start, end) = (join.driver.machine.at, join.driver.lexer.window.bytes.len());
    if !matches!(halt, Halt::Limit) || end - start < MIN_SHARED_BYTES / 2 {
        return (Harvest::default(), halt);
    }
    let size =
        ((end - start) / (threads * CHUNKS_PER_THREAD)).clamp(CHUNK_SIZES.start, CHUNK_SIZES.end);
    let shared =
        Shared::new(join, Cuts { start, end, size }, expected_nodes(join, (end - start) / threads));
    shared.run(threads, |shared| {
        let mut halt = Halt::Limit;
        while matches!(halt, Halt::Limit)
            && let Some(chunk) = shared.claim_from_left(join.driver.machine.at)
        {
            halt = join.driver.advance(chunk.end);
        }
        shared.note_halt(halt);
        halt
    })
}

/// Takes `join` as far as the first cut, and parses every chunk after that as a worker.
pub(crate) fn parse_first_and_workers(
    join: &mut Join,
    cuts: Cuts,
    threads: usize,
) -> (Harvest, Halt) {
    Shared::new(join, cuts, 0).run(threads, |shared| {
        let halt = join.driver.advance(cuts.start);
        shared.note_halt(halt);
        shared.work();
        halt
    })
}

impl<'t> Shared<'t> {
    fn new(join: &Join<'t>, cuts: Cuts, node_capacity: usize) -> Self {
        Self {
            language: join.driver.language,
            input: join.driver.lexer.window,
            cuts,
            unclaimed: Mutex::new(0..cuts.count()),
            passed: AtomicUsize::new(0),
            harvest: Mutex::default(),
            node_capacity,
        }
    }

    fn run<T>(self, threads: usize, own_share: impl FnOnce(&Self) -> T) -> (Harvest, T) {
        let outcome = rayon::in_place_scope(|scope| {
            for _ in 1..threads.min(self.cuts.count() + 1) {
                scope.spawn(|_| self.work());
            }
            own_share(&self)
        });
        let mut harvest = self.harvest.into_inner().unwrap_or_else(PoisonError::into_inner);
        harvest.chunks.sort_unstable_by_key(|chunk| chunk.pieces[0].start);
        (harvest, outcome)
    }

    /// Claims every chunk up to the one that holds `at`, and returns that unless a worker has it.
    fn claim_from_left(&self, at: usize) -> Option<Range<usize>> {
        self.passed.store(at, Ordering::Relaxed);
        let mut unclaimed = lock(&self.unclaimed);
        let passed_chunks =
            ((at - self.cuts.start) / self.cuts.size).saturating_sub(unclaimed.start);
        unclaimed.nth(passed_chunks).map(|index| self.cuts.chunk(index))
    }

    /// If the calling thread has met an error, no chunk is wanted.
    fn note_halt(&self, halt: Halt) {
        if !matches!(halt, Halt::Limit) {
            self.passed.store(usize::MAX, Ordering::Relaxed);
        }
    }

    fn claim_from_right(&self) -> Option<Range<usize>> {
        let chunk = self.cuts.chunk(lock(&self.unclaimed).next_back()?);
        self.is_wanted(chunk.end).then_some(chunk)
    }

    fn is_wanted(&self, chunk_end: usize) -> bool {
        self.passed.load(Ordering::Relaxed) < chunk_end
    }

    fn work(&self) {
        let mut worker = None;
        let mut chunks = Vec::new();
        while let Some(chunk) = self.claim_from_right() {
            let end = chunk.end;
            let worker =
                worker.get_or_insert_with(|| Worker::new(self.language, self.node_capacity));
            chunks.push(worker.parse(self.input, chunk, &|| self.is_wanted(end)));
        }
        let Some(worker) = worker else { return };
        let part = Part::new(worker.into_nodes(), 0);
        let mut harvest = lock(&self.harvest);
        harvest.parts.push(part);
        let part = harvest.parts.len() as u32;
        harvest.chunks.extend(
            chunks.into_iter().filter(|pieces| !pieces.is_empty()).map(|pieces| ChunkPieces {
                part,
                base: 0,
                pieces,
            }),
        );
    }
}
