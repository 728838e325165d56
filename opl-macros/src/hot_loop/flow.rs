//! Lays one mode's lexer states out as nested blocks and loops, so that each step is a plain jump.
//!
//! A state that one other leads to is written inside that one. A state that several lead to follows
//! a labelled block in their nearest common dominator. An edge back to a dominator continues its
//! loop. Any other edge is rare, and left to the table-driven lexer.

use opl_grammar::id_set::IdSet;
use opl_grammar::ids::{IdVec, LexerStateId};
use opl_grammar::lexer::Lexer;

/// Bounds on the code that one mode adds to the user's build.
const MAX_STATES: usize = 600;
const MAX_DEPTH: usize = 24;

/// How the code of one state gets to another.
pub(super) enum Jump {
    Inline,
    /// Out of the block that the target follows.
    Forward,
    /// To the head of the target's loop.
    Back,
    GiveUp,
}

#[derive(Clone, Default)]
pub(super) struct Place {
    /// The place in reverse postorder.
    order: usize,
    dominator: Option<LexerStateId>,
    forward_sources: usize,
    /// The states written after this one's own code, in order.
    pub followers: Vec<LexerStateId>,
    pub is_loop: bool,
}

pub(super) struct Flow<'a> {
    lexer: &'a Lexer,
    chosen: IdSet<LexerStateId>,
    pub places: IdVec<LexerStateId, Place>,
}

impl<'a> Flow<'a> {
    pub fn new(lexer: &'a Lexer, start: LexerStateId) -> Self {
        let mut flow = Self {
            lexer,
            chosen: IdSet::from_iter([start]),
            places: lexer.states.map(|_| Place::default()),
        };
        flow.choose(start);
        let mut order = Vec::new();
        flow.postorder(start, &mut IdSet::from_iter([start]), &mut order);
        order.reverse();
        order.iter().enumerate().for_each(|(index, &state)| flow.places[state].order = index);
        // In this order, all of a state's forward sources come before it.
        for &from in &order {
            if let Place { forward_sources: 2.., dominator: Some(dominator), .. } =
                flow.places[from]
            {
                flow.places[dominator].followers.push(from);
            }
            for to in flow.targets(from) {
                if flow.places[to].order > flow.places[from].order {
                    let dominator = flow.places[to]
                        .dominator
                        .map_or(from, |other| flow.common_dominator(from, other));
                    flow.places[to].dominator = Some(dominator);
                    flow.places[to].forward_sources += 1;
                } else if flow.common_dominator(from, to) == to {
                    flow.places[to].is_loop = true;
                }
            }
        }
        flow
    }

    pub fn jump(&self, from: LexerStateId, to: LexerStateId) -> Jump {
        if self.is_leaf(to) {
            Jump::Inline
        } else if !self.chosen.contains(to) {
            Jump::GiveUp
        } else if self.places[to].order > self.places[from].order {
            if self.places[to].forward_sources > 1 { Jump::Forward } else { Jump::Inline }
        } else if self.common_dominator(from, to) == to {
            Jump::Back
        } else {
            Jump::GiveUp
        }
    }

    /// Whether nothing can follow `state`. Its code is so short that it is written at each use.
    pub fn is_leaf(&self, state: LexerStateId) -> bool {
        let dead = Lexer::dead();
        self.lexer.states[state].next.iter().all(|&next| next == dead)
    }

    fn successors(&self, state: LexerStateId) -> Vec<LexerStateId> {
        let next = &self.lexer.states[state].next;
        let targets: IdSet<_> =
            self.lexer.byte_letters.iter().map(|&letter| next[letter]).collect();
        targets.iter().filter(|&to| !self.is_leaf(to)).collect()
    }

    fn targets(&self, state: LexerStateId) -> Vec<LexerStateId> {
        let mut targets = self.successors(state);
        targets.retain(|&to| self.chosen.contains(to));
        targets
    }

    fn choose(&mut self, start: LexerStateId) {
        let mut queue = vec![(start, 0)];
        let mut visited = 0;
        while let Some(&(state, depth)) =
            queue.get(visited).filter(|&&(_, depth)| depth < MAX_DEPTH)
        {
            for to in self.successors(state) {
                if queue.len() < MAX_STATES && self.chosen.insert(to) {
                    queue.push((to, depth + 1));
                }
            }
            visited += 1;
        }
    }

    fn postorder(
        &self,
        state: LexerStateId,
        seen: &mut IdSet<LexerStateId>,
        order: &mut Vec<LexerStateId>,
    ) {
        for to in self.targets(state) {
            if seen.insert(to) {
                self.postorder(to, seen, order);
            }
        }
        order.push(state);
    }

    fn common_dominator(&self, mut a: LexerStateId, mut b: LexerStateId) -> LexerStateId {
        while a != b {
            let later = if self.places[a].order > self.places[b].order { &mut a } else { &mut b };
            let Some(dominator) = self.places[*later].dominator else { break };
            *later = dominator;
        }
        a
    }
}
