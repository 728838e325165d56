//! The operator-precedence parser's moves: push, shift and pop.
//!
//! Each open handle is a frame whose children are already in the tree, linked in order. The newest
//! node may be *pending*: an operand that no handle has taken yet.

use alloc::vec::Vec;

use opl_tables::{Cell, ERROR_ROW, Move, Tables};

use crate::array::{Appender, Array};
use crate::language::Matrix;
use crate::stack::Stack;
use crate::tree::Record;

/// The most nodes that one move makes: a stored token, a long count and a handle.
pub(crate) const NODES_PER_MOVE: usize = 3;
/// The most nodes in one array.
pub(crate) const MAX_NODES: usize = u32::MAX as usize;

/// An open handle.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Frame {
    /// The row of its state.
    pub state: u32,
    /// Where its text starts.
    pub start: u32,
    pub first_child: u32,
    /// Node 0 is a dummy, so that linking a first child needs no branch.
    pub last_child: u32,
    pub children: u32,
}

impl Frame {
    #[inline(always)]
    pub fn new(state: u32, start: u32) -> Self {
        Self { state, start, first_child: u32::MAX, last_child: 0, children: 0 }
    }

    /// Links the newest node, which stands for `count` children.
    #[inline(always)]
    fn adopt_newest(&mut self, nodes: &mut Appender<Record>, count: u32) {
        let newest = nodes.len() as u32 - 1;
        nodes.items()[self.last_child as usize].next = newest;
        self.first_child = self.first_child.min(newest);
        self.last_child = newest;
        self.children += count;
    }

    /// Takes the pending operand and then the token, each if a move calls for it.
    #[inline(always)]
    fn take(&mut self, nodes: &mut Appender<Record>, takes_operand: bool, token: Option<Record>) {
        if takes_operand {
            self.adopt_newest(nodes, 1);
        }
        if let Some(token) = token {
            nodes.push(token);
            self.adopt_newest(nodes, 1);
        }
    }
}

/// A parser's configuration, and the nodes that it has made.
#[derive(Clone)]
pub struct Machine {
    pub(crate) nodes: Array<Record>,
    /// The frames under `top`.
    pub(crate) stack: Vec<Frame>,
    pub(crate) max_stack: usize,
    pub(crate) top: Frame,
    /// The current row: that of `top`'s state, unless an operand is pending.
    pub(crate) row: u32,
    /// Where lexing goes on.
    pub(crate) at: usize,
    /// Where the last token ended.
    pub(crate) last_end: u32,
}

impl Machine {
    pub(crate) fn new(node_capacity: usize) -> Self {
        Self::reusing(Array::new(), node_capacity)
    }

    /// A machine for a thread's share of the input, which will make about `nodes`.
    pub(crate) fn expecting(nodes: usize) -> Self {
        let mut machine = Self::new(0);
        machine.expect_nodes(nodes);
        machine
    }

    /// As [`Self::new`], in the memory of `nodes`.
    pub(crate) fn reusing(mut nodes: Array<Record>, node_capacity: usize) -> Self {
        nodes.truncate(0);
        nodes.reserve(node_capacity + NODES_PER_MOVE + 1);
        nodes.push(Record::default());
        Self {
            nodes,
            stack: Vec::with_capacity(16),
            max_stack: usize::MAX,
            top: Frame::new(ERROR_ROW, 0),
            row: ERROR_ROW,
            at: 0,
            last_end: 0,
        }
    }

    /// Makes room for `count` more nodes, if there is the memory.
    pub(crate) fn expect_nodes(&mut self, count: usize) {
        let _ = self.nodes.try_reserve_huge(count);
    }

    pub(crate) fn has_operand(&self) -> bool {
        self.row != self.top.state
    }

    /// Makes `state` the only frame, with nothing pending.
    pub(crate) fn reset(&mut self, state: u32) {
        self.stack.clear();
        self.top = Frame::new(state, self.at as u32);
        self.row = state;
    }

    /// Takes the configuration into local variables, until [`Mover::stop`].
    #[inline(always)]
    pub fn mover(&mut self, tables: &'static Tables) -> Mover<'_> {
        Mover {
            tables,
            stack: Stack::new(&mut self.stack, self.top, self.max_stack),
            nodes: self.nodes.appender(MAX_NODES),
            row: self.row,
            last_end: self.last_end,
            home: (&mut self.top, &mut self.row, &mut self.at, &mut self.last_end),
        }
    }

    /// Where lexing goes on.
    #[inline(always)]
    pub fn at(&self) -> usize {
        self.at
    }
}

/// A [`Machine`] while it moves.
pub struct Mover<'m> {
    tables: &'static Tables,
    nodes: Appender<'m, Record>,
    stack: Stack<'m, Frame>,
    row: u32,
    last_end: u32,
    home: (&'m mut Frame, &'m mut u32, &'m mut usize, &'m mut u32),
}

impl Mover<'_> {
    /// The mode in which the next token is read.
    #[inline(always)]
    pub fn mode(&self) -> usize {
        self.tables.mode(self.row)
    }

    /// Hands the configuration back; lexing goes on at `at`.
    #[inline(always)]
    pub fn stop(mut self, at: usize) {
        *self.home.0 = *self.stack.top();
        *self.home.1 = self.row;
        *self.home.2 = at;
        *self.home.3 = self.last_end;
    }

    /// Makes every move that `token` calls for, and says whether it was taken. If not, the machine
    /// is at a cell that it cannot act on. `column` is a constant with the moves and flags that this
    /// token's cells can have, so that each token's copy of this code keeps only those.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn feed(&mut self, column: u32, token: u16, start: usize, end: usize) -> bool {
        loop {
            let cell = self.tables.cell(self.row, token);
            match self.apply(column, cell, token, start as u32, end as u32) {
                Some(true) => {
                    self.last_end = end as u32;
                    return true;
                }
                Some(false) => {}
                None => {
                    rarely();
                    return false;
                }
            }
        }
    }

    /// Makes one move if it can, and says whether that took the token.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn apply(
        &mut self,
        column: u32,
        cell: Cell,
        token: u16,
        start: u32,
        end: u32,
    ) -> Option<bool> {
        let has = |bit: u32| column & bit != 0 && cell.has(bit);
        let is = |step: Move| has(step as u32);
        let makes_nodes =
            column & (Move::Leaf as u32 | Move::Pop as u32 | Move::Close as u32 | Cell::STORE) != 0;
        if makes_nodes && !self.nodes.has_room(NODES_PER_MOVE as u8) {
            return None;
        }
        let stored = has(Cell::STORE).then(|| Record::leaf(token, start, end));
        if is(Move::Leaf) {
            self.nodes.push(Record::leaf(cell.kind(), start, end));
            self.row = self.tables.with_operand(self.row, cell.class());
            return Some(true);
        }
        if is(Move::Pop) {
            let mut frame = self.stack.pop()?;
            frame.take(&mut self.nodes, has(Cell::OPERAND), None);
            self.finish(frame, cell, self.last_end);
            return Some(false);
        }
        if is(Move::Shift) {
            let frame = self.stack.top();
            frame.state = cell.row();
            frame.take(&mut self.nodes, has(Cell::OPERAND), stored);
        } else if is(Move::Push) {
            if has(Cell::OPERAND) {
                let newest = self.nodes.len() - 1;
                let (start, newest) = (self.nodes.items()[newest].start, newest as u32);
                self.stack.push(Frame {
                    state: cell.row(),
                    start,
                    first_child: newest,
                    last_child: newest,
                    children: 1,
                })?;
            } else {
                self.stack.push(Frame::new(cell.row(), start))?;
            }
            self.stack.top().take(&mut self.nodes, false, stored);
        } else if is(Move::Close) {
            let mut frame = self.stack.pop()?;
            frame.take(&mut self.nodes, has(Cell::OPERAND), stored);
            self.finish(frame, cell, end);
            return Some(true);
        } else {
            return None;
        }
        self.row = cell.row();
        Some(!has(Cell::GAP))
    }

    /// Adds a node that is no handle's child yet. There must be room.
    pub(crate) fn push_node(&mut self, node: Record) {
        self.nodes.push(node);
    }

    /// Links the newest node, which stands for `count` children, into the top frame.
    pub(crate) fn adopt_newest(&mut self, count: u32) {
        self.stack.top().adopt_newest(&mut self.nodes, count);
    }

    /// Turns a frame that was popped into a node, which is then pending.
    #[inline(always)]
    fn finish(&mut self, frame: Frame, cell: Cell, end: u32) {
        let Frame { start, first_child, last_child, children, .. } = frame;
        self.nodes.items()[last_child as usize].next = first_child;
        let node = Record::leaf(cell.kind(), start, end);
        if children < Record::MANY.into() {
            self.nodes.push(Record { children: children as u16, ..node });
        } else {
            rarely();
            self.nodes.push(Record::long_count(children, first_child));
            self.nodes.push(Record { children: Record::MANY, ..node });
        }
        self.row = self.tables.with_operand(self.stack.top().state, cell.class());
    }
}

/// Marks a branch as unlikely, so that it takes no register from the likely ones.
#[cold]
#[inline(always)]
pub fn rarely() {}
