//! Runs the lexer and the machine over a window, in the hot loop wherever that can go.

use opl_tables::{Cell, END_TOKEN, Move, Tables};

use super::machine::{MAX_NODES, Machine, NODES_PER_MOVE};
use super::misfits::Misfits;
use crate::language::{Language, Matrix};
use crate::lexer::{Lexeme, Lexer, NoLexeme, Window, is_skipped};

/// Every move and flag.
const ANY_COLUMN: u32 = 0xFF;
/// An estimate of the tree's size is trusted this far beyond the part that it was made from.
const MAX_GROWTH: usize = 32;

/// Why the driver stopped. The machine is at the start of the lexeme in question.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Halt {
    /// The next token starts at the limit or later.
    Limit,
    /// The end of the input was taken.
    Accepted,
    /// The machine cannot act on this token's cell.
    Blocked(Lexeme, Cell),
    /// The next lexeme cannot be read.
    NoLexeme(NoLexeme),
    /// This token would open more handles than are allowed.
    TooDeep(Lexeme),
    /// The tree has no room for another node.
    TooManyNodes,
}

pub(crate) struct Driver<'t> {
    pub language: &'static Language,
    pub lexer: Lexer<'t>,
    pub machine: Machine,
    /// Whether the stack goes back to the start of the input.
    is_exact: bool,
    /// The last token read, so that a long one is not read again.
    peeked: Option<Lexeme>,
    /// The index of the lowest frame that has decided whether a soft keyword is one.
    pub lowest_probe: usize,
    misfits: Misfits,
}

impl<'t> Driver<'t> {
    pub fn new(
        language: &'static Language,
        window: Window<'t>,
        machine: Machine,
        is_exact: bool,
    ) -> Self {
        let lexer = Lexer::new(language, window);
        let misfits = Misfits::default();
        Self { language, lexer, machine, is_exact, misfits, peeked: None, lowest_probe: usize::MAX }
    }

    pub fn tables(&self) -> &'static Tables {
        self.language.tables
    }

    pub fn set_window(&mut self, window: Window<'t>) {
        self.lexer = Lexer::new(self.language, window);
        self.peeked = None;
        self.misfits = Misfits::default();
    }

    /// The next token in `mode`. The machine moves past any skipped text.
    pub fn peek_in(&mut self, mode: usize) -> Result<Lexeme, Halt> {
        if let Some(token) =
            self.peeked.filter(|token| (token.start, token.mode) == (self.machine.at, mode))
        {
            return Ok(token);
        }
        loop {
            let lexeme = self.lexer.lexeme(mode, self.machine.at).map_err(Halt::NoLexeme)?;
            if !is_skipped(&lexeme) {
                return Ok(*self.peeked.insert(lexeme));
            }
            self.machine.at = lexeme.end;
        }
    }

    pub fn peek(&mut self) -> Result<Lexeme, Halt> {
        self.peek_in(self.tables().mode(self.machine.row))
    }

    /// Takes every token that starts before `limit`.
    pub fn advance(&mut self, limit: usize) -> Halt {
        loop {
            let step = self.peek().and_then(|token| {
                if token.start < limit { self.feed(token, true) } else { Err(Halt::Limit) }
            });
            if let Err(halt) = step {
                return halt;
            }
            if let Some(hot_loop) = self.language.hot_loop
                && self.machine.at < limit
                && !self.lexer.has_dead_ends_after(self.machine.at)
            {
                hot_loop(&mut self.machine, self.lexer.window.up_to(limit).bytes);
            }
        }
    }

    /// Makes the pops and gaps that `lexeme` calls for and then, if `takes_it`, takes it.
    pub fn feed(&mut self, lexeme: Lexeme, takes_it: bool) -> Result<(), Halt> {
        self.feed_watched(lexeme, takes_it, |_, _, _| {})
    }

    /// As [`Self::feed`], and shows each move to `watch` once it is made.
    pub fn feed_watched(
        &mut self,
        mut lexeme: Lexeme,
        takes_it: bool,
        mut watch: impl FnMut(&Machine, Cell, Lexeme),
    ) -> Result<(), Halt> {
        let tables = self.tables();
        let mut is_keyword = false;
        loop {
            let mut cell = tables.cell(self.machine.row, lexeme.token);
            if let Some(pop) = cell.doubted_pop().filter(|_| self.is_exact) {
                if !is_keyword {
                    let (fits, lowest) = self.misfits.probe(tables, &self.machine, lexeme.token);
                    (is_keyword, self.lowest_probe) = (fits, lowest.min(self.lowest_probe));
                }
                cell = if is_keyword { pop } else { Cell::NAME };
            }
            if cell == Cell::NAME {
                lexeme.token = tables.soft_names.get(lexeme.token.into());
                continue;
            }
            if !takes_it && takes_token(cell) {
                return Ok(());
            }
            self.make_room()?;
            let mut mover = self.machine.mover(tables);
            let is_taken =
                mover.apply(ANY_COLUMN, cell, lexeme.token, lexeme.start as u32, lexeme.end as u32);
            mover.stop(lexeme.start);
            if is_taken.is_some() {
                watch(&self.machine, cell, lexeme);
            }
            match is_taken {
                Some(true) => {
                    (self.machine.at, self.machine.last_end) = (lexeme.end, lexeme.end as u32);
                    return if lexeme.token == END_TOKEN { Err(Halt::Accepted) } else { Ok(()) };
                }
                Some(false) => {}
                None if cell.is(Move::Push) => return Err(Halt::TooDeep(lexeme)),
                None => return Err(Halt::Blocked(lexeme, cell)),
            }
        }
    }

    /// Whether `token` can come next as itself. The machine stays as it is.
    pub fn fits(&self, token: u16) -> bool {
        Misfits::default().probe(self.tables(), &self.machine, token).0
    }

    /// Makes room for one move.
    pub fn make_room(&mut self) -> Result<(), Halt> {
        // While the machine moves, its top frame is on the stack too.
        self.machine.stack.reserve(2);
        let Machine { nodes, at, .. } = &mut self.machine;
        if nodes.len() + NODES_PER_MOVE > MAX_NODES {
            return Err(Halt::TooManyNodes);
        }
        if nodes.room() < NODES_PER_MOVE {
            let mut more = nodes.len();
            if self.is_exact {
                // The rest is likely as dense as what was read, and one large array is seldom moved.
                let rest = (self.lexer.window.bytes.len() - *at) as u64 * nodes.len() as u64
                    / (*at as u64 + 1);
                more = (rest + rest / 8).clamp(more as u64 / 4, more as u64 * MAX_GROWTH as u64)
                    as usize;
            }
            let least = nodes.len() / 4 + 16;
            nodes
                .try_reserve_huge(more.max(least))
                .or_else(|_| nodes.try_reserve_huge(least))
                .map_err(|_| Halt::TooManyNodes)?;
        }
        Ok(())
    }
}

fn takes_token(cell: Cell) -> bool {
    cell.bits() != 0 && !cell.is(Move::Pop) && !cell.has(Cell::GAP)
}
