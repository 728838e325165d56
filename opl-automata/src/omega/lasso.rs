//! An ultimately periodic word u·vᵚ, in its one shortest spelling.

use std::fmt;

use crate::{Error, Word};

/// An infinite word: a prefix, and then a cycle that repeats for ever.
///
/// Both parts are kept as short as they can be, so equal words make equal lassos.
///
/// ```
/// use opl_automata::omega::Lasso;
///
/// let word = Lasso::new("c a b".parse()?, "a b a b".parse()?)?;
/// assert_eq!(word.to_string(), "c (a b)^ω");
/// # Ok::<(), opl_automata::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Lasso {
    prefix: Word,
    cycle: Word,
}

impl Lasso {
    /// The word `prefix cycle cycle …`.
    ///
    /// # Errors
    ///
    /// If `cycle` is empty.
    pub fn new(prefix: Word, cycle: Word) -> Result<Self, Error> {
        let (prefix, cycle) = (prefix.letters(), cycle.letters());
        let period = (1..=cycle.len())
            .filter(|&period| cycle.len().is_multiple_of(period))
            .find(|&period| cycle[period..] == cycle[..cycle.len() - period])
            .ok_or_else(|| Error::unsupported("the cycle of an infinite word needs a letter"))?;
        let mut cycle = cycle[..period].to_vec();
        let backwards = prefix.iter().rev().zip(cycle.iter().rev().cycle());
        let repeated = backwards.take_while(|(early, late)| early == late).count();
        cycle.rotate_right(repeated % period);
        let prefix = prefix[..prefix.len() - repeated].iter().collect();
        Ok(Self { prefix, cycle: cycle.into_iter().collect() })
    }

    /// The letters that are read once.
    pub fn prefix(&self) -> &Word {
        &self.prefix
    }

    /// The letters that then repeat. There is at least one.
    pub fn cycle(&self) -> &Word {
        &self.cycle
    }

    /// All letters, without end.
    pub fn letters(&self) -> impl Iterator<Item = &str> + Clone {
        self.prefix.letters().iter().chain(self.cycle.letters().iter().cycle()).map(String::as_str)
    }

    /// How many letters it takes to write.
    pub(super) fn size(&self) -> usize {
        self.prefix.len() + self.cycle.len()
    }
}

impl fmt::Display for Lasso {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let space = if self.prefix.is_empty() { "" } else { " " };
        write!(f, "{}{space}({})^ω", self.prefix, self.cycle)
    }
}
