//! The complement of any Büchi automaton.
//!
//! The machine guesses which pushes are never popped. Between those, it sums up each chain as the
//! pairs of states that the chain connects, marked if a final state can lie between them. That
//! leaves a word of such summaries and no stack, which it complements by slices (Kähler and Wilke).
//!
//! A *slice* lists the current states in groups. Each step splits a group: the states reached
//! through a final state come first, and a state stays only in its first group. The automaton
//! accepts just if some line of groups comes first in infinitely many splits. So the machine guesses
//! a time after which each group that comes first dies out, and checks that with breakpoints.

use rustc_hash::FxHashSet;

use super::paths::{Follower, Paths};
use crate::ids::{Letter, StateId, sorted, values_of};
use crate::machine::{Machine, States};
use crate::{Automaton, Budget, Relation};

pub(super) struct Slices<'a>(Follower<'a>);

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Place {
    /// Nothing on the stack will be popped.
    Outside(Slice),
    /// The top of the stack will be popped.
    Inside(Paths),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Slice {
    groups: Vec<(Fate, Vec<StateId>)>,
    has_guessed: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Fate {
    /// It may go on for ever.
    Free,
    /// It must die out, and is checked from the next breakpoint.
    Doomed,
    /// It must die out before the next breakpoint.
    Due,
}

impl Slice {
    fn is_breakpoint(&self) -> bool {
        self.has_guessed && self.groups.iter().all(|group| group.0 != Fate::Due)
    }

    /// The empty path from each of its states.
    fn paths(&self) -> Paths {
        let states = self.groups.iter().flat_map(|group| &group.1);
        sorted(states.map(|&state| (Some(state), (state, false))))
    }

    /// The slices after a step that connects states as `paths` does.
    fn after(&self, paths: &Paths) -> Vec<Place> {
        let doomed = if self.is_breakpoint() { Fate::Due } else { Fate::Doomed };
        let (mut groups, mut placed) = (Vec::<(Fate, Vec<_>)>::new(), FxHashSet::default());
        for (fate, states) in &self.groups {
            let fates = match fate {
                Fate::Free if self.has_guessed => [doomed, Fate::Free],
                Fate::Doomed => [doomed; 2],
                _ => [*fate; 2],
            };
            for (fate, needs_mark) in fates.into_iter().zip([true, false]) {
                let ends = states.iter().flat_map(|&state| values_of(paths, Some(state)));
                let ends = ends.filter(|&(to, mark)| (mark || !needs_mark) && placed.insert(to));
                let group = sorted(ends.map(|(to, _)| to));
                match groups.last_mut() {
                    _ if group.is_empty() => {}
                    // The order among groups that must all die out does not matter.
                    Some(last) if fate != Fate::Free && fate == last.0 => {
                        last.1.extend(group);
                        last.1.sort_unstable();
                    }
                    _ => groups.push((fate, group)),
                }
            }
        }
        let may_wait = !self.has_guessed && !groups.is_empty();
        let waiting = may_wait.then(|| Self { groups: groups.clone(), has_guessed: false });
        waiting
            .into_iter()
            .chain([Self { groups, has_guessed: true }])
            .map(Place::Outside)
            .collect()
    }
}

impl<'a> Slices<'a> {
    pub fn new(automaton: &'a Automaton, budget: Budget) -> Self {
        Self(Follower::new(automaton, budget))
    }
}

impl Machine for Slices<'_> {
    type State = Place;

    fn initial(&mut self) -> States<Self> {
        let groups = vec![(Fate::Free, self.0.automaton.initial.clone())];
        Ok(vec![Place::Outside(Slice { groups, has_guessed: false })])
    }

    fn read(&mut self, place: &Place, relation: Relation, letter: Letter) -> States<Self> {
        let is_push = relation == Relation::Yields;
        let mark = |is_marked, is_final| is_marked && !is_push || is_final;
        match place {
            Place::Inside(paths) => {
                Ok(vec![Place::Inside(self.0.read(paths, relation, letter, mark)?)])
            }
            Place::Outside(slice) => {
                let paths = self.0.read(&slice.paths(), relation, letter, mark)?;
                let mut places = slice.after(&paths);
                places.extend(is_push.then_some(Place::Inside(paths)));
                Ok(places)
            }
        }
    }

    fn pop(&mut self, place: &Place, saved: &Place) -> States<Self> {
        let mark = |outer, inner, is_final| outer || inner || is_final;
        Ok(match (place, saved) {
            (Place::Outside(_), _) => Vec::new(),
            (Place::Inside(paths), Place::Inside(before)) => {
                vec![Place::Inside(self.0.pop(paths, before, mark)?)]
            }
            (Place::Inside(paths), Place::Outside(slice)) => {
                slice.after(&self.0.pop(paths, &slice.paths(), mark)?)
            }
        })
    }

    fn is_final(&self, place: &Place) -> bool {
        matches!(place, Place::Outside(slice) if slice.is_breakpoint())
    }
}
