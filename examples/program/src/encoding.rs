//! Turns a file's bytes into UTF-8.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::Format;

pub(crate) fn decode(mut raw: Vec<u8>, format: &Format) -> Result<Vec<u8>, String> {
    let declared = format.declared_encoding.and_then(|find| find(&raw));
    let (encoding, mark) = match (Encoding::for_bom(&raw), &raw[..], declared) {
        (Some(found), ..) => found,
        (_, [1..=255, 0, ..], _) if raw.len().is_multiple_of(2) => (UTF_16LE, 0),
        (_, [0, 1..=255, ..], _) if raw.len().is_multiple_of(2) => (UTF_16BE, 0),
        (_, _, Some(label)) if !format.is_bytes => {
            let unknown = || format!("unknown {} encoding {}", format.name, label.escape_ascii());
            (Encoding::for_label_no_replacement(label).ok_or_else(unknown)?, 0)
        }
        _ => (UTF_8, 0),
    };
    raw.drain(..mark);
    if encoding == UTF_8 {
        return Ok(raw);
    }
    let text = encoding.decode_without_bom_handling_and_without_replacement(&raw);
    text.map(|text| text.into_owned().into_bytes())
        .ok_or_else(|| format!("the file is not valid {}", encoding.name()))
}
