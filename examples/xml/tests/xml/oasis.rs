//! The OASIS/NIST conformance suite, whose catalogue is read with this crate too.

use std::path::Path;

use opl_xml::{Node, Query, Value};

use crate::support::parse_with;

fn read(name: &str) -> Vec<u8> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/data/xml-oasis");
    std::fs::read(folder.join(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
}

fn attribute(test: Node, name: &str) -> Option<String> {
    test.attributes().find(|it| it.name() == name).map(|it| it.string_value().into_owned())
}

/// The suite's files are UTF-8 or UTF-16 with a byte-order mark.
fn decode(bytes: &[u8]) -> Option<String> {
    let unit: fn([u8; 2]) -> u16 = match bytes {
        [0xFF, 0xFE, ..] => u16::from_le_bytes,
        [0xFE, 0xFF, ..] => u16::from_be_bytes,
        _ => return String::from_utf8(bytes.to_vec()).ok(),
    };
    String::from_utf16(&bytes.chunks_exact(2).map(|it| unit([it[0], it[1]])).collect::<Vec<_>>())
        .ok()
}

#[test]
#[ignore = "needs ../shared/data/xml-oasis"]
fn every_case_gets_the_verdict_of_the_catalogue() {
    let catalogue = decode(&read("oasis.xml")).unwrap();
    let catalogue = opl_xml::parse(&catalogue).unwrap();
    let Value::Nodes(tests) = Query::new("//TEST").unwrap().evaluate(&catalogue) else { panic!() };
    let (mut wrong, mut left_out, mut with_dtd) = (Vec::new(), Vec::new(), 0);
    for test in tests.iter() {
        let [file, expected] = ["URI", "TYPE"].map(|name| attribute(test, name).unwrap());
        // The standard lets a parser report such an error or not.
        if expected == "error" {
            left_out.push(file);
            continue;
        }
        let text = decode(&read(&file));
        // An external subset is handed over as `--dtd` does it.
        let dtd = attribute(test, "ENTITIES").and_then(|_| {
            let (before, _) = text.as_ref()?.split_once(".dtd")?;
            decode(&read(&format!("{}.dtd", before.rsplit(['"', '\'']).next()?)))
        });
        with_dtd += usize::from(dtd.is_some());
        let parser = dtd.as_ref().map_or(opl_xml::parser(), |dtd| opl_xml::parser().dtd(dtd));
        let (verdict, why) = match text.as_ref().map(|text| parse_with(parser, text)) {
            None => ("not-wf", String::new()),
            Some(Err(error)) => ("not-wf", error.to_string()),
            Some(Ok(document)) => match document.validate() {
                Ok(()) => ("valid", String::new()),
                Err(errors) => ("invalid", errors[0].to_string()),
            },
        };
        if verdict != expected {
            wrong.push(format!("{file}: expected {expected}, found {verdict} {why}"));
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
    assert_eq!((tests.len(), with_dtd, left_out), (348, 22, vec!["p11pass1.xml".to_owned()]));
}
