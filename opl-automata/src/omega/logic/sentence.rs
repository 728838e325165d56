//! What a formula compiles to on infinite words, and the Büchi machine of a sentence.

use rustc_hash::FxHashMap;

use super::algebra::{Algebra, Element, Laws};
use super::laws::{Chain, Choices, Linear, Pairs};
use crate::budget::Meter;
use crate::hedge::{Column, Rules};
use crate::ids::{Id, Letter, Numbering};
use crate::logic::atoms::Atom;
use crate::logic::compile::Meaning;
use crate::logic::diagram::{Diagram, Variable};
use crate::machine::{Machine, States};
use crate::{Error, Relation};

/// An algebra, and the element of each letter, given the variables that hold its position. A column
/// of the diagram is the element with its number.
pub(super) struct Classifier {
    algebra: Algebra,
    diagram: Diagram,
}

fn element(column: Column) -> Element {
    Element::new(column.index())
}

impl Classifier {
    /// `letters` has the value of each column of `diagram`.
    fn new<L: Laws>(
        laws: &L,
        letters: &[L::Value],
        diagram: &Diagram,
        meter: &mut Meter,
    ) -> Result<Self, Error> {
        let (algebra, elements) = Algebra::new(laws, letters, meter)?;
        let mut column = |old: Vec<Column>| Column::new(elements[old[0].index()].index());
        Ok(Self { algebra, diagram: Diagram::merge(&[diagram], None, meter, &mut column)? })
    }

    /// Follows `diagrams` together. `value` gets the elements that they give to one letter.
    fn merged<L: Laws>(
        laws: &L,
        diagrams: &[&Diagram],
        erased: Option<Variable>,
        value: impl Fn(Vec<Element>) -> L::Value,
        meter: &mut Meter,
    ) -> Result<Self, Error> {
        let mut letters = Numbering::default();
        let mut column =
            |old: Vec<_>| letters.number(value(old.into_iter().map(element).collect()));
        let diagram = Diagram::merge(diagrams, erased, meter, &mut column)?;
        let letters: Vec<_> = letters.entries().map(|(_, value)| value.clone()).collect();
        Self::new(laws, &letters, &diagram, meter)
    }
}

impl Meaning for Classifier {
    fn of_atom(atom: Atom, roles: &Diagram, meter: &mut Meter) -> Result<Self, Error> {
        if atom == Atom::Chain {
            return Self::merged(
                &Chain,
                &[roles],
                None,
                |role| Chain::LETTERS[role[0].index()],
                meter,
            );
        }
        let value =
            |role: Vec<Element>| atom.on_letter(&atom.start(), Column::new(role[0].index()));
        Self::merged(&Linear(atom), &[roles], None, value, meter)
    }

    fn negated(mut self) -> Self {
        let verdicts = self.algebra.accepted.iter_mut().flat_map(|prefixes| prefixes.iter_mut());
        verdicts.for_each(|verdict| *verdict = !*verdict);
        self
    }

    fn combine(
        &self,
        other: &Self,
        accepts: fn(bool, bool) -> bool,
        meter: &mut Meter,
    ) -> Result<Self, Error> {
        let laws = Pairs::new([&self.algebra, &other.algebra], accepts);
        let diagrams = [&self.diagram, &other.diagram];
        Self::merged(&laws, &diagrams, None, |pair| laws.pair([pair[0], pair[1]]), meter)
    }

    fn erase(&self, variable: Variable, meter: &mut Meter) -> Result<Self, Error> {
        let laws = Choices::new(&self.algebra);
        Self::merged(&laws, &[&self.diagram], Some(variable), |set| laws.set(set), meter)
    }
}

/// The Büchi machine of a sentence. It guesses which pushes are never popped, and how the word
/// splits into a prefix and stretches that all have one element.
pub(super) struct Sentence {
    classifier: Classifier,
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
    pub fn new(classifier: Classifier) -> Self {
        let dead = classifier.algebra.zero().filter(|zero| !zero.1).map(|zero| zero.0);
        Self { classifier, dead, can_become: FxHashMap::default() }
    }

    /// The places after one more letter or block.
    fn after(&mut self, place: Place, item: Element) -> Vec<Place> {
        let algebra = &self.classifier.algebra;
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

    fn letter(&self, letter: Letter) -> Element {
        element(self.classifier.diagram.column(letter))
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
        Ok(self.after(Place::Prefix(Element::ONE), self.letter(Letter::END)))
    }

    fn read(&mut self, &place: &Place, relation: Relation, letter: Letter) -> States<Self> {
        let (item, mut places) = (self.letter(letter), Vec::new());
        if relation == Relation::Yields {
            places = self.after(Place::Inside(Element::ONE), item);
        }
        if relation == Relation::Equal || !matches!(place, Place::Inside(_)) {
            places.extend(self.after(place, item));
        }
        Ok(places)
    }

    fn pop(&mut self, &place: &Place, &saved: &Place) -> States<Self> {
        let Place::Inside(read) = place else { return Ok(Vec::new()) };
        Ok(self.after(saved, self.classifier.algebra.blocks[read]))
    }

    fn is_final(&self, place: &Place) -> bool {
        matches!(place, Place::Repeating(_, None))
    }
}
