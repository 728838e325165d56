//! Cuts the children of large elements into runs, and walks a run on any thread.

use opl::ListIter;

use super::content::Walker;
use super::scope::Scope;
use super::{Pass, Sink};
use crate::fault::Fault;
use crate::syntax::xml::{Content, ContentKind};

/// Siblings that the spine has left.
pub(super) struct Run<'t, S> {
    first: Content<'t>,
    rest: std::iter::Take<ListIter<'t, Content<'t>>>,
    scope: Scope,
    sink: S,
}

impl<'t, S: Sink<'t>> Run<'t, S> {
    pub fn walk(self, pass: &'t Pass) -> Result<(S, Option<Fault>), Fault> {
        let mut walker = Walker::new(pass, self.sink);
        (walker.scope, walker.at) = (self.scope, self.first.span().start);
        walker.next_run = usize::MAX;
        for item in std::iter::once(self.first).chain(self.rest) {
            walker.item(item)?;
            walker.finish_frames()?;
        }
        Ok(walker.finish())
    }
}

impl<'t, S: Sink<'t>> Walker<'t, '_, S> {
    /// Leaves `first` and the small siblings after it as a run, if it is an element and that pays.
    #[inline(never)]
    pub(super) fn leave_run(&mut self, first: Content<'t>) -> bool {
        let (Some(share), Some(frame), None) =
            (self.pass.route.share, self.frames.last_mut(), self.reference)
        else {
            return false;
        };
        let (start, mut end) = (first.span().start, first.span().end);
        if end - start > share || !matches!(first.kind(), ContentKind::Element(_)) {
            return false;
        }
        let (mut ahead, mut after, mut count) = (frame.rest.clone(), frame.rest.clone(), 0);
        for seen in 1.. {
            let Some(item) =
                ahead.next().filter(|it| end - start < share && it.span().len() <= share)
            else {
                break;
            };
            if let ContentKind::Element(_) = item.kind() {
                (after, count, end) = (ahead.clone(), seen, item.span().end);
            }
        }
        self.next_run = end;
        if end - start < (share / 8).max(self.scope.size()) {
            return false;
        }
        let rest = std::mem::replace(&mut frame.rest, after).take(count);
        self.runs.push(Run { first, rest, scope: self.scope.fork(), sink: self.sink.fork() });
        self.at = end;
        true
    }
}
