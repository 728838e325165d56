//! The hedge automata of the atoms, which are about one position `x` or two, `x` and `y`.
//!
//! A state sums up a stretch of a handle, and the summary of two stretches follows from theirs.

use crate::hedge::{Column, Rules};
use crate::ids::Id;

/// What a letter is to an atom. Each is the column with its number.
#[derive(Clone, Copy)]
pub(crate) enum Role {
    Other,
    X,
    Y,
    /// The atom holds at this one position.
    Holds,
    Fails,
}

impl Role {
    pub fn column(self) -> Column {
        Column::new(self as usize)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Atom {
    /// `x < y`. It also serves the atoms that one position decides.
    Before,
    /// `x + n = y`, where `n` is positive.
    Distance(u32),
    /// `x ↷ y`
    Chain,
    /// The tree could be that of a word. `#` has the role of `x`.
    Shape,
}

/// A stretch. The number is how far it reaches: all of it, what follows `x`, or what precedes `y`.
/// For a distance that is in letters; for a chain, a subtree counts 1 and a letter 2.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Stretch {
    Plain(u32),
    HasX(u32),
    HasY(u32),
    Holds,
    Fails,
}

impl Atom {
    fn join(self, left: Stretch, right: Stretch) -> Stretch {
        use Stretch::{Fails, HasX, HasY, Holds, Plain};
        let between = match self {
            Self::Before | Self::Shape => 0,
            Self::Distance(distance) => distance - 1,
            Self::Chain => 1,
        };
        match (left, right) {
            (Plain(a), Plain(b)) => Plain((a + b).min(between + 1)),
            (Plain(_), own @ (HasX(_) | Holds)) | (own @ (HasY(_) | Holds), Plain(_)) => own,
            (HasX(a), Plain(b)) if a + b <= between => HasX(a + b),
            (Plain(a), HasY(b)) if a + b <= between => HasY(a + b),
            (HasX(a), HasY(b)) if a + b == between => Holds,
            _ => Fails,
        }
    }
}

impl Rules for Atom {
    type State = Stretch;
    type Class = Stretch;

    fn start(&self) -> Stretch {
        Stretch::Plain(0)
    }

    fn columns(&self) -> usize {
        Role::Fails as usize + 1
    }

    fn on_letter(&self, &state: &Stretch, column: Column) -> Stretch {
        use Stretch::{Fails, HasX, HasY, Holds, Plain};
        let reach = match self {
            Self::Before | Self::Shape => 0,
            Self::Distance(_) => 1,
            Self::Chain => 2,
        };
        self.join(state, [Plain(reach), HasX(0), HasY(0), Holds, Fails][column.index()])
    }

    fn on_subtree(&self, &state: &Stretch, &class: &Stretch) -> Stretch {
        self.join(state, class)
    }

    fn class(&self, &state: &Stretch) -> Stretch {
        match (self, state) {
            (Self::Chain, Stretch::Plain(reach)) => Stretch::Plain(reach.min(1)),
            _ => state,
        }
    }

    fn is_final(&self, &state: &Stretch) -> bool {
        state == Stretch::Holds
    }
}

/// Accepts the trees that words can have: each handle has a letter, no two subtrees are side by
/// side, and `#` stands only at both ends of the top handle.
pub(super) struct Shape;

/// What has been read of a handle.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Phase {
    Start,
    FirstOperand,
    Letter,
    Operand,
    Border,
    Body,
    Whole,
    Broken,
}

impl Rules for Shape {
    type State = Phase;
    /// Whether it is a proper subtree.
    type Class = bool;

    fn start(&self) -> Phase {
        Phase::Start
    }

    fn columns(&self) -> usize {
        Role::X as usize + 1
    }

    fn on_letter(&self, &phase: &Phase, column: Column) -> Phase {
        use Phase::{Body, Border, Broken, FirstOperand, Letter, Operand, Start, Whole};
        match (phase, column == Role::X.column()) {
            (Start | FirstOperand | Letter | Operand, false) => Letter,
            (Start, true) => Border,
            (Border | Body, true) => Whole,
            _ => Broken,
        }
    }

    fn on_subtree(&self, &phase: &Phase, &is_proper: &bool) -> Phase {
        match phase {
            Phase::Start if is_proper => Phase::FirstOperand,
            Phase::Letter if is_proper => Phase::Operand,
            Phase::Border if is_proper => Phase::Body,
            _ => Phase::Broken,
        }
    }

    fn class(&self, phase: &Phase) -> bool {
        matches!(phase, Phase::Letter | Phase::Operand)
    }

    fn is_final(&self, &phase: &Phase) -> bool {
        phase == Phase::Whole
    }
}
