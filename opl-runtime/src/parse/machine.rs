//! The operator-precedence parser's moves: push, shift and pop.
//!
//! Each open handle is a frame whose children are already in the tree, linked in order. The newest
//! node may be *pending*: an operand that no handle has taken yet.

use alloc::vec::Vec;

use opl_tables::{Cell, ERROR_ROW, Move, Tables};

use crate::appender::Appender;
use crate::language::Matrix;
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
}

/// A parser's configuration, and the nodes that it has made.
#[derive(Clone)]
pub struct Machine {
    pub(crate) nodes: Vec<Record>,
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
        let mut nodes = Vec::with_capacity(node_capacity + NODES_PER_MOVE + 1);
        crate::pages::prefer_huge_pages(&mut nodes);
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
            nodes: Appender::new(&mut self.nodes, MAX_NODES),
            stack: Appender::new(&mut self.stack, self.max_stack),
            top: self.top,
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
    stack: Appender<'m, Frame>,
    top: Frame,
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
    pub fn stop(self, at: usize) {
        *self.home.0 = self.top;
        *self.home.1 = self.row;
        *self.home.2 = at;
        *self.home.3 = self.last_end;
    }

    /// Makes every move that `token` calls for, and says whether it was taken. If not, the machine
    /// is at a cell that it cannot act on. `COLUMN` has the moves and flags that this token's cells
    /// can have, so that each token's copy of this code keeps only those.
    #[inline(always)]
    pub fn feed<const COLUMN: u32>(&mut self, token: u16, start: usize, end: usize) -> bool {
        loop {
            let cell = self.tables.cell(self.row, token);
            match self.apply::<COLUMN>(cell, token, start as u32, end as u32) {
                Some(true) => {
                    self.last_end = end as u32;
                    return true;
                }
                Some(false) => {}
                None => return false,
            }
        }
    }

    /// Makes one move if it can, and says whether that took the token.
    #[inline(always)]
    pub(crate) fn apply<const COLUMN: u32>(
        &mut self,
        cell: Cell,
        token: u16,
        start: u32,
        end: u32,
    ) -> Option<bool> {
        let has = |bit: u32| COLUMN & bit != 0 && cell.has(bit);
        let is = |step: Move| has(step as u32);
        let makes_nodes =
            COLUMN & (Move::Leaf as u32 | Move::Pop as u32 | Move::Close as u32 | Cell::STORE) != 0;
        if makes_nodes && !self.nodes.has_room(NODES_PER_MOVE) {
            return None;
        }
        if is(Move::Leaf) {
            self.nodes.push(Record::leaf(cell.kind(), start, end));
            self.row = self.tables.with_operand(self.row, cell.class());
            return Some(true);
        }
        if is(Move::Pop) {
            let below = self.stack.pop()?;
            if has(Cell::OPERAND) {
                self.adopt_newest(1);
            }
            self.finish(cell, self.last_end, below);
            return Some(false);
        }
        if is(Move::Shift) {
            self.take_children(
                has(Cell::OPERAND),
                has(Cell::STORE),
                Record::leaf(token, start, end),
            );
        } else if is(Move::Push) {
            if !self.stack.has_room(1) {
                return None;
            }
            self.stack.push(self.top);
            self.top = Frame::new(ERROR_ROW, start);
            if has(Cell::OPERAND) {
                let newest = self.nodes.len() - 1;
                self.top = Frame {
                    first_child: newest as u32,
                    last_child: newest as u32,
                    children: 1,
                    ..Frame::new(ERROR_ROW, self.nodes.items()[newest].start)
                };
            }
            self.take_children(false, has(Cell::STORE), Record::leaf(token, start, end));
        } else if is(Move::Close) {
            let below = self.stack.pop()?;
            self.take_children(
                has(Cell::OPERAND),
                has(Cell::STORE),
                Record::leaf(token, start, end),
            );
            self.finish(cell, end, below);
            return Some(true);
        } else {
            return None;
        }
        self.top.state = cell.row();
        self.row = cell.row();
        Some(!has(Cell::GAP))
    }

    #[inline(always)]
    fn take_children(&mut self, takes_operand: bool, stores_token: bool, token: Record) {
        if takes_operand {
            self.adopt_newest(1);
        }
        if stores_token {
            self.nodes.push(token);
            self.adopt_newest(1);
        }
    }

    /// Links the newest node, which stands for `count` children, into the top frame.
    #[inline(always)]
    pub(crate) fn adopt_newest(&mut self, count: u32) {
        let newest = self.nodes.len() as u32 - 1;
        self.nodes.items()[self.top.last_child as usize].next = newest;
        self.top.first_child = self.top.first_child.min(newest);
        self.top.last_child = newest;
        self.top.children += count;
    }

    /// Turns the top frame into a node, which is then pending above `below`.
    #[inline(always)]
    fn finish(&mut self, cell: Cell, end: u32, below: Frame) {
        let Frame { start, first_child, last_child, children, .. } = self.top;
        self.nodes.items()[last_child as usize].next = first_child;
        let children = match u16::try_from(children) {
            Ok(children) if children != Record::MANY => children,
            _ => {
                self.nodes.push(Record::long_count(children, first_child));
                Record::MANY
            }
        };
        self.nodes.push(Record { children, ..Record::leaf(cell.kind(), start, end) });
        self.top = below;
        self.row = self.tables.with_operand(below.state, cell.class());
    }
}
