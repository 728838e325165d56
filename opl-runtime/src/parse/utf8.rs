//! Checks that bytes are UTF-8, on several threads if they are many.

use super::Options;

/// `bytes` as text or, as `Err`, the text before the first fault.
pub(crate) fn check<'t>(bytes: &'t [u8], options: &Options) -> Result<&'t str, &'t str> {
    #[cfg(feature = "parallel")]
    if let Some(text) = check_in_parallel(bytes, options) {
        return Ok(text);
    }
    let _ = options;
    simdutf8::basic::from_utf8(bytes)
        .map_err(|_| bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid()))
}

#[cfg(feature = "parallel")]
fn check_in_parallel<'t>(bytes: &'t [u8], options: &Options) -> Option<&'t str> {
    use core::sync::atomic::{AtomicBool, Ordering};

    /// Checking is so fast that a thread pays only for this much.
    const MIN_SHARE: usize = 1 << 20;

    if bytes.len() < 2 * MIN_SHARE {
        return None;
    }
    let shares = super::threads::thread_count(options.threads).min(bytes.len() / MIN_SHARE);
    if shares < 2 {
        return None;
    }
    let is_valid = AtomicBool::new(true);
    let check =
        |share| is_valid.fetch_and(simdutf8::basic::from_utf8(share).is_ok(), Ordering::Relaxed);
    rayon::in_place_scope(|scope| {
        let mut rest = bytes;
        for shares_left in (2..=shares).rev() {
            let near = rest.len() / shares_left;
            let cut = (near..near + 4)
                .find(|&at| crate::lexer::is_char_boundary(rest, at))
                .unwrap_or(near);
            let share;
            (share, rest) = rest.split_at(cut);
            scope.spawn(move |_| _ = check(share));
        }
        check(rest);
    });
    // SAFETY: the shares are all of `bytes`, end to end, and each is valid UTF-8 on its own.
    is_valid.into_inner().then(|| unsafe { str::from_utf8_unchecked(bytes) })
}
