//! Writes the automaton's exact states for the page: the positions of each, and its moves.

use std::collections::{BTreeMap, BTreeSet};

use opl_grammar::automaton::{Action, Automaton, State};
use opl_grammar::ids::{Id, RowId, StateId};
use opl_grammar::model::Grammar;
use opl_grammar::relations::Prepared;

use super::facts::class_name;
use super::page::escape;
use crate::names::{dotted, forms, terminals};

pub(super) struct States<'a> {
    pub grammar: &'a Grammar,
    pub prepared: &'a Prepared,
    pub automaton: &'a Automaton,
}

impl States<'_> {
    pub fn html(&self) -> String {
        let exact = self.automaton.states.entries().take(self.automaton.exact_states);
        exact.map(|(id, state)| self.state(id, state)).collect()
    }

    fn state(&self, id: StateId, state: &State) -> String {
        let places = state.positions.iter().map(|&at| dotted(self.grammar, self.prepared, at));
        let places: BTreeSet<_> = places.map(|place| escape(&place)).collect();
        let mut operands: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (class, row) in state.rows() {
            operands.entry(row).or_default().push(class.map_or("none".to_owned(), class_name));
        }
        let rows: String =
            operands.iter().map(|(&row, all)| self.row(row, &all.join(" "))).collect();
        // The anchor is inside, so that a link to a state also opens it.
        format!(
            "<details><summary><b>{number}</b><code>{}</code></summary>\
             <table id=\"state-{number}\"><tr><th>Operand<th>Next token<th>Move</tr>{rows}</table>\
             </details>\n",
            Vec::from_iter(places).join("<br>"),
            number = id.index(),
        )
    }

    fn row(&self, row: RowId, operands: &str) -> String {
        let mut moves: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for &(token, action) in &self.automaton.rows[row].actions {
            moves.entry(self.action(action)).or_default().push(token);
        }
        let mut operands = format!("<td rowspan=\"{}\">{operands}", moves.len());
        let line = |(action, tokens)| {
            let tokens = escape(&terminals(self.grammar, tokens));
            format!(
                "<tr>{}<td><code>{tokens}</code><td>{action}</tr>",
                std::mem::take(&mut operands)
            )
        };
        moves.into_iter().map(line).collect()
    }

    fn action(&self, action: Action) -> String {
        let take = |verb, to: StateId| {
            let is_gap = self.prepared.form.is_gap(self.automaton.states[to].positions[0]);
            let (gap, to) = (if is_gap { " a gap" } else { "" }, to.index());
            format!("{verb}{gap}, to <a href=\"#state-{to}\">state {to}</a>")
        };
        let pop = |shape| {
            let opl_grammar::automaton::Shape { forms: own, class } = &self.automaton.shapes[shape];
            let names = escape(&forms(self.grammar, own.iter().copied()));
            format!("⋗ pop <code>{names}</code>, as {}", class_name(*class))
        };
        match action {
            Action::Push(to) => take("⋖ push", to),
            Action::Shift(to) => take("≐ shift", to),
            Action::Pop(shape) => pop(shape),
            Action::Name => "read it as a name".to_owned(),
            Action::NameUnlessFits(shape) => pop(shape) + ", if it fits then; or else a name",
            Action::Unsure => "leave it to the join".to_owned(),
        }
    }
}
