//! What a worker leaves for the join: stretches of input that it has parsed, given a context.

/// A stretch of input that the join may take whole. Offsets are relative to the worker's window.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Piece {
    /// Where its first token starts.
    pub start: u32,
    /// Where lexing goes on after it.
    pub resume: u32,
    /// The start of the last token that the worker looked at for it.
    pub horizon: u32,
    /// The row of the state in which the worker was at `start`, with nothing pending.
    pub context: u32,
    /// Its first node in the worker's array; the others are linked from it.
    pub first_node: u32,
    pub nodes: u32,
    pub effect: Effect,
}

/// What a piece does to the parser.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Effect {
    /// Its nodes continue the top handle, which is then in this state.
    Continues(u32),
    /// Its nodes start a handle, which is then in this state.
    Opens(u32),
    /// Its one node, of this kind, is then pending.
    Operand(u16),
}
