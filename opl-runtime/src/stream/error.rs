//! Why a stream ends early.

use core::fmt;
use std::io;

use crate::error::Error;

/// Why a stream ended before its input did. It prints as the error inside it.
#[derive(Debug)]
#[non_exhaustive]
pub enum StreamError {
    /// The input is invalid, or ends too early. The error has its own excerpt of the input, so
    /// [`Error::render`] may be given an empty text.
    Invalid(Error),
    /// The reader failed, and all before that was valid.
    Read(io::Error),
}

impl From<Error> for StreamError {
    fn from(error: Error) -> Self {
        Self::Invalid(error)
    }
}

impl From<io::Error> for StreamError {
    fn from(error: io::Error) -> Self {
        Self::Read(error)
    }
}

impl StreamError {
    fn inner(&self) -> &(dyn core::error::Error + 'static) {
        match self {
            Self::Invalid(error) => error,
            Self::Read(error) => error,
        }
    }
}

impl fmt::Display for StreamError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self.inner(), f)
    }
}

impl core::error::Error for StreamError {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        self.inner().source()
    }
}
