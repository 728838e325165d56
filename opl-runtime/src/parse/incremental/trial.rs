//! Parses one chunk of a document from where the join is, and writes down how to repeat that.
//!
//! The parser gets copies of the join's top frames, without their children and with a *mark* in place
//! of their start. A mark passes to every node that began before the chunk. Those nodes are the
//! join's to make, so they become steps; all others stay in the chunk's array.

use alloc::vec::Vec;

use opl_tables::ERROR_ROW;

use super::chunk::{Chunk, Exit, Step};
use crate::array::Array;
use crate::language::Language;
use crate::lexer::{NoLexeme, Window};
use crate::parse::driver::{Driver, Halt};
use crate::parse::machine::{Frame, Machine};
use crate::tree::Record;

/// The mark of the operand that was pending, and of the last token's end. Frames have those below.
const BEFORE: u32 = u32::MAX;
/// Tokens start below this offset in a chunk, and marks are above it.
const MAX_LEN: usize = 1 << 30;
/// The parser first gets this many frames, and more if it needs them.
const FIRST_FRAMES: usize = 32;
const GROWTH: usize = 4;

fn is_mark(start: u32) -> bool {
    start as usize > MAX_LEN
}

/// One parse of a chunk. Its offsets are relative to the chunk's start.
pub(super) struct Trial<'t> {
    driver: Driver<'t>,
    pub halt: Halt,
    /// How many of the join's frames it was given.
    frames: usize,
}

impl<'t> Trial<'t> {
    /// Takes the tokens that start less than `len` bytes after where `join` is in `input`. The lexer
    /// first sees `overhang` bytes more.
    pub fn run(
        language: &'static Language,
        input: Window<'t>,
        join: &Machine,
        len: usize,
        overhang: usize,
    ) -> Self {
        let rest = Window {
            bytes: &input.bytes[join.at..],
            input_start: (input.input_start == Some(join.at)).then_some(0),
            is_final: true,
        };
        let mut frames = FIRST_FRAMES;
        loop {
            let has_all = frames > join.stack.len();
            let machine = stand_in(join, frames.min(join.stack.len() + 1), len / 4);
            let frames_given = machine.stack.len() + 1;
            let mut driver = Driver::new(language, rest, machine, true);
            let halt = advance(&mut driver, rest, len.min(MAX_LEN), overhang);
            let lacks_frames = driver.lowest_probe == 0
                || matches!(halt, Halt::Blocked(_, cell) if cell.bits() != 0);
            if has_all || !lacks_frames {
                return Self { driver, halt, frames: frames_given };
            }
            frames *= GROWTH;
        }
    }

    /// Where it stopped.
    pub fn at(&self) -> usize {
        self.driver.machine.at
    }

    /// The chunk and its nodes. `join` is as it was for [`Self::run`].
    pub fn into_chunk(self, join: &Machine) -> (Chunk, Array<Record>) {
        let Driver { machine, lexer, lowest_probe, .. } = self.driver;
        let mut script = Script { nodes: &machine.nodes, steps: Vec::new(), last_mark: BEFORE };
        let popped = script.write_nodes(join.has_operand());
        let lowest = self.frames - 1 - popped;
        script.write_frames(machine.stack.iter().chain([&machine.top]).skip(lowest));
        if machine.has_operand() {
            script.write_operand();
        }
        let seen = self.frames - lowest.min(lowest_probe);
        let frames = join.stack[join.stack.len() + 1 - seen..].iter().chain([&join.top]);
        let chunk = Chunk {
            start: join.at,
            reach: lexer.window.bytes.len(),
            is_first: lexer.window.input_start.is_some(),
            row: join.row,
            states: frames.map(|frame| frame.state).collect(),
            steps: script.steps,
            exit: Exit {
                row: machine.row,
                at: machine.at,
                last_end: (machine.last_end != BEFORE).then_some(machine.last_end),
                is_accepted: matches!(self.halt, Halt::Accepted),
            },
            height: 0,
        };
        (chunk, machine.nodes)
    }
}

/// A parser that behaves like `join` for as long as `frames` frames are enough.
fn stand_in(join: &Machine, frames: usize, node_capacity: usize) -> Machine {
    let mut machine = Machine::new(node_capacity.min(MAX_LEN >> 10));
    let below = &join.stack[join.stack.len() + 1 - frames..];
    let marks = (0..BEFORE - 1).rev();
    machine
        .stack
        .extend(below.iter().zip(marks).map(|(frame, mark)| Frame::new(frame.state, mark)));
    machine.top = Frame::new(join.top.state, BEFORE - 1);
    (machine.row, machine.last_end) = (join.row, BEFORE);
    if join.has_operand() {
        machine.nodes.push(Record::leaf(0, BEFORE, BEFORE));
    }
    machine
}

/// Shows the lexer no more of `rest` than it needs, so that the chunk depends on few bytes.
fn advance<'t>(driver: &mut Driver<'t>, rest: Window<'t>, len: usize, mut overhang: usize) -> Halt {
    let mut limit = len;
    loop {
        driver.set_window(rest.up_to(len.saturating_add(overhang)));
        match driver.advance(limit) {
            Halt::NoLexeme(NoLexeme::Incomplete) if driver.machine.at >= limit => {
                return Halt::Limit;
            }
            Halt::NoLexeme(NoLexeme::Incomplete) => overhang = overhang.saturating_mul(GROWTH),
            halt => return halt,
        }
        // If short tokens take a long look ahead, short chunks would each take that look again.
        limit = limit.max(overhang / (2 * GROWTH)).min(MAX_LEN);
    }
}

/// The steps, while they are being read off a parser that has stopped.
struct Script<'m> {
    nodes: &'m [Record],
    steps: Vec<Step>,
    /// The mark of the last marked node. A handle with the same one began with that node.
    last_mark: u32,
}

impl Script<'_> {
    /// Writes the marked nodes, and returns how many of the join's frames they end.
    fn write_nodes(&mut self, had_operand: bool) -> usize {
        let mut popped = 0;
        let first = 1 + usize::from(had_operand);
        for (index, node) in self.nodes.iter().enumerate().skip(first) {
            if !is_mark(node.start) {
                continue;
            }
            let before = self.nodes[index - 1];
            let count =
                if node.children == Record::MANY { before.start } else { node.children.into() };
            let is_new = node.start == self.last_mark;
            if is_new {
                self.steps.push(Step::Wrap { state: ERROR_ROW });
            }
            self.write_children(before.next, count, is_new);
            let end = (node.end != BEFORE).then_some(node.end);
            self.steps.push(Step::Finish { kind: node.kind, end });
            popped += usize::from(!is_new);
            self.last_mark = node.start;
        }
        popped
    }

    /// Writes the open frames, from the highest one that is still the join's.
    fn write_frames<'f>(&mut self, frames: impl Iterator<Item = &'f Frame>) {
        for (index, &Frame { state, start, first_child, children, .. }) in frames.enumerate() {
            let step = match index {
                0 => Step::Shift { state },
                _ if is_mark(start) => Step::Wrap { state },
                _ => Step::Open { state, start },
            };
            self.steps.push(step);
            self.write_children(first_child, children, matches!(step, Step::Wrap { .. }));
        }
    }

    /// Only a first child can be marked. It is then pending in the join, unless it `is_taken`.
    fn write_children(&mut self, mut first: u32, mut count: u32, is_taken: bool) {
        if count > 0 && is_mark(self.nodes[first as usize].start) {
            self.steps.extend((!is_taken).then_some(Step::Adopt));
            (first, count) = (self.nodes[first as usize].next, count - 1);
        }
        if count > 0 {
            self.steps.push(Step::Append { first, count, start: self.nodes[first as usize].start });
        }
    }

    fn write_operand(&mut self) {
        let node = self.nodes.len() - 1;
        let start = self.nodes[node].start;
        self.steps.extend((!is_mark(start)).then_some(Step::Operand { node: node as u32, start }));
    }
}
