//! The crate and its program, through their public interfaces.

#![forbid(unsafe_code)]

mod against_xmllint;
mod limits;
mod oasis;
mod predicates;
#[cfg(feature = "program")]
mod program;
mod queries;
mod random;
mod recovery;
mod streaming;
mod support;
mod validity;
mod well_formed;
