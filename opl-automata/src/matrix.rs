//! An alphabet with its precedence matrix.
//!
//! Each cell holds at most one relation. `#` is no letter: it yields to every letter, and every
//! letter takes precedence over it, unless that cell has been emptied.

use std::collections::BTreeSet;

use crate::ids::{Id, IdVec, Letter, Numbering};
use crate::{Error, Relation, Word};

/// Named letters, and at most one precedence relation for each ordered pair of them.
///
/// ```
/// use opl_automata::{Matrix, Relation};
///
/// let matrix: Matrix = "call < call; call = ret; ret > call ret;".parse()?;
/// assert_eq!(matrix.relation("call", "ret"), Some(Relation::Equal));
/// # Ok::<(), opl_automata::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Matrix {
    /// The name of each letter, at its index less one.
    names: Numbering<Letter, String>,
    /// By those same indices. A row ends after its last relation.
    rows: Vec<Vec<Option<Relation>>>,
    /// The cells in the row and the column of `#` that have no relation.
    empty_borders: BTreeSet<(Letter, Letter)>,
}

impl Matrix {
    /// How many letters a matrix may have.
    pub const MAX_LETTERS: usize = 4096;

    /// A matrix with no letter.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a letter, unless it is there.
    ///
    /// # Errors
    ///
    /// Past [`Self::MAX_LETTERS`].
    pub fn add_letter(&mut self, name: &str) -> Result<(), Error> {
        self.intern(name).map(drop)
    }

    /// Sets the relation between two letters, and adds them if they are new.
    ///
    /// # Errors
    ///
    /// [`Error::Conflict`] if they already have another relation.
    pub fn relate(&mut self, left: &str, relation: Relation, right: &str) -> Result<(), Error> {
        let (left, right) = (self.intern(left)?, self.intern(right)?);
        self.set(left, relation, right)
    }

    /// Lets `#` yield to these letters only, among those that it has so far.
    ///
    /// # Errors
    ///
    /// If it does not have one of them.
    pub fn restrict_start(&mut self, letters: &[impl AsRef<str>]) -> Result<(), Error> {
        self.restrict(letters, |letter| (Letter::END, letter))
    }

    /// Lets only these letters take precedence over `#`, among those that it has so far.
    ///
    /// # Errors
    ///
    /// If it does not have one of them.
    pub fn restrict_end(&mut self, letters: &[impl AsRef<str>]) -> Result<(), Error> {
        self.restrict(letters, |letter| (letter, Letter::END))
    }

    fn restrict(
        &mut self,
        kept: &[impl AsRef<str>],
        cell: fn(Letter) -> (Letter, Letter),
    ) -> Result<(), Error> {
        let kept =
            kept.iter().map(|it| self.letter(it.as_ref())).collect::<Result<BTreeSet<_>, _>>()?;
        self.empty_borders.extend(self.alphabet().filter(|it| !kept.contains(it)).map(cell));
        Ok(())
    }

    /// Whether `#` yields to `letter`.
    pub fn may_start(&self, letter: &str) -> bool {
        self.find(letter).is_some_and(|letter| self.get(Letter::END, letter).is_some())
    }

    /// Whether `letter` takes precedence over `#`.
    pub fn may_end(&self, letter: &str) -> bool {
        self.find(letter).is_some_and(|letter| self.get(letter, Letter::END).is_some())
    }

    /// The letters that `#` yields to, and those that take precedence over it.
    pub(crate) fn borders(&self) -> [BTreeSet<&str>; 2] {
        [Self::may_start, Self::may_end]
            .map(|may| self.letters().filter(|it| may(self, it)).collect())
    }

    /// The letters, in the order in which they were added.
    pub fn letters(&self) -> impl Iterator<Item = &str> + Clone {
        self.names.entries().map(|(_, name)| name.as_str())
    }

    /// The relation between two letters, if they have one.
    pub fn relation(&self, left: &str, right: &str) -> Option<Relation> {
        self.get(self.find(left)?, self.find(right)?)
    }

    /// The letters and relations of both matrices. This one's letters come first.
    ///
    /// # Errors
    ///
    /// [`Error::Conflict`] if the two are not compatible.
    pub fn union(&self, other: &Self) -> Result<Self, Error> {
        let mut union = self.clone();
        other.letters().try_for_each(|name| union.add_letter(name))?;
        for (left, relation, right) in other.cells() {
            union.relate(other.name(left), relation, other.name(right))?;
        }
        let (own, others) = (self.borders(), other.borders());
        union.empty_borders.clear();
        union.restrict_start(&Vec::from_iter(own[0].union(&others[0])))?;
        union.restrict_end(&Vec::from_iter(own[1].union(&others[1])))?;
        Ok(union)
    }

    /// Whether no pair of letters has one relation here and another there.
    pub fn is_compatible_with(&self, other: &Self) -> bool {
        self.cells().all(|(left, relation, right)| {
            other.relation(self.name(left), self.name(right)).is_none_or(|it| it == relation)
        })
    }

    /// A matrix in which every word has chains, with `relation` wherever this one has none.
    #[must_use]
    pub fn completed(&self, relation: Relation) -> Self {
        let mut total = Self { empty_borders: BTreeSet::new(), ..self.clone() };
        for row in &mut total.rows {
            row.resize(self.names.len(), None);
            row.iter_mut().for_each(|cell| *cell = cell.or(Some(relation)));
        }
        total
    }

    /// Letters with `a ≐ b ≐ … ≐ a`, if there are any. Then a handle can be of any length.
    pub fn equal_cycle(&self) -> Option<Word> {
        let equals = |left| {
            self.alphabet().filter(move |&right| self.get(left, right) == Some(Relation::Equal))
        };
        // Letters that lead to no cycle are peeled off, so each that remains leads to another.
        let mut exits = self.table(|left| equals(left).count());
        let mut peeled: Vec<_> = self.alphabet().filter(|&letter| exits[letter] == 0).collect();
        while let Some(right) = peeled.pop() {
            for left in self.alphabet().filter(|&it| self.get(it, right) == Some(Relation::Equal)) {
                exits[left] -= 1;
                peeled.extend((exits[left] == 0).then_some(left));
            }
        }
        let mut path = vec![self.alphabet().find(|&letter| exits[letter] > 0)?];
        loop {
            let next = equals(*path.last()?).find(|&letter| exits[letter] > 0)?;
            match path.iter().position(|&letter| letter == next) {
                Some(start) => return Some(self.spell(&path[start..])),
                None => path.push(next),
            }
        }
    }

    /// Every letter, without `#`.
    pub(crate) fn alphabet(&self) -> impl Iterator<Item = Letter> + Clone + use<> {
        (1..=self.names.len()).map(Letter::new)
    }

    /// `#`, then every letter.
    pub(crate) fn columns(&self) -> impl Iterator<Item = Letter> + Clone + use<> {
        (0..=self.names.len()).map(Letter::new)
    }

    /// A value for `#` and for each letter.
    pub(crate) fn table<T>(&self, value: impl FnMut(Letter) -> T) -> IdVec<Letter, T> {
        self.columns().map(value).collect()
    }

    /// For each letter, the first with the same row. On top of the stack the two act alike.
    pub(crate) fn row_leaders(&self) -> IdVec<Letter, Letter> {
        let mut leaders = rustc_hash::FxHashMap::default();
        self.table(|letter| {
            let row = letter.index().checked_sub(1).map(|index| &self.rows[index]);
            *leaders.entry((row, self.get(letter, Letter::END))).or_insert(letter)
        })
    }

    /// The relation between two letters, either of which may be `#`. `# ≐ #`.
    pub(crate) fn get(&self, left: Letter, right: Letter) -> Option<Relation> {
        match (left.index(), right.index()) {
            (0, 0) => Some(Relation::Equal),
            (0, _) | (_, 0) if self.empty_borders.contains(&(left, right)) => None,
            (0, _) => Some(Relation::Yields),
            (_, 0) => Some(Relation::Takes),
            (left, right) => *self.rows[left - 1].get(right - 1)?,
        }
    }

    /// Sets a relation between two letters, neither of which is `#`.
    pub(crate) fn set(
        &mut self,
        left: Letter,
        relation: Relation,
        right: Letter,
    ) -> Result<(), Error> {
        if let Some(known) = self.get(left, right).filter(|&known| known != relation) {
            let (left, right) = (self.name(left).to_owned(), self.name(right).to_owned());
            return Err(Error::Conflict { left, right, relations: [known, relation] });
        }
        let row = &mut self.rows[left.index() - 1];
        row.resize(row.len().max(right.index()), None);
        row[right.index() - 1] = Some(relation);
        Ok(())
    }

    /// Every relation between two letters.
    pub(crate) fn cells(&self) -> impl Iterator<Item = (Letter, Relation, Letter)> {
        self.alphabet().flat_map(move |left| {
            self.alphabet().filter_map(move |right| Some((left, self.get(left, right)?, right)))
        })
    }

    pub(crate) fn intern(&mut self, name: &str) -> Result<Letter, Error> {
        if let Some(letter) = self.find(name) {
            return Ok(letter);
        }
        if self.names.len() == Self::MAX_LETTERS {
            let limit = Self::MAX_LETTERS;
            return Err(Error::unsupported(format!("a matrix has at most {limit} letters")));
        }
        self.names.number(name.to_owned());
        self.rows.push(Vec::new());
        Ok(Letter::new(self.names.len()))
    }

    pub(crate) fn find(&self, name: &str) -> Option<Letter> {
        self.names.find(name).map(|id| Letter::new(id.index() + 1))
    }

    pub(crate) fn letter(&self, name: &str) -> Result<Letter, Error> {
        self.find(name).ok_or_else(|| Error::UnknownLetter { name: name.to_owned() })
    }

    pub(crate) fn name(&self, letter: Letter) -> &str {
        letter.index().checked_sub(1).map_or("#", |index| &self.names[Letter::new(index)])
    }

    pub(crate) fn letters_of(&self, word: &Word) -> Result<Vec<Letter>, Error> {
        word.letters().iter().map(|name| self.letter(name)).collect()
    }

    pub(crate) fn spell(&self, letters: &[Letter]) -> Word {
        letters.iter().map(|&letter| self.name(letter)).collect()
    }
}

/// Matrices are equal if they have the same letters, in any order, and the same relations.
impl PartialEq for Matrix {
    fn eq(&self, other: &Self) -> bool {
        self.names.len() == other.names.len()
            && self.borders() == other.borders()
            && self.letters().all(|left| {
                other.find(left).is_some()
                    && self.letters().all(|it| self.relation(left, it) == other.relation(left, it))
            })
    }
}

impl Eq for Matrix {}
