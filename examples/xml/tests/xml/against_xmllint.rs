//! Seeded queries and seeded damage, judged by xmllint.

use fastrand::Rng;
use opl_xml::{Document, Node, NodeKind, Query, Value};

use crate::random::{self, GENERATED, Queries, Vocabulary};
use crate::support::{mime_database, xmllint};

const MIME_NAMESPACE: &str = "http://www.freedesktop.org/standards/shared-mime-info";
const MIME: Vocabulary = Vocabulary {
    elements: &["«comment»", "«glob»", "«magic»", "«match»", "«match»", "«sub-class-of»", "*", "*"],
    attributes: &["type", "type", "xml:lang", "weight", "priority", "offset", "pattern", "*"],
    values: &["string", "de", "50", "0", "text/plain", "image", "*.", "a"],
    starts: &[
        "//",
        "/*/*[position() mod 9 = 1]/",
        "/«mime-info»/«mime-type»[«magic»]/",
        "/*/*[last() - 20]//",
    ],
    is_large: true,
};

fn escape(text: &str, is_attribute: bool) -> String {
    let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    if is_attribute { text.replace('"', "&quot;") } else { text }
}

/// A node as xmllint prints it, but for namespace declarations.
fn serialise(node: Node) -> String {
    let (name, value) = (node.name(), || node.string_value());
    let children: String = node.children().map(serialise).collect();
    match node.kind() {
        NodeKind::Element => {
            let attributes: String = node.attributes().map(serialise).collect();
            let rest =
                if children.is_empty() { "/".to_owned() } else { format!(">{children}</{name}") };
            format!("<{name}{attributes}{rest}>")
        }
        NodeKind::Attribute => format!(" {name}=\"{}\"", escape(&value(), true)),
        NodeKind::Comment => format!("<!--{}-->", value()),
        NodeKind::Instruction => format!("<?{}?>", format!("{name} {}", value()).trim_end()),
        _ => escape(&value(), false),
    }
}

/// Checks `query` on each parse of `text`, and returns whether it found anything.
fn check_query(text: &str, parses: &[Document], query: &str, uri: &str) -> bool {
    // xmllint binds no prefix.
    let theirs = query.replace('«', &format!("*[namespace-uri() = '{uri}' and local-name() = '"));
    let mut theirs = theirs.replace('»', "']");
    let ours = Query::with_prefixes(&query.replace('«', "n:").replace('»', ""), &[("n", uri)]);
    let ours = ours.unwrap_or_else(|error| panic!("{query}: {error}"));
    let value = ours.evaluate(&parses[0]);
    let printed = value.to_string();
    assert!(parses[1..].iter().all(|it| ours.evaluate(it).to_string() == printed), "{query}");
    let expected = match &value {
        // xmllint would print the document node with its DTD, so that one is only counted.
        Value::Nodes(nodes) if nodes.iter().any(|node| node.kind() == NodeKind::Document) => {
            theirs = format!("count({theirs})");
            format!("{}\n", nodes.len())
        }
        Value::Nodes(nodes) => nodes.iter().map(|node| serialise(node) + "\n").collect(),
        _ => printed,
    };
    let output = xmllint(&["--noent", "--nocdata", "--dtdattr", "--xpath", &theirs], text);
    assert!(
        output.status.success() || output.stderr.starts_with(b"XPath set is empty"),
        "{theirs}"
    );
    let found = String::from_utf8(output.stdout).unwrap().replace("&#xE9;", "é");
    let found =
        found.replace(&format!(" xmlns=\"{uri}\""), "").replace(&format!(" xmlns:q=\"{uri}\""), "");
    let difference = expected.lines().zip(found.lines()).find(|(ours, theirs)| ours != theirs);
    assert!(
        expected == found,
        "{query}\n{difference:?}, {} and {} bytes",
        expected.len(),
        found.len()
    );
    !matches!(expected.trim(), "" | "false")
}

fn parses<'t>(text: &'t str, chunk_sizes: &[usize]) -> Vec<Document<'t>> {
    let parse = |&size| opl_xml::parser().threads(2).chunk_size(size).parse(text).unwrap();
    chunk_sizes.iter().map(parse).collect()
}

#[test]
#[ignore = "needs xmllint"]
fn queries_on_generated_documents() {
    let (mut rng, mut hits) = (Rng::with_seed(1), 0);
    for _ in 0..20 {
        let text = random::document(&mut rng, 250);
        let parses = parses(&text, &[0, 1, 7, 100]);
        for _ in 0..40 {
            let query = Queries { rng: &mut rng, words: &GENERATED }.query();
            hits += usize::from(check_query(&text, &parses, &query, "urn:n"));
        }
    }
    assert!(hits > 330, "only {hits} queries found anything");
}

#[test]
#[ignore = "needs xmllint and shared-mime-info"]
fn queries_on_the_mime_database() {
    let (text, mut rng, mut hits) = (mime_database(), Rng::with_seed(2), 0);
    let parses = parses(&text, &[0, 1000]);
    for _ in 0..40 {
        let query = Queries { rng: &mut rng, words: &MIME }.query();
        hits += usize::from(check_query(&text, &parses, &query, MIME_NAMESPACE));
    }
    assert!(hits > 5, "only {hits} queries found anything");
}

/// Damages one line after the DTD, mostly in a way that leaves the document well-formed.
fn damage(rng: &mut Rng, text: &str) -> String {
    let mut lines: Vec<_> = text.lines().map(str::to_owned).collect();
    let first = lines.iter().position(|line| line.starts_with("<mime-info")).unwrap() + 1;
    // Most lines are translated comments, which would crowd out the rest.
    let chosen: Vec<_> =
        (first..lines.len() - 2).filter(|&at| !lines[at].contains("xml:lang")).collect();
    let at = chosen[rng.usize(..chosen.len())];
    let line = lines[at].clone();
    match rng.u8(..8) {
        0 => lines[at].clear(),
        1 => lines[at] = line.repeat(2),
        2 => lines.swap(at, at + 1),
        3 => {
            lines[at] += rng
                .choice(["text", "<!---->", "<alias type='x'/>", "<new/>", "<acronym/>"])
                .unwrap()
        }
        4 => lines[at] = line.replacen("=\"", "s=\"", 1),
        5 => lines[at] = line.replace("=\"", "=\"x"),
        6 => {
            lines[at] =
                line.split_once('<').map_or(line.clone(), |(_, tag)| match tag.split_once(' ') {
                    Some((name, rest)) => format!("<{name}{}", rest.splitn(3, '"').last().unwrap()),
                    None => line.clone(),
                })
        }
        _ => lines[at] = lines[chosen[rng.usize(..chosen.len())]].clone(),
    }
    lines.join("\n")
}

/// xmllint's exit status: 0 for valid, 1 for not well-formed, and 3 for invalid.
fn check_verdict(text: &str, chunk_size: usize) -> usize {
    let ours =
        opl_xml::parser().threads(2).chunk_size(chunk_size).parse(text).map(|it| it.validate());
    let output = xmllint(&["--noout", "--valid"], text);
    let theirs = output.status.code().unwrap().min(3) as usize;
    let status = ours.as_ref().map_or(1, |validity| if validity.is_ok() { 0 } else { 3 });
    assert_eq!(status, theirs, "{ours:?}\n{}", String::from_utf8_lossy(&output.stderr));
    status
}

#[test]
#[ignore = "needs xmllint and shared-mime-info"]
fn validation_of_the_damaged_mime_database() {
    let (whole, mut rng, mut verdicts) = (mime_database(), Rng::with_seed(3), [0; 4]);
    assert_eq!(check_verdict(&whole, 0), 0);
    let (head, body) = whole.split_at(whole.find("  <mime-type ").unwrap());
    let types: Vec<_> = body.split_inclusive("</mime-type>\n").collect();
    for round in 0..300 {
        // An excerpt is quicker, so there can be many.
        let first = rng.usize(..types.len() - 6);
        let excerpt = format!("{head}{}</mime-info>", types[first..first + 5].concat());
        let text = damage(&mut rng, if round < 10 { &whole } else { &excerpt });
        verdicts[check_verdict(&text, [0, 300, 5000][round % 3])] += 1;
    }
    assert!([0, 1, 3].iter().all(|&status| verdicts[status] > 20), "{verdicts:?}");
}

#[test]
#[ignore = "needs xmllint"]
fn well_formedness_of_damaged_documents() {
    let (mut rng, mut accepted) = (Rng::with_seed(5), 0);
    for round in 0..600 {
        let mut text: Vec<_> = random::document(&mut rng, 12).chars().collect();
        let at = rng.usize(..text.len());
        let new = rng.choice("<>&;'\"/!?-[]=% x1\u{1}é×".chars().collect::<Vec<_>>());
        text.splice(at..at + rng.usize(0..=1), new.filter(|_| rng.u8(..4) > 0));
        let text: String = text.into_iter().collect();
        // xmllint takes a missing space after `DOCTYPE`, and only warns of namespace errors.
        let ours = opl_xml::parser().namespaces(false).chunk_size(round % 9).parse(&text).map(drop);
        let theirs =
            xmllint(&["--noout"], &text).status.success() && text.starts_with("<!DOCTYPE ");
        assert_eq!(ours.is_ok(), theirs, "{text}\n{ours:?}");
        accepted += usize::from(theirs);
    }
    assert!((100..500).contains(&accepted), "{accepted}");
}
