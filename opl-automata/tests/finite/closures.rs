//! Every operation on random automata, against brute force on all short words.

use fastrand::Rng;
use opl_automata::{Automaton, Budget, Error, Relation, Word};

use crate::random::{Naive, part_of, short_words, total_matrix};

const BUDGET: Budget = Budget::states(2000);

struct Case {
    naive: [Naive; 2],
    first: Automaton,
    second: Automaton,
    words: Vec<Word>,
}

/// Runs `check` on random pairs with compatible matrices. A few may pass the budget.
fn for_random_pairs(count: u64, check: impl Fn(&Case) -> Result<(), Error>) {
    let mut refused = 0;
    for seed in 0..count {
        let rng = &mut Rng::with_seed(seed);
        let total = total_matrix(rng);
        let naive = [(); 2].map(|()| Naive::random(part_of(&total, rng), 3, rng));
        let (first, second) = (naive[0].automaton(), naive[1].automaton());
        println!("seed {seed}");
        match check(&Case { naive, first, second, words: short_words(&total) }) {
            Err(Error::OverBudget { .. }) => refused += 1,
            other => other.unwrap(),
        }
    }
    assert!(refused <= count / 5, "{refused} of {count} passed the budget");
}

impl Case {
    fn in_first(&self, word: &[String]) -> bool {
        self.naive[0].accepts(word)
    }

    fn in_second(&self, word: &[String]) -> bool {
        self.naive[1].accepts(word)
    }

    fn assert_language(&self, automaton: &Automaton, expected: impl Fn(&[String]) -> bool) {
        for word in &self.words {
            assert_eq!(automaton.accepts(word), expected(word.letters()), "on `{word}`");
        }
    }

    fn assert_shortest(&self, found: Option<Word>, is_witness: impl Fn(&[String]) -> bool) {
        assert!(found.as_ref().is_none_or(|word| is_witness(word.letters())));
        match self.words.iter().find(|word| is_witness(word.letters())) {
            Some(shortest) => assert_eq!(found.map(|word| word.len()), Some(shortest.len())),
            None => assert!(found.is_none_or(|word| !self.words.contains(&word))),
        }
    }
}

#[test]
fn membership_and_the_text_format() {
    for_random_pairs(40, |case| {
        case.assert_language(&case.first, |word| case.in_first(word));
        let reread: Automaton = case.first.to_string().parse()?;
        assert_eq!(reread.to_string(), case.first.to_string());
        case.assert_language(&reread, |word| case.in_first(word));
        Ok(())
    });
}

#[test]
fn a_trace_is_a_real_run() {
    for_random_pairs(20, |case| {
        for word in &case.words {
            let run = case.first.run(word)?;
            assert_eq!(run.is_accepting(), case.in_first(word.letters()));
            let (mut configuration, mut read) = ((Vec::new(), 0), 0);
            for step in run.moves() {
                let letter = word.letters().get(read).map_or("#", String::as_str);
                let mut next =
                    case.naive[0].step(&configuration, step.relation, letter).into_iter();
                configuration = next.find(|it| it.1.to_string() == step.state).unwrap();
                read += usize::from(step.relation != Relation::Takes);
            }
            assert!(!run.is_accepting() || (read == word.len() && configuration.0.is_empty()));
        }
        Ok(())
    });
}

#[test]
fn determinisation_and_complement() {
    for_random_pairs(40, |case| {
        let deterministic = case.first.determinize(BUDGET)?;
        assert!(deterministic.is_deterministic());
        case.assert_language(&deterministic, |word| case.in_first(word));
        let has_chains =
            |word: &[String]| case.first.matrix().chains(&word.iter().collect()).is_ok();
        let complement = case.first.complement(BUDGET)?;
        case.assert_language(&complement, |word| has_chains(word) && !case.in_first(word));
        Ok(())
    });
}

#[test]
fn union_intersection_and_difference() {
    for_random_pairs(30, |case| {
        let Case { first, second, .. } = case;
        let union = first.union(second, BUDGET)?;
        case.assert_language(&union, |word| case.in_first(word) || case.in_second(word));
        let both = first.intersection(second, BUDGET)?;
        case.assert_language(&both, |word| case.in_first(word) && case.in_second(word));
        let only = first.difference(second, BUDGET)?;
        case.assert_language(&only, |word| case.in_first(word) && !case.in_second(word));
        Ok(())
    });
}

#[test]
fn witnesses_are_shortest() {
    for_random_pairs(80, |case| {
        let Case { first, second, .. } = case;
        case.assert_shortest(first.shortest_word(BUDGET)?, |word| case.in_first(word));
        case.assert_shortest(first.shortest_not_in(second, BUDGET)?, |word| {
            case.in_first(word) && !case.in_second(word)
        });
        case.assert_shortest(first.shortest_difference(second, BUDGET)?, |word| {
            case.in_first(word) != case.in_second(word)
        });
        Ok(())
    });
}
