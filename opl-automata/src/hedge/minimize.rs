//! Merges the states, classes and columns of a hedge automaton that nothing tells apart.

use std::hash::Hash;

use super::{Class, Column, Hedge, Row};
use crate::Error;
use crate::budget::Meter;
use crate::ids::{Id, IdVec, Numbering, StateId};

/// The block of each item, where equal keys share one, and the first item of each block.
fn blocks<I: Id, Key: Eq + Hash>(keys: impl Iterator<Item = Key>) -> (IdVec<I, I>, Vec<I>) {
    let (mut numbering, mut leaders) = (Numbering::<I, Key>::default(), Vec::new());
    let blocks = keys.enumerate().map(|(index, key)| {
        let block = numbering.number(key);
        leaders.extend((block.index() == leaders.len()).then(|| I::new(index)));
        block
    });
    (blocks.collect(), leaders)
}

impl Hedge {
    /// The smallest equivalent automaton, and its column for each of this one's.
    pub fn minimize(&self, meter: &mut Meter) -> Result<(Self, IdVec<Column, Column>), Error> {
        let first = &self.rows[Self::start()];
        let (mut states, mut leaders) =
            blocks::<StateId, _>(self.rows.iter().map(|it| it.is_final));
        let (classes, class_leaders) = loop {
            meter.spend(self.rows.len() * (first.on_letter.len() + first.on_subtree.len()) / 32)?;
            let (classes, class_leaders) =
                blocks::<Class, _>(first.on_subtree.ids().map(|class| {
                    self.rows.iter().map(|row| states[row.on_subtree[class]]).collect::<Vec<_>>()
                }));
            let count = leaders.len();
            (states, leaders) = blocks(self.rows.entries().map(|(id, row)| {
                let targets = row.on_letter.iter().chain(row.on_subtree.iter());
                (states[id], classes[row.class], targets.map(|&to| states[to]).collect::<Vec<_>>())
            }));
            if leaders.len() == count {
                break (classes, class_leaders);
            }
        };
        let (columns, column_leaders) = blocks::<Column, _>(first.on_letter.ids().map(|column| {
            leaders.iter().map(|&it| states[self.rows[it].on_letter[column]]).collect::<Vec<_>>()
        }));
        let rows = leaders.iter().map(|&leader| &self.rows[leader]).map(|row| Row {
            is_final: row.is_final,
            class: classes[row.class],
            on_letter: column_leaders.iter().map(|&it| states[row.on_letter[it]]).collect(),
            on_subtree: class_leaders.iter().map(|&it| states[row.on_subtree[it]]).collect(),
        });
        Ok((Self { rows: rows.collect() }, columns))
    }
}
