//! Adds a tag to each state of a machine. Most changes of acceptance are such a tag.

use std::hash::Hash;
use std::marker::PhantomData;

use crate::Relation;
use crate::ids::Letter;
use crate::machine::{Machine, Product, States};

/// The move that led to a state, with the tags that it could see.
#[derive(Clone, Copy)]
pub(super) enum Arrival<Tag> {
    Start,
    Push(Tag),
    Shift(Tag),
    Pop { current: Tag, saved: Tag },
}

impl<Tag> Arrival<Tag> {
    /// The tag just before the move.
    pub fn previous(self) -> Option<Tag> {
        match self {
            Self::Start => None,
            Self::Push(tag) | Self::Shift(tag) | Self::Pop { current: tag, .. } => Some(tag),
        }
    }
}

struct Tagged<M, Tag, Next, IsFinal> {
    machine: M,
    next: Next,
    is_final: IsFinal,
    tag: PhantomData<Tag>,
}

/// `next` gives the tags that a state may have. `is_final` sees the tag, and whether the state is
/// final in `machine`.
pub(super) fn tagged<M: Machine, Tag: Copy + Eq + Hash, Tags: IntoIterator<Item = Tag>>(
    machine: M,
    next: impl Fn(&M, Arrival<Tag>, &M::State) -> Tags,
    is_final: impl Fn(Tag, bool) -> bool,
) -> impl Machine<State = (M::State, Tag)> {
    Tagged { machine, next, is_final, tag: PhantomData }
}

impl<M: Machine, Tag: Copy, Tags, Next, IsFinal> Tagged<M, Tag, Next, IsFinal>
where
    Tags: IntoIterator<Item = Tag>,
    Next: Fn(&M, Arrival<Tag>, &M::State) -> Tags,
{
    fn tag(&self, arrival: Arrival<Tag>, states: Vec<M::State>) -> Vec<(M::State, Tag)> {
        let with_tags = |state: M::State| {
            let tags = (self.next)(&self.machine, arrival, &state);
            tags.into_iter().map(move |tag| (state.clone(), tag))
        };
        states.into_iter().flat_map(with_tags).collect()
    }
}

impl<M: Machine, Tag, Tags, Next, IsFinal> Machine for Tagged<M, Tag, Next, IsFinal>
where
    Tag: Copy + Eq + Hash,
    Tags: IntoIterator<Item = Tag>,
    Next: Fn(&M, Arrival<Tag>, &M::State) -> Tags,
    IsFinal: Fn(Tag, bool) -> bool,
{
    type State = (M::State, Tag);

    fn initial(&mut self) -> States<Self> {
        let states = self.machine.initial()?;
        Ok(self.tag(Arrival::Start, states))
    }

    fn read(&mut self, from: &Self::State, relation: Relation, letter: Letter) -> States<Self> {
        let states = self.machine.read(&from.0, relation, letter)?;
        let arrival = if relation == Relation::Yields { Arrival::Push } else { Arrival::Shift };
        Ok(self.tag(arrival(from.1), states))
    }

    fn pop(&mut self, from: &Self::State, saved: &Self::State) -> States<Self> {
        let states = self.machine.pop(&from.0, &saved.0)?;
        Ok(self.tag(Arrival::Pop { current: from.1, saved: saved.1 }, states))
    }

    fn is_final(&self, (state, tag): &Self::State) -> bool {
        (self.is_final)(*tag, self.machine.is_final(state))
    }
}

/// Accepts the infinite words that both machines accept.
///
/// The tag counts a final state of the first and then one of the second. If either machine is
/// weak, the two will be final at the same time, and there is no need to remember the first.
pub(super) fn both<A: Machine, B: Machine>(first: A, second: B, is_one_weak: bool) -> impl Machine {
    let count = move |pair: &Product<A, B>, arrival: Arrival<u8>, (a, b): &(A::State, B::State)| {
        let has_first = pair.first.is_final(a) || arrival.previous() == Some(1);
        [if has_first && pair.second.is_final(b) { 2 } else { u8::from(has_first && !is_one_weak) }]
    };
    tagged(Product::both(first, second), count, |count, _| count == 2)
}
