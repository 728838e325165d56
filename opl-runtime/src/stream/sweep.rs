//! Goes through what the parser holds at the end of a round, in the order of the text, and finds the
//! chosen nodes up to the first place where it cannot yet be sure. From there on, all is carried over.
//!
//! What comes before that place shrinks to *stubs*: childless nodes, just enough of them that each
//! handle still fits its form. So a handle that closes later is labelled like any other node.

use alloc::vec::Vec;

use super::carry::Carry;
use super::choice::{Choice, Role};
use super::outlook::{Outlook, Outlooks, Reading};
use super::search::{Found, Search};
use crate::parse::machine::{Frame, Machine};
use crate::tree::{Children, RawNode, Store};

pub(super) struct Sweep<'a> {
    store: &'a Store<'a>,
    outlooks: &'a mut Outlooks,
    search: Search<'a>,
    found: &'a mut Vec<Found>,
    /// For the handle being swept, the kind and the end of each stub, and the outlook after it.
    stubs: Vec<(u16, u32, Outlook)>,
}

impl<'a> Sweep<'a> {
    pub fn new(
        store: &'a Store<'a>,
        outlooks: &'a mut Outlooks,
        settled: usize,
        found: &'a mut Vec<Found>,
    ) -> Self {
        Self {
            store,
            outlooks,
            search: Search { settled, path: Vec::new() },
            found,
            stubs: Vec::new(),
        }
    }

    /// For an input that has been accepted.
    pub fn finish(mut self) {
        let choice = &self.outlooks.choice;
        if choice.role(self.store.start_rule(), 0) != Role::Other {
            let root = self.store.root();
            self.search.visit(choice, root.node, (root.rule, 0), self.found);
        }
    }

    /// Sweeps `machine`, whose nodes are in the store, into `carry`. Returns the offset before which
    /// every chosen node is now found, and no text is needed.
    pub fn run(mut self, machine: &Machine, carry: &mut Carry) -> usize {
        let may_be_empty = self.outlooks.choice.may_be_empty;
        // An empty node stands at the end of what comes before it.
        let stop_at = |edge: u32, next: usize| if may_be_empty { edge as usize } else { next };
        let (mut outlook, mut edge, mut stop) = (Outlook::NONE, 0, None);
        // The lowest frame only gives the start rule's handle something to end on.
        for (index, frame) in machine.stack[1..].iter().chain([&machine.top]).enumerate() {
            let mut children = self.children(frame);
            carry.open(frame);
            if stop.is_none() {
                let entered = match index {
                    0 => Some(self.outlooks.first(frame.state, self.store.start_rule())),
                    _ => self.outlooks.enter(outlook, frame.state),
                };
                stop = entered.is_none().then(|| stop_at(edge, frame.start as usize));
                if let Some(first) = entered {
                    (outlook, edge) = self.sweep_children(first, frame.start, &mut children);
                    self.stubs.drain(..).for_each(|(kind, end, _)| carry.add_stub(kind, end));
                    stop = children.clone().next().map(|it| stop_at(edge, it.local_span().start));
                }
            }
            children.for_each(|child| carry.add_child(child));
        }
        // The newest record may be a proxy, which `Children` sees through.
        if let Some(operand) =
            Children::new(self.store.newest(), machine.has_operand().into()).next()
        {
            if stop.is_none() && self.sweep_operand(outlook, operand) {
                carry.set_spent_operand(operand);
                return stop_at(operand.local_span().end as u32, machine.at);
            }
            carry.set_operand(operand);
            return stop.unwrap_or_else(|| stop_at(edge, operand.local_span().start));
        }
        stop.unwrap_or_else(|| {
            let expects_empty_node = self.outlooks.expects_empty_node(outlook);
            stop_at(if expects_empty_node { edge } else { machine.last_end }, machine.at)
        })
    }

    fn children(&self, frame: &Frame) -> Children<'a> {
        Children::new(RawNode::stored(self.store, 0, frame.first_child), frame.children)
    }

    /// Takes the children that are sure, and returns the outlook and the offset after them.
    fn sweep_children(
        &mut self,
        mut outlook: Outlook,
        mut edge: u32,
        children: &mut Children<'a>,
    ) -> (Outlook, u32) {
        if outlook == Outlook::NONE {
            *children = self.children(&Frame::new(0, 0));
        }
        // What looking ahead rules out is for this round only: stubs could not rule it out again.
        let (mut rest, mut narrowed) = (children.clone(), outlook);
        while let Some(child) = rest.next() {
            let kind = child.kind();
            let step = self.outlooks.step(narrowed, kind);
            let (step, choice) = (&self.outlooks.steps[step], &self.outlooks.choice);
            narrowed = match &step.readings[..] {
                [(reading, next)] => {
                    find(&mut self.search, choice, reading, (edge, child), self.found);
                    *next
                }
                _ => match self.look_ahead(narrowed, (edge, child), rest.clone()) {
                    Some(next) => next,
                    None => break,
                },
            };
            (outlook, edge) = (self.outlooks.after(outlook, kind), child.local_span().end as u32);
            children.clone_from(&rest);
            // Children that lead back to an earlier outlook leave no trace.
            match self.stubs.iter().rposition(|&(.., known)| known == outlook) {
                Some(index) => {
                    self.stubs.truncate(index + 1);
                    self.stubs[index].1 = edge;
                }
                None => self.stubs.push((kind, edge, outlook)),
            }
        }
        (outlook, edge)
    }

    /// Takes a child that has several readings, if the children after it leave only such as find the
    /// same nodes. Returns the outlook after it.
    #[inline(never)]
    fn look_ahead(
        &mut self,
        outlook: Outlook,
        place: (u32, RawNode<'a>),
        mut rest: Children<'a>,
    ) -> Option<Outlook> {
        let step = self.outlooks.step(outlook, place.1.kind());
        let (step, choice) = (&self.outlooks.steps[step], &self.outlooks.choice);
        let (all, count) = (step.next, step.readings.len());
        let mut rivals = Vec::with_capacity(count);
        for &(ref reading, next) in &step.readings {
            let mut found = Vec::new();
            find(&mut self.search, choice, reading, place, &mut found);
            rivals.push((found, next, next));
        }
        while rivals.iter().any(|(found, ..)| *found != rivals[0].0) {
            let kind = rest.next()?.kind();
            rivals.retain_mut(|(.., ahead)| {
                *ahead = self.outlooks.after(*ahead, kind);
                *ahead != Outlook::NONE
            });
        }
        self.found.append(&mut rivals.first_mut()?.0);
        let left = rivals.iter().map(|&(_, next, _)| next);
        Some(if rivals.len() == count { all } else { self.outlooks.union(left) })
    }

    /// Takes the pending operand if it is sure, and says whether it was.
    fn sweep_operand(&mut self, outlook: Outlook, operand: RawNode<'a>) -> bool {
        if outlook == Outlook::NONE || self.search.is_spent(operand) {
            return true;
        }
        let Some(readings) = self.outlooks.pending_readings(outlook, operand.kind()) else {
            return false;
        };
        let mut outcomes = readings.iter().map(|reading| {
            let mut found = Vec::new();
            find(&mut self.search, &self.outlooks.choice, reading, (0, operand), &mut found);
            found
        });
        let agreed = outcomes.next().filter(|first| outcomes.all(|other| other == *first));
        agreed.map(|found| self.found.extend(found)).is_some()
    }
}

/// Adds the chosen nodes that `reading` makes of `child` and of the empty nodes at `edge`.
#[inline(always)]
fn find<'a>(
    search: &mut Search<'a>,
    choice: &Choice,
    reading: &Reading,
    (edge, child): (u32, RawNode<'a>),
    found: &mut Vec<Found>,
) {
    for &rule in &reading.empties {
        search.visit(choice, RawNode::empty(child.store, edge), (rule, reading.depth), found);
    }
    search.visit(choice, child, (reading.rule, reading.depth), found);
}
