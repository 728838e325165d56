//! Scans with SSE2, which this target always has, and with AVX2 where the processor has that.

use core::arch::x86_64::{
    __m128i, __m256i, _mm_add_epi8, _mm_cmpeq_epi8, _mm_cmpgt_epi8, _mm_loadu_si128,
    _mm_movemask_epi8, _mm_or_si128, _mm_set1_epi8, _mm256_add_epi8, _mm256_cmpeq_epi8,
    _mm256_cmpgt_epi8, _mm256_loadu_si256, _mm256_movemask_epi8, _mm256_or_si256, _mm256_set1_epi8,
};

use super::{ByteSet, HotLoop, Scans};
use crate::parse::{Machine, rarely};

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

/// The end of the run with the byte there or, as `Err`, where too few bytes are left for a vector.
///
/// # Safety
///
/// The processor must have `V`'s instructions.
#[inline(always)]
unsafe fn scan<V: Vector>(text: &[u8], mut at: usize, set: ByteSet) -> Result<(usize, u8), usize> {
    loop {
        // SAFETY: the caller vouches for the instructions.
        let stops = unsafe { V::load(text, at).ok_or(at)?.stops(set) };
        if stops != 0 {
            let end = at + stops.trailing_zeros() as usize;
            // SAFETY: each bit of `stops` stands for a byte that was loaded from `text`.
            return Ok((end, unsafe { *text.get_unchecked(end) }));
        }
        at += V::WIDTH;
    }
}

/// Finishes a scan byte by byte. It makes no call, which would cost the hot loop half its registers.
#[inline(always)]
fn finish(text: &[u8], mut at: usize, set: ByteSet) -> Option<(usize, u8)> {
    rarely();
    while set.contains(*text.get(at)?) {
        at += 1;
    }
    Some((at, text[at]))
}

/// SSE2.
#[derive(Clone, Copy)]
pub(super) struct Baseline;

/// Shows that the processor has AVX2, and the bit instructions that came with it.
#[derive(Clone, Copy)]
pub(super) struct Avx2(());

impl Avx2 {
    #[inline]
    pub fn detect() -> Option<Self> {
        #[cfg(feature = "std")]
        let is_present =
            std::is_x86_feature_detected!("avx2") && std::is_x86_feature_detected!("bmi1");
        #[cfg(not(feature = "std"))]
        let is_present = cfg!(all(target_feature = "avx2", target_feature = "bmi1"));
        is_present.then_some(Self(()))
    }
}

macro_rules! scans {
    ($proof:ty, $vector:ty) => {
        impl Scans for $proof {
            #[cfg_attr(debug_assertions, inline)]
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn scan(
                self,
                text: &[u8],
                at: usize,
                ranges: &[(u8, u8)],
                is_complement: bool,
            ) -> Option<(usize, u8)> {
                let set = ByteSet { ranges, is_complement };
                // SAFETY: this module is compiled only for targets with SSE2, and an `Avx2` is made
                // only where AVX2 is present.
                match unsafe { scan::<$vector>(text, at, set) } {
                    Ok(end) => Some(end),
                    Err(at) => finish(text, at, set),
                }
            }
        }
    };
}

scans!(Baseline, __m128i);
scans!(Avx2, __m256i);

pub(super) fn run_hot_loop<H: HotLoop>(machine: &mut Machine, text: &[u8]) {
    // A second copy of the loop would only slow an unoptimised build.
    #[cfg(not(debug_assertions))]
    if let Some(avx2) = Avx2::detect() {
        #[target_feature(enable = "avx2,bmi1")]
        fn with_avx2<H: HotLoop>(avx2: Avx2, machine: &mut Machine, text: &[u8]) {
            H::run(avx2, machine, text);
        }

        // SAFETY: `avx2` shows that both features are present.
        return unsafe { with_avx2::<H>(avx2, machine, text) };
    }
    H::run(Baseline, machine, text);
}

pub(super) fn scan_long(text: &[u8], at: usize, set: ByteSet) -> usize {
    #[target_feature(enable = "avx2,bmi1")]
    fn with_avx2(avx2: Avx2, text: &[u8], at: usize, set: ByteSet) -> usize {
        scan_to_end(avx2, text, at, set)
    }

    match Avx2::detect() {
        // SAFETY: `avx2` shows that both features are present.
        Some(avx2) => unsafe { with_avx2(avx2, text, at, set) },
        None => scan_to_end(Baseline, text, at, set),
    }
}

/// With the number of ranges known, their vectors stay in registers.
#[inline(always)]
fn scan_to_end(scans: impl Scans, text: &[u8], at: usize, set: ByteSet) -> usize {
    let end = match *set.ranges {
        [a, b] => scans.scan(text, at, &[a, b], set.is_complement),
        [a, b, c] => scans.scan(text, at, &[a, b, c], set.is_complement),
        _ => scans.scan(text, at, set.ranges, set.is_complement),
    };
    end.map_or(text.len(), |(end, _)| end)
}
