//! A chunk of a document: what its parse depended on, and what it does to the join.

use alloc::vec::Vec;
use core::ops::Range;

use opl_tables::{Cell, Move, Tables};

use crate::parse::machine::{Machine, NODES_PER_MOVE};
use crate::tree::{Record, Run};

/// One thing that a chunk does to the handles that cross its ends. Offsets are relative to the chunk.
#[derive(Clone, Copy, Debug)]
pub(super) enum Step {
    /// Starts a handle in this state.
    Open { state: u32, start: u32 },
    /// Starts a handle in this state, with the pending operand as its first child.
    Wrap { state: u32 },
    /// Gives the pending operand to the top handle.
    Adopt,
    /// Gives siblings in the chunk's part to the top handle.
    Append { first: u32, count: u32, start: u32 },
    /// Puts the top handle in this state.
    Shift { state: u32 },
    /// Ends the top handle: at `end`, or else with the last token before the chunk.
    Finish { kind: u16, end: Option<u32> },
    /// Makes a node of the chunk's part the pending operand.
    Operand { node: u32, start: u32 },
}

/// A stretch of whole tokens that was parsed in a known context. All but `start` is relative to it.
#[derive(Clone)]
pub(super) struct Chunk {
    pub start: usize,
    /// How many bytes the lexer could see.
    pub reach: usize,
    /// Whether `\A` matched at its start.
    pub is_first: bool,
    /// The parser's row at its start.
    pub row: u32,
    /// The states of the frames that it looked at, from the lowest to the top.
    pub states: Vec<u32>,
    pub steps: Vec<Step>,
    pub exit: Exit,
    /// A bound on how deep anything nests inside it. It is 0 unless there is a depth limit.
    pub height: usize,
}

/// The parser at the end of a chunk.
#[derive(Clone, Copy)]
pub(super) struct Exit {
    pub row: u32,
    pub at: usize,
    /// Where its last token ends, if it has one.
    pub last_end: Option<u32>,
    pub is_accepted: bool,
}

impl Chunk {
    /// Follows an edit that puts `new_len` bytes in place of `old`, unless that touches the chunk.
    pub fn survives(&mut self, old: &Range<usize>, new_len: usize) -> bool {
        if old.end <= self.start {
            self.start = self.start - old.len() + new_len;
            return true;
        }
        // The lexer also saw whether the input ended after its last byte.
        old.start > self.start + self.reach
    }

    /// Whether a parse from where `join` is would go just as this chunk's did.
    pub fn fits(&self, join: &Machine, is_first: bool) -> bool {
        let states = join.stack.iter().chain([&join.top]).map(|frame| frame.state);
        (self.start, self.row, self.is_first) == (join.at, join.row, is_first)
            && states.rev().take(self.states.len()).eq(self.states.iter().rev().copied())
    }

    /// Takes `join` past the chunk, whose nodes are the tree's part `part`.
    pub fn replay(
        &self,
        tables: &'static Tables,
        join: &mut Machine,
        runs: &mut Vec<Run>,
        part: u32,
    ) {
        const PUSH: u32 = Move::Push as u32;
        const WRAP: u32 = Move::Push as u32 | Cell::OPERAND;
        const SHIFT: u32 = Move::Shift as u32;
        const CLOSE: u32 = Move::Close as u32;

        join.nodes.reserve(NODES_PER_MOVE * (self.steps.len() + 1));
        join.stack.reserve(self.steps.len() + 2);
        let (base, last_end) = (self.start as u32, join.last_end);
        let mut proxy = |first, count, start| {
            runs.push(Run { part, first, count });
            Record::proxy(base + start, runs.len() as u32 - 1)
        };
        let mut mover = join.mover(tables);
        for &step in &self.steps {
            let has_moved = match step {
                Step::Open { state, start } => {
                    mover.apply(PUSH, Cell::to_row(Move::Push, 0, state), 0, base + start, 0)
                }
                Step::Wrap { state } => {
                    mover.apply(WRAP, Cell::to_row(Move::Push, Cell::OPERAND, state), 0, 0, 0)
                }
                Step::Shift { state } => {
                    mover.apply(SHIFT, Cell::to_row(Move::Shift, 0, state), 0, 0, 0)
                }
                Step::Finish { kind, end } => {
                    let class = tables.kind_classes.get(kind.into());
                    let end = end.map_or(last_end, |end| base + end);
                    mover.apply(CLOSE, Cell::to_node(Move::Close, 0, kind, class), 0, 0, end)
                }
                Step::Adopt => {
                    mover.adopt_newest(1);
                    continue;
                }
                Step::Append { first, count, start } => {
                    mover.push_node(proxy(first, count, start));
                    mover.adopt_newest(count);
                    continue;
                }
                Step::Operand { node, start } => {
                    mover.push_node(proxy(node, 1, start));
                    continue;
                }
            };
            debug_assert!(has_moved.is_some(), "{step:?}");
        }
        mover.stop(self.start + self.exit.at);
        join.row = self.exit.row;
        join.last_end = self.exit.last_end.map_or(last_end, |end| base + end);
    }
}
