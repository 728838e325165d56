//! Reads CSV, in which a quoted field may hold commas and line breaks:
//! `cargo run --example csv -- FILE`, where `-` is standard input.

use std::borrow::Cow;
use std::error::Error;
use std::io::{self, Read, Write};

use csv::{Field, FieldKind, Record};

opl::opl_grammar! {
    /// CSV as in RFC 4180, with any kind of line break.
    pub mod csv {
        token Quoted = r#""([^"]|"")*""#;
        token Plain = r#"[^",\r\n]+"#;

        pub struct File = records:Record ++ ("\r\n" | "\n" | "\r");
        struct Record = fields:Field ++ ",";
        enum Field { Quoted, Plain, Empty = () }
    }
}

/// Calls `visit` with the fields of each record. An empty line, such as that after the last line
/// break, is none. Only one record is held at a time, so `input` may have any length.
fn for_each_record(
    input: impl Read,
    mut visit: impl FnMut(&[Cow<str>]) -> io::Result<()>,
) -> Result<(), Box<dyn Error>> {
    let mut records = csv::parser().stream::<Record>(input, 0);
    while let Some(record) = records.next()? {
        if !record.text().is_empty() {
            visit(&record.fields().iter().map(value).collect::<Vec<_>>())?;
        }
    }
    Ok(())
}

fn value(field: Field<'_>) -> Cow<'_, str> {
    let text = field.text();
    match field.kind() {
        FieldKind::Quoted(_) => text[1..text.len() - 1].replace("\"\"", "\"").into(),
        FieldKind::Plain(_) | FieldKind::Empty => text.into(),
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let input: Box<dyn Read> = match std::env::args_os().nth(1) {
        None => Box::new(&b"name,address\nAda,\"12 St James's Square,\nLondon\"\n"[..]),
        Some(path) if path == "-" => Box::new(io::stdin()),
        Some(path) => Box::new(std::fs::File::open(path)?),
    };
    let mut out = io::BufWriter::new(io::stdout().lock());
    for_each_record(input, |fields| writeln!(out, "{fields:?}"))?;
    Ok(out.flush()?)
}

#[cfg(test)]
fn read(text: &str) -> Result<Vec<Vec<String>>, Box<dyn Error>> {
    let mut records = Vec::new();
    for_each_record(text.as_bytes(), |fields| {
        records.push(fields.iter().map(|field| field.to_string()).collect());
        Ok(())
    })?;
    Ok(records)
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
    assert!(error.to_string().starts_with("2:6: "), "{error}");
}
