//! Runs the join on the calling thread, and workers on others.
//!
//! The calling thread always parses with its full context, and takes over from each worker that it
//! comes to. So if every guess of theirs is wrong, the parse still takes about as long as on one thread.

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::chunks::{Cuts, HEAD_START, Harvest, expected_nodes};
use super::driver::Halt;
use super::join::{ChunkPieces, Join};
use super::machine::Machine;
use super::shares::{Share, Shares};
use super::worker::{SLICE, Worker};
use crate::tree::Part;

/// With less than this to parse, waking a thread costs more than it saves.
pub(crate) const MIN_SHARED_BYTES: usize = 128 << 10;
const MIN_BYTES_PER_THREAD: usize = 32 << 10;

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

/// Takes `join` to the end of the input, or to an error.
pub(crate) fn parse_in_shares(join: &mut Join, threads: usize) -> (Harvest, Halt) {
    let halt = join.driver.advance(HEAD_START);
    let (language, input) = (join.driver.language, join.driver.lexer.window);
    let (start, end) = (join.driver.machine.at, input.bytes.len());
    let threads = threads.min((end - start) / MIN_BYTES_PER_THREAD);
    if !matches!(halt, Halt::Limit) || threads < 2 {
        return (Harvest::default(), halt);
    }
    let cuts = Cuts { start, end, size: (end - start).div_ceil(threads) };
    let (node_capacity, (shares, firsts)) = (expected_nodes(join, cuts.size), Shares::new(cuts));
    let work = |first: Arc<Share>, part: u32| {
        let mut worker = Worker::new(language, Machine::expecting(node_capacity));
        let mut next = Some(first);
        while let Some(share) = next {
            let mut slot = lock(&share.pieces);
            let pieces = worker.parse(input, share.rest(), &|at| share.end_seen_from(at));
            *slot = Some(ChunkPieces { part, base: 0, pieces });
            drop(slot);
            next = shares.halve_largest();
        }
        Part::new(worker.into_nodes(), 0)
    };
    let mut harvest =
        Harvest { parts: alloc::vec![Part::default(); firsts.len()], chunks: Vec::new() };
    let halt = rayon::in_place_scope(|scope| {
        for ((first, slot), part) in firsts.into_iter().zip(&mut harvest.parts).zip(1..) {
            scope.spawn(move |_| *slot = work(first, part));
        }
        join.driver.machine.expect_nodes(node_capacity);
        let halt = lead(join, &shares, &mut harvest.chunks);
        shares.stop_all();
        halt
    });
    (harvest, halt)
}

/// Parses the calling thread's share, and joins each other share as it comes to it.
fn lead(join: &mut Join, shares: &Shares, chunks: &mut Vec<ChunkPieces>) -> Halt {
    loop {
        let at = join.driver.machine.at;
        let end = shares.own.end_seen_from(at);
        if at < end {
            match join.driver.advance(end.min(at + SLICE)) {
                Halt::Limit => continue,
                halt => return halt,
            }
        }
        let Some(next) = shares.take_over_next() else { return join.driver.advance(usize::MAX) };
        let Some(chunk) = lock(&next.pieces).take() else { continue };
        let taken = join.take(&chunk, usize::MAX);
        chunks.push(chunk);
        if let Err(halt) = taken {
            return halt;
        }
    }
}

/// Takes `join` as far as the first cut, and parses every chunk after that as a worker.
pub(crate) fn parse_at_cuts(join: &mut Join, cuts: Cuts, threads: usize) -> (Harvest, Halt) {
    let (language, input) = (join.driver.language, join.driver.lexer.window);
    let (claimed, harvest) = (AtomicUsize::new(0), Mutex::new(Harvest::default()));
    let work = || {
        let claim = || Some(claimed.fetch_add(1, Relaxed)).filter(|&index| index < cuts.count());
        let chunks = core::iter::from_fn(claim).map(|index| cuts.chunk(index));
        let (nodes, pieces) = super::chunks::parse_each(language, input, chunks);
        lock(&harvest).add(nodes, pieces);
    };
    let halt = rayon::in_place_scope(|scope| {
        for _ in 1..threads.min(cuts.count() + 1) {
            scope.spawn(|_| work());
        }
        let halt = join.driver.advance(cuts.start);
        if !matches!(halt, Halt::Limit) {
            claimed.store(cuts.count(), Relaxed);
        }
        work();
        halt
    });
    let mut harvest = harvest.into_inner().unwrap_or_else(PoisonError::into_inner);
    opl_tables::sort_by_key(&mut harvest.chunks, |chunk| chunk.pieces[0].start);
    (harvest, halt)
}
