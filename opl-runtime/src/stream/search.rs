//! Finds the chosen nodes under a finished node whose rule is known.

use alloc::vec::Vec;

use opl_tables::{EMPTY_KIND, NONE, Tables};

use crate::tree::{Child, RawNode, Walker, variant};

/// Which nodes the caller wants.
pub(super) struct Choice {
    pub tables: &'static Tables,
    /// By rule.
    is_chosen: Vec<bool>,
    /// By rule, whether a node of it can be or hold one of a chosen rule.
    matters: Vec<bool>,
    depth: u16,
    /// Whether a chosen node may be one that matched nothing.
    pub may_be_empty: bool,
}

/// What a node of some rule is to the caller.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Chosen,
    /// Chosen nodes may lie under it. Its children are inside this many nodes of the chosen rule.
    Holder(u16),
    Other,
}

/// A chosen node, by its place in the round's tree.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Found {
    pub part: u32,
    pub index: u32,
    pub rule: u16,
}

impl Choice {
    pub fn new(tables: &'static Tables, rules: &[u16], depth: u16) -> Self {
        let mut users = alloc::vec![Vec::new(); tables.rule_tokens.len()];
        for (form, user) in tables.form_rules.iter().enumerate() {
            let [first, end] = [0, 1].map(|next| tables.first_vertices.get(form + next) as usize);
            let children = (first + 1..end).map(|vertex| tables.vertices.get(vertex).get(1));
            let edges = (first..end).flat_map(|vertex| crate::tree::edges(tables, vertex));
            let empties = edges.flat_map(|(_, empties)| empties.iter().skip(1).step_by(2));
            for rule in children.chain(empties).filter(|&rule| rule != NONE) {
                users[usize::from(rule)].push(user);
            }
        }
        let (mut matters, mut pending) = (alloc::vec![false; users.len()], rules.to_vec());
        while let Some(rule) = pending.pop().map(usize::from) {
            if !core::mem::replace(&mut matters[rule], true) {
                pending.extend(&users[rule]);
            }
        }
        let is_chosen = (0..users.len()).map(|rule| rules.contains(&(rule as u16))).collect();
        let may_be_empty = rules.iter().any(|&rule| variant(tables, rule, EMPTY_KIND) != NONE);
        Self { tables, is_chosen, matters, depth, may_be_empty }
    }

    /// The role of a node of `rule`, or of a literal, inside `depth` nodes of the chosen rule.
    #[inline]
    pub fn role(&self, rule: u16, depth: u16) -> Role {
        let rule = usize::from(rule);
        match self.is_chosen.get(rule) {
            Some(true) if depth == self.depth => Role::Chosen,
            Some(&is_chosen) if self.matters[rule] => Role::Holder(depth + u16::from(is_chosen)),
            _ => Role::Other,
        }
    }
}

/// One round's search.
pub(super) struct Search<'t> {
    /// Every chosen node that starts before this offset has been handed over.
    pub settled: usize,
    pub path: Vec<(Walker<'t>, u16)>,
}

impl<'t> Search<'t> {
    /// Adds the chosen nodes at and under `node`, as `rule` inside `depth` nodes of the chosen rule.
    #[inline]
    pub fn visit(
        &mut self,
        choice: &Choice,
        node: RawNode<'t>,
        (rule, depth): (u16, u16),
        found: &mut Vec<Found>,
    ) {
        self.enter(choice, node, (rule, depth), found);
        if !self.path.is_empty() {
            self.finish(choice, found);
        }
    }

    fn finish(&mut self, choice: &Choice, found: &mut Vec<Found>) {
        while let Some((children, depth)) = self.path.last_mut() {
            let depth = *depth;
            match children.next() {
                Some(Child { node, rule, .. }) => self.enter(choice, node, (rule, depth), found),
                None => drop(self.path.pop()),
            }
        }
    }

    #[inline]
    fn enter(
        &mut self,
        choice: &Choice,
        node: RawNode<'t>,
        (rule, depth): (u16, u16),
        found: &mut Vec<Found>,
    ) {
        match choice.role(rule, depth) {
            Role::Other => {}
            _ if self.is_spent(node) => {}
            Role::Chosen => found.push(Found { part: node.part(), index: node.index(), rule }),
            Role::Holder(depth) => {
                // A tail may be a stub, like any other child.
                self.path.push((node.resolve(choice.tables, rule).walk().showing_tails(), depth))
            }
        }
    }

    /// Whether an earlier round dealt with all of `node`. If it is stored, it is then a stub.
    #[inline]
    pub fn is_spent(&self, node: RawNode) -> bool {
        let span = node.local_span();
        span.is_empty()
            && if node.kind() == EMPTY_KIND {
                span.start < self.settled
            } else {
                node.children().len() == 0
            }
    }
}
