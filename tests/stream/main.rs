//! Streams of compiled grammars, beside a parse of the whole input.

#![cfg(feature = "std")]

mod against_parse;
mod memory;
mod timing;

use std::io::{self, ErrorKind, Read};

opl::opl_grammar! {
    mod data {
        skip r"[ \r\n\u{FEFF}]+";
        skip r"#[^\r\n]*";
        skip r"\A%[a-z]*";
        token Str = r#""[^"]*""#;
        token Number = "[0-9]+";
        token Long = "<=*<" with end_of_long;

        pub enum Value -> u64 {
            Object = "{" members:Member ** "," "}" => { members.iter().sum() },
            Array = "[" items:Value ** "," "]" => { items.iter().sum() },
            Number => { number.text().parse()? },
            Str => { 0 },
            Long => { 0 },
        }
        struct Member -> u64 = key:Str ":" value:Value => { value };
    }
}

fn end_of_long(text: &[u8]) -> Option<usize> {
    text.windows(2).position(|pair| pair == b">>").map(|at| at + 2)
}

opl::opl_grammar! {
    #[opl(bytes)]
    mod table {
        token Plain = r#"[^",\r\n]+"#;
        pub struct File = records:Record ++ ("\r\n" | "\n" | "\r");
        struct Record = fields:Field ++ ",";
        enum Field { Plain, Empty = () }
    }
}

/// Gives its bytes in reads of random lengths, with interruptions, and then ends or fails.
struct Fitful<'a> {
    rest: &'a [u8],
    random: fastrand::Rng,
    longest: usize,
    fails: bool,
}

impl Read for Fitful<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.random.u8(..8) == 0 {
            return Err(ErrorKind::Interrupted.into());
        }
        if self.rest.is_empty() && self.fails {
            return Err(ErrorKind::ConnectionReset.into());
        }
        let length = self.random.usize(1..=self.longest).min(buffer.len());
        self.rest.read(&mut buffer[..length])
    }
}

fn invalid(error: opl::StreamError) -> opl::Error {
    match error {
        opl::StreamError::Invalid(error) => error,
        other => panic!("not an error of the input: {other}"),
    }
}
