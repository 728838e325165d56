//! Says what the children of an unfinished handle may turn out to be.
//!
//! A view labels a node's children from the top down, once the node is whole. A stream cannot wait for
//! that, so it follows every labelling that the handle's context and state allow. An *outlook* is the
//! set of places in the forms' graphs where those labellings stand. Outlooks and the steps between
//! them are worked out when first needed, as in a lazy DFA. They may allow too much, never too little.

use alloc::vec::Vec;

use opl_tables::{Halves, NONE};

use super::choice::{Choice, Role};
use crate::language::Matrix;
use crate::memo::Memo;
use crate::tree::{edges, matches_vertex, variant};

/// The number of an outlook.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Outlook(u32);

impl Outlook {
    /// No labelling is left, or none that could lead to a chosen node.
    pub const NONE: Self = Self(0);
}

/// Where one labelling stands.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Place {
    first_vertex: u32,
    vertex: u16,
    /// How many nodes of the chosen rule are around the handle's children.
    depth: u16,
}

/// One way to take a child.
#[derive(PartialEq, Eq)]
pub(super) struct Reading {
    /// The rules that match nothing before it, as far as they matter.
    pub empties: Vec<u16>,
    /// Its own rule, or [`NONE`] if that does not matter.
    pub rule: u16,
    pub depth: u16,
}

/// What a child of one kind does to an outlook.
pub(super) struct Step {
    pub next: Outlook,
    /// Each with the part of `next` that it leads to.
    pub readings: Vec<(Reading, Outlook)>,
}

/// A rule that may begin where a handle's next child begins: that child, its first child, and so on.
#[derive(Clone, Copy)]
struct Corner {
    rule: u16,
    depth: u16,
    /// Whether a chosen node may lie around it or before it, and must be handed over first.
    is_blocked: bool,
    /// Whether its parent is more than a renaming of it.
    is_operand: bool,
}

struct Known {
    places: Vec<Place>,
    /// By kind, an index in `steps`.
    steps: Vec<Option<u32>>,
    corners: Option<Vec<Corner>>,
}

pub(super) struct Outlooks {
    pub choice: Choice,
    known: Vec<Known>,
    /// The numbers in `known`, in the order of their places.
    numbers: Vec<Outlook>,
    pub steps: Vec<Step>,
    /// By the outlook below and the handle's state.
    entered: Memo<Option<Outlook>>,
}

impl Outlooks {
    pub fn new(choice: Choice) -> Self {
        let (known, steps, numbers, entered) = Default::default();
        let mut outlooks = Self { choice, known, numbers, steps, entered };
        outlooks.number(Vec::new());
        outlooks
    }

    fn number(&mut self, mut places: Vec<Place>) -> Outlook {
        opl_tables::sort_and_dedup(&mut places);
        let found = self.numbers.binary_search_by(|&known| self.places(known).cmp(&places));
        if let Err(index) = found {
            let steps = alloc::vec![None; self.choice.tables.sizes.kinds];
            self.numbers.insert(index, Outlook(self.known.len() as u32));
            self.known.push(Known { places, steps, corners: None });
        }
        self.numbers[found.unwrap_or_else(|index| index)]
    }

    fn places(&self, outlook: Outlook) -> &[Place] {
        &self.known[outlook.0 as usize].places
    }

    pub fn union(&mut self, parts: impl Iterator<Item = Outlook>) -> Outlook {
        self.number(parts.flat_map(|part| self.places(part)).copied().collect())
    }

    /// Each edge out of `outlook`: where it leads, and the empty children on the way that matter.
    fn edges(&self, outlook: Outlook) -> impl Iterator<Item = (Place, Vec<u16>)> {
        self.places(outlook).iter().flat_map(|&place| {
            edges(self.choice.tables, place.index())
                .map(move |(vertex, empties)| (Place { vertex, ..place }, empties))
                .map(|(to, empties)| (to, self.that_matter(empties, to.depth)))
        })
    }

    fn that_matter(&self, empties: Halves, depth: u16) -> Vec<u16> {
        let matters = |&rule: &u16| self.choice.role(rule, depth) != Role::Other;
        empties
            .iter()
            .skip(1)
            .step_by(2)
            .filter(|_| self.choice.may_be_empty)
            .filter(matters)
            .collect()
    }

    /// Whether a chosen node that matched nothing may come next.
    pub fn expects_empty_node(&self, outlook: Outlook) -> bool {
        self.edges(outlook).any(|(_, empties)| !empties.is_empty())
    }

    fn rule_at(&self, place: Place) -> u16 {
        if place.vertex == 0 { NONE } else { self.choice.tables.vertices.get(place.index()).get(1) }
    }

    /// The index in `steps` of the step over a child of `kind`.
    #[inline]
    pub fn step(&mut self, outlook: Outlook, kind: u16) -> usize {
        match self.known[outlook.0 as usize].steps[usize::from(kind)] {
            Some(index) => index as usize,
            None => self.add_step(outlook, kind),
        }
    }

    /// The outlook after a child of `kind`.
    #[inline]
    pub fn after(&mut self, outlook: Outlook, kind: u16) -> Outlook {
        let step = self.step(outlook, kind);
        self.steps[step].next
    }

    #[cold]
    fn add_step(&mut self, outlook: Outlook, kind: u16) -> usize {
        let mut targets = Vec::<(_, Vec<_>)>::new();
        for (to, empties) in self.edges(outlook) {
            if to.vertex != 0 && matches_vertex(self.choice.tables, to.index(), kind) {
                let rule = self.rule_at(to);
                let matters = self.choice.role(rule, to.depth) != Role::Other;
                let reading =
                    Reading { empties, rule: if matters { rule } else { NONE }, depth: to.depth };
                match targets.iter_mut().find(|(known, _)| *known == reading) {
                    Some((_, places)) => places.push(to),
                    None => targets.push((reading, alloc::vec![to])),
                }
            }
        }
        let readings: Vec<_> =
            targets.into_iter().map(|(reading, places)| (reading, self.number(places))).collect();
        let next = self.union(readings.iter().map(|&(_, next)| next));
        self.known[outlook.0 as usize].steps[usize::from(kind)] = Some(self.steps.len() as u32);
        self.steps.push(Step { next, readings });
        self.steps.len() - 1
    }

    fn corners(&mut self, outlook: Outlook) -> Vec<Corner> {
        if self.known[outlook.0 as usize].corners.is_none() {
            self.known[outlook.0 as usize].corners = Some(self.find_corners(outlook));
        }
        self.known[outlook.0 as usize].corners.clone().unwrap_or_default()
    }

    fn find_corners(&self, outlook: Outlook) -> Vec<Corner> {
        let tables = self.choice.tables;
        let children = self.edges(outlook).map(|(to, empties)| Corner {
            rule: self.rule_at(to),
            depth: to.depth,
            is_blocked: !empties.is_empty(),
            is_operand: true,
        });
        let mut pending: Vec<_> = children.filter(|corner| corner.rule != NONE).collect();
        let (mut corners, mut seen) = (Vec::new(), Memo::default());
        while let Some(parent) = pending.pop() {
            let Corner { rule, depth, is_blocked, is_operand } = parent;
            if !seen.insert([rule.into(), depth.into(), is_blocked.into(), is_operand.into()], ()) {
                continue;
            }
            corners.push(parent);
            let role = self.choice.role(parent.rule, parent.depth);
            let depth = if let Role::Holder(depth) = role { depth } else { parent.depth };
            let listed = tables.left_corners.get(parent.rule.into());
            for index in (0..listed.len()).step_by(3) {
                let [form, rule, goes_on] = [0, 1, 2].map(|part| listed.get(index + part));
                let start = Place::start(tables.first_vertices.get(form.into()), depth);
                let follows_empty_node = edges(tables, start.index()).any(|(vertex, empties)| {
                    self.rule_at(Place { vertex, ..start }) == rule
                        && !self.that_matter(empties, depth).is_empty()
                });
                let is_blocked = parent.is_blocked || role == Role::Chosen || follows_empty_node;
                pending.push(Corner { rule, depth, is_blocked, is_operand: goes_on == 1 });
            }
        }
        corners
    }

    /// The outlook at the start of the input.
    pub fn first(&mut self, state: u32, start_rule: u16) -> Outlook {
        let corner = Corner { rule: start_rule, depth: 0, is_blocked: false, is_operand: true };
        self.start_of_handle(state, &[corner]).unwrap_or(Outlook::NONE)
    }

    /// The outlook at the start of a handle in `state`, above one that has come to `below`. There is
    /// none if the handle must be kept whole: it may be, or lie in, a chosen node, or follow one.
    #[inline]
    pub fn enter(&mut self, below: Outlook, state: u32) -> Option<Outlook> {
        if below == Outlook::NONE {
            return Some(below);
        }
        let key = [below.0, state, 0, 0];
        if let Some(&known) = self.entered.get(key) {
            return known;
        }
        let corners = self.corners(below);
        let outlook = self.start_of_handle(state, &corners);
        *self.entered.get_or_insert_with(key, || outlook)
    }

    fn start_of_handle(&mut self, state: u32, corners: &[Corner]) -> Option<Outlook> {
        let tables = self.choice.tables;
        let (mut places, mut matters) = (Vec::new(), false);
        for position in tables.positions(state).iter() {
            let form = usize::from(tables.position_forms.get(position.into()));
            for corner in corners.iter().filter(|corner| corner.rule == tables.form_rules.get(form))
            {
                let depth = match self.choice.role(corner.rule, corner.depth) {
                    _ if corner.is_blocked => return None,
                    Role::Chosen => return None,
                    Role::Holder(depth) => {
                        matters = true;
                        depth
                    }
                    Role::Other => 0,
                };
                places.push(Place::start(tables.first_vertices.get(form), depth));
            }
        }
        Some(if matters { self.number(places) } else { Outlook::NONE })
    }

    /// Each rule and depth that a pending operand of `kind` may have, unless it must be kept whole.
    pub fn pending_readings(&mut self, below: Outlook, kind: u16) -> Option<Vec<Reading>> {
        let tables = self.choice.tables;
        let fits = |it: &Corner| it.is_operand && variant(tables, it.rule, kind) != NONE;
        let reading = |Corner { rule, depth, is_blocked, .. }| {
            (!is_blocked).then(|| Reading { empties: Vec::new(), rule, depth })
        };
        self.corners(below).into_iter().filter(fits).map(reading).collect()
    }
}

impl Place {
    fn start(first_vertex: u32, depth: u16) -> Self {
        Self { first_vertex, vertex: 0, depth }
    }

    fn index(self) -> usize {
        self.first_vertex as usize + usize::from(self.vertex)
    }
}
