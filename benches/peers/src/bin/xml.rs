//! XML beside roxmltree (`parse`), and parse plus query or validation beside xmllint (`query`,
//! `validate`), on the MIME database of Debian's `shared-mime-info` and on 30 MB made from it.

use std::path::Path;
use std::process::Command;

use opl_peers::{Race, is_wanted, mime_database, xml_of_30_mb};
use opl_xml::Query;

/// No query names an element, since xmllint cannot bind a prefix.
const QUERIES: [&str; 2] =
    ["count(//*[@xml:lang = 'de'])", "string(/*/*[*/@pattern = '*.png']/@type)"];

fn roxmltree(text: &str) -> roxmltree::Document<'_> {
    let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
    roxmltree::Document::parse_with_options(text, options).expect("well-formed")
}

fn parse(text: &str, threads: usize) -> opl_xml::Document<'_> {
    opl_xml::parser().threads(threads).parse(text).expect("well-formed")
}

/// The tree is freed within the time, as xmllint's is.
fn answer(text: &str, query: &str, threads: usize) -> String {
    Query::new(query).expect("a query").evaluate(&parse(text, threads)).to_string()
}

fn xmllint(arguments: &[&str], file: &Path) -> String {
    let output = Command::new("xmllint").args(arguments).arg(file).output().expect("xmllint");
    assert!(output.status.success());
    String::from_utf8(output.stdout).expect("UTF-8")
}

/// Races `own` against xmllint, which is a process and reads a file, and then on one thread against
/// two. The races are apart because a virtual core that idles during xmllint's turn comes back slow.
fn race_xmllint(title: &str, text: &str, arguments: &[&str], own: impl Fn(&str, usize) -> String) {
    let file = std::env::temp_dir().join(format!("opl-peers-{}.xml", std::process::id()));
    std::fs::write(&file, text).expect("a temporary file");
    assert_eq!(own(text, 2), xmllint(arguments, &file));
    let is_large = text.len() > 10_000_000;
    let results = Race::new(title, text.len())
        .add("opl, reading the file", || own(&std::fs::read_to_string(&file).expect("the file"), 1))
        .add("xmllint", || xmllint(arguments, &file))
        .run(if is_large { 3 } else { 9 });
    std::fs::remove_file(&file).expect("the temporary file");
    println!("  against xmllint: {:.2}x", results.ratio("opl, reading the file", &["xmllint"]));
    let results = Race::new(title, text.len())
        .add("opl", || own(text, 1))
        .add("opl, 2 threads", || own(text, 2))
        .run(if is_large { 7 } else { 51 });
    println!("  2 threads against 1: {:.2}x", results.ratio("opl, 2 threads", &["opl"]));
}

fn main() {
    let database = mime_database();
    for (text, rounds) in [(&database, 21), (&xml_of_30_mb(&database), 5)] {
        if is_wanted("parse") {
            let elements = roxmltree(text).descendants().filter(|node| node.is_element()).count();
            assert_eq!(parse(text, 2).element_count(), elements);
            let with_nodes = |threads| Some(parse(text, threads)).inspect(|it| _ = it.root());
            let results = Race::new("parse", text.len())
                .add("opl, syntax alone", || opl_xml::xml::parser().threads(1).parse(text))
                .add("opl, syntax alone, 2 threads", || {
                    opl_xml::xml::parser().threads(2).parse(text)
                })
                .add("opl", || parse(text, 1))
                .add("opl, 2 threads", || parse(text, 2))
                .add("opl, with XPath's nodes", || with_nodes(1))
                .add("opl, with XPath's nodes, 2 threads", || with_nodes(2))
                .add("roxmltree", || roxmltree(text))
                .run(rounds);
            println!("  against roxmltree: {:.2}x", results.ratio("opl", &["roxmltree"]));
        }
        for query in QUERIES.into_iter().filter(|_| is_wanted("query")) {
            race_xmllint(query, text, &["--xpath", query], |text, threads| {
                answer(text, query, threads)
            });
        }
        if is_wanted("validate") {
            race_xmllint("validate", text, &["--noout", "--valid"], |text, threads| {
                parse(text, threads).validate().map(|()| String::new()).expect("valid")
            });
        }
    }
}
