//! One cell of the precedence matrix: a move, its flags and its target, in 32 bits.

/// What the parser does for a row and a token. Each is one bit, so that a set of them is a mask.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u32)]
pub enum Move {
    /// Ends the handle on top of the stack (⋗), and looks at the token again.
    Pop = 1,
    /// Continues the handle on top of the stack (≐).
    Shift = 2,
    /// Starts a handle (⋖).
    Push = 4,
    /// A push and the pop that must follow it.
    Leaf = 8,
    /// A shift and the pop that must follow it.
    Close = 16,
}

/// A move with its flags and its target, or a reason why the hot loop cannot move.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Cell(pub u32);

impl Cell {
    /// The token cannot come here.
    pub const ERROR: Self = Self(0);
    /// The contexts that a worker may be in disagree.
    pub const UNSURE: Self = Self(1 << 8);
    /// A soft keyword that is a name here.
    pub const NAME: Self = Self(2 << 8);

    /// An operand is pending, and becomes a child of the handle.
    pub const OPERAND: u32 = 32;
    /// The terminal is a gap: the token is looked at again.
    pub const GAP: u32 = 64;
    /// The token becomes a child of the handle.
    pub const STORE: u32 = 128;

    /// The greatest row that a cell can name.
    pub const MAX_ROW: u32 = (1 << 24) - 1;

    /// A push or a shift that leads to the state whose row is `row`.
    #[must_use]
    pub const fn to_row(step: Move, flags: u32, row: u32) -> Self {
        Self(step as u32 | flags | row << 8)
    }

    /// A move that makes a node.
    #[must_use]
    pub const fn to_node(step: Move, flags: u32, kind: u16, class: u16) -> Self {
        Self(step as u32 | flags | (kind as u32) << 8 | (class as u32) << 20)
    }

    /// A soft keyword that is a name unless it fits after the pop `self`.
    #[must_use]
    pub const fn doubted(self) -> Self {
        Self(self.0 ^ (Move::Pop as u32 | Self::GAP))
    }

    /// The pop that [`Self::doubted`] wrapped, if this is such a cell.
    #[must_use]
    pub const fn doubted_pop(self) -> Option<Self> {
        if self.bits() & !Self::OPERAND == Self::GAP { Some(self.doubted()) } else { None }
    }

    /// The move and its flags, as a mask.
    #[inline(always)]
    #[must_use]
    pub const fn bits(self) -> u32 {
        self.0 & 0xFF
    }

    /// Whether this cell makes the move `step`.
    #[inline(always)]
    #[must_use]
    pub const fn is(self, step: Move) -> bool {
        self.0 & step as u32 != 0
    }

    /// Whether this cell has the flag `flag`.
    #[inline(always)]
    #[must_use]
    pub const fn has(self, flag: u32) -> bool {
        self.0 & flag != 0
    }

    /// The row that a push or a shift leads to.
    #[inline(always)]
    #[must_use]
    pub const fn row(self) -> u32 {
        self.0 >> 8
    }

    /// The kind of the node that this move makes.
    #[inline(always)]
    #[must_use]
    pub const fn kind(self) -> u16 {
        (self.0 >> 8 & 0xFFF) as u16
    }

    /// The class of the node that this move makes.
    #[inline(always)]
    #[must_use]
    pub const fn class(self) -> u16 {
        (self.0 >> 20) as u16
    }
}
