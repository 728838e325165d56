//! Reads CSV, in which a quoted field may hold commas and line breaks:
//! `cargo run --example csv -- FILE`.

use std::borrow::Cow;
use std::error::Error;

use csv::{Field, FieldKind};

opl::opl_grammar! {
    /// CSV as in RFC 4180, with any kind of line break.
    mod csv {
        token Quoted = r#""([^"]|"")*""#;
        token Plain = r#"[^",\r\n]+"#;

        pub struct File = records:Record ++ ("\r\n" | "\n" | "\r");
        struct Record = fields:Field ++ ",";
        enum Field { Quoted, Plain, Empty = () }
    }
}

/// The fields of each record. An empty line, such as that after the last line break, is none.
fn read(text: &str) -> Result<Vec<Vec<String>>, opl::Error> {
    let tree = csv::parse(text)?;
    let records = tree.root().records().iter().filter(|record| !record.text().is_empty());
    Ok(records
        .map(|record| record.fields().iter().map(value).map(String::from).collect())
        .collect())
}

fn value(field: Field<'_>) -> Cow<'_, str> {
    let text = field.text();
    match field.kind() {
        FieldKind::Quoted(_) => text[1..text.len() - 1].replace("\"\"", "\"").into(),
        FieldKind::Plain(_) | FieldKind::Empty => text.into(),
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let sample = "name,address\nAda,\"12 St James's Square,\nLondon\"\n".to_owned();
    let text = std::env::args_os().nth(1).map_or(Ok(sample), std::fs::read_to_string)?;
    for record in read(&text)? {
        println!("{record:?}");
    }
    Ok(())
}

#[test]
fn quotes_hold_commas_line_breaks_and_quotes() {
    let records = read("a,\"b,\r\nc\",\"say \"\"hi\"\"\"\r\n,, x \n\"\",y,").unwrap();
    assert_eq!(records, [["a", "b,\r\nc", "say \"hi\""], ["", "", " x "], ["", "y", ""]]);
    assert_eq!(read("a\n\nb\n").unwrap(), [["a"], ["b"]]);
    assert!(read("").unwrap().is_empty());
}

#[test]
fn a_cut_inside_quotes_changes_nothing() {
    let text = "\"1,2\n3,4\",\"\"\"\n\"\r\n,\n\"5\n\",6\n".repeat(3);
    let whole = format!("{:?}", csv::parse(&text).unwrap());
    for size in 1..text.len() {
        assert_eq!(format!("{:?}", csv::parser().chunk_size(size).parse(&text).unwrap()), whole);
    }
}

#[test]
fn a_stray_quote_is_an_error() {
    let error = read("a,b\nc,\"d\"e\n").unwrap_err();
    assert_eq!((error.line(), error.column()), (2, 6));
}
