//! The parser's configuration between two rounds, with its nodes in one array of their own.

use alloc::vec::Vec;

use opl_tables::EMPTY_KIND;

use crate::array::Array;
use crate::parse::machine::{Frame, Machine};
use crate::tree::{RawNode, Record};

pub(super) struct Carry {
    pub machine: Machine,
}

impl Carry {
    /// Starts over from the registers of `machine`. Its frames follow, from the start rule's up.
    pub fn reset(&mut self, machine: &Machine) {
        let own = &mut self.machine;
        own.nodes.truncate(1);
        own.stack.clear();
        (own.top, own.row, own.at, own.last_end) =
            (machine.stack[0], machine.row, machine.at, machine.last_end);
    }

    /// Adds `frame`, without its children.
    pub fn open(&mut self, frame: &Frame) {
        let below = core::mem::replace(&mut self.machine.top, Frame::new(frame.state, frame.start));
        self.machine.stack.push(below);
    }

    /// Adds a child that stands for one whose contents are spent.
    pub fn add_stub(&mut self, kind: u16, end: u32) {
        self.machine.nodes.push(Record::leaf(kind, end, end));
        adopt_newest(&mut self.machine.top, &mut self.machine.nodes);
    }

    pub fn add_child(&mut self, child: RawNode) {
        copy(child, &mut self.machine.nodes);
        adopt_newest(&mut self.machine.top, &mut self.machine.nodes);
    }

    pub fn set_spent_operand(&mut self, operand: RawNode) {
        let end = operand.local_span().end as u32;
        self.machine.nodes.push(Record::leaf(operand.kind(), end, end));
    }

    pub fn set_operand(&mut self, operand: RawNode) {
        copy(operand, &mut self.machine.nodes);
    }

    /// Makes the positions count from `cut`. Those before it, which nothing reads, become 0.
    pub fn move_back(&mut self, cut: u32) {
        let Machine { nodes, stack, top, at, last_end, .. } = &mut self.machine;
        // A record of no kind holds a count.
        let spans = nodes.iter_mut().filter(|node| node.kind != EMPTY_KIND);
        let starts = stack.iter_mut().chain([top]).map(|frame| &mut frame.start);
        for position in
            spans.flat_map(|it| [&mut it.start, &mut it.end]).chain(starts).chain([last_end])
        {
            *position = position.saturating_sub(cut);
        }
        *at -= cut as usize;
    }

    /// A parser in this configuration, whose nodes go to `nodes`.
    pub fn resume(&self, mut nodes: Array<Record>) -> Machine {
        nodes.truncate(0);
        nodes.extend_from_slice(&self.machine.nodes);
        Machine { nodes, stack: self.machine.stack.clone(), ..self.machine }
    }

    /// About what it costs to carry this through a round, in bytes.
    pub fn size(&self) -> usize {
        size_of_val(&self.machine.nodes[..]) + size_of_val(&self.machine.stack[..])
    }
}

fn adopt_newest(frame: &mut Frame, nodes: &mut [Record]) {
    let newest = nodes.len() as u32 - 1;
    nodes[frame.last_child as usize].next = newest;
    frame.first_child = frame.first_child.min(newest);
    frame.last_child = newest;
    frame.children += 1;
}

/// Appends `root` and all under it, laid out as the parser would have.
fn copy(root: RawNode, nodes: &mut Array<Record>) {
    let visit = |node| (node, RawNode::children(node), Frame::new(0, 0));
    let (mut current, mut path) = (visit(root), Vec::new());
    loop {
        if let Some(child) = current.1.next() {
            path.push(core::mem::replace(&mut current, visit(child)));
            continue;
        }
        let (node, _, Frame { first_child, last_child, children, .. }) = current;
        nodes[last_child as usize].next = first_child;
        if children >= Record::MANY.into() {
            nodes.push(Record::long_count(children, first_child));
        }
        let (span, children) = (node.local_span(), children.min(Record::MANY.into()) as u16);
        nodes.push(Record {
            children,
            ..Record::leaf(node.kind(), span.start as u32, span.end as u32)
        });
        let Some(parent) = path.pop() else { return };
        current = parent;
        adopt_newest(&mut current.2, nodes);
    }
}
