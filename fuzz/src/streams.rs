//! Checks that a stream, fed in small pieces, gives the verdict of a parse of the whole input.

use std::io::{self, Read};

use fastrand::Rng;
use opl::{Error, StreamError};

/// Gives its bytes a few at a time.
pub struct ShortReads<'d>(pub &'d [u8], pub Rng);

impl Read for ShortReads<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = buffer.len().min(self.1.usize(1..100));
        self.0.read(&mut buffer[..len])
    }
}

/// `whole` is what the tree has, and `streamed` the same from the stream.
pub fn assert_streams_alike<T: PartialEq + std::fmt::Debug>(
    streamed: Result<T, StreamError>,
    whole: Result<T, Error>,
) {
    let streamed = streamed.map_err(|error| match error {
        StreamError::Invalid(error) => error,
        other => panic!("{other}"),
    });
    assert_eq!(streamed, whole);
}
