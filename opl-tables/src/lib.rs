//! The layout of the tables that `opl-grammar` writes and `opl-runtime` reads.
//!
//! A grammar's tables are one byte string. [`Draft::encode`] makes it, and [`Tables::new`] cuts it
//! into sections while the user's crate compiles. The layout is private to one release of opl.
//! Both crates also share its [`sort()`].

#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

mod cell;
mod section;
mod sort;

use alloc::vec::Vec;

pub use cell::{Cell, Move};
use section::Section;
pub use section::{Halves, Lists, Strings, Words};
pub use sort::{sort, sort_and_dedup, sort_by_key};

/// Stands for "no field", "no rule" or "no token" in a table of halves.
pub const NONE: u16 = u16::MAX;
/// The token that stands for the end of the input.
pub const END_TOKEN: u16 = 0;
/// In [`Tables::accepts`], text that is passed over.
pub const SKIPPED: u16 = u16::MAX - 1;
/// The kind of a rule that matched nothing. No real node has it: it is that of [`END_TOKEN`].
pub const EMPTY_KIND: u16 = END_TOKEN;
/// The row in which every cell is an error.
pub const ERROR_ROW: u32 = 0;
/// The lexer state from which no token can be completed.
pub const DEAD_STATE: u16 = 0;
/// How many kinds of node, and how many classes, a [`Cell`] can name.
pub const MAX_KINDS: usize = 1 << 12;

macro_rules! sections {
    ($($(#[$doc:meta])* $name:ident: $section:ident,)*) => {
        /// A grammar's tables, borrowed from the byte string that holds them.
        #[derive(Clone, Copy, Debug)]
        pub struct Tables {
            /// The grammar's dimensions.
            pub sizes: Sizes,
            $($(#[$doc])* pub $name: $section,)*
        }

        /// A grammar's tables while they are being filled.
        #[derive(Clone, Debug, Default)]
        pub struct Draft {
            /// The grammar's dimensions.
            pub sizes: Sizes,
            $($(#[$doc])* pub $name: <$section as Section>::Draft,)*
        }

        impl Tables {
            /// Cuts the output of [`Draft::encode`] into its sections.
            ///
            /// # Panics
            ///
            /// If `bytes` is anything else.
            #[must_use]
            pub const fn new(mut bytes: &'static [u8]) -> Self {
                Self {
                    sizes: Sizes::take(&mut bytes),
                    $($name: $section::take(&mut bytes),)*
                }
            }
        }

        impl Draft {
            /// Writes all sections as one byte string.
            #[must_use]
            pub fn encode(&self) -> Vec<u8> {
                let mut bytes = Vec::new();
                self.sizes.write(&mut bytes);
                $($section::write(&self.$name, &mut bytes);)*
                bytes
            }
        }
    };
}

sections! {
    /// The letter of each byte. In text, only ASCII bytes are looked up here.
    byte_letters: Halves,
    /// In text, the first code point of each range of non-ASCII characters, ascending.
    char_starts: Words,
    /// The letter of each range in `char_starts`.
    char_letters: Halves,
    /// The lexer's next state, by state and letter.
    transitions: Halves,
    /// What each lexer state accepts: a token, [`SKIPPED`] or [`NONE`].
    accepts: Halves,
    /// The scanner function that takes over in each lexer state, or [`NONE`].
    scanners: Halves,
    /// For each lexer state, the byte ranges on which it loops, each as `low << 8 | high`.
    loops: Lists,
    /// For each mode, the lexer's first state: anywhere, then at the start of the input.
    lexer_starts: Halves,
    /// For each mode, the lexer states that a cut is likely to fall into, such as a string's body.
    insides: Lists,

    /// The rows of the precedence matrix, end to end; a row is named by its offset. Each has one
    /// [`Cell`] for each token, then `state << 8 | mode`. A state's own row goes on with the row
    /// that applies when an operand of each class is pending.
    cells: Words,
    /// The class of each kind of node.
    kind_classes: Halves,
    /// For each token that is a soft keyword, the token that it may be read as; else [`NONE`].
    soft_names: Halves,
    /// For each entry point, the row of its first state and then its start rule.
    entries: Words,
    /// The clue that an operand of each class gives a worker about what follows. Clue 0 is none.
    class_clues: Halves,
    /// Where a worker starts afresh, by clue, by mode and by token. A
    /// [`Move::Push`] names the state before the token, a [`Move::Shift`] the state after it.
    restarts: Words,
    /// The positions of each state, ascending.
    state_positions: Lists,
    /// The form of each position.
    position_forms: Halves,
    /// For each exact state, the forms that may begin above it, ascending.
    state_reaches: Lists,
    /// The rows of the exact states, ordered by their positions.
    exact_rows: Words,

    /// By rule and kind: `form << 1 | is_renaming`, or [`NONE`] if no such node is that rule.
    variants: Halves,
    /// For each form, its start vertex in `vertices`; one more entry closes the last form.
    first_vertices: Words,
    /// The stored positions of each form, as `field, rule, tokens…`. A start vertex holds only 1
    /// if the children can be labelled without looking ahead, else 0.
    vertices: Lists,
    /// The edges from each vertex, end to end: the target (0 ends the form), the number of rules
    /// on the way that match nothing, and `field, rule` for each of those.
    edges: Lists,
    /// The rule of each form.
    form_rules: Halves,
    /// For each rule, the rules that may be its first child with no token before them, end to end:
    /// the form, that rule, and 1 if the form can go on after it, else 0.
    left_corners: Lists,

    /// Each token's name in messages.
    token_names: Strings,
    /// Each rule's name.
    rule_names: Strings,
    /// For each rule that stands for a named token, that token; else [`NONE`].
    rule_tokens: Halves,
    /// Each variant's name, or nothing for a form that is no variant.
    form_names: Strings,
    /// For each form, the index of its first field in `field_names`.
    first_fields: Words,
    /// Each field's name, or nothing for the payload of a bare variant.
    field_names: Strings,
}

/// The dimensions of a grammar's tables.
#[derive(Clone, Copy, Debug, Default)]
pub struct Sizes {
    /// Whether the input is bytes rather than UTF-8 text.
    pub reads_bytes: bool,
    /// The number of lexer modes.
    pub modes: usize,
    /// The number of sets of characters that the lexer tells apart.
    pub letters: usize,
    /// The number of tokens, the end of the input included. Literal tokens come before named ones.
    pub tokens: usize,
    /// The first named token.
    pub first_named_token: usize,
    /// The number of exact states, which come before the states that only workers use.
    pub exact_states: usize,
    /// The number of kinds of node. The first ones are the tokens.
    pub kinds: usize,
    /// The first rule that is a tail: the rest of a form, whose children count as its parent's.
    pub first_tail: usize,
}

impl Sizes {
    const fn take(bytes: &mut &'static [u8]) -> Self {
        let words = Words::take(bytes);
        Self {
            reads_bytes: words.get(0) != 0,
            modes: words.get(1) as usize,
            letters: words.get(2) as usize,
            tokens: words.get(3) as usize,
            first_named_token: words.get(4) as usize,
            exact_states: words.get(5) as usize,
            kinds: words.get(6) as usize,
            first_tail: words.get(7) as usize,
        }
    }

    fn write(&self, bytes: &mut Vec<u8>) {
        let sizes = [
            usize::from(self.reads_bytes),
            self.modes,
            self.letters,
            self.tokens,
            self.first_named_token,
            self.exact_states,
            self.kinds,
            self.first_tail,
        ];
        Words::write(&sizes.map(|size| size as u32).to_vec(), bytes);
    }
}

/// How to find one field's nodes among a node's stored children.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Plan {
    /// All children but the first `front` and the last `back`.
    Slice {
        /// The children to pass over at the front.
        front: u16,
        /// The children to leave at the back.
        back: u16,
    },
    /// The children of such a slice that match one vertex.
    Filter {
        /// The children to pass over at the front.
        front: u16,
        /// The children to leave at the back.
        back: u16,
        /// The index in [`Tables::vertices`].
        vertex: u32,
    },
    /// The children that a walk through the form's graph labels with this field.
    Walk {
        /// The field's index in its form.
        field: u16,
    },
}
