//! The words whose two posts are neighbours, or the context of one chain.
//!
//! Either holds just when the left post is on top of the stack at some time while the right is next.

use crate::Relation;
use crate::ids::Letter;
use crate::machine::{Machine, States};

/// A post is the word's first or last letter or, if the fence has none there, the `#` beside it.
pub(crate) struct Fence {
    pub has_left_post: bool,
    pub has_right_post: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Progress {
    has_begun: bool,
    is_post_on_top: bool,
    /// Whether the left post has been on top since the last letter was read.
    meets_next: bool,
    /// Whether it was on top while that letter was next.
    met_last: bool,
}

impl Machine for Fence {
    type State = Progress;

    fn initial(&mut self) -> States<Self> {
        let is_post = !self.has_left_post;
        Ok(vec![Progress { is_post_on_top: is_post, meets_next: is_post, ..Progress::default() }])
    }

    fn read(&mut self, state: &Progress, _: Relation, _: Letter) -> States<Self> {
        let is_post = self.has_left_post && !state.has_begun;
        let met_last = state.meets_next;
        Ok(vec![Progress {
            has_begun: true,
            is_post_on_top: is_post,
            meets_next: is_post,
            met_last,
        }])
    }

    fn pop(&mut self, state: &Progress, saved: &Progress) -> States<Self> {
        let is_post_on_top = saved.is_post_on_top;
        Ok(vec![Progress {
            is_post_on_top,
            meets_next: state.meets_next || is_post_on_top,
            ..*state
        }])
    }

    fn is_final(&self, state: &Progress) -> bool {
        if self.has_right_post { state.met_last } else { state.meets_next }
    }
}
