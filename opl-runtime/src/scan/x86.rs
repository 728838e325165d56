//! Scans with SSE2, which this target always has, and with AVX2 where the processor has that.

use core::arch::x86_64::{
    __m128i, __m256i, _mm_add_epi8, _mm_cmpeq_epi8, _mm_cmpgt_epi8, _mm_loadu_si128,
    _mm_movemask_epi8, _mm_or_si128, _mm_set1_epi8, _mm256_add_epi8, _mm256_cmpeq_epi8,
    _mm256_cmpgt_epi8, _mm256_loadu_si256, _mm256_movemask_epi8, _mm256_or_si256, _mm256_set1_epi8,
};

use super::{ByteSet, portable};
use crate::parse::rarely;

/// A vector of bytes.
///
/// # Safety
///
/// The methods may be called only if the processor has the instructions of the implementing type.
trait Vector: Copy {
    const WIDTH: usize;

    /// The bytes at `at`, if `text` has that many.
    unsafe fn load(text: &[u8], at: usize) -> Option<Self>;
    /// One bit for each byte, set if the byte is not in `set`.
    unsafe fn stops(self, set: ByteSet) -> u32;
}

macro_rules! vector {
    ($type:ty, $load:ident, $splat:ident, $add:ident, $equal:ident, $greater:ident, $or:ident, $mask:ident) => {
        impl Vector for $type {
            const WIDTH: usize = size_of::<Self>();

            #[inline(always)]
            unsafe fn load(text: &[u8], at: usize) -> Option<Self> {
                if at >= text.len().saturating_sub(Self::WIDTH - 1) {
                    return None;
                }
                // SAFETY: a whole vector lies in `text` from `at`, the load needs no alignment, and
                // the caller vouches for the instruction.
                Some(unsafe { $load(text.as_ptr().add(at).cast()) })
            }

            #[inline(always)]
            unsafe fn stops(self, set: ByteSet) -> u32 {
                // SAFETY: the caller vouches for the instructions, and none touches memory.
                let inside = unsafe {
                    let mut inside = $splat(0);
                    for &(low, high) in set.ranges {
                        let matches = match high.wrapping_sub(low) {
                            0 => $equal(self, $splat(low as i8)),
                            u8::MAX => $splat(-1),
                            // Moves `low` to -128, so that one signed comparison tests the range.
                            width => $greater(
                                $splat(((width + 1) ^ 0x80) as i8),
                                $add(self, $splat(0x80_u8.wrapping_sub(low) as i8)),
                            ),
                        };
                        inside = $or(inside, matches);
                    }
                    $mask(inside) as u32
                };
                if set.is_complement { inside } else { inside ^ (u32::MAX >> (32 - Self::WIDTH)) }
            }
        }
    };
}

vector!(
    __m128i,
    _mm_loadu_si128,
    _mm_set1_epi8,
    _mm_add_epi8,
    _mm_cmpeq_epi8,
    _mm_cmpgt_epi8,
    _mm_or_si128,
    _mm_movemask_epi8
);
vector!(
    __m256i,
    _mm256_loadu_si256,
    _mm256_set1_epi8,
    _mm256_add_epi8,
    _mm256_cmpeq_epi8,
    _mm256_cmpgt_epi8,
    _mm256_or_si256,
    _mm256_movemask_epi8
);

/// The widest vector that the code is compiled for.
#[cfg(target_feature = "avx2")]
type Baseline = __m256i;
#[cfg(not(target_feature = "avx2"))]
type Baseline = __m128i;

/// The end of the run or, as `Err`, where too few bytes are left for a vector.
///
/// # Safety
///
/// The processor must have `V`'s instructions.
#[inline(always)]
unsafe fn scan<V: Vector>(text: &[u8], mut at: usize, set: ByteSet) -> Result<usize, usize> {
    loop {
        // SAFETY: the caller vouches for the instructions.
        let stops = unsafe { V::load(text, at).ok_or(at)?.stops(set) };
        if stops != 0 {
            // SAFETY: each bit of `stops` stands for a byte that was loaded from `text`.
            unsafe {
                core::hint::assert_unchecked(at + (stops.trailing_zeros() as usize) < text.len())
            };
            return Ok(at + stops.trailing_zeros() as usize);
        }
        at += V::WIDTH;
    }
}

/// Makes no call, which would cost the hot loop half of its registers.
#[inline(always)]
pub(super) fn scan_short(text: &[u8], at: usize, set: ByteSet) -> Option<usize> {
    // SAFETY: the whole program is compiled for a processor with `Baseline`'s instructions.
    let mut at = match unsafe { scan::<Baseline>(text, at, set) } {
        Ok(end) => return Some(end),
        Err(at) => at,
    };
    rarely();
    while set.contains(*text.get(at)?) {
        at += 1;
    }
    Some(at)
}

pub(super) fn scan_long(text: &[u8], at: usize, set: ByteSet) -> usize {
    scan_avx2(text, at, set).unwrap_or_else(|| scan_sse2(text, at, set))
}

/// With the number of ranges known, their vectors stay in registers.
///
/// # Safety
///
/// The processor must have `V`'s instructions.
#[inline(always)]
unsafe fn scan_to_end<V: Vector>(text: &[u8], at: usize, set: ByteSet) -> usize {
    // SAFETY: the caller vouches for the instructions.
    let outcome = unsafe {
        match *set.ranges {
            [a] => scan::<V>(text, at, ByteSet { ranges: &[a], ..set }),
            [a, b] => scan::<V>(text, at, ByteSet { ranges: &[a, b], ..set }),
            [a, b, c] => scan::<V>(text, at, ByteSet { ranges: &[a, b, c], ..set }),
            _ => scan::<V>(text, at, set),
        }
    };
    outcome.unwrap_or_else(|at| portable::scan_long(text, at, set))
}

pub(super) fn scan_sse2(text: &[u8], at: usize, set: ByteSet) -> usize {
    // SAFETY: this module is compiled only for targets with SSE2.
    unsafe { scan_to_end::<__m128i>(text, at, set) }
}

/// `None` if the processor has no AVX2.
pub(super) fn scan_avx2(text: &[u8], at: usize, set: ByteSet) -> Option<usize> {
    #[target_feature(enable = "avx2")]
    fn with_avx2(text: &[u8], at: usize, set: ByteSet) -> usize {
        // SAFETY: this function runs only where its target feature is present.
        unsafe { scan_to_end::<__m256i>(text, at, set) }
    }

    #[cfg(feature = "std")]
    let has_avx2 = std::is_x86_feature_detected!("avx2");
    #[cfg(not(feature = "std"))]
    let has_avx2 = cfg!(target_feature = "avx2");
    // SAFETY: AVX2 is present.
    has_avx2.then(|| unsafe { with_avx2(text, at, set) })
}
