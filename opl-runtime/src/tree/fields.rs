//! Takes a node for a rule, and finds its fields by the plans that the macro made.

use opl_tables::{NONE, Plan, Tables};

use super::children::Children;
use super::list::{FieldNodes, List};
use super::raw::RawNode;
use super::view::View;
use super::walker::{Walker, matches_vertex};

/// A node, with the form that it has as some rule.
#[derive(Clone, Copy)]
pub struct Resolved<'t> {
    pub(crate) node: RawNode<'t>,
    /// As in [`Tables::variants`].
    variant: u16,
}

/// For a tree that does not fit its tables, which the parser never makes.
#[cold]
#[inline(never)]
pub fn inconsistent() -> ! {
    unreachable!("opl: a node does not fit its grammar")
}

impl<'t> RawNode<'t> {
    /// The node as `rule`. Generated code passes `tables` so that they are constants.
    #[inline(always)]
    pub fn resolve(self, tables: &Tables, rule: u16) -> Resolved<'t> {
        Resolved { node: self, variant: variant(tables, rule, self.kind()) }
    }
}

#[inline(always)]
pub(crate) fn variant(tables: &Tables, rule: u16, kind: u16) -> u16 {
    tables.variants.get(usize::from(rule) * tables.sizes.kinds + usize::from(kind))
}

impl<'t> Resolved<'t> {
    /// The number of the form.
    #[inline(always)]
    pub fn form(self) -> u16 {
        self.variant >> 1
    }

    #[inline(always)]
    pub(crate) fn children(self) -> Children<'t> {
        debug_assert_ne!(self.variant, NONE);
        if self.variant & 1 == 1 { Children::new(self.node, 1) } else { self.node.children() }
    }

    /// Every child that the user sees, with its label.
    pub fn walk(self) -> Walker<'t> {
        Walker::new(self)
    }

    /// The node of a field that has exactly one.
    #[inline(always)]
    pub fn one<T: View<'t>>(self, plan: Plan) -> T {
        self.optional(plan).unwrap_or_else(|| inconsistent())
    }

    /// The node of a field that has at most one.
    #[inline(always)]
    pub fn optional<T: View<'t>>(self, plan: Plan) -> Option<T> {
        self.first(plan).map(T::from_raw)
    }

    /// As [`Self::optional`], untyped.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn first(self, plan: Plan) -> Option<RawNode<'t>> {
        match plan {
            Plan::Slice { front: 0, back: 0 } if self.variant & 1 == 1 => Some(self.node),
            Plan::Slice { front, back } => self.children().first_of_slice(front, back),
            Plan::Filter { front, back, vertex } => {
                next_match(&mut self.children().slice(front, back), vertex)
            }
            Plan::Walk { field } => self.first_by_walk(field),
        }
    }

    #[inline(never)]
    fn first_by_walk(self, field: u16) -> Option<RawNode<'t>> {
        self.walk().next_in(field)
    }

    /// The number of nodes of a field that may have many.
    #[inline(always)]
    pub fn count(self, plan: Plan) -> usize {
        FieldNodes::new(self, plan).count()
    }

    /// The node's own view.
    #[inline(always)]
    pub fn view<T: View<'t>>(self) -> T {
        T::from_raw(self.node)
    }

    /// The label of one of the form's fields. A bare variant's payload has none.
    pub(super) fn field_name(self, field: u16) -> Option<&'static str> {
        let tables = self.node.store.language.tables;
        let first = tables.first_fields.get(self.form().into()) as usize;
        let name = (field != NONE).then(|| tables.field_names.get(first + usize::from(field)));
        name.filter(|name| !name.is_empty())
    }

    /// The nodes of a field that may have many.
    #[inline(always)]
    pub fn list<T: View<'t>>(self, plan: Plan) -> List<'t, T> {
        List::new(self, plan)
    }
}

#[inline(always)]
pub(super) fn next_match<'t>(children: &mut Children<'t>, vertex: u32) -> Option<RawNode<'t>> {
    loop {
        let child = children.next()?;
        if matches_vertex(child.store.language.tables, vertex as usize, child.kind()) {
            return Some(child);
        }
    }
}
