//! Asks the kernel for huge pages under a large array.
//!
//! A tree is written once into fresh memory, so with small pages the faults cost about as much as
//! the parse.

use alloc::vec::Vec;

#[cfg(all(feature = "std", target_os = "linux", not(miri)))]
pub(crate) fn prefer_huge_pages<T>(vector: &mut Vec<T>) {
    use core::ffi::{c_int, c_void};

    const MADV_HUGEPAGE: c_int = 14;
    const PAGE: usize = 4 << 10;
    /// Below two huge pages, an array may not hold a whole aligned one.
    const WORTHWHILE: usize = 4 << 20;

    unsafe extern "C" {
        fn madvise(address: *mut c_void, length: usize, advice: c_int) -> c_int;
    }

    let bytes = vector.capacity() * size_of::<T>();
    if bytes >= WORTHWHILE {
        // Whole pages, so that the allocator's mapping stays in one piece and can still be resized.
        let lead = vector.as_ptr().addr() % PAGE;
        let first_page = vector.as_mut_ptr().cast::<c_void>().wrapping_byte_sub(lead);
        // SAFETY: this advice changes neither the contents nor the protection of any page. If the
        // kernel refuses it, the pages just stay small.
        unsafe { madvise(first_page, lead + bytes, MADV_HUGEPAGE) };
    }
}

#[cfg(not(all(feature = "std", target_os = "linux", not(miri))))]
pub(crate) fn prefer_huge_pages<T>(_: &mut Vec<T>) {}
