//! Checks that a stream, fed in small pieces, gives the verdict of a parse of the whole input.

use std::io::{self, Read};

use fastrand::Rng;
use opl::__private::{Language, Options, RawNode, parse_bytes, stream};
use opl::{Error, Selection, StreamError};

/// Gives its bytes a few at a time.
pub struct ShortReads<'d>(pub &'d [u8], pub Rng);

impl Read for ShortReads<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = buffer.len().min(self.1.usize(1..100));
        self.0.read(&mut buffer[..len])
    }
}

/// The nodes of a rule that is chosen at run time.
struct Unread;

impl Selection for Unread {
    type Item<'t> = ();
    type Grammar = ();

    const RULES: &'static [u16] = &[];

    fn item(_: RawNode<'_>, _: u16) {}
}

/// Streams the nodes of one of the first `rules` rules, for a grammar that is not compiled.
pub fn check_stream(language: &'static Language, rules: usize, data: &[u8], random: &mut Rng) {
    let options = Options { threads: 1, chunk_size: Some(random.usize(1..64)), max_depth: None };
    let choice = (&[random.usize(..rules) as u16][..], random.u16(..3));
    let reader = Box::new(ShortReads(data, random.fork()));
    let streamed = stream::<Unread>(language, 0, options, reader, choice).for_each(drop);
    assert_streams_alike(streamed, parse_bytes(language, 0, data, &options).map(drop));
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
