//! Random matrices and automata, and a judge of membership that shares no code with the crate.

use std::collections::BTreeSet;

use fastrand::Rng;
use opl_automata::{Automaton, Builder, Matrix, Relation, Word};

pub const RELATIONS: [Relation; 3] = [Relation::Yields, Relation::Equal, Relation::Takes];

/// `count` seeds, or for a longer search `OPL_SEEDS` times as many.
pub fn seeds(count: u64) -> std::ops::Range<u64> {
    0..count * std::env::var("OPL_SEEDS").map_or(1, |factor| factor.parse().unwrap())
}

/// A total matrix over two or three letters.
pub fn total_matrix(rng: &mut Rng) -> Matrix {
    let letters = &["a", "b", "c"][..rng.usize(2..=3)];
    let mut matrix = Matrix::new();
    for left in letters {
        for right in letters {
            matrix.relate(left, RELATIONS[rng.usize(..3)], right).unwrap();
        }
    }
    matrix
}

/// Most relations of `total`, with the letters in another order.
pub fn part_of(total: &Matrix, rng: &mut Rng) -> Matrix {
    let mut letters: Vec<_> = total.letters().collect();
    rng.shuffle(&mut letters);
    let mut matrix = Matrix::new();
    for left in &letters {
        matrix.add_letter(left).unwrap();
        for right in letters.iter().filter(|_| rng.usize(..7) > 0) {
            matrix.relate(left, total.relation(left, right).unwrap(), right).unwrap();
        }
    }
    matrix.restrict_start(&letters[usize::from(rng.usize(..4) == 0)..]).unwrap();
    rng.shuffle(&mut letters);
    matrix.restrict_end(&letters[usize::from(rng.usize(..4) == 0)..]).unwrap();
    matrix
}

/// Every word of up to 6 letters out of two, or 5 out of more, shortest first.
pub fn short_words(matrix: &Matrix) -> Vec<Word> {
    let letters: Vec<_> = matrix.letters().collect();
    words_up_to(&letters, if letters.len() > 2 { 5 } else { 6 })
}

pub fn words_up_to(letters: &[&str], length: usize) -> Vec<Word> {
    let mut words = vec![Vec::new()];
    let mut next = 0;
    while words.get(next).is_some_and(|word| word.len() < length) {
        let word = words[next].clone();
        words.extend(letters.iter().map(|&letter| [&word[..], &[letter]].concat()));
        next += 1;
    }
    words.into_iter().map(Word::from_iter).collect()
}

/// An automaton as plain lists. State 0 is initial.
pub struct Naive {
    pub matrix: Matrix,
    pub finals: Vec<usize>,
    reads: Vec<(usize, Relation, String, usize)>,
    pops: Vec<(usize, usize, usize)>,
}

impl Naive {
    pub fn random(matrix: Matrix, max_states: usize, rng: &mut Rng) -> Self {
        let count = rng.usize(1..=max_states);
        let targets = |rng: &mut Rng| -> Vec<_> {
            (0..[0, 1, 1, 1, 1, 2][rng.usize(..6)]).map(|_| rng.usize(..count)).collect()
        };
        let (mut reads, mut pops) = (Vec::new(), Vec::new());
        for from in 0..count {
            for letter in matrix.letters() {
                for relation in [Relation::Yields, Relation::Equal] {
                    reads
                        .extend(targets(rng).iter().map(|&to| (from, relation, letter.into(), to)));
                }
            }
            for saved in 0..count {
                pops.extend(targets(rng).iter().map(|&to| (from, saved, to)));
            }
        }
        let finals = (0..rng.usize(1..=2)).map(|_| rng.usize(..count)).collect();
        Self { matrix, finals, reads, pops }
    }

    pub fn automaton(&self) -> Automaton {
        let mut builder = Builder::new(self.matrix.clone());
        builder.initial("0");
        self.finals.iter().for_each(|state| _ = builder.accepting(&state.to_string()));
        for (from, relation, letter, to) in &self.reads {
            match relation {
                Relation::Yields => builder.push(&from.to_string(), letter, &to.to_string()),
                _ => builder.shift(&from.to_string(), letter, &to.to_string()),
            };
        }
        for (from, saved, to) in &self.pops {
            builder.pop(&from.to_string(), &saved.to_string(), &to.to_string());
        }
        builder.build().unwrap()
    }

    /// The states after one move, each with its stack of states.
    pub fn step(
        &self,
        (stack, state): &(Vec<usize>, usize),
        relation: Relation,
        letter: &str,
    ) -> Vec<(Vec<usize>, usize)> {
        let mut stack = stack.clone();
        let targets: Vec<_> = if relation == Relation::Takes {
            let saved = stack.pop().unwrap();
            self.pops.iter().filter(|it| (it.0, it.1) == (*state, saved)).map(|it| it.2).collect()
        } else {
            stack.extend((relation == Relation::Yields).then_some(*state));
            let fits = |it: &&(_, _, String, _)| (it.0, it.1, &*it.2) == (*state, relation, letter);
            self.reads.iter().filter(fits).map(|it| it.3).collect()
        };
        targets.into_iter().map(|to| (stack.clone(), to)).collect()
    }

    /// Follows every configuration, whole stack and all.
    pub fn accepts(&self, mut word: &[String]) -> bool {
        let mut configurations = BTreeSet::from([(Vec::new(), 0)]);
        let mut tops: Vec<&str> = Vec::new();
        loop {
            let relation = match (tops.last(), word.first()) {
                (None, None) => return configurations.iter().any(|it| self.finals.contains(&it.1)),
                (None, Some(next)) if !self.matrix.may_start(next) => return false,
                (Some(top), None) if !self.matrix.may_end(top) => return false,
                (None, _) => Relation::Yields,
                (_, None) => Relation::Takes,
                (Some(top), Some(next)) => match self.matrix.relation(top, next) {
                    Some(relation) => relation,
                    None => return false,
                },
            };
            let next = word.first().map_or("#", String::as_str);
            configurations =
                configurations.iter().flat_map(|it| self.step(it, relation, next)).collect();
            tops.truncate(tops.len() - usize::from(relation != Relation::Yields));
            if relation != Relation::Takes {
                tops.push(next);
                word = &word[1..];
            }
        }
    }
}
