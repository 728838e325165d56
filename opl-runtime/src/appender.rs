//! Pushes onto vectors without ever growing them.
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
        const { assert!(size_of::<T>() > 0) };
        let len = vector.len();
        let end = vector.capacity().min(max_len).max(len);
        Self { items: vector.as_mut_ptr(), len, end, vector, borrow: PhantomData }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub fn has_room(&self, count: u8) -> bool {
        // SAFETY: no buffer of items that have a size is longer. This lets later checks fold away.
        unsafe { core::hint::assert_unchecked(self.len <= isize::MAX as usize) };
        self.len + usize::from(count) <= self.end
    }

    /// Panics if there is no room.
    #[inline(always)]
    pub fn push(&mut self, item: T) {
        assert!(self.len < self.end);
        // SAFETY: `len < end`, so the slot is inside the buffer, which `self` borrows exclusively.
        unsafe { self.items.add(self.len).write(item) };
        self.len += 1;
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

/// A vector's buffer as a stack that is never empty, so that its top is one pointer away.
///
/// Invariant: `bottom <= top <= last` lie in the buffer, which is initialised from `bottom` to `top`.
pub(crate) struct Stack<'a, T: Copy> {
    vector: *mut Vec<T>,
    bottom: *mut T,
    top: *mut T,
    last: *mut T,
    borrow: PhantomData<&'a mut Vec<T>>,
}

impl<'a, T: Copy> Stack<'a, T> {
    /// The items of `below`, then `top`. It takes no more once `max_below` are under its top.
    ///
    /// When it is dropped, `below` is again all but the top.
    #[inline(always)]
    pub fn new(below: &'a mut Vec<T>, top: T, max_below: usize) -> Self {
        const { assert!(size_of::<T>() > 0) };
        let depth = below.len();
        below.push(top);
        let max_depth = (below.capacity() - 1).min(max_below).max(depth);
        let bottom = below.as_mut_ptr();
        // SAFETY: after the push, both offsets are less than the capacity.
        let (top, last) = unsafe { (bottom.add(depth), bottom.add(max_depth)) };
        Self { vector: below, bottom, top, last, borrow: PhantomData }
    }

    #[inline(always)]
    pub fn top(&mut self) -> &mut T {
        // SAFETY: `top` is initialised, and the reference borrows `self` exclusively.
        unsafe { &mut *self.top }
    }

    #[inline(always)]
    pub fn push(&mut self, item: T) -> Option<()> {
        if self.top == self.last {
            return None;
        }
        // SAFETY: `top < last`, so the next slot is inside the buffer.
        unsafe {
            self.top = self.top.add(1);
            self.top.write(item);
        }
        Some(())
    }

    /// Removes the top, unless it is the only item.
    #[inline(always)]
    pub fn pop(&mut self) -> Option<T> {
        if self.top == self.bottom {
            return None;
        }
        let item = *self.top();
        // SAFETY: `bottom < top`, so the slot below is inside the buffer and initialised.
        self.top = unsafe { self.top.sub(1) };
        Some(item)
    }
}

impl<T: Copy> Drop for Stack<'_, T> {
    #[inline(always)]
    fn drop(&mut self) {
        // SAFETY: `vector` is borrowed for as long as `self` lives, and by the invariant the items
        // under `top` are initialised and in its buffer.
        unsafe { (*self.vector).set_len(self.top.offset_from_unsigned(self.bottom)) };
    }
}
