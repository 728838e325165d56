//! Finds the fewest tokens that end an open handle, and so the tokens that end any unfinished input.

use alloc::vec::Vec;

use opl_tables::END_TOKEN;

use super::recognizer::{Config, Recognizer};
use crate::memo::Memo;

/// A search first goes on from one configuration for each row, state and depth. That finds a way in
/// nearly every grammar; if not, it goes on from more.
const BREADTHS: [usize; 2] = [1, 8];
/// A search opens at most this many more handles at once.
const MAX_OPENED: u32 = 16;

#[derive(Default)]
pub(super) struct Closer {
    /// The ways that were found, by row and by the top three states. A deep stack repeats itself.
    known: Memo<Known>,
}

#[derive(Default)]
struct Known {
    ways: Vec<Vec<u16>>,
    /// Precedence can leave a handle that nothing ends.
    has_failed: bool,
}

impl Closer {
    /// The tokens after which the input can end.
    pub fn close_all(&mut self, parser: &mut Recognizer, mut config: Config) -> Option<Vec<u16>> {
        let mut tokens = Vec::new();
        while parser.take(config, END_TOKEN).is_none() {
            config = self.close_one(parser, config, &mut tokens)?;
        }
        Some(tokens)
    }

    /// Adds to `tokens` those that lead to a lower stack, or to where the input can end.
    pub fn close_one(
        &mut self,
        parser: &mut Recognizer,
        from: Config,
        tokens: &mut Vec<u16>,
    ) -> Option<Config> {
        let mut stack = from.stack;
        let [first, second, third] = [(); 3].map(|()| {
            let top = parser.stacks.get(stack);
            stack = top.below;
            top.state
        });
        let Known { ways, has_failed } =
            self.known.get_or_insert_with([from.row, first, second, third], Known::default);
        let mut closes = |way: &Vec<u16>| {
            parser.take_all(from, way).is_some_and(|to| progress(parser, from, to).is_some())
        };
        let index = match ways.iter().position(&mut closes) {
            Some(index) => index,
            None if *has_failed => return None,
            None => {
                let way = BREADTHS.iter().find_map(|&breadth| search(parser, from, breadth));
                *has_failed = way.is_none();
                ways.push(way?);
                ways.len() - 1
            }
        };
        tokens.extend(&ways[index]);
        parser.take_all(from, &ways[index])
    }
}

/// How much is still open at `to`, if that is less than at `from`.
fn progress(parser: &mut Recognizer, from: Config, to: Config) -> Option<u32> {
    if parser.take(to, END_TOKEN).is_some() {
        return Some(0);
    }
    Some(parser.depth(to)).filter(|&depth| depth < parser.depth(from))
}

/// Searches breadth first. Of the shortest ways, it takes the one that leaves the least open.
fn search(parser: &mut Recognizer, from: Config, breadth: usize) -> Option<Vec<u16>> {
    // An empty name or number says that it is missing; an empty keyword would claim a meaning.
    let named = parser.tables.sizes.first_named_token as u16;
    let order = (named..parser.insertable().end).chain(parser.insertable().start..named);
    let max_depth = parser.depth(from) + MAX_OPENED;
    let (mut seen, mut visits) = (Memo::default(), Memo::default());
    seen.insert(from.key(), ());
    let mut ways = alloc::vec![(from, Vec::new())];
    while !ways.is_empty() {
        let mut best: Option<(u32, Vec<u16>)> = None;
        for (config, way) in core::mem::take(&mut ways) {
            for token in order.clone() {
                let Some(to) = parser.take(config, token).map(|taken| taken.after) else {
                    continue;
                };
                let longer = || [&way[..], &[token]].concat();
                if let Some(open) = progress(parser, from, to) {
                    if best.as_ref().is_none_or(|(least, _)| open < *least) {
                        best = Some((open, longer()));
                    }
                    continue;
                }
                let top = parser.stacks.get(to.stack);
                let count = visits.get_or_insert_with([to.row, top.state, top.depth, 0], || 0);
                if *count < breadth && top.depth <= max_depth && seen.insert(to.key(), ()) {
                    *count += 1;
                    ways.push((to, longer()));
                }
            }
        }
        if let Some((_, way)) = best {
            return Some(way);
        }
    }
    None
}
