//! Picks the cheapest way to find each field of a form.

use opl_tables::Plan;

use super::{Graph, Matching};
use crate::ids::{FieldId, Id, IdVec};
use crate::model::{Count, Field};

/// The fewest and the most children on one side of a vertex; a cycle makes the most very large.
#[derive(Clone, Copy)]
struct Distance {
    least: usize,
    most: usize,
}

pub(super) fn walk(field: FieldId) -> Plan {
    Plan::Walk { field: field.index() as u16 }
}

pub(super) fn plans(
    matching: Matching,
    graph: &Graph,
    fields: &IdVec<FieldId, Field>,
    first_vertex: usize,
) -> IdVec<FieldId, Plan> {
    let arrows = graph
        .edges
        .iter()
        .enumerate()
        .flat_map(|(from, edges)| edges.iter().map(move |edge| (from, edge.to)));
    let before = distances(graph.vertices.len(), arrows.clone());
    let after = distances(graph.vertices.len(), arrows.map(|(from, to)| (to, from)));
    let position = |vertex: usize| &matching.form.positions[graph.vertices[vertex]];
    let plan = |field: FieldId| {
        let walk = walk(field);
        let mut empties = graph.edges.iter().flatten().flat_map(|edge| &edge.empties);
        let (own, others): (Vec<_>, Vec<_>) =
            (1..graph.vertices.len()).partition(|&vertex| position(vertex).field == Some(field));
        let least = |side: &[Distance]| own.iter().map(|&vertex| side[vertex].least).min();
        let Some((front, back)) = least(&before).zip(least(&after)) else { return walk };
        if empties.any(|&empty| matching.form.positions[empty].field == Some(field)) {
            return walk;
        }
        let is_at_front = own.iter().all(|&vertex| before[vertex].most == front);
        // A field of one node is the first that its plan finds, so later children do no harm.
        let comes_too_late = |other: usize| match fields[field].count {
            Count::One => is_at_front,
            Count::Optional | Count::Many => after[other].most < back,
        };
        let in_the_way: Vec<_> = others
            .into_iter()
            .filter(|&other| before[other].most >= front && !comes_too_late(other))
            .collect();
        let (front, back) = (front as u16, back as u16);
        let is_told_by_kind =
            own.iter().all(|&vertex| position(vertex).mark == position(own[0]).mark)
                && in_the_way
                    .iter()
                    .all(|&other| !matching.overlap(graph.vertices[own[0]], graph.vertices[other]));
        if in_the_way.is_empty() {
            Plan::Slice { front, back }
        } else if is_told_by_kind {
            Plan::Filter { front, back, vertex: (first_vertex + own[0]) as u32 }
        } else {
            walk
        }
    };
    fields.ids().map(plan).collect()
}

/// How many vertices a path from vertex 0 passes before it comes to each vertex.
fn distances(count: usize, arrows: impl Iterator<Item = (usize, usize)>) -> Vec<Distance> {
    let mut targets = vec![Vec::new(); count];
    let mut unvisited_sources = vec![0; count];
    for (from, to) in arrows.filter(|&(_, to)| to != 0) {
        targets[from].push(to);
        unvisited_sources[to] += 1;
    }
    let mut distances = vec![Distance { least: usize::MAX, most: 0 }; count];
    let mut queue = std::collections::VecDeque::from([(0, 0)]);
    while let Some((from, passed)) = queue.pop_front() {
        for &to in targets.get(from).into_iter().flatten() {
            if distances[to].least == usize::MAX {
                distances[to].least = passed;
                queue.push_back((to, passed + 1));
            }
        }
    }
    // In topological order; whatever is left has a cycle before it.
    let mut ready = vec![(0, 0)];
    while let Some((from, passed)) = ready.pop() {
        for &to in targets.get(from).into_iter().flatten() {
            distances[to].most = distances[to].most.max(passed);
            unvisited_sources[to] -= 1;
            if unvisited_sources[to] == 0 {
                ready.push((to, distances[to].most + 1));
            }
        }
    }
    for (distance, sources) in distances.iter_mut().zip(unvisited_sources) {
        if sources > 0 {
            distance.most = usize::MAX;
        }
    }
    distances
}
