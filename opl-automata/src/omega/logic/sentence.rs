//! What a formula compiles to on infinite words, and the Büchi machine of a sentence.

use rustc_hash::FxHashMap;

use super::algebra::{Algebra, Element, Laws};
use super::laws::{Chain, Choices, Linear, Pairs, Shape};
use crate::budget::Meter;
use crate::hedge::{Column, Rules};
use crate::ids::{Id, IdVec, Letter};
use crate::logic::atoms::Atom;
use crate::logic::meaning::{Built, Columns, Connective, Meaning, Table};
use crate::machine::{Machine, States};
use crate::{Matrix, Relation};

/// A column of a diagram is the element with that number.
fn element(column: Column) -> Element {
    Element::new(column.index())
}

/// `letters` has the value of each column.
fn smallest<L: Laws>(
    laws: &L,
    letters: impl IntoIterator<Item = L::Value>,
    meter: &mut Meter,
) -> Built<Algebra> {
    let (algebra, elements) = Algebra::new(laws, &Vec::from_iter(letters), meter)?;
    Ok((algebra, elements.into_iter().map(|it| Column::new(it.index())).collect()))
}

impl Table for Algebra {
    fn of_atom(atom: Atom, meter: &mut Meter) -> Built<Self> {
        let role = |role| atom.on_letter(&atom.start(), Column::new(role));
        match atom {
            Atom::Chain => smallest(&Chain, Chain::LETTERS, meter),
            Atom::Shape => smallest(&Shape, Shape::LETTERS, meter),
            _ => smallest(&Linear(atom), (0..atom.columns()).map(role), meter),
        }
    }

    fn negated(mut self) -> Self {
        let verdicts = self.accepted.iter_mut().flat_map(|prefixes| prefixes.iter_mut());
        verdicts.for_each(|verdict| *verdict = !*verdict);
        self
    }

    fn product(
        algebras: [&Self; 2],
        how: Connective,
        pairs: &Columns,
        meter: &mut Meter,
    ) -> Built<Self> {
        let laws = Pairs::new(algebras, how);
        let letters = pairs.entries().map(|(_, it)| laws.pair([it[0], it[1]].map(element)));
        smallest(&laws, letters, meter)
    }

    fn subsets(&self, sets: &Columns, meter: &mut Meter) -> Built<Self> {
        let laws = Choices { algebra: self, order: self.order(meter)? };
        let letters = sets.entries().map(|(_, set)| laws.set(set.iter().copied().map(element)));
        smallest(&laws, letters, meter)
    }
}

/// The Büchi machine of a sentence. It guesses the values of the outermost variables, which pushes
/// are never popped, and how the word splits into a prefix and stretches that all have one element.
pub(super) struct Sentence {
    algebra: Algebra,
    /// The elements that each letter can have.
    letters: IdVec<Letter, Vec<Element>>,
    dead: Option<Element>,
    /// Whether a stretch can go on to have an element.
    can_become: FxHashMap<[Element; 2], bool>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Place {
    /// In a block, of which this much has been read.
    Inside(Element),
    Prefix(Element),
    /// The element that repeats, and what has been read of the current stretch, if anything.
    Repeating(Element, Option<Element>),
}

impl Sentence {
    pub fn new(Meaning { table: algebra, diagram }: Meaning<Algebra>, matrix: &Matrix) -> Self {
        let dead = algebra.zero().filter(|zero| !zero.1).map(|zero| zero.0);
        let letters = matrix.table(|it| diagram.columns(it).into_iter().map(element).collect());
        Self { algebra, letters, dead, can_become: FxHashMap::default() }
    }

    /// The places after one more letter or block.
    fn after(&mut self, place: Place, item: Element) -> Vec<Place> {
        let algebra = &self.algebra;
        let (Place::Inside(read) | Place::Prefix(read) | Place::Repeating(_, Some(read))) = place
        else {
            return self.after(place.with(Element::ONE), item);
        };
        let read = algebra.times(read, item);
        let mut places = Vec::from_iter((Some(read) != self.dead).then_some(place.with(read)));
        match place {
            Place::Inside(_) => {}
            Place::Prefix(_) => {
                let is_linked =
                    |&it: &_| algebra.times(it, it) == it && algebra.times(read, it) == read;
                let tails =
                    algebra.elements().filter(is_linked).filter(|&it| algebra.accepts(read, it));
                places.extend(tails.map(|repeated| Place::Repeating(repeated, None)));
            }
            Place::Repeating(repeated, _) => {
                let can_become =
                    || algebra.elements().any(|it| algebra.times(read, it) == repeated);
                if !*self.can_become.entry([read, repeated]).or_insert_with(can_become) {
                    places.clear();
                }
                places.extend((read == repeated).then_some(Place::Repeating(repeated, None)));
            }
        }
        places
    }

    fn after_letter(&mut self, place: Place, letter: Letter) -> Vec<Place> {
        self.letters[letter].clone().into_iter().flat_map(|it| self.after(place, it)).collect()
    }
}

impl Place {
    fn with(self, read: Element) -> Self {
        match self {
            Self::Inside(_) => Self::Inside(read),
            Self::Prefix(_) => Self::Prefix(read),
            Self::Repeating(repeated, _) => Self::Repeating(repeated, Some(read)),
        }
    }
}

impl Machine for Sentence {
    type State = Place;

    fn initial(&mut self) -> States<Self> {
        Ok(self.after_letter(Place::Prefix(Element::ONE), Letter::END))
    }

    fn read(&mut self, &place: &Place, relation: Relation, letter: Letter) -> States<Self> {
        let mut places = Vec::new();
        if relation == Relation::Yields {
            places = self.after_letter(Place::Inside(Element::ONE), letter);
        }
        if relation == Relation::Equal || !matches!(place, Place::Inside(_)) {
            places.extend(self.after_letter(place, letter));
        }
        Ok(places)
    }

    fn pop(&mut self, &place: &Place, &saved: &Place) -> States<Self> {
        let Place::Inside(read) = place else { return Ok(Vec::new()) };
        Ok(self.after(saved, self.algebra.blocks[read]))
    }

    fn is_final(&self, place: &Place) -> bool {
        matches!(place, Place::Repeating(_, None))
    }
}
