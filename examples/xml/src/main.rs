//! The program `opl-xml`, which checks, validates and queries XML files.

#![forbid(unsafe_code)]

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Parser;
use opl_program::{Args, Failure, Format, Input, Stream, counted};
use opl_xml::{Document, Query, Value, declared_encoding};

const XML: Format =
    Format::text("XML", include_bytes!("sample.xml")).with_declared_encoding(declared_encoding);
const DTD: Format = Format::text("DTD", b"").with_declared_encoding(declared_encoding);

/// Checks that XML files are well-formed, and validates or queries them. It opens only the files
/// that are named here, never one that a document names.
#[derive(Parser)]
#[command(version)]
struct Cli {
    /// Print each match's string value, or the query's value, on a line
    #[arg(long, value_name = "QUERY", allow_hyphen_values = true, conflicts_with = "tree")]
    xpath: Option<String>,

    /// Bind a prefix for the query; may be given many times
    #[arg(long, visible_alias = "ns", value_name = "PREFIX=URI", value_parser = binding, requires = "xpath")]
    namespace: Vec<(String, String)>,

    /// Validate against the document's DTD
    #[arg(long)]
    validate: bool,

    /// Validate against the DTD in FILE
    #[arg(long, value_name = "FILE")]
    dtd: Option<PathBuf>,

    /// Take a colon for a letter like any other, and `xmlns` for an ordinary attribute
    #[arg(long, conflicts_with = "namespace")]
    no_namespaces: bool,

    /// Let entities and default attributes add this many bytes [default: 4 MiB + 10 times the file]
    #[arg(long, value_name = "BYTES")]
    expansion_limit: Option<usize>,

    /// Check well-formedness in bounded memory, however long the input is
    #[arg(long, conflicts_with_all = ["xpath", "validate", "dtd", "tree", "recover"])]
    stream: bool,

    #[command(flatten)]
    args: Args,
}

fn binding(text: &str) -> Result<(String, String), &'static str> {
    let parts = text.split_once('=').filter(|(prefix, uri)| !prefix.is_empty() && !uri.is_empty());
    let (prefix, uri) =
        parts.ok_or("expected PREFIX=URI, as in `h=http://www.w3.org/1999/xhtml`")?;
    Ok((prefix.to_owned(), uri.to_owned()))
}

/// Writes to standard error, if that is still there.
fn tell(message: &str) {
    let _ = writeln!(io::stderr(), "{}", message.trim_end());
}

fn main() -> ExitCode {
    let cli = Cli::parse();
    if cli.stream {
        return cli.args.run_streams(&XML, |stream, out| cli.check_stream(stream, out));
    }
    let query = cli.xpath.as_deref().map(|query| cli.compile(query)).transpose();
    match query.and_then(|query| Ok((query, cli.dtd.as_deref().map(read_dtd).transpose()?))) {
        Ok((query, dtd)) => {
            cli.args.run(&XML, |input, out| cli.work(query.as_ref(), dtd.as_deref(), input, out))
        }
        Err(report) => {
            tell(&report);
            ExitCode::from(2)
        }
    }
}

fn read_dtd(path: &Path) -> Result<String, String> {
    let input = Input::read(path, &DTD).map_err(|failure| match failure {
        Failure::Refused(report) => report,
        Failure::Unusable(message) => format!("error: {message}"),
        other => format!("error: cannot read the DTD: {other:?}"),
    })?;
    input.text().map(str::to_owned).map_err(|error| error.render(input.name(), input.bytes()))
}

impl Cli {
    fn compile(&self, query: &str) -> Result<Query, String> {
        let prefixes: Vec<_> =
            self.namespace.iter().map(|(prefix, uri)| (&**prefix, &**uri)).collect();
        Query::with_prefixes(query, &prefixes).map_err(|error| {
            let is_unbound = error.message().to_string().ends_with("is not bound to a namespace");
            let hint = if is_unbound { "hint: bind it with --namespace PREFIX=URI" } else { "" };
            format!("{}\n{hint}", error.render("<query>", query).trim_end())
        })
    }

    fn parser<'d>(&self) -> opl_xml::Parser<'d> {
        let parser = opl_xml::parser()
            .threads(self.args.threads.unwrap_or(0))
            .chunk_size(self.args.chunk_size.unwrap_or(0))
            .namespaces(!self.no_namespaces);
        self.expansion_limit.map_or(parser, |bytes| parser.expansion_limit(bytes))
    }

    fn check_stream(&self, stream: &mut Stream, out: &mut dyn Write) -> Result<(), Failure> {
        let summary = self.parser().check_stream(&mut *stream)?;
        if let Some(unread) = summary.unread_entity {
            tell(&format!("warning: {}:{unread}", stream.name()));
        }
        let elements = counted(summary.elements.try_into().unwrap_or(usize::MAX), "element");
        Ok(writeln!(out, "{}: well-formed XML, {elements}", stream.name())?)
    }

    fn work(
        &self,
        query: Option<&Query>,
        dtd: Option<&str>,
        input: &Input,
        out: &mut dyn Write,
    ) -> Result<(), Failure> {
        let parser = dtd.map_or(self.parser(), |dtd| self.parser().dtd(dtd));
        let document = if self.args.recover {
            parser.recover(input.bytes())?
        } else {
            parser.parse_bytes(input.bytes())?
        };
        let validates = self.validate || dtd.is_some();
        if validates {
            document.validate()?;
        } else if let Some(unread) = document.unread_entity() {
            tell(&format!("warning: {}:{unread}", input.name()));
        }
        match query {
            Some(query) => Ok(answer(query, &document, out)?),
            None => self.args.print(out, input, &document, || {
                let verdict = if validates { "valid" } else { "well-formed" };
                format!("{verdict} XML, {}", counted(document.element_count(), "element"))
            }),
        }
    }
}

fn answer(query: &Query, document: &Document, out: &mut dyn Write) -> io::Result<()> {
    let value = query.evaluate(document);
    let is_nothing = match &value {
        Value::Nodes(nodes) => nodes.is_empty(),
        Value::Boolean(value) => !value,
        Value::Number(value) => *value == 0.0 || value.is_nan(),
        Value::String(value) => value.is_empty(),
    };
    if is_nothing && let Some(element) = query.namespace_mistake(document) {
        let (name, uri) =
            (element.local_name(), element.namespace().unwrap_or_default().escape_debug());
        tell(&format!(
            "hint: `{name}` is in the namespace `{uri}`, and a name without a prefix matches only \
             elements in no namespace; pass --namespace \"n={uri}\" and write `n:{name}`"
        ));
    }
    write!(out, "{value}")
}
