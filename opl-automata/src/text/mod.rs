//! The text format of matrices and automata.

pub(crate) mod names;
pub(crate) mod read;
pub(crate) mod version;
pub(crate) mod write;
