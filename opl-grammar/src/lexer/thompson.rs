//! Turns a regular expression into Thompson's automaton over letters, and that into a deterministic one.
//!
//! regex-automata could do this over bytes, but would add a third to the build of each user's crate.

use std::collections::HashMap;
use std::rc::Rc;

use regex_syntax::hir::{Class, ClassUnicode, Hir, HirKind, Repetition};
use regex_syntax::utf8::Utf8Sequences;

use super::alphabet::Alphabet;
use super::matcher::Matcher;
use crate::budget::Budget;

/// How many nodes one pattern may have once its counted repetitions are written out.
const MAX_NODES: usize = 50_000;
/// About what one letter of one state costs, from the subset construction to minimising.
const STEPS_PER_LETTER: usize = 20;
const MATCH: usize = 0;

enum Node {
    Match,
    /// Reads one of the letters, and goes to that node.
    Step(Rc<[usize]>, usize),
    /// Goes to any of these, the preferred first.
    Fork(Vec<usize>),
}

pub(super) struct Thompson<'a> {
    alphabet: &'a Alphabet,
    nodes: Vec<Node>,
    /// The letters of each class, by its address, so that a counted repetition finds them once.
    classes: HashMap<*const ClassUnicode, Rc<[usize]>>,
    /// With a lazy repetition the preferred match wins: the longest would pass the end of `/\*.*?\*/`.
    is_lazy: bool,
}

impl<'a> Thompson<'a> {
    /// The deterministic automaton of `hir`, unless that is too large.
    pub fn compile(hir: &Hir, alphabet: &'a Alphabet, budget: &Budget) -> Option<Matcher> {
        let (nodes, classes) = (vec![Node::Match], HashMap::new());
        let mut thompson = Self { alphabet, nodes, classes, is_lazy: false };
        let start = thompson.before(hir, MATCH)?;
        thompson.determinise(start, budget)
    }

    fn add(&mut self, node: Node) -> Option<usize> {
        self.nodes.push(node);
        (self.nodes.len() <= MAX_NODES).then(|| self.nodes.len() - 1)
    }

    /// The node from which `hir` leads to `next`.
    fn before(&mut self, hir: &Hir, next: usize) -> Option<usize> {
        match hir.kind() {
            HirKind::Empty | HirKind::Look(_) => Some(next),
            HirKind::Literal(literal) => (self.alphabet.spell(&literal.0).into_iter().rev())
                .try_fold(next, |next, letter| self.add(Node::Step([letter].into(), next))),
            HirKind::Class(Class::Bytes(set)) => {
                let bytes = set.iter().flat_map(|range| range.start()..=range.end());
                self.add(Node::Step(bytes.map(usize::from).collect(), next))
            }
            HirKind::Class(Class::Unicode(set)) if self.alphabet.is_of_bytes() => {
                self.before_encoded(set, next)
            }
            HirKind::Class(Class::Unicode(set)) => {
                let letters = self.classes.entry(set);
                let letters = letters.or_insert_with(|| self.alphabet.letters_in(set).collect());
                let step = Node::Step(Rc::clone(letters), next);
                self.add(step)
            }
            HirKind::Capture(capture) => self.before(&capture.sub, next),
            HirKind::Concat(parts) => {
                parts.iter().rev().try_fold(next, |next, part| self.before(part, next))
            }
            HirKind::Alternation(parts) => {
                let ways = parts.iter().map(|part| self.before(part, next));
                let fork = Node::Fork(ways.collect::<Option<_>>()?);
                self.add(fork)
            }
            HirKind::Repetition(repetition) => self.before_repetition(repetition, next),
        }
    }

    fn before_repetition(&mut self, repetition: &Repetition, next: usize) -> Option<usize> {
        let &Repetition { min, max, greedy, ref sub } = repetition;
        self.is_lazy |= !greedy;
        let fork = |again| Node::Fork(if greedy { vec![again, next] } else { vec![next, again] });
        let (rest, copies) = match max {
            Some(max) => {
                let optional = (min..max).try_fold(next, |rest, _| {
                    let again = self.before(sub, rest)?;
                    self.add(fork(again))
                });
                (optional?, min)
            }
            None => {
                let after = self.add(Node::Match)?;
                let again = self.before(sub, after)?;
                self.nodes[after] = fork(again);
                if min == 0 { (self.add(fork(again))?, 0) } else { (again, min - 1) }
            }
        };
        (0..copies).try_fold(rest, |rest, _| self.before(sub, rest))
    }

    /// In a grammar of bytes, a Unicode class reads the UTF-8 of its characters.
    fn before_encoded(&mut self, set: &ClassUnicode, next: usize) -> Option<usize> {
        let (mut ways, mut shared_ends) = (Vec::new(), HashMap::new());
        for sequence in set.iter().flat_map(|it| Utf8Sequences::new(it.start(), it.end())) {
            let mut rest = next;
            for range in sequence.as_slice().iter().rev() {
                let step =
                    || Node::Step((range.start..=range.end).map(usize::from).collect(), rest);
                let known = shared_ends.entry((range.start, range.end, rest));
                rest = (*known.or_insert_with(|| self.add(step())))?;
            }
            ways.push(rest);
        }
        self.add(Node::Fork(ways))
    }

    /// The steps and the match that `starts` lead to without reading, the preferred first.
    fn threads(
        &self,
        starts: &[usize],
        is_seen: &mut [bool],
        budget: &Budget,
    ) -> Option<Vec<usize>> {
        let (mut threads, mut seen) = (Vec::new(), Vec::new());
        let mut pending: Vec<_> = starts.iter().rev().copied().collect();
        while let Some(node) = pending.pop() {
            budget.spend(2)?;
            if std::mem::replace(&mut is_seen[node], true) {
                continue;
            }
            seen.push(node);
            match &self.nodes[node] {
                Node::Fork(ways) => pending.extend(ways.iter().rev()),
                _ => threads.push(node),
            }
            if node == MATCH && self.is_lazy {
                break;
            }
        }
        seen.into_iter().for_each(|node| is_seen[node] = false);
        if !self.is_lazy {
            opl_tables::sort(&mut threads);
        }
        Some(threads)
    }

    fn determinise(&self, start: usize, budget: &Budget) -> Option<Matcher> {
        let mut is_seen = vec![false; self.nodes.len()];
        let mut states = vec![self.threads(&[start], &mut is_seen, budget)?];
        let mut numbers = HashMap::from([(states[0].clone(), 0)]);
        // Many letters lead to the same nodes, which are then followed once.
        let mut targets = HashMap::<Vec<usize>, usize>::new();
        let (mut matcher, mut by_letter) =
            (Matcher::default(), vec![Vec::new(); self.alphabet.len()]);
        while let Some(threads) = states.get(matcher.edges.len()) {
            budget.spend(STEPS_PER_LETTER * by_letter.len())?;
            matcher.is_accepting.push(threads.contains(&MATCH));
            for &thread in threads {
                if let Node::Step(letters, next) = &self.nodes[thread] {
                    budget.spend(letters.len())?;
                    letters.iter().for_each(|&letter| by_letter[letter].push(*next));
                }
            }
            let mut edges: Vec<(usize, usize)> = Vec::new();
            for (letter, nodes) in by_letter.iter().enumerate().filter(|it| !it.1.is_empty()) {
                let as_before = edges.last().filter(|edge| by_letter[edge.0] == *nodes);
                let to = match as_before.map(|edge| &edge.1).or_else(|| targets.get(nodes)) {
                    Some(&to) => to,
                    None => {
                        let threads = self.threads(nodes, &mut is_seen, budget)?;
                        let to = *numbers.entry(threads).or_insert_with_key(|threads| {
                            states.push(threads.clone());
                            states.len() - 1
                        });
                        *targets.entry(nodes.clone()).or_insert(to)
                    }
                };
                edges.push((letter, to));
            }
            by_letter.iter_mut().for_each(Vec::clear);
            matcher.edges.push(edges);
        }
        Some(matcher.trimmed().minimised())
    }
}
