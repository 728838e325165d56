//! The algebras of the atoms, of a Boolean combination, and of a quantifier.

use super::algebra::{Algebra, Element, Laws};
use crate::hedge::Rules;
use crate::ids::{Id, sorted};
use crate::logic::atoms::{Atom, Stretch};
use crate::logic::meaning::Connective;
use crate::logic::order::Order;

/// An atom that counts letters, and so is the same as on finite words.
pub(super) struct Linear(pub Atom);

impl Laws for Linear {
    type Value = Stretch;

    fn one(&self) -> Stretch {
        self.0.start()
    }

    fn times(&self, left: &Stretch, right: &Stretch) -> Stretch {
        self.0.on_subtree(left, right)
    }

    fn block(&self, inside: &Stretch) -> Stretch {
        *inside
    }

    fn accepts_before(&self, _: &Stretch) -> impl Fn(&Stretch) -> bool {
        |prefix| *prefix == Stretch::Holds
    }
}

/// `x ↷ y`: one block or more follow `x`, and the next letter is `y`.
pub(super) struct Chain;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Link {
    Empty,
    /// Only blocks, and neither variable.
    Blocks,
    /// A letter outside the blocks, and neither variable.
    Letters,
    /// It ends with `x`.
    X,
    /// It ends with `x` and blocks.
    XBlocks,
    /// It ends with a block that ends with `x` and blocks, so `y` must come at once.
    XClosed,
    /// Its first letter is `y`.
    Y,
    /// It begins with blocks and `y`.
    BlocksY,
    Holds,
    Fails,
}

impl Chain {
    /// In the order of the atoms' roles.
    pub const LETTERS: [Link; 5] = [Link::Letters, Link::X, Link::Y, Link::Holds, Link::Fails];
}

impl Laws for Chain {
    type Value = Link;

    fn one(&self) -> Link {
        Link::Empty
    }

    fn times(&self, &left: &Link, &right: &Link) -> Link {
        use Link::{Blocks, BlocksY, Empty, Fails, Holds, Letters, X, XBlocks, XClosed, Y};
        match (left, right) {
            (Empty, own) | (own, Empty) => own,
            (Blocks, Blocks) => Blocks,
            (Blocks | Letters, Blocks | Letters) => Letters,
            (Blocks | Letters, own @ (X | XBlocks | XClosed | Holds))
            | (own @ (Y | BlocksY | Holds), Blocks | Letters) => own,
            (X | XBlocks, Blocks) => XBlocks,
            (Blocks, Y | BlocksY) => BlocksY,
            (X | XBlocks, BlocksY) | (XBlocks | XClosed, Y) => Holds,
            _ => Fails,
        }
    }

    fn block(&self, &inside: &Link) -> Link {
        match inside {
            Link::Empty | Link::Blocks | Link::Letters => Link::Blocks,
            Link::XBlocks | Link::XClosed => Link::XClosed,
            Link::Y | Link::Holds => inside,
            Link::X | Link::BlocksY | Link::Fails => Link::Fails,
        }
    }

    fn accepts_before(&self, _: &Link) -> impl Fn(&Link) -> bool {
        |prefix| *prefix == Link::Holds
    }
}

/// Accepts the sequences that words can have: `#` comes first and never again, and each block begins
/// with a letter.
pub(super) struct Shape;

/// What a stretch begins with.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Opening {
    Nothing,
    Letter,
    Block,
    Border,
    Broken,
}

impl Shape {
    /// In the order of the atoms' roles.
    pub const LETTERS: [Opening; 2] = [Opening::Letter, Opening::Border];
}

impl Laws for Shape {
    type Value = Opening;

    fn one(&self) -> Opening {
        Opening::Nothing
    }

    fn times(&self, &left: &Opening, &right: &Opening) -> Opening {
        match (left, right) {
            (Opening::Nothing, _) => right,
            (_, Opening::Border | Opening::Broken) => Opening::Broken,
            _ => left,
        }
    }

    fn block(&self, &inside: &Opening) -> Opening {
        if inside == Opening::Letter { Opening::Block } else { Opening::Broken }
    }

    fn accepts_before(&self, _: &Opening) -> impl Fn(&Opening) -> bool {
        |prefix| *prefix == Opening::Border
    }
}

/// Two algebras side by side.
pub(super) struct Pairs<'a> {
    pub algebras: [&'a Algebra; 2],
    how: Connective,
    /// For each side, an element that settles the verdict by itself, if there is one.
    settling: [Option<Element>; 2],
}

impl<'a> Pairs<'a> {
    pub fn new(algebras: [&'a Algebra; 2], how: Connective) -> Self {
        let settles = |side: usize| {
            let (element, own) = algebras[side].zero()?;
            how.is_settled_by(side, own).then_some(element)
        };
        Self { algebras, how, settling: [0, 1].map(settles) }
    }

    /// Forgets the other side once one has settled the verdict.
    pub fn pair(&self, pair: [Element; 2]) -> [Element; 2] {
        let is_settled = [0, 1].into_iter().any(|side| self.settling[side] == Some(pair[side]));
        if is_settled { self.settling.map(|own| own.unwrap_or(Element::ONE)) } else { pair }
    }
}

impl Laws for Pairs<'_> {
    type Value = [Element; 2];

    fn one(&self) -> Self::Value {
        self.pair([Element::ONE; 2])
    }

    fn times(&self, left: &Self::Value, right: &Self::Value) -> Self::Value {
        self.pair([0, 1].map(|side| self.algebras[side].times(left[side], right[side])))
    }

    fn block(&self, inside: &Self::Value) -> Self::Value {
        self.pair([0, 1].map(|side| self.algebras[side].blocks[inside[side]]))
    }

    fn accepts_before(&self, repeated: &Self::Value) -> impl Fn(&Self::Value) -> bool {
        let [first, second] = self.algebras;
        move |prefix| {
            self.how
                .of([first.accepts(prefix[0], repeated[0]), second.accepts(prefix[1], repeated[1])])
        }
    }
}

/// The elements that a stretch can have, over all choices of a variable's positions.
pub(super) struct Choices<'a> {
    pub algebra: &'a Algebra,
    pub order: Order,
}

impl Choices<'_> {
    pub fn set(&self, elements: impl IntoIterator<Item = Element>) -> Vec<Element> {
        self.order.greatest(elements, Element::index)
    }
}

impl Laws for Choices<'_> {
    type Value = Vec<Element>;

    fn one(&self) -> Self::Value {
        self.set([Element::ONE])
    }

    fn times(&self, left: &Self::Value, right: &Self::Value) -> Self::Value {
        self.set(right.iter().flat_map(|&b| left.iter().map(move |&a| self.algebra.times(a, b))))
    }

    fn block(&self, inside: &Self::Value) -> Self::Value {
        self.set(inside.iter().map(|&element| self.algebra.blocks[element]))
    }

    fn accepts_before(&self, repeated: &Self::Value) -> impl Fn(&Self::Value) -> bool {
        let Algebra { tails, accepted, .. } = self.algebra;
        let tails = sorted(repeated.iter().map(|&element| tails[element]));
        move |prefixes| tails.iter().any(|&tail| prefixes.iter().any(|&it| accepted[tail][it]))
    }

    fn effort(&self, set: &Self::Value) -> usize {
        1 + set.len() / 6
    }
}
