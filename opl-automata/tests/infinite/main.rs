//! Automata and logic on infinite words.

mod classes;
mod closures;
mod judge;
mod logic;
#[allow(dead_code, reason = "the tests of finite words use the rest")]
#[path = "../finite/random.rs"]
mod random;
