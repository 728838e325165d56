//! Lexing: modes, scanner functions, soft keywords, letter case, bytes and skipped text.

mod characters;
mod modes;
mod scanners;
mod skipped;
mod soft_keywords;
mod twin;

use opl::{EntryPoint, Error, Parser, Tree};

/// Parses `input` in one piece, and checks that every chunk size gives the same result.
fn parse_at_every_cut<R: EntryPoint>(
    parser: Parser<R>,
    input: &(impl AsRef<[u8]> + ?Sized),
) -> Result<Tree<'_, R>, Error> {
    let input = input.as_ref();
    let whole = parser.threads(1).parse_bytes(input);
    let shown = format!("{whole:?}");
    for size in 1..input.len() {
        let cut = parser.threads(1 + usize::from(size == 3)).chunk_size(size).parse_bytes(input);
        assert_eq!(format!("{cut:?}"), shown, "chunks of {size} in {}", input.escape_ascii());
    }
    whole
}

fn error_of<R: EntryPoint>(parser: Parser<R>, input: &(impl AsRef<[u8]> + ?Sized)) -> String {
    parse_at_every_cut(parser, input).unwrap_err().to_string()
}

/// Up to `most` of `parts`, joined.
fn random_text(rng: &mut fastrand::Rng, parts: &[&str], most: usize) -> String {
    (0..rng.usize(..=most)).map(|_| *rng.choice(parts).unwrap()).collect()
}
