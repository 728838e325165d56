//! Decides whether a machine accepts an infinite word, and finds a run that does.
//!
//! An infinite run is a sequence of shifts, pushes that are never popped, and whole chains. With
//! the summaries of the chains, these are the edges of a finite graph. The machine accepts a word
//! if the graph has a cycle through a final state. The graph is searched whenever the summaries
//! have grown fourfold, so a short witness is found without building the whole machine.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::Lasso;
use super::graph::components;
use super::tagged::{Arrival, tagged};
use crate::explore::{Node, OverMatrix};
use crate::ids::{Id, IdVec, Letter, Numbering, ids};
use crate::letter_sets::SetId;
use crate::machine::Machine;
use crate::summaries::{FactId, LevelId, NodeId, Origin, Outlook, Step, Summaries, System};
use crate::{Budget, Error, Matrix, Relation};

ids! {
    /// A node, with the letters that may come next.
    VertexId,
}

/// One move, with the state that it starts from. A pop has the letter `#`.
pub(super) struct Move<State> {
    pub from: State,
    pub relation: Relation,
    pub letter: Letter,
}

/// An accepting run: the moves that are made once, and those that then repeat.
pub(super) type Witness<State> = [Vec<Move<State>>; 2];

/// A word that `machine` accepts, if there is any.
pub(super) fn some_word(
    machine: impl Machine,
    matrix: &Matrix,
    budget: Budget,
) -> Result<Option<Lasso>, Error> {
    let Some(witness) = some_run(machine, |_, _| true, matrix, budget)? else { return Ok(None) };
    let [prefix, cycle] = witness.map(|moves| {
        let reads = moves.iter().filter(|it| it.relation != Relation::Takes);
        reads.map(|it| matrix.name(it.letter)).collect()
    });
    Lasso::new(prefix, cycle).map(Some)
}

/// An accepting run. `may_follow` rules out next letters, and so the pops that they would cause.
pub(super) fn some_run<M: Machine>(
    machine: M,
    may_follow: impl Fn(&M::State, Letter) -> bool,
    matrix: &Matrix,
    budget: Budget,
) -> Result<Option<Witness<M::State>>, Error> {
    let has_been_final = |machine: &M, arrival, state: &M::State| {
        let earlier = match arrival {
            Arrival::Start | Arrival::Push(_) => false,
            Arrival::Shift(earlier) => earlier,
            Arrival::Pop { current, saved } => current || saved,
        };
        [earlier || machine.is_final(state)]
    };
    let machine = tagged(machine, has_been_final, |_, is_final| is_final);
    let system = Endless { inner: OverMatrix::new(machine, matrix, budget), may_follow };
    let mut search = Summaries::new(system, budget)?;
    let mut enough = 1024;
    loop {
        while search.facts.len() < enough && search.settle_next()?.is_some() {}
        let state = |node| &search.system.inner.states[search.nodes[node].0];
        let is_final = |node| search.system.inner.machine.is_final(state(node));
        let graph = Graph::new(&search, is_final, |node| state(node).1)?;
        if let Some([stem, cycle]) = graph.accepting_lasso() {
            let state = |node| state(node).0.clone();
            return Ok(Some([moves(&search, &stem, state)?, moves(&search, &cycle, state)?]));
        }
        if search.facts.len() < enough {
            return Ok(None);
        }
        enough *= 4;
    }
}

/// A machine over a matrix, on words that never end. Each state says whether its level has been
/// in a final state.
struct Endless<'a, M: Machine, MayFollow> {
    inner: OverMatrix<'a, M>,
    may_follow: MayFollow,
}

impl<State, M, MayFollow> System for Endless<'_, M, MayFollow>
where
    M: Machine<State = (State, bool)>,
    State: Clone + Eq + std::hash::Hash,
    MayFollow: Fn(&State, Letter) -> bool,
{
    type Node = Node;

    fn costs(&self) -> IdVec<Letter, u64> {
        self.inner.costs()
    }

    fn initial(&mut self) -> Result<Vec<Node>, Error> {
        self.inner.initial()
    }

    fn outlook(&mut self, node: &Node) -> Result<Outlook<Node>, Error> {
        let mut outlook = self.inner.outlook(node)?;
        let (state, _) = &self.inner.states[node.0];
        outlook.pops_on.retain(|&next| next != Letter::END && (self.may_follow)(state, next));
        Ok(outlook)
    }

    fn pop(&mut self, node: &Node, saved: &Node) -> Result<Vec<Node>, Error> {
        self.inner.pop(node, saved)
    }
}

/// A shift, a push that stays on the stack, or a push with the summary that pops it.
#[derive(Clone, Copy)]
struct Edge {
    from: NodeId,
    step: Step<NodeId>,
    summary: Option<FactId>,
    to: VertexId,
    length: u64,
    is_accepting: bool,
}

struct Graph {
    initial: Vec<VertexId>,
    edges: IdVec<VertexId, Vec<Edge>>,
}

/// For each vertex that is reached, its distance and the last edge on the way to it.
type Paths = IdVec<VertexId, Option<(u64, Option<(VertexId, Edge)>)>>;

impl Graph {
    fn new<S: System>(
        search: &Summaries<S>,
        is_final: impl Fn(NodeId) -> bool,
        has_been_final: impl Fn(NodeId) -> bool,
    ) -> Result<Self, Error> {
        let mut vertices = Numbering::<VertexId, (NodeId, SetId)>::default();
        let mut graph = Self { initial: Vec::new(), edges: IdVec::default() };
        let (mut fact_at, mut level_at) = (FxHashMap::default(), FxHashMap::default());
        let (mut any_letter, mut meter) = (SetId::EMPTY, search.meter.budget.meter());
        for (id, fact) in search.facts.entries() {
            fact_at.insert(fact.node, id);
            match fact.origin {
                Origin::Start if fact.level == LevelId::ROOT => {
                    any_letter = fact.ahead;
                    graph.initial.push(vertices.number((fact.node, any_letter)));
                }
                Origin::Start => _ = level_at.insert(fact.node, fact.level),
                _ => {}
            }
        }
        while graph.edges.len() < vertices.len() {
            let (from, ahead) = vertices[VertexId::new(graph.edges.len())];
            let steps = fact_at.get(&from).map_or(&[][..], |&fact| search.steps(fact));
            let (mut edges, mut targets) = (Vec::new(), rustc_hash::FxHashSet::default());
            for &step in steps.iter().filter(|step| search.sets.contains(ahead, step.letter)) {
                if !targets.insert((step.to, step.relation)) {
                    continue;
                }
                let (to, is_accepting) =
                    (vertices.number((step.to, any_letter)), is_final(step.to));
                edges.push(Edge { from, step, summary: None, to, length: 1, is_accepting });
                let level = level_at.get(&step.to).filter(|_| step.relation == Relation::Yields);
                for &(id, ahead) in level.map_or(&[][..], |&it| &search.levels[it].summaries) {
                    let (last, summary) = (search.facts[id], Some(id));
                    for &node in search.pops.get(&(last.node, from)).map_or(&[][..], |it| it) {
                        let (to, length) =
                            (vertices.number((node, ahead)), last.cost.saturating_add(1));
                        let is_accepting = has_been_final(last.node) || is_final(node);
                        edges.push(Edge { from, step, summary, to, length, is_accepting });
                    }
                }
            }
            meter.spend(edges.len())?;
            graph.edges.push(edges);
        }
        Ok(graph)
    }

    /// A path to a nearest accepting edge that lies on a cycle, and a shortest such cycle.
    fn accepting_lasso(&self) -> Option<[Vec<Edge>; 2]> {
        let leaders = components(&self.edges.map(|edges| edges.iter().map(|it| it.to).collect()));
        let from_start = self.shortest_paths(&self.initial);
        let edges = self.edges.entries().flat_map(|(from, it)| it.iter().map(move |it| (from, it)));
        let (from, &edge) = edges
            .filter(|&(from, edge)| edge.is_accepting && leaders[from] == leaders[edge.to])
            .min_by_key(|&(from, edge)| {
                from_start[from].map(|it| it.0.saturating_add(edge.length))
            })?;
        let mut cycle = path_to(from, &self.shortest_paths(&[edge.to]));
        cycle.insert(0, edge);
        Some([path_to(from, &from_start), cycle])
    }

    fn shortest_paths(&self, sources: &[VertexId]) -> Paths {
        let mut paths: Paths = self.edges.map(|_| None);
        sources.iter().for_each(|&source| paths[source] = Some((0, None)));
        let mut queue: BinaryHeap<_> = sources.iter().map(|&it| Reverse((0_u64, it))).collect();
        while let Some(Reverse((distance, from))) = queue.pop() {
            if paths[from].is_some_and(|known| known.0 < distance) {
                continue;
            }
            for &edge in &self.edges[from] {
                let distance = distance.saturating_add(edge.length);
                if paths[edge.to].is_none_or(|known| distance < known.0) {
                    paths[edge.to] = Some((distance, Some((from, edge))));
                    queue.push(Reverse((distance, edge.to)));
                }
            }
        }
        paths
    }
}

fn path_to(mut vertex: VertexId, paths: &Paths) -> Vec<Edge> {
    let mut path = Vec::new();
    while let Some((_, Some((from, edge)))) = paths[vertex] {
        path.push(edge);
        vertex = from;
    }
    path.reverse();
    path
}

/// The moves along a path, with each summary spelled out.
fn moves<S: System, State>(
    search: &Summaries<S>,
    path: &[Edge],
    state: impl Fn(NodeId) -> State,
) -> Result<Vec<Move<State>>, Error> {
    let (mut steps, mut meter) = (Vec::new(), search.meter.budget.meter());
    for edge in path {
        meter.spend(usize::try_from(edge.length).unwrap_or(usize::MAX))?;
        steps.push((edge.from, Some(edge.step)));
        if let Some(summary) = edge.summary {
            steps.extend(search.moves_to(summary)?);
            steps.push((search.facts[summary].node, None));
        }
    }
    let to_move = |(node, step): (_, Option<Step<_>>)| {
        let (relation, letter) =
            step.map_or((Relation::Takes, Letter::END), |step| (step.relation, step.letter));
        Move { from: state(node), relation, letter }
    };
    Ok(steps.into_iter().map(to_move).collect())
}
