//! Broken input and input that is being edited, through the JSON and Lua parsers.

mod documents;
mod faults;
mod memory;
mod quality;
mod recovery;
