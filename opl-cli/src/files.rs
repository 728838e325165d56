//! Reads the files that a call names. `-` is standard input.

use std::borrow::Cow;
use std::io::Read;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::outcome::Failure;

/// A file's name in messages.
pub fn name(path: &Path) -> String {
    if is_stdin(path) { "<stdin>".to_owned() } else { path.display().to_string() }
}

/// Whether `path` stands for standard input.
pub fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// A file as it is.
pub fn read_bytes(path: &Path) -> Result<Vec<u8>, Failure> {
    static IS_STDIN_READ: AtomicBool = AtomicBool::new(false);
    let mut bytes = Vec::new();
    let read = if is_stdin(path) {
        if IS_STDIN_READ.swap(true, Ordering::Relaxed) {
            return Err(Failure::new("standard input can stand for one file, but not both"));
        }
        std::io::stdin().read_to_end(&mut bytes).map(|_| bytes)
    } else {
        std::fs::read(path)
    };
    read.map_err(|error| Failure::new(format_args!("cannot read {}: {error}", name(path))))
}

/// A file in UTF-8, or in UTF-16 or UTF-32 with a byte-order mark. The text has no such mark, and
/// its lines end with a line feed alone.
pub fn read_text(path: &Path) -> Result<String, Failure> {
    let bytes = read_bytes(path)?;
    let bytes = to_utf8(&bytes, path)?;
    let text = str::from_utf8(&bytes).map_err(|error| {
        let line = bytes[..error.valid_up_to()].split(|&byte| byte == b'\n').count();
        Failure::new(format_args!("line {line} of {} is not UTF-8; save it as UTF-8", name(path)))
    })?;
    if text.chars().take(2).any(|character| character == '\0') {
        let cause = "looks like UTF-16 with no byte-order mark; save it as UTF-8";
        return Err(Failure::new(format_args!("{} {cause}", name(path))));
    }
    Ok(text.trim_start_matches('\u{FEFF}').replace("\r\n", "\n").replace('\r', "\n"))
}

/// `bytes` as UTF-8 if a byte-order mark says that they are UTF-16 or UTF-32, and otherwise as is.
pub fn to_utf8<'a>(bytes: &'a [u8], path: &Path) -> Result<Cow<'a, [u8]>, Failure> {
    let (width, is_big_endian) = match bytes {
        [0xFF, 0xFE, 0, 0, ..] => (4, false),
        [0, 0, 0xFE, 0xFF, ..] => (4, true),
        [0xFF, 0xFE, ..] => (2, false),
        [0xFE, 0xFF, ..] => (2, true),
        _ => return Ok(Cow::Borrowed(bytes)),
    };
    let units = bytes[width..].chunks(width).map(|unit| {
        let append = |value: u32, &byte: &u8| value << 8 | u32::from(byte);
        if is_big_endian { unit.iter().fold(0, append) } else { unit.iter().rfold(0, append) }
    });
    let text: Option<String> = match width {
        _ if !bytes.len().is_multiple_of(width) => None,
        2 => char::decode_utf16(units.map(|unit| unit as u16)).map(Result::ok).collect(),
        _ => units.map(char::from_u32).collect(),
    };
    text.map(|text| Cow::Owned(text.into_bytes())).ok_or_else(|| {
        let (name, bits) = (name(path), 8 * width);
        Failure::new(format_args!("{name} begins as UTF-{bits} but is not; save it as UTF-8"))
    })
}
