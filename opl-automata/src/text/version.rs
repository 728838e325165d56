//! The statement `version N;`, with which a saved automaton or formula begins.
//!
//! A text without one is in version 1.

use std::ops::Range;

use crate::Error;

/// The version that is written, and the newest that is read.
pub(crate) const VERSION: u32 = 1;

/// Where the statement stands, if it is the first. It is looked at before the rest of the text, which
/// a later version may write differently.
pub(crate) fn check_version(text: &str) -> Result<Option<Range<usize>>, Error> {
    let mut rest = text.trim_start_matches('\u{feff}').trim_start();
    while rest.starts_with("//") {
        rest = rest.trim_start_matches(|it| it != '\n').trim_start();
    }
    let Some((number, after)) = rest.strip_prefix("version").and_then(|it| it.split_once(';'))
    else {
        return Ok(None);
    };
    let number = number.trim();
    if number.is_empty() || !number.bytes().all(|it| it.is_ascii_digit()) {
        return Ok(None);
    }
    if number.parse() != Ok(VERSION) {
        return Err(Error::unsupported(format!(
            "the text is in version {number} of the format, and this release reads version {VERSION}"
        )));
    }
    Ok(Some(text.len() - rest.len()..text.len() - after.len()))
}
