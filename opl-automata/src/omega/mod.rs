//! Automata and logic on infinite words, for systems that never stop.
//!
//! [`Buchi`] is the most general class, and has every operation. [`Muller`] and [`EmptyStackBuchi`]
//! convert to it. A witness is always a [`Lasso`].

mod buchi;
mod complement;
mod concatenation;
mod cycles;
mod empty_stack;
mod graph;
mod lasso;
mod logic;
mod muller;
mod reduce;
mod run;
mod tagged;
mod text;

pub use buchi::Buchi;
pub use empty_stack::EmptyStackBuchi;
pub use lasso::Lasso;
pub use muller::Muller;
pub use run::EndlessRun;
pub use text::AnyClass;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/infinite-words.md")]
struct Manual;
