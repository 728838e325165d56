//! A finite algebra that decides which infinite words a formula holds of.
//!
//! A word is a sequence of letters and *blocks*. A block runs from a push to its pop, and is such a
//! sequence itself. The algebra sums up each stretch as one element: it multiplies the elements of
//! stretches that are side by side, and closes an element into a block. By Ramsey's theorem each
//! infinite word splits into a prefix `s` and stretches that all have one element `e`, and the pair
//! decides whether it is accepted.
//!
//! So negation only flips a table, and no Büchi automaton is ever complemented. There is one smallest
//! algebra for a language, and each step ends with it.

use std::hash::Hash;

use crate::Error;
use crate::budget::Meter;
use crate::ids::{Id, IdVec, Numbering, ids, sorted};
use crate::logic::order::Order;

ids! {
    /// All the stretches that an algebra does not tell apart.
    Element,
    /// All the elements that, repeated for ever, are accepted after the same prefixes.
    Tail,
}

impl Element {
    /// That of the empty stretch.
    pub const ONE: Self = Self(0);
}

/// How many cells of a table cost as much as one step of a search.
const CELLS_PER_STEP: usize = 8;

type Table<T> = IdVec<Element, T>;

/// An algebra that is given by its rules.
pub(super) trait Laws {
    type Value: Clone + Eq + Hash;

    fn one(&self) -> Self::Value;
    fn times(&self, left: &Self::Value, right: &Self::Value) -> Self::Value;
    fn block(&self, inside: &Self::Value) -> Self::Value;
    /// The prefixes `s` after which `e` for ever is accepted. It is asked only where `e·e = e` and
    /// `s·e = s`.
    fn accepts_before(&self, repeated: &Self::Value) -> impl Fn(&Self::Value) -> bool;

    /// The steps that a product with `value` counts for.
    fn effort(&self, _value: &Self::Value) -> usize {
        1
    }
}

#[derive(Clone)]
pub(crate) struct Algebra {
    /// By the right factor, and then the left.
    products: Table<Table<Element>>,
    pub blocks: Table<Element>,
    /// Each element is a product of these.
    generators: Vec<Element>,
    pub tails: Table<Tail>,
    /// For each tail, the prefixes after which it is accepted.
    pub accepted: IdVec<Tail, Table<bool>>,
}

impl Algebra {
    pub fn times(&self, left: Element, right: Element) -> Element {
        self.products[right][left]
    }

    pub fn elements(&self) -> impl Iterator<Item = Element> + Clone + use<> {
        self.blocks.ids()
    }

    /// Whether a stretch with the element `prefix`, and then for ever ones with `repeated`, is accepted.
    pub fn accepts(&self, prefix: Element, repeated: Element) -> bool {
        self.accepted[self.tails[repeated]][prefix]
    }

    /// The element that swallows all others, if there is one, and whether the words that hold it
    /// are all accepted or all rejected.
    pub fn zero(&self) -> Option<(Element, bool)> {
        let zero = self.elements().fold(Element::ONE, |product, it| self.times(product, it));
        let verdict = self.accepts(zero, zero);
        let is_zero = self.blocks[zero] == zero
            && self.elements().all(|it| [self.times(it, zero), self.times(zero, it)] == [zero; 2])
            && self.accepted.iter().all(|prefixes| prefixes[zero] == verdict);
        is_zero.then_some((zero, verdict))
    }

    /// The smallest algebra for what `laws` make of `letters`, and the element of each of those.
    pub fn new<L: Laws>(
        laws: &L,
        letters: &[L::Value],
        meter: &mut Meter,
    ) -> Result<(Self, Vec<Element>), Error> {
        let closure = Closure::new(laws, letters, meter)?;
        let find = |value: &L::Value| closure.values.find(value).expect("the closure is whole");
        let mut products = Table::from_iter([closure.steps.ids().collect::<Table<_>>()]);
        for &(parent, generator) in &closure.origins {
            products.push(products[parent].map(|&left| closure.steps[left][generator]));
        }
        let (mut tails, mut accepted) =
            (products.map(|_| None), Numbering::<Tail, Vec<bool>>::default());
        for (element, value) in closure.values.entries().filter(|it| products[it.0][it.0] == it.0) {
            let (accepts, products) = (laws.accepts_before(value), &products[element]);
            let linked: Table<_> = closure
                .values
                .entries()
                .map(|(id, it)| products[id] == id && accepts(it))
                .collect();
            tails[element] = Some(accepted.number(products.iter().map(|&it| linked[it]).collect()));
        }
        let tail = |element: Element| {
            let mut powers =
                std::iter::successors(Some(element), |&it| Some(products[element][it]));
            powers.find_map(|power| tails[power]).expect("some power is its own square")
        };
        let whole = Self {
            tails: products.ids().map(tail).collect(),
            blocks: closure.blocks.iter().map(find).collect(),
            accepted: accepted.entries().map(|(_, it)| it.iter().copied().collect()).collect(),
            products,
            generators: closure.generators.clone(),
        };
        let classes = whole.congruence(meter)?;
        Ok((whole.quotient(&classes), letters.iter().map(|it| classes[find(it)]).collect()))
    }

    /// What each smallest context makes of an element.
    fn images(&self, own: Element) -> impl Iterator<Item = Element> {
        let sides =
            self.generators.iter().map(move |&it| [self.times(own, it), self.times(it, own)]);
        sides.flatten().chain([self.blocks[own]])
    }

    /// One element is at most another if a word stays accepted when stretches that have the first
    /// are replaced by ones that have the second.
    pub fn order(&self, meter: &mut Meter) -> Result<Order, Error> {
        let (count, tails) = (self.blocks.len(), &self.accepted);
        meter.spend(count * tails.len() * (count + tails.len()) / CELLS_PER_STEP.pow(2))?;
        let is_within = |low: &Table<bool>, high: &Table<bool>| {
            low.iter().zip(high.iter()).all(|(low, high)| low <= high)
        };
        let tail_order = tails.map(|low| tails.map(|high| is_within(low, high)));
        let is_allowed = |low, high| {
            let [low, high] = [low, high].map(Element::new);
            tail_order[self.tails[low]][self.tails[high]]
                && tails.iter().all(|prefixes| prefixes[low] <= prefixes[high])
        };
        let images = |number| self.images(Element::new(number)).map(Element::index).collect();
        Order::new(count, is_allowed, images, meter)
    }

    /// The coarsest classes that products, blocks and acceptance respect.
    fn congruence(&self, meter: &mut Meter) -> Result<Table<Element>, Error> {
        fn classes_by<Key: Eq + Hash>(keys: impl Iterator<Item = Key>) -> (Table<Element>, usize) {
            let mut numbering = Numbering::default();
            (keys.map(|key| numbering.number(key)).collect(), numbering.len())
        }
        let verdicts = |element| self.accepted.iter().map(|it| it[element]).collect::<Vec<_>>();
        let (mut classes, mut count) =
            classes_by(self.elements().map(|it| (self.tails[it], verdicts(it))));
        loop {
            meter.spend(classes.len() * (1 + self.generators.len() / CELLS_PER_STEP))?;
            let (finer, finer_count) = classes_by(self.elements().map(|own| {
                self.images(own).chain([own]).map(|it| classes[it]).collect::<Vec<_>>()
            }));
            if finer_count == count {
                return Ok(classes);
            }
            (classes, count) = (finer, finer_count);
        }
    }

    fn quotient(&self, classes: &Table<Element>) -> Self {
        let mut leaders = Table::default();
        for (element, class) in classes.entries() {
            if class.index() == leaders.len() {
                leaders.push(element);
            }
        }
        Self {
            products: leaders.map(|&right| leaders.map(|&left| classes[self.times(left, right)])),
            blocks: leaders.map(|&inside| classes[self.blocks[inside]]),
            generators: sorted(self.generators.iter().map(|&it| classes[it])),
            tails: leaders.map(|&leader| self.tails[leader]),
            accepted: self.accepted.map(|prefixes| leaders.map(|&leader| prefixes[leader])),
        }
    }
}

/// Every value that products and blocks make of some letters. Only products with a few generators
/// are computed by the laws; the rest of the table follows from those.
struct Closure<Value> {
    values: Numbering<Element, Value>,
    blocks: Vec<Value>,
    generators: Vec<Element>,
    /// Each element times each generator.
    steps: Table<Vec<Element>>,
    /// For each element but the first, an earlier one and the generator that lead to it.
    origins: Vec<(Element, usize)>,
}

impl<Value: Clone + Eq + Hash> Closure<Value> {
    fn new(
        laws: &impl Laws<Value = Value>,
        letters: &[Value],
        meter: &mut Meter,
    ) -> Result<Self, Error> {
        let (values, blocks, generators, steps, origins) = Default::default();
        let mut closure = Self { values, blocks, generators, steps, origins };
        closure.values.number(laws.one());
        closure.steps.push(Vec::new());
        letters.iter().try_for_each(|letter| closure.include(laws, letter, meter))?;
        while closure.blocks.len() < closure.values.len() {
            let block = laws.block(&closure.values[Element::new(closure.blocks.len())]);
            closure.include(laws, &block, meter)?;
            closure.blocks.push(block);
        }
        Ok(closure)
    }

    fn include(
        &mut self,
        laws: &impl Laws<Value = Value>,
        value: &Value,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        if self.values.find(value).is_some() {
            return Ok(());
        }
        let generator = self.number(value.clone(), (Element::ONE, self.generators.len()), meter)?;
        self.generators.push(generator);
        let mut done = 0;
        while done < self.steps.len() {
            let left = Element::new(done);
            for index in self.steps[left].len()..self.generators.len() {
                let factors = [left, self.generators[index]].map(|it| &self.values[it]);
                meter.spend(laws.effort(factors[0]).saturating_mul(laws.effort(factors[1])))?;
                let product = laws.times(factors[0], factors[1]);
                let product = self.number(product, (left, index), meter)?;
                self.steps[left].push(product);
            }
            done += 1;
        }
        Ok(())
    }

    fn number(
        &mut self,
        value: Value,
        origin: (Element, usize),
        meter: &mut Meter,
    ) -> Result<Element, Error> {
        let element = self.values.number(value);
        if element.index() == self.steps.len() {
            // It pays now for its row and its column of the table.
            meter.spend(2 * self.values.len() / CELLS_PER_STEP)?;
            meter.budget.check_states(self.values.len())?;
            self.steps.push(Vec::new());
            self.origins.push(origin);
        }
        Ok(element)
    }
}
