//! Finds the chosen nodes under a finished node whose rule is known.

use alloc::vec::Vec;

use opl_tables::{EMPTY_KIND, NONE};

use super::choice::{Choice, Role};
use crate::tree::{Children, RawNode, Walker};

/// A chosen node, by its place in the round's tree.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Found {
    pub part: u32,
    pub index: u32,
    pub rule: u16,
}

/// The children of a holder that are still to be searched.
pub(super) enum Rest<'t> {
    /// Of a form that has [`Choice::rules_by_kind`].
    ByKind(Children<'t>, u16),
    ByWalk(Walker<'t>),
}

impl<'t> Rest<'t> {
    /// The next child that may matter, with its rule.
    #[inline]
    fn next(&mut self, choice: &Choice) -> Option<(RawNode<'t>, u16)> {
        match self {
            Self::ByKind(children, form) => {
                let rules = choice.rules_by_kind(*form)?;
                loop {
                    let child = children.next()?;
                    match rules[usize::from(child.kind())] {
                        NONE => {}
                        rule => return Some((child, rule)),
                    }
                }
            }
            Self::ByWalk(walker) => walker.next().map(|child| (child.node, child.rule)),
        }
    }
}

/// One round's search.
pub(super) struct Search<'t> {
    /// Every chosen node that starts before this offset has been handed over.
    pub settled: usize,
    pub path: Vec<(Rest<'t>, u16)>,
}

impl<'t> Search<'t> {
    /// Adds the chosen nodes at and under `node`, as `rule` inside `depth` nodes of the chosen rule.
    #[inline]
    pub fn visit(
        &mut self,
        choice: &Choice,
        node: RawNode<'t>,
        (rule, depth): (u16, u16),
        found: &mut Vec<Found>,
    ) {
        self.enter(choice, node, (rule, depth), found);
        if !self.path.is_empty() {
            self.finish(choice, found);
        }
    }

    fn finish(&mut self, choice: &Choice, found: &mut Vec<Found>) {
        while let Some((children, depth)) = self.path.last_mut() {
            let depth = *depth;
            match children.next(choice) {
                Some((node, rule)) => self.enter(choice, node, (rule, depth), found),
                None => drop(self.path.pop()),
            }
        }
    }

    #[inline]
    fn enter(
        &mut self,
        choice: &Choice,
        node: RawNode<'t>,
        (rule, depth): (u16, u16),
        found: &mut Vec<Found>,
    ) {
        match choice.role(rule, depth) {
            Role::Other => {}
            _ if self.is_spent(node) => {}
            Role::Chosen => found.push(Found { part: node.part(), index: node.index(), rule }),
            Role::Holder(depth) => {
                let holder = node.resolve(choice.tables, rule);
                // Either way a tail is one child, since it may be a stub like any other.
                let rest = match choice.rules_by_kind(holder.form()) {
                    Some(_) => Rest::ByKind(holder.children(), holder.form()),
                    None => Rest::ByWalk(holder.walk().showing_tails()),
                };
                self.path.push((rest, depth));
            }
        }
    }

    /// Whether an earlier round dealt with all of `node`. If it is stored, it is then a stub.
    #[inline]
    pub fn is_spent(&self, node: RawNode) -> bool {
        let span = node.local_span();
        span.is_empty()
            && if node.kind() == EMPTY_KIND {
                span.start < self.settled
            } else {
                node.children().len() == 0
            }
    }
}
