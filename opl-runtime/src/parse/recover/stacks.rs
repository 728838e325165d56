//! Every stack that recovery has tried, as one trie.
//!
//! A stack is then a number. Copying one, going back to an earlier one and comparing two all take
//! constant time, however deep they are.

use alloc::vec::Vec;

use opl_tables::ERROR_ROW;

/// A stack of states. Equal stacks have equal ids.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct StackId(u32);

impl StackId {
    pub const EMPTY: Self = Self(0);

    pub fn number(self) -> u32 {
        self.0
    }
}

#[derive(Clone, Copy)]
pub(super) struct Stack {
    /// The row of the top frame's state.
    pub state: u32,
    pub below: StackId,
    pub depth: u32,
    /// The newest stack that is this one and a frame more.
    newest_above: StackId,
    /// The next older stack with the same `below`.
    older: StackId,
}

pub(super) struct Stacks(Vec<Stack>);

impl Stacks {
    pub fn new() -> Self {
        let none = StackId::EMPTY;
        let empty =
            Stack { state: ERROR_ROW, below: none, depth: 0, newest_above: none, older: none };
        Self(alloc::vec![empty])
    }

    #[inline]
    pub fn get(&self, id: StackId) -> Stack {
        self.0[id.0 as usize]
    }

    /// The stack `below` with a frame in `state` on top.
    pub fn push(&mut self, below: StackId, state: u32) -> StackId {
        let Stack { depth, newest_above: older, .. } = self.get(below);
        let mut known = older;
        while known != StackId::EMPTY {
            if self.get(known).state == state {
                return known;
            }
            known = self.get(known).older;
        }
        let id = self.next_id();
        self.0.push(Stack { state, below, depth: depth + 1, newest_above: StackId::EMPTY, older });
        self.0[below.0 as usize].newest_above = id;
        id
    }

    /// The id that the next new stack will have.
    pub fn next_id(&self) -> StackId {
        StackId(self.0.len() as u32)
    }

    /// Forgets `first` and all newer stacks.
    pub fn forget_from(&mut self, first: StackId) {
        while self.next_id() > first
            && let Some(Stack { below, older, .. }) = self.0.pop()
        {
            self.0[below.0 as usize].newest_above = older;
        }
    }
}
