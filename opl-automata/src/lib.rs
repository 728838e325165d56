//! Operator-precedence automata and logic: compare grammars, and prove facts about them.
//!
//! A [`Matrix`] gives each [`Word`] a tree of chains. An [`Automaton`] or a [`Formula`] picks some
//! of those words. Every construction that can explode takes a [`Budget`].

#![forbid(unsafe_code)]

mod automaton;
mod boolean;
mod budget;
mod builder;
mod chains;
mod compare;
mod error;
mod explore;
mod expression;
mod fence;
mod free;
mod grammar;
mod graphviz;
mod hedge;
mod ids;
mod letter_sets;
mod logic;
mod machine;
mod matrix;
mod normal_form;
pub mod omega;
mod prune;
mod reduce;
mod run;
mod sequence;
mod subsets;
mod summaries;
mod text;
mod widen;
mod word;

pub use automaton::Automaton;
pub use budget::Budget;
pub use builder::Builder;
pub use chains::Chain;
pub use compare::{Comparison, Text};
pub use error::Error;
pub use free::FreeGrammar;
pub use grammar::Grammar;
pub use logic::Formula;
pub use matrix::Matrix;
pub use opl_grammar::relations::Relation;
pub use run::{Move, Run};
pub use word::Word;

#[cfg(doctest)]
#[doc = include_str!("../../docs/automata.md")]
struct AutomataPage;

#[cfg(doctest)]
#[doc = include_str!("../../docs/logic.md")]
struct LogicPage;
