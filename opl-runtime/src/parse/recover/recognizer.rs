//! The parser without its tree: it only says where a token leads, and changes nothing by doing so.
//!
//! It makes the moves of `Driver::feed`, so the driver can follow any path that it has found.

use alloc::vec::Vec;

use opl_tables::{Cell, END_TOKEN, Move, Tables};

use super::stacks::{StackId, Stacks};
use crate::language::Matrix;
use crate::memo::Key;
use crate::parse::Machine;

/// Where a series of pops ends is remembered at depths this far apart.
const SHORTCUT_STRIDE: u32 = 32;

/// All that decides what a parser does with the tokens to come.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Config {
    pub stack: StackId,
    pub row: u32,
}

impl Config {
    pub fn key(self) -> Key {
        [self.stack.number(), self.row, 0, 0]
    }
}

/// How a token was taken.
#[derive(Clone, Copy)]
pub(super) struct Taken {
    pub after: Config,
    /// The cell that took it.
    pub cell: Cell,
    /// The depth of the stack after the pops that it called for.
    pub level: u32,
}

pub(super) struct Recognizer {
    pub tables: &'static Tables,
    pub stacks: Stacks,
    /// By stack, the ends of long series of pops. Without them, each trial would go down a deep
    /// stack again.
    shortcuts: Vec<Vec<(Popping, Config)>>,
}

/// What decides a series of pops from a stack: the row, the token, and whether it is a keyword.
type Popping = (u32, u16, bool);

impl Recognizer {
    pub fn new(tables: &'static Tables) -> Self {
        Self { tables, stacks: Stacks::new(), shortcuts: Vec::new() }
    }

    pub fn config_of(&mut self, machine: &Machine) -> Config {
        let frames = machine.stack.iter().chain([&machine.top]);
        let stack =
            frames.fold(StackId::EMPTY, |below, frame| self.stacks.push(below, frame.state));
        Config { stack, row: machine.row }
    }

    pub fn depth(&self, config: Config) -> u32 {
        self.stacks.get(config.stack).depth
    }

    /// Every token that a repair may insert.
    pub fn insertable(&self) -> core::ops::Range<u16> {
        END_TOKEN + 1..self.tables.sizes.tokens as u16
    }

    /// Forgets the stacks from `first` on. No configuration that has one may be used again.
    pub fn forget_from(&mut self, first: StackId) {
        self.stacks.forget_from(first);
        self.shortcuts.truncate(first.number() as usize);
    }

    /// Whether `token` can come next as itself.
    pub fn fits(&mut self, config: Config, token: u16) -> bool {
        self.pop_for(config, token, true).1.bits() != 0
    }

    /// Makes every move that `token` calls for, unless it cannot come next.
    pub fn take(&mut self, mut config: Config, mut token: u16) -> Option<Taken> {
        let (mut level, mut is_keyword) = (u32::MAX, false);
        loop {
            let cell;
            (config, cell) = self.pop_for(config, token, is_keyword);
            let is_doubted = cell.doubted_pop().is_some();
            if is_doubted && self.fits(config, token) {
                is_keyword = true;
                continue;
            }
            if is_doubted || cell == Cell::NAME {
                token = self.tables.soft_names.get(token.into());
                continue;
            }
            level = level.min(self.depth(config));
            config = if cell.is(Move::Leaf) {
                Config { row: self.tables.with_operand(config.row, cell.class()), ..config }
            } else if cell.is(Move::Close) {
                self.pop(config, cell)
            } else if cell.is(Move::Push) {
                self.push(config.stack, cell)
            } else if cell.is(Move::Shift) {
                self.push(self.stacks.get(config.stack).below, cell)
            } else {
                return None;
            };
            if !cell.has(Cell::GAP) {
                return Some(Taken { after: config, cell, level });
            }
        }
    }

    /// Takes all of `tokens`, if it can.
    pub fn take_all(&mut self, config: Config, tokens: &[u16]) -> Option<Config> {
        tokens.iter().try_fold(config, |config, &token| Some(self.take(config, token)?.after))
    }

    fn push(&mut self, below: StackId, cell: Cell) -> Config {
        Config { stack: self.stacks.push(below, cell.row()), row: cell.row() }
    }

    fn pop(&self, config: Config, cell: Cell) -> Config {
        let stack = self.stacks.get(config.stack).below;
        Config { stack, row: self.tables.with_operand(self.stacks.get(stack).state, cell.class()) }
    }

    /// Pops while `token` calls for it, and returns the cell that is no pop.
    #[inline]
    fn pop_for(&mut self, mut config: Config, token: u16, is_keyword: bool) -> (Config, Cell) {
        let first_depth = self.depth(config);
        let mut passed: Vec<(usize, Popping)> = Vec::new();
        loop {
            let cell = self.tables.cell(config.row, token);
            let cell = cell.doubted_pop().filter(|_| is_keyword).unwrap_or(cell);
            if !cell.is(Move::Pop) {
                for (stack, popping) in passed {
                    self.shortcuts.resize_with(self.shortcuts.len().max(stack + 1), Vec::new);
                    self.shortcuts[stack].push((popping, config));
                }
                return (config, cell);
            }
            let depth = self.depth(config);
            if depth.is_multiple_of(SHORTCUT_STRIDE) && first_depth - depth >= SHORTCUT_STRIDE {
                let (stack, popping) =
                    (config.stack.number() as usize, (config.row, token, is_keyword));
                let known = self.shortcuts.get(stack).map_or(&[][..], Vec::as_slice);
                if let Some(&(_, end)) = known.iter().find(|(other, _)| *other == popping) {
                    config = end;
                    continue;
                }
                passed.push((stack, popping));
            }
            config = self.pop(config, cell);
        }
    }
}
