//! Opens a file or standard input.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use crate::Failure;

pub(crate) fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// The name for messages, which is free of control characters.
pub(crate) fn name_of(path: &Path) -> String {
    if is_stdin(path) {
        return "<stdin>".to_owned();
    }
    path.to_string_lossy().replace(char::is_control, "\u{FFFD}")
}

pub(crate) fn unreadable(name: &str, cause: &dyn std::fmt::Display) -> Failure {
    Failure::Unusable(format!("cannot read {name}: {cause}"))
}

/// The source at `path`, and its length if that is known.
pub(crate) fn open(path: &Path) -> io::Result<(Box<dyn Read + Send>, Option<u64>)> {
    if is_stdin(path) {
        // With the usual 64 KiB, reader and writer mostly wait for each other. Only speed is at
        // stake, so it is no matter if standard input is not a pipe.
        #[cfg(target_os = "linux")]
        let _ = rustix::pipe::fcntl_setpipe_size(io::stdin(), 1 << 20);
        return Ok((Box::new(io::stdin()), None));
    }
    let metadata = path.metadata()?;
    if metadata.is_dir() {
        return Err(io::Error::other("it is a directory; name the files in that folder"));
    }
    Ok((Box::new(File::open(path)?), metadata.is_file().then_some(metadata.len())))
}
