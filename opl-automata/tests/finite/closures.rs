//! Every operation on random automata, against brute force on all short words.

use fastrand::Rng;
use opl_automata::{Automaton, Budget, Error, Grammar, Relation, Word};

use crate::random::{Naive, part_of, seeds, short_words, total_matrix};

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
    for seed in seeds(count) {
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
    assert!(refused <= seeds(count).end / 5, "{refused} passed the budget");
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

#[test]
fn concatenation_and_star() {
    for_random_pairs(30, |case| {
        case.assert_language(&case.first.concatenation(&case.second, BUDGET)?, |word| {
            (0..=word.len()).any(|at| case.in_first(&word[..at]) && case.in_second(&word[at..]))
        });
        case.assert_language(&case.first.star(BUDGET)?, |word| {
            let mut cuts = vec![0];
            for end in 1..=word.len() {
                cuts.extend(cuts.iter().any(|&cut| case.in_first(&word[cut..end])).then_some(end));
            }
            cuts.contains(&word.len())
        });
        Ok(())
    });
}

#[test]
fn reduction_keeps_the_language_and_merges_copies() {
    for_random_pairs(60, |case| {
        let reduced = case.first.reduced(BUDGET)?;
        case.assert_language(&reduced, |word| case.in_first(word));
        let doubled = case.first.union(&case.first, BUDGET)?.reduced(BUDGET)?;
        assert_eq!(doubled.shortest_difference(&case.first, BUDGET)?, None);
        assert_eq!(reduced.state_count() == 0, case.first.shortest_word(BUDGET)?.is_none());
        let both = case.first.intersection(&case.second, BUDGET)?.reduced(BUDGET)?;
        case.assert_language(&both, |word| case.in_first(word) && case.in_second(word));
        Ok(())
    });
    let twins: Automaton = "a < a; initial s; final f g; push s a -> p q dead; pop p s -> f; \
                            pop q s -> g; pop dead dead -> f;"
        .parse()
        .unwrap();
    assert_eq!(twins.trimmed(BUDGET).unwrap().state_count(), 5);
    assert_eq!(twins.reduced(BUDGET).unwrap().state_count(), 3);
}

#[test]
fn to_a_grammar_and_back() {
    let mut converted = 0;
    for seed in 0..40 {
        let rng = &mut Rng::with_seed(seed);
        let total = total_matrix(rng);
        let naive = Naive::random(part_of(&total, rng), 2, rng);
        let Ok(source) = naive.automaton().to_grammar(Budget::states(60)) else { continue };
        if source.len() > 4000 {
            continue;
        }
        println!("seed {seed}\n{source}");
        let back = source.parse::<Grammar>().unwrap().to_automaton(Budget::default()).unwrap();
        assert!(back.matrix().is_compatible_with(&total));
        for word in short_words(&total) {
            assert_eq!(back.accepts(&word), naive.accepts(word.letters()), "on `{word}`");
        }
        converted += 1;
    }
    assert!(converted >= 20, "only {converted} were converted");
}

/// A random expression, and whether it matches a word, given the total matrix.
type Expression = (String, Box<dyn Fn(&[String]) -> bool>);

fn random_expression(total: &opl_automata::Matrix, depth: usize, rng: &mut Rng) -> Expression {
    let letter = |rng: &mut Rng| rng.choice(Vec::from_iter(total.letters())).unwrap().to_owned();
    if depth == 0 {
        let name = letter(rng);
        return match rng.usize(..4) {
            0 => (".*".into(), Box::new(|_| true)),
            1 => (format!("{name}*"), Box::new(move |word| word.iter().all(|it| *it == name))),
            _ => (name.clone(), Box::new(move |word| word == [name.clone()])),
        };
    }
    let [(a, is_a), (b, is_b)] = [(); 2].map(|()| random_expression(total, depth - 1, rng));
    match rng.usize(..6) {
        0 => (format!("({a} | {b})"), Box::new(move |word| is_a(word) || is_b(word))),
        1 => (format!("({a} & !{b})"), Box::new(move |word| is_a(word) && !is_b(word))),
        2 | 3 => {
            let splits =
                move |it: &[String]| (0..=it.len()).any(|n| is_a(&it[..n]) && is_b(&it[n..]));
            (format!("({a} {b})"), Box::new(splits))
        }
        _ => {
            let [left, right] = [(); 2].map(|()| (rng.usize(..4) > 0).then(|| letter(rng)));
            let post = |it: &Option<String>| it.clone().unwrap_or("#".into());
            let (text, total) = (format!("({}[{a}]{})", post(&left), post(&right)), total.clone());
            let matches = move |word: &[String]| {
                let rest = word.strip_prefix(left.as_slice());
                let Some(inner) = rest.and_then(|it| it.strip_suffix(right.as_slice())) else {
                    return false;
                };
                let (x, chains) =
                    (left.iter().len(), total.chains(&word.iter().collect()).unwrap());
                let is_body =
                    chains.iter().any(|it| (it.left, it.right) == (x, x + inner.len() + 1));
                is_a(inner) && (inner.is_empty() || is_body)
            };
            (text, Box::new(matches))
        }
    }
}

#[test]
fn expressions_match_what_they_mean() {
    let mut refused = Vec::new();
    for seed in 0..25 {
        let rng = &mut Rng::with_seed(seed);
        let total = total_matrix(rng);
        let (text, matches) = random_expression(&total, 1, rng);
        let automaton = match Automaton::from_expression(&text, &total, BUDGET) {
            Err(Error::OverBudget { .. }) => {
                refused.push(text);
                continue;
            }
            other => other.unwrap(),
        };
        for word in short_words(&total) {
            assert_eq!(automaton.accepts(&word), matches(word.letters()), "{text} on `{word}`");
        }
    }
    assert!(refused.len() <= 5, "{refused:?}");
}
