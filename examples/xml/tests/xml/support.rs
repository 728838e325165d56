//! Ways to parse and query that check every chunking, and xmllint as the judge.

use std::io::Write;
use std::process::{Command, Output, Stdio};

use opl_xml::{Document, Error, Node, Parser, Query};

/// The MIME database of Debian's `shared-mime-info`.
pub fn mime_database() -> String {
    std::fs::read_to_string("/usr/share/mime/packages/freedesktop.org.xml").unwrap()
}

/// Runs `program` with `input` as its standard input.
pub fn pipe(program: &str, arguments: &[&str], input: &[u8]) -> Output {
    let mut command = Command::new(program);
    command.args(arguments).current_dir(env!("CARGO_TARGET_TMPDIR")).env_remove("CLICOLOR_FORCE");
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap_or_else(|error| panic!("{program}: {error}"));
    let mut stdin = child.stdin.take().unwrap();
    std::thread::scope(|scope| {
        // The program may end before it has read everything.
        scope.spawn(move || stdin.write_all(input));
        child.wait_with_output().unwrap()
    })
}

pub fn xmllint(arguments: &[&str], text: &str) -> Output {
    pipe("xmllint", &[&["--nonet"], arguments, &["-"]].concat(), text.as_bytes())
}

/// All that a node means. Only for shallow documents.
fn dump(node: Node) -> String {
    let inner: Vec<_> = node.attributes().chain(node.children()).map(dump).collect();
    format!("{node:?}{:?}{:?}{inner:?}", node.namespace(), node.string_value())
}

/// Parses `text`, and checks that every chunk size gives the same tree, nodes and errors.
#[track_caller]
pub fn parse_with<'t>(parser: Parser, text: &'t str) -> Result<Document<'t>, Error> {
    let describe = |parsed: &Result<Document, Error>| {
        let meaning =
            parsed.as_ref().map(|it| (dump(it.root()), it.validate(), it.unread_entity()));
        format!("{parsed:?} {meaning:?}")
    };
    let whole = parser.threads(1).parse(text);
    let expected = describe(&whole);
    // Chunks of one byte put a boundary at every byte; a long text takes only some other sizes.
    for size in (1..text.len()).filter(|&size| text.len() < 60 || [1, 2, 7, 32].contains(&size)) {
        let cut = parser.threads(1 + size % 2).chunk_size(size).parse(text);
        assert_eq!(describe(&cut), expected, "chunks of {size}");
    }
    assert_stream_agrees(parser, text, &whole);
    whole
}

/// Checks that a stream of `text` has the verdict, the elements and the warning of its `whole` parse.
#[track_caller]
pub fn assert_stream_agrees(parser: Parser, text: &str, whole: &Result<Document, Error>) {
    let expected = whole.as_ref().ok().map(|it| (it.element_count() as u64, it.unread_entity()));
    for size in [0, 7] {
        let summary = parser.chunk_size(size).check_stream(text.as_bytes());
        let found = summary.as_ref().ok().map(|it| (it.elements, it.unread_entity.clone()));
        assert_eq!(found, expected, "{text}: {summary:?}");
    }
}

#[track_caller]
pub fn parse(text: &str) -> Result<Document<'_>, Error> {
    parse_with(opl_xml::parser(), text)
}

/// The lines that `query` prints, joined by `|`.
#[track_caller]
pub fn answer(document: &Document, query: &str) -> String {
    let printed = match Query::with_prefixes(query, &[("n", "urn:n")]).unwrap().evaluate(document) {
        opl_xml::Value::Nodes(nodes) => {
            return nodes.iter().map(Node::string_value).collect::<Vec<_>>().join("|");
        }
        value => value.to_string(),
    };
    printed.strip_suffix('\n').unwrap().to_owned()
}

#[track_caller]
pub fn query(text: &str, query: &str) -> String {
    answer(&parse(text).unwrap(), query)
}

/// Checks that `error` is at the `¦` of `marked`, and that its message has `part`.
#[track_caller]
pub fn assert_error(error: &Error, marked: &str, part: &str) {
    assert!(error.to_string().contains(part), "{marked}: `{part}` is not in: {error}");
    assert_eq!(Some(error.span().start), marked.find('¦'), "{marked}: {error}");
}

#[track_caller]
pub fn assert_refused(marked: &str, part: &str) {
    assert_error(&parse(&marked.replace('¦', "")).expect_err(marked), marked, part);
}
