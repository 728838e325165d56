//! Draws an automaton in Graphviz's language, with the arrows that the literature uses.

use crate::ids::Id;
use crate::text::write::Arrow;
use crate::{Automaton, Relation};

/// A label that shows `text` as it is. Graphviz reads both backslashes and HTML entities in one.
fn label(text: &str) -> String {
    let escape = |it: char| match it {
        '"' | '\\' => format!("\\{it}"),
        '&' => "&amp;".to_owned(),
        _ if it.is_control() => it.escape_debug().to_string().replace('\\', "\\\\"),
        _ => it.to_string(),
    };
    format!("label=\"{}\"", text.chars().map(escape).collect::<String>())
}

impl Automaton {
    /// A graph for `dot`. A push is a plain arrow, a shift is dashed, and a pop is double.
    pub fn to_graphviz(&self) -> String {
        let states = self.states.entries().map(|(id, state)| {
            let shape = if state.is_final { "doublecircle" } else { "circle" };
            format!("    {} [shape={shape}, {}];\n", id.index(), label(&self.state_name(id)))
        });
        let starts = self.initial.iter().map(|state| {
            format!("    start{0} [shape=point];\n    start{0} -> {0};\n", state.index())
        });
        let arrows = self.arrows().map(|Arrow { from, relation, labels, to }| {
            let style = match relation {
                Relation::Yields => "",
                Relation::Equal => ", style=dashed",
                Relation::Takes => ", color=\"black:invis:black\"",
            };
            format!(
                "    {} -> {} [{}{style}];\n",
                from.index(),
                to.index(),
                label(&labels.join(" "))
            )
        });
        let lines: String = states.chain(starts).chain(arrows).collect();
        format!("digraph {{\n    rankdir=LR;\n{lines}}}\n")
    }
}
