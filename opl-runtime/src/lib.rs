//! The lexer, parser, parallel join and tree behind `opl_grammar!`. It knows no particular grammar.
//!
//! Input flows one way: cut → lex and parse each chunk → join → typed views. Depend on the crate
//! `opl`, which re-exports what is public here.

#![no_std]

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

#[expect(unsafe_code, reason = "leaves its spare slots uninitialised")]
mod array;
mod document;
mod error;
mod eval;
mod input;
mod language;
mod lexer;
mod memo;
mod origin;
#[allow(unsafe_code, reason = "calls the kernel, on Linux only")]
mod pages;
mod parse;
mod parser;
mod position;
mod recovered;
mod render;
mod scan;
mod skipped;
#[expect(unsafe_code, reason = "fills a vector's spare capacity")]
mod stack;
#[cfg(feature = "std")]
mod stream;
mod tree;

pub use document::{Document, EditError};
pub use error::{Error, ErrorKind};
pub use eval::Eval;
pub use parser::{EntryPoint, MAX_INPUT_LEN, Parser, Rule};
pub use recovered::{MAX_ERRORS, Recovered};
pub use skipped::{Skipped, Stretch};
#[cfg(feature = "std")]
pub use stream::{Selection, Stream, StreamError};
pub use tree::{AnyNode, List, ListIter, Node, Token, Tree};

/// What generated code and opl's own tools need. Nothing here is covered by any promise.
#[doc(hidden)]
pub mod __private {
    pub use opl_tables::{NONE, Plan, Tables};

    pub use crate::error::invalid_utf8;
    pub use crate::eval::{
        ActionError, Actions, Evaluator, OnAnyThread, OnThisThread, Operand, Operands, Values,
    };
    pub use crate::input::Input;
    pub use crate::language::{Language, Scanner, Scanners};
    pub use crate::parse::{
        Incremental, Machine, Options, Step, parse, parse_bytes, parse_in_stages, rarely, recover,
        trace,
    };
    pub use crate::scan::{HotLoop, Scans, run_hot_loop};
    #[cfg(feature = "std")]
    pub use crate::stream::stream;
    pub use crate::tree::{
        Child, RawNode, Resolved, Source, Store, View, Walker, debug_node, inconsistent,
    };
}
