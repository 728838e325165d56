//! One file, read and decoded piece by piece, in bounded memory.

use std::io::{self, Cursor, Read, Write};
use std::path::Path;
use std::process::ExitCode;

use crate::encoding::{Decoder, HEAD_LEN, detect};
use crate::progress::Progress;
use crate::source::{name_of, open, unreadable};
use crate::{Args, Failure, Format, Input};

/// How many bytes are decoded at a time.
const PIECE_LEN: u64 = 64 << 10;

/// A file's name, and a reader of the bytes that [`Input::bytes`] would hold.
pub struct Stream {
    name: String,
    source: Box<dyn Read + Send>,
    decoder: Option<Decoder>,
    decoded: Cursor<String>,
    /// What is wrong after the text in `decoded`.
    undecodable: Option<String>,
    /// Why a read failed. The reader's user gets only a stand-in.
    failure: Option<Failure>,
}

impl Args {
    /// As [`Self::run`], but `work` reads each file itself.
    pub fn run_streams(
        &self,
        format: &Format,
        mut work: impl FnMut(&mut Stream, &mut dyn Write) -> Result<(), Failure>,
    ) -> ExitCode {
        self.for_each_file(|path, progress, out| {
            let outcome = Stream::open(path, format, &progress).and_then(|mut stream| {
                let outcome = work(&mut stream, &mut progress.until_written(out));
                outcome.map_err(|failure| stream.failure.unwrap_or(failure))
            });
            outcome.map_err(|failure| (failure, None))
        })
    }
}

impl Stream {
    fn open(path: Option<&Path>, format: &Format, progress: &Progress) -> Result<Self, Failure> {
        let name = path.map_or_else(|| Input::SAMPLE_NAME.to_owned(), name_of);
        let (source, length) = match path {
            Some(path) => open(path).map_err(|cause| unreadable(&name, &cause))?,
            None => (Box::new(format.sample) as Box<dyn Read + Send>, None),
        };
        let (mut source, mut head) = (progress.reading(source, length), Vec::new());
        let read = source.by_ref().take(HEAD_LEN as u64).read_to_end(&mut head);
        read.map_err(|cause| unreadable(&name, &cause))?;
        let (decoder, mark) =
            detect(&head, format).map_err(|cause| Failure::in_file(&name, cause))?;
        let source = Box::new(Cursor::new(head.split_off(mark)).chain(source));
        Ok(Self {
            name,
            source,
            decoder,
            decoded: Cursor::default(),
            undecodable: None,
            failure: None,
        })
    }

    /// The name for messages, as [`Input::name`].
    #[must_use]
    pub fn name(&self) -> &str {
        &self.name
    }

    fn read_decoded(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.decoded.read(buffer)?;
            if count > 0 || buffer.is_empty() {
                return Ok(count);
            }
            if let Some(cause) = &self.undecodable {
                self.failure = Some(Failure::in_file(&self.name, cause));
                return Err(io::ErrorKind::InvalidData.into());
            }
            let Some(decoder) = &mut self.decoder else { return self.source.read(buffer) };
            let (mut piece, mut text) = (Vec::new(), String::new());
            let is_last = self.source.by_ref().take(PIECE_LEN).read_to_end(&mut piece)? == 0;
            self.undecodable = decoder.push(&piece, is_last, &mut text).err();
            self.decoded = Cursor::new(text);
            if is_last {
                (self.decoder, self.source) = (None, Box::new(io::empty()));
            }
        }
    }
}

impl Read for Stream {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.read_decoded(buffer).inspect_err(|cause| {
            if cause.kind() != io::ErrorKind::Interrupted {
                self.failure.get_or_insert_with(|| unreadable(&self.name, cause));
            }
        })
    }
}
