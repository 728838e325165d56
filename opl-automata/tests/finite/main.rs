//! Automata on finite words, through the public API.

mod closures;
mod random;
