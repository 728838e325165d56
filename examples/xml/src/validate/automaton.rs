//! Turns a content model into a deterministic automaton, by positions and subsets.
//!
//! XML asks for models that need no lookahead. Others are taken too, as far as the limits allow.

use foldhash::HashMap;

use crate::dtd::{Particle, Term};
use crate::{MAX_MODEL_NAMES, MAX_MODEL_WORK};

/// A set of positions, one bit each. Position 0 is the end of the content.
type Positions = Vec<u64>;

/// An element's name, numbered over all the models of a DTD.
pub(super) type Symbol = u32;

/// State 0 is the first.
pub(super) struct Automaton {
    pub states: Vec<State>,
}

pub(super) struct State {
    pub may_end: bool,
    /// Each symbol with its next state, sorted.
    pub edges: Vec<(Symbol, u32)>,
}

impl State {
    #[inline]
    pub fn next(&self, symbol: Symbol) -> Option<usize> {
        let edge = self.edges.binary_search_by_key(&symbol, |&(own, _)| own).ok()?;
        Some(self.edges[edge].1 as usize)
    }
}

/// Makes the automata of one DTD.
#[derive(Default)]
pub(super) struct Compiler<'d> {
    pub symbols: HashMap<&'d str, Symbol>,
    /// The name of each symbol.
    pub names: Vec<&'d str>,
    work: usize,
    /// For each position of the model in hand, its symbol and what may follow it.
    positions: Vec<(Symbol, Positions)>,
}

/// How a part of a model starts and ends.
struct Edges {
    first: Positions,
    last: Vec<usize>,
    may_be_empty: bool,
}

fn add(set: &mut Positions, other: &Positions) {
    set.iter_mut().zip(other).for_each(|(word, other)| *word |= other);
}

fn members(set: &Positions) -> impl Iterator<Item = usize> {
    set.iter().enumerate().flat_map(|(index, &word)| {
        let rests = std::iter::successors(Some(word), |&rest| Some(rest & rest.wrapping_sub(1)));
        rests
            .take_while(|&rest| rest != 0)
            .map(move |rest| index * 64 + rest.trailing_zeros() as usize)
    })
}

fn count_names(particle: &Particle) -> usize {
    match &particle.term {
        Term::Name(_) => 1,
        Term::Sequence(parts) | Term::Choice(parts) => parts.iter().map(count_names).sum(),
    }
}

impl<'d> Compiler<'d> {
    /// The automaton of `model`, or the limit that it passes.
    pub fn compile(&mut self, model: &'d Particle) -> Result<Automaton, String> {
        let names = count_names(model);
        if names > MAX_MODEL_NAMES {
            return Err(format!(
                "its content model has {names} names, and the limit is {MAX_MODEL_NAMES}"
            ));
        }
        let mut end = vec![0; names / 64 + 1];
        end[0] = 1;
        self.spend(names * end.len())?;
        self.positions = vec![(Symbol::MAX, Vec::new())];
        let Edges { mut first, may_be_empty, .. } = self.place(model, &end);
        first[0] |= u64::from(may_be_empty);
        self.determinise(first)
    }

    fn spend(&mut self, steps: usize) -> Result<(), String> {
        self.work += steps;
        if self.work <= MAX_MODEL_WORK {
            return Ok(());
        }
        Err(format!(
            "its content model is too complex: the limit for a DTD is {MAX_MODEL_WORK} steps"
        ))
    }

    /// Adds the positions of `particle`, after which `follow` may come.
    fn place(&mut self, particle: &'d Particle, follow: &Positions) -> Edges {
        let mut own = Edges { first: vec![0; follow.len()], last: Vec::new(), may_be_empty: false };
        match &particle.term {
            Term::Name(name) => {
                let symbol = *self.symbols.entry(name).or_insert_with(|| {
                    self.names.push(name);
                    self.names.len() as Symbol - 1
                });
                let position = self.positions.len();
                self.positions.push((symbol, follow.clone()));
                own.first[position / 64] = 1 << (position % 64);
                own.last.push(position);
            }
            Term::Choice(parts) => {
                for part in parts {
                    let part = self.place(part, follow);
                    add(&mut own.first, &part.first);
                    own.last.extend(part.last);
                    own.may_be_empty |= part.may_be_empty;
                }
            }
            Term::Sequence(parts) => {
                own.may_be_empty = true;
                for part in parts.iter().rev() {
                    let mut next = own.first.clone();
                    if own.may_be_empty {
                        add(&mut next, follow);
                    }
                    let mut part = self.place(part, &next);
                    if own.may_be_empty {
                        own.last.append(&mut part.last);
                    }
                    if part.may_be_empty {
                        add(&mut part.first, &own.first);
                    }
                    own.first = part.first;
                    own.may_be_empty &= part.may_be_empty;
                }
            }
        }
        if particle.repeats {
            own.last.iter().for_each(|&last| add(&mut self.positions[last].1, &own.first));
        }
        own.may_be_empty |= particle.is_optional;
        own
    }

    /// A state is the set of positions that may come next.
    fn determinise(&mut self, first: Positions) -> Result<Automaton, String> {
        let words = first.len();
        let mut numbers = HashMap::from_iter([(first.clone(), 0)]);
        let (mut sets, mut states) = (vec![first], Vec::new());
        let mut state_after = vec![None; self.positions.len()];
        while let Some(set) = sets.get(states.len()) {
            let may_end = set[0] & 1 == 1;
            let mut next: Vec<_> = members(set).filter(|&position| position > 0).collect();
            next.sort_unstable_by_key(|&position| self.positions[position].0);
            let (mut edges, mut steps) = (Vec::new(), words + next.len());
            for rivals in next.chunk_by(|&a, &b| self.positions[a].0 == self.positions[b].0) {
                let mut unite = || {
                    let mut united = vec![0; words];
                    rivals.iter().for_each(|&rival| add(&mut united, &self.positions[rival].1));
                    steps += words * rivals.len() + 8;
                    *numbers.entry(united).or_insert_with_key(|united| {
                        sets.push(united.clone());
                        sets.len() as u32 - 1
                    })
                };
                let target = match rivals {
                    &[only] => *state_after[only].get_or_insert_with(unite),
                    _ => unite(),
                };
                edges.push((self.positions[rivals[0]].0, target));
            }
            self.spend(steps)?;
            states.push(State { may_end, edges });
        }
        Ok(Automaton { states })
    }
}
