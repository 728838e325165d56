//! The sizes past which a grammar is refused, so that the macro always ends within seconds.

/// How deep brackets may nest anywhere in a grammar, actions included.
pub const MAX_NESTING: usize = 64;
/// How many tokens a grammar may have.
pub const MAX_TOKENS: usize = 2_000;
/// How many lexer modes a grammar may have.
pub const MAX_MODES: usize = 64;
/// How many structs and variants a grammar may have.
pub const MAX_FORMS: usize = 4_000;
/// How many symbols one struct or variant may have.
pub const MAX_FORM_SYMBOLS: usize = 500;
/// How many positions a grammar may have in operator form.
pub const MAX_POSITIONS: usize = 20_000;
/// How many pairs of symbols in one struct or variant may be able to follow each other.
pub const MAX_FORM_EDGES: usize = 10_000;
/// How many such pairs a grammar may have.
pub const MAX_EDGES: usize = 200_000;
/// How many states the sequential parser may have.
pub const MAX_STATES: usize = 10_000;
/// How many cells the sequential parser's matrix may have.
pub const MAX_CELLS: usize = 4_000_000;
/// How many states the lexer may have.
pub const MAX_LEXER_STATES: usize = 20_000;
/// How many steps the construction of the sequential parser may take.
pub(crate) const MAX_WORK: usize = 30_000_000;
/// How many steps it may take to compile all patterns, and again to make one lexer of them.
pub(crate) const MAX_LEXER_WORK: usize = 20_000_000;
/// How many steps it may take to show that no form labels its children in two ways.
pub(crate) const MAX_LABELLING_WORK: usize = 10_000_000;
/// How many steps the search for the examples in all messages may take.
pub(crate) const MAX_EXAMPLE_WORK: usize = 30_000_000;
/// How many steps the trials of all fixes may take.
pub(crate) const MAX_FIX_WORK: usize = 30_000_000;
/// How many tokens an example may have.
pub(crate) const MAX_EXAMPLE_TOKENS: usize = 100;
