//! Shares an evaluation among threads.
//!
//! One traversal goes through the large nodes and deals out *batches*: stretches of its steps that
//! cover about equal amounts of text. A thread evaluates the small subtrees of its batch. Finished
//! batches are merged in order, and the large nodes' actions run then. So the value, the error and
//! the panic that come out are those of one thread.

use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::any::Any;
use core::panic::AssertUnwindSafe;
use core::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};

use super::failure::Failure;
use super::traversal::{Step, Traversal};
use super::{Actions, Values, push_value, reduce};
use crate::parse::{lock, thread_count};
use crate::tree::{RawNode, Resolved};

/// Under a node with less text than this, waking a thread costs more than it saves.
const MIN_SHARED_BYTES: usize = 32 << 10;
/// Many batches for each thread, so that all finish together.
const BATCHES_PER_THREAD: usize = 32;
const MIN_BATCH_BYTES: usize = 4 << 10;
const MAX_BATCH_BYTES: usize = 128 << 10;
/// A step counts as at least this much text, which bounds the number of steps in a batch.
const STEP_BYTES: usize = 8;

/// How to share one evaluation.
pub(super) struct Sharing {
    threads: usize,
    batch_bytes: usize,
}

/// Why an evaluation ends early.
enum Stop<'t> {
    Failed(Failure<'t>),
    Panicked(Box<dyn Any + Send>),
}

struct Dealer<'t, A> {
    root: Option<Resolved<'t>>,
    traversal: Traversal<'t, A>,
    dealt: usize,
}

/// A batch whose small subtrees are evaluated.
struct Batch<'t, A> {
    values: Values<A>,
    /// Each large node, with the number of `values` between the one before it and itself.
    large_nodes: Vec<(usize, Resolved<'t>)>,
    /// What ended the batch, after all of those.
    stop: Option<Stop<'t>>,
}

/// The state of one thread after the first `batches`.
struct Merged<'t, A> {
    batches: usize,
    values: Values<A>,
    stop: Option<Stop<'t>>,
}

struct Shared<'t, A: Actions<'t>> {
    context: &'t A::Context,
    batch_bytes: usize,
    dealer: Mutex<Dealer<'t, A>>,
    finished: Mutex<BTreeMap<usize, Batch<'t, A>>>,
    merged: Mutex<Merged<'t, A>>,
    /// Batches are dealt in order, so after a failure none that is left can hold an earlier one.
    has_stopped: AtomicBool,
}

impl Sharing {
    /// A chunk size that the caller chose always cuts the work, as it does the parse.
    pub fn if_it_pays(node: RawNode) -> Option<Self> {
        let (options, length) = (&node.store.options, node.local_span().len());
        if length <= options.chunk_size.unwrap_or(MIN_SHARED_BYTES) {
            return None;
        }
        let threads = thread_count(options.threads);
        let batch_bytes = options.chunk_size.unwrap_or_else(|| {
            (length / (threads * BATCHES_PER_THREAD)).clamp(MIN_BATCH_BYTES, MAX_BATCH_BYTES)
        });
        (threads > 1).then(|| Self { threads: threads.min(length / batch_bytes + 1), batch_bytes })
    }

    pub fn evaluate<'t, A: Actions<'t, Context: Sync> + Send>(
        self,
        root: Resolved<'t>,
        context: &'t A::Context,
    ) -> Result<A, Failure<'t>> {
        let shared = Shared::<A> {
            context,
            batch_bytes: self.batch_bytes,
            dealer: Mutex::new(Dealer { root: Some(root), traversal: Traversal::new(), dealt: 0 }),
            finished: Mutex::default(),
            merged: Mutex::new(Merged { batches: 0, values: Values::default(), stop: None }),
            has_stopped: AtomicBool::new(false),
        };
        rayon::in_place_scope(|scope| {
            for _ in 1..self.threads {
                scope.spawn(|_| shared.work());
            }
            shared.work();
        });
        shared.merge_what_is_ready();
        let mut merged = shared.merged.into_inner().unwrap_or_else(PoisonError::into_inner);
        match merged.stop {
            None => Ok(merged.values.pop()),
            Some(Stop::Failed(failure)) => Err(failure),
            Some(Stop::Panicked(payload)) => std::panic::resume_unwind(payload),
        }
    }
}

impl<'t, A: Actions<'t>> Shared<'t, A> {
    fn work(&self) {
        let (mut steps, mut traversal) = (Vec::new(), Traversal::new());
        while let Some(number) = self.deal(&mut steps) {
            let batch = self.evaluate_batch(&steps, &mut traversal);
            lock(&self.finished).insert(number, batch);
            self.merge_what_is_ready();
        }
    }

    /// Fills `steps` with the next batch, and returns its number.
    fn deal(&self, steps: &mut Vec<Step<'t>>) -> Option<usize> {
        let mut dealer = lock(&self.dealer);
        if self.has_stopped.load(Ordering::Relaxed) {
            return None;
        }
        let is_small = |node: RawNode| node.local_span().len() <= self.batch_bytes;
        let mut bytes = 0;
        steps.clear();
        while bytes < self.batch_bytes
            && let Some(step) = match dealer.root.take() {
                Some(root) => Some(dealer.traversal.descend(root, is_small)),
                None => dealer.traversal.next(is_small),
            }
        {
            bytes += STEP_BYTES + if step.is_whole { step.node.node.local_span().len() } else { 0 };
            steps.push(step);
        }
        dealer.dealt += 1;
        (!steps.is_empty()).then(|| dealer.dealt - 1)
    }

    fn evaluate_batch(&self, steps: &[Step<'t>], traversal: &mut Traversal<'t, A>) -> Batch<'t, A> {
        let (mut values, mut large_nodes) = (Values(Vec::with_capacity(steps.len())), Vec::new());
        let stop = self.guarded(|| {
            let mut since_large_node = 0;
            for &Step { node, is_whole } in steps {
                if is_whole {
                    push_value(node, traversal, &mut values, self.context)?;
                    since_large_node += 1;
                } else {
                    large_nodes.push((core::mem::take(&mut since_large_node), node));
                }
            }
            Ok(())
        });
        Batch { values, large_nodes, stop }
    }

    /// A thread that finds another merging goes back to work, and the caller merges once more last.
    fn merge_what_is_ready(&self) {
        let Ok(mut merged) = self.merged.try_lock() else { return };
        let take = |number| lock(&self.finished).remove(&number);
        while merged.stop.is_none()
            && let Some(Batch { values, large_nodes, stop }) = take(merged.batches)
        {
            let mut values = values.0.into_iter();
            let earlier_stop = self.guarded(|| {
                for (count, node) in large_nodes {
                    merged.values.0.extend(values.by_ref().take(count));
                    reduce(node, &mut merged.values, self.context)?;
                }
                merged.values.0.extend(values);
                Ok(())
            });
            merged.stop = earlier_stop.or(stop);
            merged.batches += 1;
        }
    }

    /// A panic is held back, since one thread might have met an error before it.
    fn guarded(&self, work: impl FnOnce() -> Result<(), Failure<'t>>) -> Option<Stop<'t>> {
        let stop = match std::panic::catch_unwind(AssertUnwindSafe(work)) {
            Ok(outcome) => Stop::Failed(outcome.err()?),
            Err(payload) => Stop::Panicked(payload),
        };
        self.has_stopped.store(true, Ordering::Relaxed);
        Some(stop)
    }
}
