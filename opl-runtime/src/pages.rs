//! Asks the kernel for huge pages under a large array.
//!
//! A tree is written once into fresh memory, so with small pages the faults cost about as much as
//! the parse.

const CAN_ASK: bool = cfg!(all(feature = "std", target_os = "linux", not(miri)));

/// The usual size of a huge page in bytes, where one can ask for them.
pub(crate) const HUGE_PAGE: Option<usize> = if CAN_ASK { Some(2 << 20) } else { None };

#[cfg(all(feature = "std", target_os = "linux", not(miri)))]
pub(crate) fn prefer_huge_pages<T>(memory: &mut [T]) {
    use core::ffi::{c_int, c_void};

    const MADV_HUGEPAGE: c_int = 14;
    const PAGE: usize = 4 << 10;

    unsafe extern "C" {
        fn madvise(address: *mut c_void, length: usize, advice: c_int) -> c_int;
    }

    // Whole pages, so that the allocator's mapping stays in one piece and can still be resized.
    let lead = memory.as_ptr().addr() % PAGE;
    let first_page = memory.as_mut_ptr().cast::<c_void>().wrapping_byte_sub(lead);
    // SAFETY: this advice changes neither the contents nor the protection of any page. If the
    // kernel refuses it, the pages just stay small.
    unsafe { madvise(first_page, lead + size_of_val(memory), MADV_HUGEPAGE) };
}

#[cfg(not(all(feature = "std", target_os = "linux", not(miri))))]
pub(crate) fn prefer_huge_pages<T>(_: &mut [T]) {}
