//! Free grammars, which can be learned from examples alone.
//!
//! The *profile* of a tree is the set of the letters that begin the handles down its left edge, with
//! the set of those that end the handles down its right edge. In a free grammar a nonterminal is
//! nothing but a profile, so a rule's right-hand side gives its left-hand side.

mod automaton;
mod formula;
mod grammar;
mod infer;
mod maxgrammar;
mod names;
mod recognize;
mod source;

pub use grammar::FreeGrammar;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/inference.md")]
struct Manual;
