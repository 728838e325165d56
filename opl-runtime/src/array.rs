//! The array that holds a tree's nodes: a vector that can start on a huge page.
//!
//! A `Vec` starts wherever its allocator puts it, so up to 2 MiB at either end lie in small pages.
//! For one thread's share of an input that is often the whole array.

use alloc::collections::TryReserveError;
use alloc::vec::Vec;
use core::mem::MaybeUninit;
use core::ops::{Deref, DerefMut};

use crate::pages::{HUGE_PAGE, prefer_huge_pages};

/// A smaller array would leave most of a huge page empty.
const MIN_HUGE_BYTES: usize = 1 << 20;

/// Invariant: the `len` slots from `start` on exist and are initialised.
pub(crate) struct Array<T: Copy> {
    slots: Vec<MaybeUninit<T>>,
    start: usize,
    len: usize,
}

impl<T: Copy> Array<T> {
    pub const fn new() -> Self {
        Self { slots: Vec::new(), start: 0, len: 0 }
    }

    /// How many more items fit.
    pub fn room(&self) -> usize {
        self.slots.len() - self.start - self.len
    }

    /// Makes room for `count` more items, and no more.
    pub fn reserve(&mut self, count: usize) {
        self.slots.reserve_exact(count.saturating_sub(self.room()));
        self.use_capacity();
    }

    /// Makes room for `count` more items, in huge pages if they are many.
    pub fn try_reserve_huge(&mut self, count: usize) -> Result<(), TryReserveError> {
        if count <= self.room() {
            return Ok(());
        }
        let wanted = self.len.saturating_add(count);
        let Some(page) = HUGE_PAGE.filter(|_| wanted >= MIN_HUGE_BYTES / size_of::<T>()) else {
            return self.grow_to(wanted);
        };
        let items_per_page = page / size_of::<T>();
        let wanted = wanted.checked_next_multiple_of(items_per_page).unwrap_or(wanted);
        if self.len > 2 * items_per_page {
            // The allocator can move this many without a copy.
            self.grow_to(wanted)?;
            prefer_huge_pages(&mut self.slots);
            return Ok(());
        }
        let mut aligned = Self::new();
        aligned.grow_to(wanted.saturating_add(items_per_page))?;
        prefer_huge_pages(&mut aligned.slots);
        // The slots before `start` are never touched.
        aligned.start = aligned.slots.as_ptr().addr().wrapping_neg() % page / size_of::<T>();
        aligned.extend_from_slice(self);
        *self = aligned;
        Ok(())
    }

    fn grow_to(&mut self, items: usize) -> Result<(), TryReserveError> {
        self.slots.try_reserve_exact(items - self.len - self.room())?;
        self.use_capacity();
        Ok(())
    }

    fn use_capacity(&mut self) {
        // SAFETY: that is the capacity, and a slot need not be initialised.
        unsafe { self.slots.set_len(self.slots.capacity()) };
    }

    pub fn shrink_to_fit(&mut self) {
        if self.start > self.len {
            *self = self.clone();
        } else {
            self.slots.truncate(self.start + self.len);
            self.slots.shrink_to_fit();
        }
    }

    pub fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
    }

    #[inline]
    pub fn push(&mut self, item: T) {
        if self.room() == 0 {
            self.reserve(self.len + 1);
        }
        self.slots[self.start + self.len].write(item);
        self.len += 1;
    }

    pub fn extend_from_slice(&mut self, items: &[T]) {
        self.reserve(items.len());
        for (slot, &item) in self.slots[self.start + self.len..].iter_mut().zip(items) {
            slot.write(item);
        }
        self.len += items.len();
    }

    /// Takes no more items once there are `max_len`.
    #[inline(always)]
    pub fn appender(&mut self, max_len: usize) -> Appender<'_, T> {
        let slots = &mut self.slots[self.start..];
        let end = slots.len().min(max_len).max(self.len);
        Appender { slots: &mut slots[..end], len: self.len, array_len: &mut self.len }
    }
}

impl<T: Copy> Default for Array<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Copy> Clone for Array<T> {
    fn clone(&self) -> Self {
        let mut clone = Self::new();
        clone.extend_from_slice(self);
        clone
    }
}

impl<T: Copy> Deref for Array<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        // SAFETY: by the invariant.
        unsafe { core::slice::from_raw_parts(self.slots.as_ptr().add(self.start).cast(), self.len) }
    }
}

impl<T: Copy> DerefMut for Array<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        // SAFETY: by the invariant.
        unsafe { initialised(&mut self.slots[self.start..], self.len) }
    }
}

/// Pushes onto an array without ever growing it, so the hot loop makes no calls and keeps the
/// pointer and the length in registers. The array learns its new length when this is dropped.
///
/// Invariant: the first `len` slots exist and are initialised.
pub(crate) struct Appender<'a, T: Copy> {
    slots: &'a mut [MaybeUninit<T>],
    len: usize,
    array_len: &'a mut usize,
}

impl<T: Copy> Appender<'_, T> {
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub fn has_room(&self, count: u8) -> bool {
        const { assert!(size_of::<T>() > 0) };
        // SAFETY: no slice of items that have a size is longer. This lets later checks fold away.
        unsafe { core::hint::assert_unchecked(self.len <= isize::MAX as usize) };
        self.len + usize::from(count) <= self.slots.len()
    }

    /// Panics if there is no room.
    #[inline(always)]
    pub fn push(&mut self, item: T) {
        self.slots[self.len] = MaybeUninit::new(item);
        self.len += 1;
    }

    #[inline(always)]
    pub fn items(&mut self) -> &mut [T] {
        // SAFETY: by the invariant.
        unsafe { initialised(self.slots, self.len) }
    }
}

impl<T: Copy> Drop for Appender<'_, T> {
    #[inline(always)]
    fn drop(&mut self) {
        *self.array_len = self.len;
    }
}

/// # Safety
///
/// The first `len` of `slots` must exist and be initialised.
#[inline(always)]
unsafe fn initialised<T>(slots: &mut [MaybeUninit<T>], len: usize) -> &mut [T] {
    // SAFETY: the caller's promise. A slot has the layout of its item.
    unsafe { core::slice::from_raw_parts_mut(slots.as_mut_ptr().cast(), len) }
}

#[test]
fn an_array_keeps_what_a_vector_keeps_through_every_kind_of_growth() {
    for first in [3, 200_000] {
        let (mut array, mut vector) = (Array::new(), Vec::new());
        for (count, kept) in [(first, 2), (5, 7), (140_000, 140_000), (600_000, 9), (300_000, 0)] {
            array.try_reserve_huge(count).unwrap();
            let mut appender = array.appender(usize::MAX);
            (0..count as u64).for_each(|item| appender.push(item));
            drop(appender);
            vector.extend(0..count as u64);
            assert!(*array == *vector);
            array.truncate(kept);
            vector.truncate(kept);
            array.shrink_to_fit();
            array.push(42);
            vector.push(42);
            assert!(*array == *vector);
        }
        assert!(array.try_reserve_huge(usize::MAX).is_err());
    }
}
