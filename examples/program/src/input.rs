//! One file, read whole and decoded.

use std::io::{self, Read};
use std::path::{Path, PathBuf};

use crate::encoding::{HEAD_LEN, detect};
use crate::progress::Progress;
use crate::source::{is_stdin, name_of, open, unreadable};
use crate::{Failure, Format, render};

/// A file's name and its contents, in UTF-8 unless its format is one of bytes.
#[derive(Debug)]
pub struct Input {
    name: String,
    path: Option<PathBuf>,
    bytes: Vec<u8>,
}

impl Input {
    pub(crate) const SAMPLE_NAME: &str = "<sample>";

    /// Reads and decodes the file at `path`; `-` is standard input.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, is too large, or is not in the encoding that it claims.
    pub fn read(path: &Path, format: &Format) -> Result<Self, Failure> {
        Self::read_with(path, format, &Progress::hidden())
    }

    pub(crate) fn read_with(
        path: &Path,
        format: &Format,
        progress: &Progress,
    ) -> Result<Self, Failure> {
        let name = name_of(path);
        let raw = read_whole(path, progress).map_err(|cause| unreadable(&name, &cause))?;
        let bytes = decode(raw, &name, format)?;
        Ok(Self { name, path: (!is_stdin(path)).then(|| path.to_owned()), bytes })
    }

    pub(crate) fn sample(format: &Format) -> Self {
        Self { name: Self::SAMPLE_NAME.to_owned(), path: None, bytes: format.sample.to_vec() }
    }

    /// The name for messages, free of control characters: a path, `<stdin>` or `<sample>`.
    #[must_use]
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Where the file is, unless it is standard input or the sample.
    #[must_use]
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// The contents, without a byte-order mark. A parser's `parse_bytes` checks that they are UTF-8.
    #[must_use]
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The contents as text.
    ///
    /// # Errors
    ///
    /// At the first bytes that are not UTF-8.
    pub fn text(&self) -> Result<&str, opl::Error> {
        str::from_utf8(&self.bytes)
            .map_err(|error| opl::__private::invalid_utf8(&self.bytes, error.valid_up_to()))
    }
}

/// What a grammar reads: `str`, or `[u8]`.
pub trait Contents {
    /// The contents of `input`, if they are of this type.
    fn of(input: &Input) -> Option<&Self>;
}

impl Contents for str {
    fn of(input: &Input) -> Option<&Self> {
        input.text().ok()
    }
}

impl Contents for [u8] {
    fn of(input: &Input) -> Option<&Self> {
        Some(input.bytes())
    }
}

fn read_whole(path: &Path, progress: &Progress) -> io::Result<Vec<u8>> {
    let check_length = |length: u64| match length {
        ..=opl::MAX_INPUT_LEN => Ok(()),
        _ => Err(io::Error::other("it is larger than a tree's limit of 4 GiB - 1 bytes")),
    };
    let (source, length) = open(path)?;
    check_length(length.unwrap_or(0))?;
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(length.unwrap_or(0) as usize)?;
    progress.reading(source, length).take(opl::MAX_INPUT_LEN + 1).read_to_end(&mut bytes)?;
    check_length(bytes.len() as u64).map(|()| bytes)
}

/// `raw` in UTF-8, without its byte-order mark.
fn decode(mut raw: Vec<u8>, name: &str, format: &Format) -> Result<Vec<u8>, Failure> {
    let (decoder, mark) = detect(&raw[..raw.len().min(HEAD_LEN)], format)
        .map_err(|cause| Failure::in_file(name, cause))?;
    let Some(mut decoder) = decoder else {
        raw.drain(..mark);
        return Ok(raw);
    };
    let mut text = String::new();
    decoder.push(&raw[mark..], true, &mut text).map_err(|cause| {
        let error = opl::Error::custom(&text, text.len()..text.len(), cause);
        Failure::Refused(render(&error, name, text.as_bytes()))
    })?;
    Ok(text.into_bytes())
}
