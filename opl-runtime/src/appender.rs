//! Pushes onto a vector without ever growing it.
//!
//! The hot loop then makes no calls, and keeps each vector's pointer and length in registers.

use alloc::vec::Vec;
use core::marker::PhantomData;

/// A vector's buffer, borrowed. The vector learns its new length when this is dropped.
///
/// Invariant: `len <= end <= capacity`, and the first `len` items at `items` are initialised.
pub(crate) struct Appender<'a, T: Copy> {
    vector: *mut Vec<T>,
    items: *mut T,
    len: usize,
    end: usize,
    borrow: PhantomData<&'a mut Vec<T>>,
}

impl<'a, T: Copy> Appender<'a, T> {
    /// Takes no more items once there are `max_len`.
    #[inline(always)]
    pub fn new(vector: &'a mut Vec<T>, max_len: usize) -> Self {
        let len = vector.len();
        let end = vector.capacity().min(max_len).max(len);
        Self { items: vector.as_mut_ptr(), len, end, vector, borrow: PhantomData }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub fn has_room(&self, count: usize) -> bool {
        self.end - self.len >= count
    }

    /// Panics if there is no room.
    #[inline(always)]
    pub fn push(&mut self, item: T) {
        assert!(self.has_room(1));
        // SAFETY: `len < end`, so the slot is inside the buffer, which `self` borrows exclusively.
        unsafe { self.items.add(self.len).write(item) };
        self.len += 1;
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<T> {
        self.len = self.len.checked_sub(1)?;
        // SAFETY: the slot was below the old `len`, so it is initialised.
        Some(unsafe { self.items.add(self.len).read() })
    }

    #[inline(always)]
    pub fn items(&mut self) -> &mut [T] {
        // SAFETY: the first `len` items are initialised, and the slice borrows `self` exclusively.
        unsafe { core::slice::from_raw_parts_mut(self.items, self.len) }
    }
}

impl<T: Copy> Drop for Appender<'_, T> {
    #[inline(always)]
    fn drop(&mut self) {
        // SAFETY: `vector` is borrowed for as long as `self` lives, and by the invariant its first
        // `len` items are initialised and within its capacity.
        unsafe { (*self.vector).set_len(self.len) };
    }
}
