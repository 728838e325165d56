//! Checks that every way to parse an input agrees with the plainest: one thread, and tables alone.
//!
//! Chunk sizes and edits are drawn from a hash of the input, so any file is a test case as it is.

mod streams;

use std::hash::{DefaultHasher, Hash, Hasher};

use fastrand::Rng;
use opl::__private::{Incremental, Input, Language, Options, Store, recover};
use opl::{EntryPoint, Error, ErrorKind, MAX_ERRORS};

pub use streams::{ShortReads, assert_streams_alike, check_stream};

const EDITS: usize = 4;

/// A generator that is the same for the same `data`.
pub fn random_for(data: &[u8]) -> Rng {
    let mut hasher = DefaultHasher::new();
    data.hash(&mut hasher);
    Rng::with_seed(hasher.finish())
}

/// One grammar, with and without its generated hot loop.
#[derive(Clone, Copy)]
pub struct Subject {
    pub language: &'static Language,
    pub tables_alone: &'static Language,
    /// Whether every beginning of an input can be completed.
    pub can_always_end: bool,
}

/// Printing visits every node through the grammar's labels, and panics if one does not fit.
fn shown(result: Result<&Store, Error>) -> Result<String, Error> {
    result.map(|store| format!("{store:?}"))
}

impl Subject {
    /// The grammar whose first entry point is `R`. It leaks a little, so keep the result.
    pub fn of<R: EntryPoint>() -> Self {
        let language = R::language();
        let tables_alone = Box::leak(Box::new(Language { hot_loop: None, ..*language }));
        Self { language, tables_alone, can_always_end: true }
    }

    /// Compares chunkings, recovery and edits with the sequential parse.
    pub fn check<I: Input + ?Sized>(self, input: &I, random: &mut Rng) {
        let max_depth = (random.u8(..8) == 0).then(|| random.usize(..24));
        let plain = Options { threads: 1, chunk_size: None, max_depth };
        let expected = parsed(self.tables_alone, input, plain);
        assert_eq!(parsed(self.language, input, plain), expected, "the hot loop");

        let len = input.as_ref().len();
        let sizes = [random.usize(1..8), random.usize(1..=len + 1)];
        let [small, large] = sizes.map(|size| Options { chunk_size: Some(size), ..plain });
        let threads = if random.u8(..32) == 0 { 2 } else { 1 };
        for options in [small, Options { threads, ..large }] {
            assert_eq!(parsed(self.language, input, options), expected, "{options:?}");
        }
        self.check_recovery(input, large, &expected, random);
        self.check_edits(input, if random.bool() { small } else { large }, random);
    }

    /// As [`Self::check`] for a grammar of text. Other bytes must get one error however they are cut.
    pub fn check_text(self, data: &[u8], random: &mut Rng) {
        if let Ok(text) = str::from_utf8(data) {
            return self.check(text, random);
        }
        let plain = Options { threads: 1, ..Options::default() };
        let cut = Options { chunk_size: Some(random.usize(1..=data.len())), ..plain };
        let error = parsed(self.tables_alone, data, plain).expect_err("not UTF-8");
        assert_eq!(parsed(self.language, data, cut), Err(error), "{cut:?}");
    }

    fn check_recovery<I: Input + ?Sized>(
        self,
        input: &I,
        options: Options,
        expected: &Result<String, Error>,
        random: &mut Rng,
    ) {
        let (tree, errors) = recover(self.language, 0, input, &options);
        let tree = tree.map(|store| format!("{store:?}"));
        assert_eq!(errors.first(), expected.as_ref().err());
        assert!(errors.len() <= MAX_ERRORS);
        if let Ok(expected) = expected {
            return assert_eq!(tree.as_ref(), Some(expected));
        }
        let is_too_deep = errors.iter().any(|error| error.kind() == ErrorKind::TooDeep);
        assert!(tree.is_some() != is_too_deep || (tree.is_none() && !self.can_always_end));
        assert!(is_too_deep || errors.is_sorted_by(|a, b| a.span().start < b.span().start));
        for error in &errors {
            let counted = Error::custom(input, error.span(), "");
            assert_eq!((error.line(), error.column()), (counted.line(), counted.column()));
            assert!(!error.render("input", input).contains('\x1B'));
        }
        if random.u8(..8) == 0 {
            let plain = Options { chunk_size: None, ..options };
            let again = recover(self.tables_alone, 0, input, &plain);
            assert_eq!((again.0.map(|store| format!("{store:?}")), again.1), (tree, errors));
        }
    }

    /// Each edit puts in a piece of the input, or takes back the one before.
    fn check_edits<I: Input + ?Sized>(self, input: &I, options: Options, random: &mut Rng) {
        let source = I::owned_source(input.to_owned());
        let (mut document, mut store) = Incremental::new(self.language, 0, source, options);
        let mut undo: Option<(_, Vec<u8>)> = None;
        for _ in 0..EDITS {
            let text = I::of(store.source()).as_ref();
            let (range, new) = undo.take().filter(|_| random.u8(..4) > 0).unwrap_or_else(|| {
                let piece = some_range(input.as_ref().len(), random);
                (some_range(text.len(), random), input.as_ref()[piece].to_vec())
            });
            let taken_back = (range.start..range.start + new.len(), text[range.clone()].to_vec());
            let outcome = match str::from_utf8(&new) {
                _ if self.language.tables.sizes.reads_bytes => {
                    document.edit(&mut store, range, &new[..])
                }
                Ok(new) => document.edit(&mut store, range, new),
                Err(_) => continue,
            };
            undo = outcome.is_ok().then_some(taken_back);
            let plain = Options { chunk_size: None, ..options };
            let fresh = parsed(self.language, I::of(store.source()), plain);
            assert_eq!(shown(document.outcome().map(|()| &store)), fresh, "{options:?}");
        }
    }
}

fn parsed<I: Input + ?Sized>(
    language: &'static Language,
    input: &I,
    options: Options,
) -> Result<String, Error> {
    shown(input.parse(language, 0, &options).as_ref().map_err(Error::clone))
}

/// Mostly a short range.
fn some_range(len: usize, random: &mut Rng) -> std::ops::Range<usize> {
    let start = random.usize(..=len);
    let longest = if random.u8(..8) == 0 { len } else { 3 };
    start..len.min(start + random.usize(..=longest))
}
