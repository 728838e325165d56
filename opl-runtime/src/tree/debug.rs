//! Prints a node and all under it, without recursion.

use alloc::vec::Vec;
use core::fmt::{self, Formatter};

use opl_tables::{NONE, Tables};

use super::fields::Resolved;
use super::raw::RawNode;
use super::walker::{Child, Walker};
use crate::error::Escaped;

/// Deeper lines give their depth as a number, so that the output stays linear in the input.
const MAX_INDENT: usize = 64;

/// A node whose children are being printed.
struct Open<'t> {
    children: Walker<'t>,
    node: Resolved<'t>,
    has_children: bool,
}

/// Prints `node` as `rule`: on one line, or with `{:#?}` one node to a line.
pub fn debug_node(node: RawNode, rule: u16, f: &mut Formatter<'_>) -> fmt::Result {
    let tables = node.store.language.tables;
    let mut path = Vec::from_iter(write_head(tables, node, rule, f)?);
    loop {
        let depth = path.len();
        let Some(parent) = path.last_mut() else { return Ok(()) };
        let Some(Child { field, rule, node }) = parent.children.next() else {
            if parent.has_children && !f.alternate() {
                f.write_str(" }")?;
            }
            path.pop();
            continue;
        };
        match (f.alternate(), core::mem::replace(&mut parent.has_children, true)) {
            (true, _) if depth > MAX_INDENT => write!(f, "\n[{depth}] ")?,
            (true, _) => write!(f, "\n{:1$}", "", 2 * depth)?,
            (false, true) => f.write_str(", ")?,
            (false, false) => f.write_str(" { ")?,
        }
        if let Some(name) = parent.node.field_name(field) {
            write!(f, "{name}: ")?;
        }
        path.extend(write_head(tables, node, rule, f)?);
    }
}

/// Prints what a node is and where. A token also shows its text, and has nothing under it.
fn write_head<'t>(
    tables: &Tables,
    node: RawNode<'t>,
    rule: u16,
    f: &mut Formatter<'_>,
) -> Result<Option<Open<'t>>, fmt::Error> {
    let (span, text) = (node.span(), Escaped(node.bytes()));
    if rule == NONE {
        return write!(f, "{span:?} \"{text}\"").map(|()| None);
    }
    let name = tables.rule_names.get(rule.into());
    if tables.rule_tokens.get(rule.into()) != NONE {
        return write!(f, "{name} {span:?} \"{text}\"").map(|()| None);
    }
    let resolved = node.resolve(tables, rule);
    let variant = tables.form_names.get(resolved.form().into());
    write!(f, "{name}{}{variant} {span:?}", if variant.is_empty() { "" } else { "::" })?;
    Ok(Some(Open { children: resolved.walk(), node: resolved, has_children: false }))
}
