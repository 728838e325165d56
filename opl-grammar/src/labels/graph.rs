//! A form's position automaton as the tree shows it: only the positions whose children are stored.

use std::collections::{HashMap, HashSet};

use super::Matching;
use crate::ids::{FieldId, FormId, PositionId, RuleId};
use crate::operator_form::OperatorForm;
use crate::positions::Mark;

/// The stored positions of one form. A node's children spell a path from vertex 0 back to it.
#[derive(Clone, Debug, Default)]
pub struct Graph {
    /// The position of each vertex. Vertex 0 is both the start and the end of the form.
    pub vertices: Vec<PositionId>,
    /// The edges from each vertex.
    pub edges: Vec<Vec<Edge>>,
    /// Whether a child's kind always tells which edge to take.
    pub is_deterministic: bool,
}

/// A step to the next stored child.
#[derive(Clone, Debug)]
pub struct Edge {
    /// The child's vertex, or 0 if the form ends.
    pub to: usize,
    /// The positions on the way whose rules match nothing.
    pub empties: Vec<PositionId>,
}

/// Two positions at which two labellings of the same children part ways.
type Fork = [PositionId; 2];

/// What the user sees of a child. Unlabelled punctuation is not seen.
fn label(form: &OperatorForm, position: PositionId) -> (Option<FieldId>, Option<RuleId>) {
    (form.positions[position].field, form.positions[position].rule)
}

/// Where two runs of empty nodes first look different.
fn first_difference(form: &OperatorForm, a: &[PositionId], b: &[PositionId]) -> Option<Fork> {
    let index = (0..a.len().max(b.len())).find(|&index| {
        a.get(index).map(|&it| label(form, it)) != b.get(index).map(|&it| label(form, it))
    })?;
    let either = *a.get(index).or(b.get(index))?;
    Some([a, b].map(|run| run.get(index).copied().unwrap_or(either)))
}

impl Graph {
    pub(super) fn new(matching: Matching, form: FormId) -> Result<Self, Fork> {
        let mut graph = Self { vertices: vec![matching.form.starts[form]], ..Self::default() };
        let mut numbers = HashMap::new();
        while let Some(&from) = graph.vertices.get(graph.edges.len()) {
            let edges = steps(matching, from)?.into_iter().map(|(to, empties)| {
                let to = to.map_or(0, |to| {
                    *numbers.entry(to).or_insert_with(|| {
                        graph.vertices.push(to);
                        graph.vertices.len() - 1
                    })
                });
                Edge { to, empties }
            });
            graph.edges.push(edges.collect());
        }
        let rivals = graph.rivals(matching);
        graph.is_deterministic = graph.edges.iter().all(|edges| {
            let is_rival = |edge: &Edge, other: usize| {
                other != edge.to && edges.iter().any(|it| it.to == other)
            };
            edges.iter().all(|edge| !rivals[edge.to].iter().any(|&other| is_rival(edge, other)))
        });
        Ok(graph)
    }

    /// For each vertex, the vertices at which the same child could stand.
    fn rivals(&self, matching: Matching) -> Vec<Vec<usize>> {
        let vertices = 0..self.vertices.len();
        let are_rivals =
            |a: usize, b: usize| a == b || matching.overlap(self.vertices[a], self.vertices[b]);
        vertices.clone().map(|a| vertices.clone().filter(|&b| are_rivals(a, b)).collect()).collect()
    }

    /// Walks the graph twice at once, to find children that two paths label differently.
    pub(super) fn check(&self, matching: Matching) -> Result<(), Fork> {
        if self.is_deterministic {
            return Ok(());
        }
        let form = matching.form;
        let rivals = self.rivals(matching);
        let mut seen = HashSet::new();
        let mut pending: Vec<(usize, usize, Option<Fork>)> = vec![(0, 0, None)];
        while let Some((a, b, fork)) = pending.pop() {
            for left in &self.edges[a] {
                for right in self.edges[b]
                    .iter()
                    .filter(|right| rivals[left.to].binary_search(&right.to).is_ok())
                {
                    let targets = [self.vertices[left.to], self.vertices[right.to]];
                    let differs = label(form, targets[0]) != label(form, targets[1]);
                    let fork = fork
                        .or_else(|| first_difference(form, &left.empties, &right.empties))
                        .or(differs.then_some(targets));
                    match (left.to, fork) {
                        (0, Some(fork)) => return Err(fork),
                        (0, None) => {}
                        _ if seen.insert((left.to, right.to, fork.is_some())) => {
                            pending.push((left.to, right.to, fork))
                        }
                        _ => {}
                    }
                }
            }
        }
        Ok(())
    }
}

/// A stored position, or `None` for the end of the form, with the empty nodes before it.
type Step = (Option<PositionId>, Vec<PositionId>);

/// The stored positions that can come next after `from`.
fn steps(matching: Matching, from: PositionId) -> Result<Vec<Step>, Fork> {
    let form = matching.form;
    let mut reached: HashMap<Option<PositionId>, Vec<PositionId>> = HashMap::new();
    let mut steps = Vec::new();
    let mut pending = vec![(from, Vec::new())];
    while let Some((passed, empties)) = pending.pop() {
        let passed = &form.positions[passed];
        for to in passed.follow.iter().copied().map(Some).chain(passed.is_last.then_some(None)) {
            if let Some(known) = reached.get(&to) {
                first_difference(form, known, &empties).map_or(Ok(()), Err)?;
                continue;
            }
            reached.insert(to, empties.clone());
            let mut is_stored = true;
            match to.map(|to| (to, &form.positions[to].mark)) {
                Some((to, Mark::Tokens(tokens))) => {
                    is_stored = tokens.iter().any(|&token| matching.stored.contains(token));
                    if tokens.iter().any(|&token| !matching.stored.contains(token)) {
                        pending.push((to, empties.clone()));
                    }
                }
                Some((to, &Mark::Rule(rule))) if form.nullable.contains(rule) => {
                    pending.push((to, [&empties[..], &[to]].concat()))
                }
                _ => {}
            }
            if is_stored {
                steps.push((to, empties.clone()));
            }
        }
    }
    Ok(steps)
}
