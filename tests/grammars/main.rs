//! Grammars as people write them, compiled by the macro and used through the public API.

#![forbid(unsafe_code)]

mod api;
mod c_like;
mod errors;
mod fields;
pub mod hygiene;
mod lambda;
mod large;
mod lexing;
mod limits;
mod papers;
mod precedence;
mod support;
mod token_enums;
