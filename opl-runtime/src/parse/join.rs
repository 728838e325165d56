//! The join: the ordinary parser, which takes a worker's piece whole wherever one fits.
//!
//! A worker's state holds the true state's positions and more. Forms go their ways independently, so
//! the true state after a piece is the worker's, less the forms that the true context rules out.
//! That takes constant time, however many children the piece has.

use alloc::vec::Vec;

use opl_tables::{ERROR_ROW, Tables};

use super::driver::{Driver, Halt};
use super::machine::{Frame, Machine};
use super::piece::{Effect, Piece};
use crate::language::{Language, Matrix};
use crate::lexer::Window;
use crate::tree::{Record, Run};

/// The pieces of one chunk.
pub(crate) struct ChunkPieces {
    /// The part of the tree that holds their nodes.
    pub part: u32,
    /// The offset that their positions are relative to.
    pub base: u32,
    pub pieces: Vec<Piece>,
}

pub(crate) struct Join<'t> {
    pub driver: Driver<'t>,
    /// The workers' nodes that it has taken.
    pub runs: Vec<Run>,
}

impl<'t> Join<'t> {
    /// A parser at the start of the input.
    pub fn new(
        language: &'static Language,
        entry: usize,
        input: Window<'t>,
        max_depth: usize,
    ) -> Self {
        let mut machine = Machine::new((input.bytes.len() / 6).min(4096));
        machine.at = input.input_start.unwrap_or(0);
        machine.reset(language.tables.entries.get(2 * entry));
        // The start rule's handle needs a frame to end on.
        machine.stack.push(machine.top);
        machine.max_stack = max_depth.saturating_add(1);
        Self { driver: Driver::new(language, input, machine, true), runs: Vec::new() }
    }

    /// Takes every token that starts before `limit`, and looks at none after them.
    pub fn advance(&mut self, chunks: &[ChunkPieces], limit: usize) -> Halt {
        let taken = chunks.iter().try_for_each(|chunk| self.take(chunk, limit));
        taken.err().unwrap_or_else(|| self.driver.advance(limit))
    }

    /// Parses as far as the last of `chunk`'s pieces that looked at no token from `limit` on.
    pub fn take(&mut self, chunk: &ChunkPieces, limit: usize) -> Result<(), Halt> {
        self.fetch_edges(chunk);
        for piece in &chunk.pieces {
            let start = (chunk.base + piece.start) as usize;
            if start < self.driver.machine.at || (chunk.base + piece.horizon) as usize >= limit {
                continue;
            }
            match self.driver.advance(start) {
                Halt::Limit if self.driver.machine.at == start => self.offer(chunk, piece)?,
                Halt::Limit => {}
                halt => return Err(halt),
            }
        }
        Ok(())
    }

    /// The text between pieces is in no cache of this core. Read all at once, the waits overlap.
    fn fetch_edges(&self, chunk: &ChunkPieces) {
        let bytes = self.driver.lexer.window.bytes;
        let byte = |at: u32| bytes.get((chunk.base + at) as usize).copied().unwrap_or(0);
        let edges = chunk.pieces.iter().map(|piece| byte(piece.start) ^ byte(piece.resume));
        core::hint::black_box(edges.fold(0, |all, edge| all ^ edge));
    }

    /// Takes `piece`, which starts at the next token, if it fits the parser's state.
    fn offer(&mut self, chunk: &ChunkPieces, piece: &Piece) -> Result<(), Halt> {
        let token = self.driver.peek()?;
        self.driver.feed(token, false)?;
        self.driver.make_room()?;
        let (tables, machine) = (self.driver.tables(), &mut self.driver.machine);
        let state = machine.top.state;
        if machine.has_operand() || !stands_for(tables, piece.context, state) {
            return Ok(());
        }
        let Some(row) = row_after(tables, state, piece) else { return Ok(()) };
        if let Effect::Opens(_) = piece.effect {
            if machine.stack.len() >= machine.max_stack {
                return Ok(());
            }
            machine
                .stack
                .push(core::mem::replace(&mut machine.top, Frame::new(row, token.start as u32)));
        }
        if piece.nodes > 0 {
            machine.nodes.push(Record::proxy(token.start as u32, self.runs.len() as u32));
            self.runs.push(Run { part: chunk.part, first: piece.first_node, count: piece.nodes });
        }
        if !matches!(piece.effect, Effect::Operand(_)) {
            machine.top.state = row;
            if piece.nodes > 0 {
                let mut mover = machine.mover(tables);
                mover.adopt_newest(piece.nodes);
                mover.stop(token.start);
            }
        }
        machine.row = row;
        machine.last_end = chunk.base + piece.resume;
        machine.at = machine.last_end as usize;
        Ok(())
    }
}

/// Whether a worker in the state `assumed` made the moves of a parser in the state `actual`.
fn stands_for(tables: &Tables, assumed: u32, actual: u32) -> bool {
    let positions = tables.positions(assumed);
    // An exact state's rows weigh its positions against each other, so they serve it alone.
    assumed == actual
        || (!tables.is_exact(assumed)
            && tables.positions(actual).iter().all(|position| positions.contains(position)))
}

/// The parser's row after `piece`, if that is valid in `state`.
fn row_after(tables: &Tables, state: u32, piece: &Piece) -> Option<u32> {
    let form_of = |position: u16| tables.position_forms.get(position.into());
    let reach = tables.state_reaches.get(tables.state(state));
    match piece.effect {
        Effect::Operand(_) if reach.is_empty() => None,
        Effect::Operand(kind) => {
            Some(tables.with_operand(state, tables.kind_classes.get(kind.into())))
                .filter(|&row| row != ERROR_ROW)
        }
        Effect::Opens(end) => {
            exact_state(tables, end, |position| reach.contains(form_of(position)))
        }
        Effect::Continues(end) => {
            let own = tables.positions(state);
            let is_of_own_form =
                |position| own.iter().any(|other| form_of(other) == form_of(position));
            // If the worker held another position of one of these forms, either may have led on.
            let is_traceable = tables
                .positions(piece.context)
                .iter()
                .all(|position| own.contains(position) || !is_of_own_form(position));
            exact_state(tables, end, is_of_own_form).filter(|_| is_traceable)
        }
    }
}

/// The row of the exact state that has just those positions of the state `wide` that are to `keep`.
fn exact_state(tables: &Tables, wide: u32, keep: impl Fn(u16) -> bool) -> Option<u32> {
    let kept = tables.positions(wide).iter().filter(|&position| keep(position));
    if tables.is_exact(wide) && tables.positions(wide).iter().all(&keep) {
        return Some(wide);
    }
    let index =
        tables.exact_rows.partition_point(|row| tables.positions(row).iter().lt(kept.clone()));
    let row = (index < tables.exact_rows.len()).then(|| tables.exact_rows.get(index))?;
    tables.positions(row).iter().eq(kept).then_some(row)
}
