//! One file, read whole and decoded.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use crate::encoding::decode;
use crate::{Failure, Format};

/// A file's name and its contents, in UTF-8 unless its format is one of bytes.
#[derive(Debug)]
pub struct Input {
    name: String,
    path: Option<PathBuf>,
    bytes: Vec<u8>,
}

impl Input {
    /// Reads and decodes the file at `path`; `-` is standard input.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, is too large, or is not in the encoding that it claims.
    pub fn read(path: &Path, format: &Format) -> Result<Self, Failure> {
        let name = name_of(path);
        let raw = read_whole(path).map_err(|cause| unreadable(&name, &cause))?;
        let bytes = decode(raw, format)
            .map_err(|cause| Failure::Refused(format!("error: {name}: {cause}")))?;
        Ok(Self { name, path: (!is_stdin(path)).then(|| path.to_owned()), bytes })
    }

    pub(crate) fn sample(format: &Format) -> Self {
        Self { name: "<sample>".to_owned(), path: None, bytes: format.sample.to_vec() }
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

fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

fn name_of(path: &Path) -> String {
    if is_stdin(path) {
        return "<stdin>".to_owned();
    }
    path.to_string_lossy().replace(char::is_control, "\u{FFFD}")
}

fn unreadable(name: &str, cause: &io::Error) -> Failure {
    Failure::Unusable(format!("cannot read {name}: {cause}"))
}

/// The source at `path`, and its length if that is known.
fn open(path: &Path) -> io::Result<(Box<dyn Read + Send>, Option<u64>)> {
    if is_stdin(path) {
        return Ok((Box::new(io::stdin()), None));
    }
    let metadata = path.metadata()?;
    if metadata.is_dir() {
        return Err(io::Error::other("it is a directory; name the files in that folder"));
    }
    Ok((Box::new(File::open(path)?), metadata.is_file().then_some(metadata.len())))
}

fn read_whole(path: &Path) -> io::Result<Vec<u8>> {
    let check_length = |length: u64| match length {
        ..=opl::MAX_INPUT_LEN => Ok(()),
        _ => Err(io::Error::other("it is larger than a tree's limit of 4 GiB - 1 bytes")),
    };
    let (source, length) = open(path)?;
    let length = length.unwrap_or(0);
    check_length(length)?;
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(length as usize)?;
    let length = source.take(opl::MAX_INPUT_LEN + 1).read_to_end(&mut bytes)?;
    check_length(length as u64).map(|()| bytes)
}
