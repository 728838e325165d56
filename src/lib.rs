//! Declare a grammar in Rust source, and get a typed tree from a parser that runs on all cores.
//!
//! ```
//! opl::opl_grammar! {
//!     mod calc {
//!         skip r"\s+";
//!         token Number = r"[0-9]+";
//!
//!         pub enum Expr {
//!             #[left(1)] Sum = lhs:Expr "+" rhs:Expr,
//!             #[left(2)] Product = lhs:Expr "*" rhs:Expr,
//!             Group = "(" inner:Expr ")",
//!             Number,
//!         }
//!     }
//! }
//!
//! let tree = calc::parse("1 + 2 * 3")?;
//! let calc::ExprKind::Sum { rhs, .. } = tree.root().kind() else { panic!("not a sum") };
//! assert_eq!(rhs.text(), "2 * 3");
//! # Ok::<(), opl::Error>(())
//! ```
//!
//! [`opl_grammar!`] makes a module with a view for each rule, a function `parse`, and a function
//! `parser` that returns a [`Parser`]. The manual is in the package's folder `docs`.

#![no_std]
#![forbid(unsafe_code)]

pub use opl_macros::opl_grammar;
#[doc(hidden)]
pub use opl_runtime::__private;
pub use opl_runtime::{
    AnyNode, Document, EditError, EntryPoint, Error, ErrorKind, Eval, List, ListIter, MAX_ERRORS,
    MAX_INPUT_LEN, Node, Parser, Recovered, Rule, Skipped, Stretch, Token, Tree,
};
#[cfg(feature = "std")]
pub use opl_runtime::{Selection, Stream, StreamError};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

#[cfg(doctest)]
#[doc = include_str!("../docs/tutorial.md")]
struct TutorialPage;

#[cfg(doctest)]
#[doc = include_str!("../docs/grammar.md")]
struct GrammarPage;

#[cfg(doctest)]
#[doc = include_str!("../docs/api.md")]
struct ApiPage;

#[cfg(doctest)]
#[doc = include_str!("../docs/from-pest-or-lalrpop.md")]
struct FromOthersPage;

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

#[cfg(doctest)]
#[doc = include_str!("../docs/lexing.md")]
struct LexingPage;

#[cfg(doctest)]
#[doc = include_str!("../docs/errors.md")]
struct ErrorsPage;

#[cfg(all(doctest, feature = "std"))]
#[doc = include_str!("../docs/streaming.md")]
struct StreamingPage;

#[cfg(doctest)]
#[doc = include_str!("../docs/accepted-grammars.md")]
struct AcceptedGrammarsPage;

#[cfg(doctest)]
#[doc = include_str!("../docs/conflicts.md")]
struct ConflictsPage;
