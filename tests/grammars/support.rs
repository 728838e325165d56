//! Ways to parse and to look at a tree that serve any grammar.

use std::collections::BTreeSet;
use std::ops::Range;

use opl::{EntryPoint, Error, Parser, Tree};

/// Parses `input` whole, and checks that every chunk size gives the same on one thread and on two.
#[track_caller]
pub fn parse<R: EntryPoint>(
    parser: Parser<R>,
    input: &(impl AsRef<[u8]> + ?Sized),
) -> Result<Tree<'_, R>, Error> {
    let input = input.as_ref();
    let whole = parser.threads(1).parse_bytes(input);
    let printed = format!("{whole:?}");
    for size in 1..input.len() {
        for threads in [1, 2] {
            let cut = parser.threads(threads).chunk_size(size).parse_bytes(input);
            assert_eq!(format!("{cut:?}"), printed, "chunks of {size}, {threads} threads");
            assert_eq!(cut.as_ref().err(), whole.as_ref().err());
            let opener = |result: &Result<_, Error>| result.as_ref().err().map(Error::opened_at);
            assert_eq!(opener(&cut), opener(&whole), "chunks of {size}, {threads} threads");
        }
    }
    whole
}

/// Checks that `expected`, less its `‹` and `›`, has just those nodes. Only nodes with a blank
/// inside count, and the whole text needs no marks.
#[track_caller]
pub fn assert_shape<R: EntryPoint>(parser: Parser<R>, expected: &str) {
    let text = expected.replace(['‹', '›'], "");
    let tree = parse(parser, &text).unwrap();
    let spans: BTreeSet<_> = format!("{tree:#?}")
        .lines()
        .map(first_span)
        .filter(|span| span.len() < text.len() && text[span.clone()].contains(' '))
        .map(|span| (span.start, span.end))
        .collect();
    let mut marked = String::new();
    for (at, character) in text.char_indices() {
        marked.extend(spans.iter().filter(|span| span.0 == at).map(|_| '‹'));
        marked.push(character);
        marked.extend(spans.iter().filter(|span| span.1 == at + character.len_utf8()).map(|_| '›'));
    }
    assert_eq!(marked, expected);
}

fn first_span(line: &str) -> Range<usize> {
    let (start, end) = line.split(' ').find_map(|word| word.split_once("..")).unwrap();
    start.parse().unwrap()..end.parse().unwrap()
}

/// Checks that `marked`, less its `¦`, is refused at that mark.
#[track_caller]
pub fn assert_refused<R: EntryPoint>(parser: Parser<R>, marked: &str) {
    let error = parse(parser, &marked.replace('¦', "")).unwrap_err();
    assert_eq!(Some(error.span().start), marked.find('¦'), "{error}");
}

/// The text of each node.
pub fn texts<'t, T: opl::Node<'t>>(nodes: impl IntoIterator<Item = T>) -> Vec<&'t str> {
    nodes.into_iter().map(|node| node.text()).collect()
}

/// The analysis of a grammar that is not compiled.
pub fn check(grammar: &str) -> opl_grammar::Checked {
    opl_grammar::check(grammar.parse().unwrap()).unwrap()
}
