//! Works out a file's encoding from its first bytes, and turns it into UTF-8 piece by piece.
//!
//! Nothing is guessed and nothing is replaced: a file is UTF-8 unless it shows or declares otherwise,
//! and bytes that its encoding does not allow are an error.

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::Format;

/// How many of a file's first bytes tell its encoding.
pub(crate) const HEAD_LEN: usize = 1024;
const UTF_8_MARK: &[u8] = "\u{FEFF}".as_bytes();

/// A decoder of anything but UTF-8, which the parser checks itself.
pub(crate) enum Decoder {
    /// On the web, whose rules `encoding_rs` follows, this name means windows-1252.
    Ascii,
    /// So does this one.
    Latin1,
    Utf32 {
        read: fn([u8; 4]) -> u32,
        pending: Vec<u8>,
    },
    Web(encoding_rs::Decoder),
}

/// The decoder for a file that starts with `head`, and the length of its byte-order mark.
pub(crate) fn detect(head: &[u8], format: &Format) -> Result<(Option<Decoder>, usize), String> {
    let web = |encoding: &'static Encoding| {
        Some(Decoder::Web(encoding.new_decoder_without_bom_handling()))
    };
    let utf_32 = |read| Some(Decoder::Utf32 { read, pending: Vec::new() });
    // Without a mark, zero bytes around a first character in ASCII show the width and the order.
    let is_even = head.len().is_multiple_of(2);
    Ok(match head {
        [0xFF, 0xFE, 0, 0, ..] => (utf_32(u32::from_le_bytes), 4),
        [0, 0, 0xFE, 0xFF, ..] => (utf_32(u32::from_be_bytes), 4),
        [0xFF, 0xFE, ..] => (web(UTF_16LE), 2),
        [0xFE, 0xFF, ..] => (web(UTF_16BE), 2),
        // The parser passes over one mark, and would hide that there were two.
        [0xEF, 0xBB, 0xBF, rest @ ..] if rest.starts_with(UTF_8_MARK) => (None, 0),
        [0xEF, 0xBB, 0xBF, ..] => (None, UTF_8_MARK.len()),
        [1..=0x7F, 0, 0, 0, ..] if is_even => (utf_32(u32::from_le_bytes), 0),
        [0, 0, 0, 1..=0x7F, ..] if is_even => (utf_32(u32::from_be_bytes), 0),
        [1..=0x7F, 0, ..] if is_even => (web(UTF_16LE), 0),
        [0, 1..=0x7F, ..] if is_even => (web(UTF_16BE), 0),
        [0x1F, 0x8B, ..] | [b'P', b'K', 3, 4, ..] => {
            return Err(format!("this is a compressed file, not {}; unpack it first", format.name));
        }
        _ => match format.declared_encoding.and_then(|find| find(head)) {
            Some(label) if !format.is_bytes => (declared(label)?, 0),
            _ => (None, 0),
        },
    })
}

fn declared(label: &[u8]) -> Result<Option<Decoder>, String> {
    let written = label.escape_ascii().to_string();
    let name = written.to_ascii_lowercase();
    let spellings = [name.clone(), name.replace('_', "-"), name.replace(['_', '-'], "")];
    let Some(encoding) =
        spellings.iter().find_map(|name| Encoding::for_label_no_replacement(name.as_bytes()))
    else {
        return Err(format!(
            "the declared encoding \"{written}\" is unknown; save the file as UTF-8"
        ));
    };
    if encoding == UTF_16LE || encoding == UTF_16BE {
        return Err(format!(
            "the file declares the encoding \"{written}\" but is not saved in it; correct the declaration"
        ));
    }
    Ok(if encoding == UTF_8 {
        None
    } else if encoding != WINDOWS_1252 || name.contains("1252") {
        Some(Decoder::Web(encoding.new_decoder_without_bom_handling()))
    } else if name.contains("ascii") || name.starts_with("ansi") {
        Some(Decoder::Ascii)
    } else {
        Some(Decoder::Latin1)
    })
}

impl Decoder {
    /// Adds the text of the file's next `bytes` to `text`, up to any that are wrong.
    pub fn push(&mut self, bytes: &[u8], is_last: bool, text: &mut String) -> Result<(), String> {
        let (is_valid, name) = match self {
            Self::Ascii => {
                let length = Encoding::ascii_valid_up_to(bytes);
                text.push_str(&encoding_rs::mem::decode_latin1(&bytes[..length]));
                (length == bytes.len(), "US-ASCII")
            }
            Self::Latin1 => {
                text.push_str(&encoding_rs::mem::decode_latin1(bytes));
                return Ok(());
            }
            Self::Utf32 { read, pending } => {
                pending.extend_from_slice(bytes);
                let (units, _) = pending.as_chunks();
                let characters = units.iter().map_while(|&unit| char::from_u32(read(unit)));
                let count = characters.inspect(|&character| text.push(character)).count();
                pending.drain(..4 * count);
                (pending.len() < if is_last { 1 } else { 4 }, "UTF-32")
            }
            Self::Web(decoder) => {
                let most = decoder.max_utf8_buffer_length_without_replacement(bytes.len());
                text.reserve(most.ok_or("the file is too large to decode")?);
                let (result, _) =
                    decoder.decode_to_string_without_replacement(bytes, text, is_last);
                (result == DecoderResult::InputEmpty, decoder.encoding().name())
            }
        };
        is_valid.then_some(()).ok_or_else(|| format!("the file is not valid {name}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Decodes a file whose first line is the name of its encoding, a byte at a time.
    fn decode(file: &[u8]) -> Result<String, String> {
        let format = Format::text("test", b"")
            .with_declared_encoding(|head| head.split(|&byte| byte == b'\n').next());
        let mut decoder = detect(file, &format)?.0.ok_or("left as UTF-8")?;
        let mut text = String::new();
        file.chunks(1).try_for_each(|byte| decoder.push(byte, false, &mut text))?;
        decoder.push(&[], true, &mut text)?;
        Ok(text.split_once('\n').unwrap().1.to_owned())
    }

    #[test]
    fn a_declared_encoding_is_found_in_any_spelling() {
        assert_eq!(decode(b"iSo-8859-1\n\xE9\x80").unwrap(), "é\u{80}");
        assert_eq!(decode(b"Latin-1\n\xE9").unwrap(), "é");
        assert_eq!(decode(b"WINDOWS_1252\n\xE9\x80").unwrap(), "é€");
        assert_eq!(decode(b"Shift_JIS\n\x93\x8C").unwrap(), "東");
        assert_eq!(decode(b"koi8-r\n\xC4\xC1").unwrap(), "да");
        assert_eq!(decode(b"utf8\n").unwrap_err(), "left as UTF-8");
    }

    #[test]
    fn a_wrong_declaration_is_named() {
        assert!(decode(b"US-ASCII\n\xE9").unwrap_err().contains("not valid US-ASCII"));
        assert!(decode(b"Shift_JIS\n\x93").unwrap_err().contains("not valid Shift_JIS"));
        assert!(decode(b"UTF-16\n").unwrap_err().contains("is not saved in it"));
        assert!(decode(b"Klingon\n").unwrap_err().contains("\"Klingon\" is unknown"));
    }
}
