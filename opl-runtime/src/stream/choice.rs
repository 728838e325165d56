//! Which nodes the caller wants, and where in the grammar they can lie.

use alloc::vec::Vec;
use core::cell::OnceCell;

use opl_tables::{EMPTY_KIND, NONE, Tables};

use crate::tree::{edges, matches_vertex, variant, vertices};

pub(super) struct Choice {
    pub tables: &'static Tables,
    /// By rule.
    is_chosen: Vec<bool>,
    /// By rule, whether a node of it can be or hold one of a chosen rule.
    matters: Vec<bool>,
    depth: u16,
    /// Whether a chosen node may be one that matched nothing.
    pub may_be_empty: bool,
    /// By form, the answer of [`Self::rules_by_kind`].
    shortcuts: Vec<OnceCell<Option<Vec<u16>>>>,
}

/// What a node of some rule is to the caller.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Chosen,
    /// Chosen nodes may lie under it. Its children are inside this many nodes of the chosen rule.
    Holder(u16),
    Other,
}

impl Choice {
    pub fn new(tables: &'static Tables, rules: &[u16], depth: u16) -> Self {
        let mut users = alloc::vec![Vec::new(); tables.rule_tokens.len()];
        for (form, user) in tables.form_rules.iter().enumerate() {
            let children = vertices(tables, form).skip(1).map(|it| tables.vertices.get(it).get(1));
            for rule in children.chain(empty_rules(tables, form)).filter(|&rule| rule != NONE) {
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
        let shortcuts = alloc::vec![OnceCell::new(); tables.form_rules.len()];
        Self { tables, is_chosen, matters, depth, may_be_empty, shortcuts }
    }

    /// For each kind, the rule that matters which a child of that kind has in `form`, or [`NONE`].
    /// Most forms have such a table, and it is much quicker than a walk of the form's graph.
    #[inline]
    pub fn rules_by_kind(&self, form: u16) -> Option<&[u16]> {
        let form = usize::from(form);
        self.shortcuts[form].get_or_init(|| self.tabulate(form)).as_deref()
    }

    fn tabulate(&self, form: usize) -> Option<Vec<u16>> {
        let tables = self.tables;
        let matters = |rule: u16| rule != NONE && self.matters[usize::from(rule)];
        if empty_rules(tables, form).any(matters) {
            return None;
        }
        let mut rules = Vec::new();
        for kind in 0..tables.sizes.kinds as u16 {
            let mut known = None;
            for vertex in vertices(tables, form).skip(1) {
                let rule = tables.vertices.get(vertex).get(1);
                let rule = if matters(rule) { rule } else { NONE };
                if matches_vertex(tables, vertex, kind) && *known.get_or_insert(rule) != rule {
                    return None;
                }
            }
            rules.push(known.unwrap_or(NONE));
        }
        Some(rules)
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

/// The rules of those children of `form` that may match nothing.
fn empty_rules(tables: &Tables, form: usize) -> impl Iterator<Item = u16> {
    let edges = vertices(tables, form).flat_map(|vertex| edges(tables, vertex));
    edges.flat_map(|(_, empties)| empties.iter().skip(1).step_by(2))
}
