//! Declare a grammar in Rust source, and get a typed tree from a parser that runs on all cores.
//!
//! Start with [`opl_grammar!`].

#![no_std]
#![forbid(unsafe_code)]

pub use opl_macros::opl_grammar;
#[doc(hidden)]
pub use opl_runtime::__private;
pub use opl_runtime::{
    AnyNode, Document, EditError, EntryPoint, Error, ErrorKind, Eval, List, ListIter, MAX_ERRORS,
    MAX_INPUT_LEN, Node, Parser, Recovered, Token, Tree,
};
pub use opl_runtime::{Skipped, Stretch};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

#[cfg(doctest)]
#[doc = include_str!("../docs/actions.md")]
struct ActionsPage;

#[cfg(doctest)]
#[doc = include_str!("../docs/walking.md")]
struct WalkingPage;

#[cfg(doctest)]
#[doc = include_str!("../docs/recovery.md")]
struct RecoveryPage;

#[cfg(doctest)]
#[doc = include_str!("../docs/documents.md")]
struct DocumentsPage;
