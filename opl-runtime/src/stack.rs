//! The parser's stack while it moves, which never grows.
//!
//! The hot loop then makes no calls, and keeps the top frame's address in a register.

use alloc::vec::Vec;
use core::marker::PhantomData;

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
