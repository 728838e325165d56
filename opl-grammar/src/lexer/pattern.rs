//! Turns one regular expression or literal into a small automaton over letters.

use std::collections::HashMap;

use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::nfa::thompson;
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind};
use regex_syntax::hir::{
    Class, ClassBytes, ClassBytesRange, ClassUnicode, Hir, HirKind, Look, Repetition,
};

use super::alphabet::{Alphabet, contains, memberships, note_sets, singleton};
use crate::budget::Budget;

/// The bytes that regex-automata may use for one pattern's automaton, and to build it.
const SIZE_LIMIT: usize = 1 << 20;
/// About what one letter of one state costs, from the subset construction to minimising.
const STEPS_PER_LETTER: usize = 20;
/// Minimising only makes loops visible, so it gives up on patterns that count far.
const MAX_MINIMISING_ROUNDS: usize = 64;

/// A parsed regular expression.
pub(super) struct Regex {
    pub hir: Hir,
    /// Whether it began with `\A`, and so matches only at the start of the input.
    pub is_anchored: bool,
}

/// A deterministic automaton in which state 0 is the start and every state can reach acceptance.
#[derive(Default)]
pub(super) struct Matcher {
    /// For each state, its letters with their targets.
    pub edges: Vec<Vec<(usize, usize)>>,
    pub is_accepting: Vec<bool>,
}

impl Regex {
    pub fn parse(source: &str, reads_bytes: bool) -> Result<Self, String> {
        let mut parser = regex_syntax::ParserBuilder::new()
            .unicode(!reads_bytes)
            .utf8(!reads_bytes)
            .nest_limit(100)
            .build();
        let mut hir = parser.parse(source).map_err(|error| {
            let (cause, span) = match &error {
                regex_syntax::Error::Parse(error) => (error.kind().to_string(), error.span()),
                regex_syntax::Error::Translate(error) => (error.kind().to_string(), error.span()),
                other => return other.to_string(),
            };
            format!("{cause}, at character {}", source[..span.start.offset].chars().count() + 1)
        })?;
        let mut is_anchored = false;
        if let HirKind::Concat(parts) = hir.kind()
            && parts[0].kind() == &HirKind::Look(Look::Start)
        {
            (is_anchored, hir) = (true, Hir::concat(parts[1..].to_vec()));
        }
        if !hir.properties().look_set().is_empty() {
            return Err(r"a token cannot look around itself with `\b`, `$` or the like; only a leading `\A` is allowed".to_owned());
        }
        Ok(Self { hir, is_anchored })
    }

    /// The pattern's automaton, unless that is too large.
    pub fn compile(&self, alphabet: &Alphabet, budget: &Budget) -> Option<Matcher> {
        let mut bytes: Vec<u8> = (0..=u8::MAX).take(alphabet.byte_letters).collect();
        let mut hir = self.hir.clone();
        if !alphabet.samples.is_empty() {
            // Each letter that this pattern tells apart gets a spare byte above ASCII.
            let mut sets = Vec::new();
            note_sets(&hir, &mut sets);
            let mut spare = HashMap::new();
            for &sample in &alphabet.samples {
                let next = 128 + spare.len();
                bytes.push(
                    u8::try_from(*spare.entry(memberships(&sets, sample)).or_insert(next)).ok()?,
                );
            }
            hir = over_bytes(
                &hir,
                &alphabet
                    .samples
                    .iter()
                    .copied()
                    .zip(bytes[128..].iter().copied())
                    .collect::<Vec<_>>(),
            );
        }
        let config = thompson::Config::new()
            .utf8(false)
            .which_captures(thompson::WhichCaptures::None)
            .nfa_size_limit(Some(SIZE_LIMIT));
        let nfa = thompson::Compiler::new().configure(config).build_from_hir(&hir).ok()?;
        // The longest match would run past the end of `/\*.*?\*/`.
        let match_kind = if is_lazy(&hir) { MatchKind::LeftmostFirst } else { MatchKind::All };
        let config = dense::Config::new()
            .start_kind(StartKind::Anchored)
            .match_kind(match_kind)
            .accelerate(false)
            .dfa_size_limit(Some(SIZE_LIMIT))
            .determinize_size_limit(Some(SIZE_LIMIT));
        let dfa = dense::Builder::new().configure(config).build_from_nfa(&nfa).ok()?;
        let first = dfa.start_state(&start::Config::new().anchored(Anchored::Yes)).ok()?;

        let mut matcher = Matcher::default();
        let (mut states, mut numbers) = (vec![first], HashMap::from([(first, 0)]));
        while let Some(&state) = states.get(matcher.edges.len()) {
            budget.spend(STEPS_PER_LETTER * bytes.len())?;
            let targets = bytes.iter().map(|&byte| dfa.next_state(state, byte)).enumerate();
            let edges = targets.filter(|&(_, to)| !dfa.is_dead_state(to)).map(|(letter, to)| {
                let number = numbers.entry(to).or_insert_with(|| {
                    states.push(to);
                    states.len() - 1
                });
                (letter, *number)
            });
            matcher.edges.push(edges.collect());
            matcher.is_accepting.push(dfa.is_match_state(dfa.next_eoi_state(state)));
        }
        matcher.trim();
        Some(matcher.minimised())
    }
}

fn is_lazy(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(Repetition { greedy: false, .. }))
        || hir.kind().subs().iter().any(is_lazy)
}

/// `hir` with each non-ASCII character replaced by the byte that `stand_ins` gives its letter.
fn over_bytes(hir: &Hir, stand_ins: &[(char, u8)]) -> Hir {
    let class = |set: &ClassUnicode| {
        let ascii = set
            .iter()
            .filter(|range| range.start().is_ascii())
            .map(|range| (range.start() as u8, range.end().min('\x7F') as u8));
        let others = stand_ins
            .iter()
            .filter(|&&(sample, _)| contains(set, sample))
            .map(|&(_, byte)| (byte, byte));
        Hir::class(Class::Bytes(ClassBytes::new(
            ascii.chain(others).map(|(low, high)| ClassBytesRange::new(low, high)),
        )))
    };
    let all = |parts: &[Hir]| parts.iter().map(|part| over_bytes(part, stand_ins)).collect();
    match hir.kind() {
        HirKind::Literal(literal) => Hir::concat(
            String::from_utf8_lossy(&literal.0).chars().map(|it| class(&singleton(it))).collect(),
        ),
        HirKind::Class(Class::Unicode(set)) => class(set),
        HirKind::Repetition(repetition) => {
            Hir::repetition(repetition.with(over_bytes(&repetition.sub, stand_ins)))
        }
        HirKind::Capture(capture) => over_bytes(&capture.sub, stand_ins),
        HirKind::Concat(parts) => Hir::concat(all(parts)),
        HirKind::Alternation(parts) => Hir::alternation(all(parts)),
        HirKind::Empty | HirKind::Look(_) | HirKind::Class(Class::Bytes(_)) => hir.clone(),
    }
}

impl Matcher {
    /// The automaton that reads one letter from each set in turn.
    pub fn chain(letters: &[Vec<usize>]) -> Self {
        let mut edges: Vec<Vec<_>> = letters
            .iter()
            .zip(1..)
            .map(|(set, to)| set.iter().map(|&letter| (letter, to)).collect())
            .collect();
        edges.push(Vec::new());
        Self { is_accepting: (0..edges.len()).map(|state| state == letters.len()).collect(), edges }
    }

    pub fn accepts(&self, letters: impl IntoIterator<Item = usize>) -> bool {
        let step = |state: usize, letter| {
            self.edges[state].iter().find(|edge| edge.0 == letter).map(|edge| edge.1)
        };
        letters.into_iter().try_fold(0, step).is_some_and(|state| self.is_accepting[state])
    }

    fn trim(&mut self) {
        let mut sources = vec![Vec::new(); self.edges.len()];
        for (from, edges) in self.edges.iter().enumerate() {
            edges.iter().for_each(|&(_, to)| sources[to].push(from));
        }
        let mut is_live = vec![false; self.edges.len()];
        let mut pending: Vec<_> =
            (0..self.edges.len()).filter(|&state| self.is_accepting[state]).collect();
        while let Some(state) = pending.pop() {
            if !std::mem::replace(&mut is_live[state], true) {
                pending.append(&mut sources[state]);
            }
        }
        self.edges.iter_mut().for_each(|edges| edges.retain(|&(_, to)| is_live[to]));
    }

    /// Moore's partition refinement.
    fn minimised(self) -> Self {
        let mut blocks = vec![0; self.edges.len()];
        let budget = (1 << 20) / self.edges.iter().map(Vec::len).sum::<usize>().max(1);
        for _ in 0..MAX_MINIMISING_ROUNDS.min(budget) {
            let mut merged = Self::default();
            let mut numbers = std::collections::BTreeMap::new();
            let states = self.edges.iter().zip(&self.is_accepting);
            let refined: Vec<_> = states
                .map(|(edges, &is_accepting)| {
                    let edges: Vec<_> =
                        edges.iter().map(|&(letter, to)| (letter, blocks[to])).collect();
                    *numbers.entry((is_accepting, edges)).or_insert_with_key(|(_, edges)| {
                        merged.edges.push(edges.clone());
                        merged.is_accepting.push(is_accepting);
                        merged.edges.len() - 1
                    })
                })
                .collect();
            if refined == blocks {
                return merged;
            }
            blocks = refined;
        }
        self
    }
}
