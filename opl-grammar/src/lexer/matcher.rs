//! The small automaton over letters of one regular expression or literal.

/// Minimising only makes loops visible, so it gives up on patterns that count far.
const MAX_MINIMISING_ROUNDS: usize = 64;

/// A deterministic automaton in which state 0 is the start and every state can reach acceptance.
#[derive(Default)]
pub(super) struct Matcher {
    /// For each state, its letters with their targets.
    pub edges: Vec<Vec<(usize, usize)>>,
    pub is_accepting: Vec<bool>,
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

    /// Without the edges to states that cannot reach acceptance.
    pub fn trimmed(mut self) -> Self {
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
        self
    }

    /// Moore's partition refinement.
    pub fn minimised(self) -> Self {
        let mut blocks = vec![0; self.edges.len()];
        let budget = (1 << 20) / self.edges.iter().map(Vec::len).sum::<usize>().max(1);
        for _ in 0..MAX_MINIMISING_ROUNDS.min(budget) {
            let mut merged = Self::default();
            let mut numbers = std::collections::HashMap::new();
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
