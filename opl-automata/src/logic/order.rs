//! Which items of a table are accepted wherever some other is.
//!
//! A subset construction need only keep the greatest items of each set. Without that, a quantifier
//! remembers every candidate that it has met, even after it has a better one.

use crate::Error;
use crate::budget::Meter;
use crate::ids::sorted;

/// Past this many items the order costs more than it is likely to save, and is left empty.
const MAX_ITEMS: usize = 2000;
/// How many comparisons cost as much as one step of a search.
const COMPARISONS_PER_STEP: usize = 32;

/// A partial order on the numbers below `count`.
pub(crate) struct Order {
    count: usize,
    is_at_most: Vec<bool>,
}

impl Order {
    /// The largest order within `is_allowed` that `images` keeps: if one item is at most another,
    /// so is each of its images, place by place. The table must be minimal, so that no two items tie.
    pub fn new(
        count: usize,
        is_allowed: impl Fn(usize, usize) -> bool,
        images: impl Fn(usize) -> Vec<usize>,
        meter: &mut Meter,
    ) -> Result<Self, Error> {
        if count > MAX_ITEMS {
            return Ok(Self { count: 0, is_at_most: Vec::new() });
        }
        let images: Vec<_> = (0..count).map(images).collect();
        let cells = 0..count * count;
        let mut is_at_most: Vec<_> = cells.map(|it| is_allowed(it / count, it % count)).collect();
        loop {
            let mut is_stable = true;
            // A later item tends to be an image of an earlier one, so it goes first.
            for low in (0..count).rev() {
                let mut comparisons = count;
                for high in (0..count).rev() {
                    if low == high || !is_at_most[low * count + high] {
                        continue;
                    }
                    let mut pairs = images[low].iter().zip(&images[high]);
                    if !pairs.all(|(low, high)| is_at_most[low * count + high]) {
                        (is_at_most[low * count + high], is_stable) = (false, false);
                    }
                    comparisons += images[low].len() - pairs.len();
                }
                meter.spend(comparisons / COMPARISONS_PER_STEP)?;
            }
            if is_stable {
                return Ok(Self { count, is_at_most });
            }
        }
    }

    /// The distinct items that are below no other, ascending.
    pub fn greatest<T: Copy + Ord>(
        &self,
        items: impl IntoIterator<Item = T>,
        number: impl Fn(T) -> usize,
    ) -> Vec<T> {
        let items = sorted(items);
        if self.count == 0 || items.len() < 2 {
            return items;
        }
        let is_beaten = |own: T| {
            let above = &self.is_at_most[number(own) * self.count..];
            items.iter().any(|&other| other != own && above[number(other)])
        };
        items.iter().copied().filter(|&own| !is_beaten(own)).collect()
    }
}
