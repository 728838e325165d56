//! Automata on finite words, through the public API.

mod closures;
mod compare;
mod grammars;
mod limits;
mod logic;
mod papers;
mod random;
mod saved;
