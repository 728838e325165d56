//! Parses one chunk, knowing nothing to its left.
//!
//! The worker guesses where a token starts, and parses from the state that holds every position
//! which that token could have. Where contexts disagree, or a handle began before the chunk, it
//! leaves its stack as pieces and starts afresh. A wrong guess costs time and nothing else: the join
//! takes only the pieces that start on its own tokens and fit its own state.

use alloc::vec::Vec;
use core::ops::Range;

use opl_tables::{Cell, Move};

use super::driver::{Driver, Halt};
use super::machine::{Frame, Machine};
use super::piece::{Effect, Piece};
use crate::array::Array;
use crate::language::{Language, Matrix};
use crate::lexer::{Lexeme, NoLexeme, SCANNER_LOOKAHEAD, Window};
use crate::tree::Record;

/// How far past its chunk a worker reads, to finish a token. A longer token is the join's.
pub(crate) const OVERHANG: usize = 2 * SCANNER_LOOKAHEAD;
/// A guess that fails after making this many nodes was probably right.
const CONVINCING_NODES: usize = 32;
/// How far a first guess looks for the end of a string or comment; later ones look further. After
/// a cut in a number, say, the next quote may be megabytes away.
const FIRST_REACH: usize = 8 << 10;
/// A thread asks this often where its chunk now ends.
pub(crate) const SLICE: usize = 16 << 10;
/// The first split of a run comes after this many bytes, and each later one this many times further.
const FIRST_RUN_SPLIT: usize = 128;
const SPLIT_GROWTH: usize = 32;
/// A split of the whole stack costs the join about as much as parsing this many bytes.
const FIRST_STACK_SPLIT: usize = 4 << 10;
const NO_CLUE: u16 = 0;

/// Is told how far a worker has come, and says where its chunk now ends.
type End<'e> = &'e dyn Fn(usize) -> usize;

pub(crate) struct Worker<'t> {
    driver: Driver<'t>,
    pieces: Vec<Piece>,
    chunk: Range<usize>,
    /// The bottom frame's state where its present run of children began.
    run_context: u32,
    /// How many more times the worker may start afresh; it earns more as it gets on.
    credit: isize,
}

/// Splits a long stretch at growing distances, so that a bad start spoils only a short piece.
struct Splits {
    next: usize,
    distance: usize,
}

impl Splits {
    fn is_due(&mut self, at: usize) -> bool {
        let is_due = at >= self.next;
        if is_due {
            self.distance = self.distance.saturating_mul(SPLIT_GROWTH);
            self.next = at.saturating_add(self.distance);
        }
        is_due
    }
}

impl<'t> Worker<'t> {
    pub fn new(language: &'static Language, machine: Machine) -> Self {
        let driver = Driver::new(language, Window::whole(&[]), machine, false);
        Self { driver, pieces: Vec::new(), chunk: 0..0, run_context: 0, credit: 0 }
    }

    /// The nodes of all the chunks that it has parsed.
    pub fn into_nodes(self) -> Array<Record> {
        self.driver.machine.nodes
    }

    /// The pieces of one chunk, in order. They depend only on its bytes and the [`OVERHANG`].
    pub fn parse_whole(&mut self, input: Window<'t>, chunk: Range<usize>) -> Vec<Piece> {
        self.parse(input, chunk, &|_| usize::MAX)
    }

    /// The pieces of a chunk whose end may come nearer.
    pub fn parse(&mut self, input: Window<'t>, chunk: Range<usize>, end: End) -> Vec<Piece> {
        self.driver.set_window(input.up_to(chunk.end.saturating_add(OVERHANG)));
        self.chunk = chunk;
        self.credit = 256;
        self.guess_until_done(end);
        core::mem::take(&mut self.pieces)
    }

    fn guess_until_done(&mut self, end: End) {
        let tables = self.driver.tables();
        let (mut cut, mut stride) = (self.chunk.start, 1);
        let mut spare_bytes = 8 * (self.chunk.len() + OVERHANG);
        'cuts: while cut < self.chunk.end {
            let between_tokens = (0..tables.sizes.modes).map(|mode| (mode, None));
            let inside_tokens = (0..tables.sizes.modes).flat_map(|mode| {
                tables.insides.get(mode).iter().map(move |state| (mode, Some(state)))
            });
            for (mode, inside) in between_tokens.chain(inside_tokens) {
                if self.is_done(cut, end) {
                    return;
                }
                let (pieces, nodes) = (self.pieces.len(), self.driver.machine.nodes.len());
                let limit = cut.saturating_add(FIRST_REACH.saturating_mul(stride));
                let start = inside.map_or(Ok(cut), |state| self.end_of_token(state, cut..limit));
                let reached = match start {
                    Ok(start) => {
                        let Err(reached) = self.parse_from(start, mode, end) else { return };
                        if self.driver.machine.nodes.len() - nodes >= CONVINCING_NODES {
                            (cut, stride) = (reached + 1, 1);
                            continue 'cuts;
                        }
                        self.pieces.truncate(pieces);
                        self.driver.machine.nodes.truncate(nodes);
                        reached
                    }
                    Err(NoLexeme::Mismatch { stuck }) => stuck,
                    Err(NoLexeme::Incomplete) => self.chunk.end.min(limit),
                };
                let Some(left) = spare_bytes.checked_sub(reached - cut) else { return };
                spare_bytes = left;
            }
            cut += stride;
            stride *= 2;
        }
    }

    /// Where the token ends that is in `state` at the start of `range`, if that is within it.
    fn end_of_token(&mut self, state: u16, range: Range<usize>) -> Result<usize, NoLexeme> {
        let lexer = &mut self.driver.lexer;
        let whole = lexer.window;
        lexer.window = whole.up_to(range.end);
        let matched = lexer.longest_match(state, range.start);
        lexer.window = whole;
        matched.map(|(_, end)| end)
    }

    fn is_done(&mut self, at: usize, end: End) -> bool {
        self.chunk.end = self.chunk.end.min(end(at));
        at >= self.chunk.end
    }

    /// Parses to the end of the chunk or, as `Err`, to the offset at which the text makes no sense.
    fn parse_from(&mut self, start: usize, mut mode: usize, end: End) -> Result<(), usize> {
        self.driver.machine.at = start;
        let mut stack_splits = self.splits_from(start, FIRST_STACK_SPLIT);
        let mut clue = NO_CLUE;
        let mut last_block = None;
        // The end of a token that closed a handle from before the chunk, and that handle's class.
        let mut closed = None;
        loop {
            let halt = match self.start_afresh(mode, clue) {
                Ok(()) => self.run(&mut stack_splits, end),
                Err(halt) => halt,
            };
            match halt {
                Halt::Blocked(token, Cell::ERROR) => return Err(token.start),
                Halt::NoLexeme(NoLexeme::Mismatch { stuck }) => return Err(stuck),
                Halt::Blocked(token, cell) if self.credit > 0 => {
                    self.credit -= 1;
                    mode = token.mode;
                    let last_end = self.driver.machine.last_end as usize;
                    let class = closed.filter(|&(end, _)| end == last_end).map(|(_, class)| class);
                    clue = self.clue(cell, class);
                    closed = cell.is(Move::Close).then(|| (token.end, cell.class()));
                    // A token that blocks even a fresh start is left to the join.
                    if last_block.replace(token.start) == Some(token.start) {
                        (self.driver.machine.at, clue) = (token.end, NO_CLUE);
                    }
                }
                _ => return Ok(()),
            }
        }
    }

    /// What is known about the operand, if any, that ends before the token which `cell` blocked.
    /// A fresh start at a closing token forgets which handle it closed, so `closed` knows better.
    fn clue(&self, cell: Cell, closed: Option<u16>) -> u16 {
        let tables = self.driver.tables();
        let pending = || self.operand().map(|operand| tables.kind_classes.get(operand.kind.into()));
        let class = closed.or_else(|| cell.is(Move::Pop).then(|| cell.class())).or_else(pending);
        class.map_or(NO_CLUE, |class| tables.class_clues.get(class.into()))
    }

    fn splits_from(&self, at: usize, first: usize) -> Splits {
        let distance = first.min(self.chunk.len() / 4 + 1);
        Splits { next: at + distance, distance }
    }

    /// Puts the machine in the state of all that could be at the next token.
    fn start_afresh(&mut self, mode: usize, mut clue: u16) -> Result<(), Halt> {
        let tables = self.driver.tables();
        loop {
            let Lexeme { token, start, end, .. } = self.driver.peek_in(mode)?;
            if start >= self.chunk.end {
                return Err(Halt::Limit);
            }
            let restart = Cell(tables.restarts.get(
                (usize::from(clue) * tables.sizes.modes + mode) * tables.sizes.tokens
                    + usize::from(token),
            ));
            if !restart.is(Move::Push) {
                self.driver.machine.at = end;
            }
            if restart != Cell::ERROR {
                self.driver.machine.reset(restart.row());
                self.run_context = restart.row();
                self.driver.machine.last_end = self.driver.machine.at as u32;
                self.driver.machine.top.start = self.driver.peek()?.start as u32;
                return Ok(());
            }
            clue = NO_CLUE;
        }
    }

    /// Parses until something blocks the machine, and leaves all that it holds as pieces.
    fn run(&mut self, stack_splits: &mut Splits, end: End) -> Halt {
        let mut run_splits = self.splits_from(self.driver.machine.at, FIRST_RUN_SPLIT);
        loop {
            let before = self.driver.machine.at;
            let limit =
                self.chunk.end.min(stack_splits.next).min(run_splits.next).min(before + SLICE);
            let halt = self.driver.advance(limit);
            let at = self.driver.machine.at;
            self.credit += ((at - before) / 64) as isize;
            if self.is_done(at, end) || !matches!(halt, Halt::Limit) {
                self.leave_frames();
                self.leave_operand();
                return halt;
            }
            if stack_splits.is_due(at) {
                // Text that only looked like code may have opened handles that are not there.
                self.leave_frames();
                let (row, start) = (self.driver.machine.row, self.start_above_top());
                self.driver.machine.reset(self.driver.machine.top.state);
                (self.driver.machine.row, self.driver.machine.top.start) = (row, start);
                self.run_context = self.driver.machine.top.state;
            } else if run_splits.is_due(at) && !self.driver.tables().is_exact(self.run_context) {
                self.split_run();
            }
        }
    }

    fn frame(&self, depth: usize) -> Frame {
        *self.driver.machine.stack.get(depth).unwrap_or(&self.driver.machine.top)
    }

    fn operand(&self) -> Option<Record> {
        self.driver.machine.nodes.last().copied().filter(|_| self.driver.machine.has_operand())
    }

    /// Where the first token starts that is not part of the top frame.
    fn start_above_top(&self) -> u32 {
        self.operand().map_or(self.driver.machine.at as u32, |operand| operand.start)
    }

    /// Leaves the children that the frame at `depth` has so far, and returns where the rest starts.
    fn leave_frame(&mut self, depth: usize) -> u32 {
        let (frame, machine) = (self.frame(depth), &self.driver.machine);
        let is_top = depth == machine.stack.len();
        let horizon = if is_top { self.start_above_top() } else { self.frame(depth + 1).start };
        let resume = if is_top && !machine.has_operand() { machine.last_end } else { horizon };
        let (context, effect) = match depth.checked_sub(1) {
            Some(below) => (self.frame(below).state, Effect::Opens(frame.state)),
            None => (self.run_context, Effect::Continues(frame.state)),
        };
        self.leave(Piece {
            start: frame.start,
            resume,
            horizon,
            context,
            first_node: frame.first_child,
            nodes: frame.children,
            effect,
        });
        horizon
    }

    fn leave_frames(&mut self) {
        for depth in 0..=self.driver.machine.stack.len() {
            self.leave_frame(depth);
        }
    }

    /// Ends the bottom frame's run here. Its state has narrowed, so the next run fits more contexts.
    fn split_run(&mut self) {
        let start = self.leave_frame(0);
        let machine = &mut self.driver.machine;
        let bottom = machine.stack.first_mut().unwrap_or(&mut machine.top);
        *bottom = Frame::new(bottom.state, start);
        self.run_context = bottom.state;
    }

    fn leave_operand(&mut self) {
        let Some(Record { start, end, kind, .. }) = self.operand() else { return };
        let Machine { nodes, top, at, .. } = &self.driver.machine;
        let first_node = nodes.len() as u32 - 1;
        self.leave(Piece {
            start,
            resume: end,
            horizon: *at as u32,
            context: top.state,
            first_node,
            nodes: 1,
            effect: Effect::Operand(kind),
        });
    }

    /// The join parses a short stretch faster than it checks a piece.
    fn leave(&mut self, piece: Piece) {
        if piece.resume.saturating_sub(piece.start) as usize > (self.chunk.len() / 1024).min(64) {
            self.pieces.push(piece);
        }
    }
}
