//! Membership and every operation, on random automata and all short lassos.

use fastrand::Rng;
use opl_automata::omega::{Buchi, EmptyStackBuchi, Lasso, Muller};
use opl_automata::{Budget, Error, Matrix};

use crate::judge::{
    BUDGET, Tally, accepts, finals, judge, lasso, recurring, schedule, short_lassos,
};
use crate::random::{Naive, part_of, seeds, total_matrix};

type Test<'a> = &'a dyn Fn(&Lasso) -> bool;

/// Runs `check` on pairs of automata with compatible matrices, and the matrix that includes both.
fn for_pairs(count: u64, states: usize, mut check: impl FnMut(&Matrix, [&Naive; 2], &mut Rng)) {
    for seed in seeds(count) {
        println!("seed {seed}");
        let rng = &mut Rng::with_seed(seed);
        let total = total_matrix(rng);
        let [first, second] = [(); 2].map(|()| Naive::random(part_of(&total, rng), states, rng));
        check(&total, [&first, &second], rng);
    }
}

fn buchi(naive: &Naive) -> Buchi {
    Buchi::new(naive.automaton())
}

/// A Muller automaton with a random table, and the table's sets as bits.
fn muller(naive: &Naive, rng: &mut Rng) -> (Muller, Vec<u32>) {
    let table: Vec<u32> = (1..8).filter(|_| rng.bool()).collect();
    let set = |bits: &u32| {
        let states = (0..3).filter(|state| bits >> state & 1 == 1);
        format!("{{{}}}", states.map(|state| format!("{state} ")).collect::<String>())
    };
    let text = naive.automaton().to_string().replace("\nfinal", "\nstates");
    (
        format!("{text} accept muller {};", table.iter().map(set).collect::<String>())
            .parse()
            .unwrap(),
        table,
    )
}

#[test]
fn membership_agrees_with_the_judge_in_every_class() {
    let mut tallies = [(); 3].map(|()| Tally::default());
    for_pairs(30, 3, |total, [naive, _], rng| {
        let on_empty = EmptyStackBuchi::new(naive.automaton()).to_buchi(BUDGET).unwrap();
        let ((muller, table), plain) = (muller(naive, rng), buchi(naive));
        let by_table = muller.to_string().parse::<Muller>().unwrap().to_buchi(BUDGET).unwrap();
        for word in &short_lassos(total) {
            let runs = recurring(naive, word);
            let expected = [
                runs.iter().any(|run| run.0 & finals(naive) != 0),
                runs.iter().any(|run| run.1 & finals(naive) != 0),
                runs.iter().any(|run| table.contains(&run.0)),
            ];
            assert_eq!(
                [&plain, &on_empty, &by_table].map(|it| accepts(it, word)),
                expected,
                "{word}"
            );
            tallies.iter_mut().zip(expected).for_each(|(tally, verdict)| _ = tally.count(verdict));
        }
    });
    tallies.iter().for_each(Tally::assert_mixed);
}

fn assert_complementary(automaton: &Buchi, tally: &mut Tally) -> Buchi {
    let complement = automaton.complement(BUDGET).unwrap();
    for word in &short_lassos(automaton.matrix()) {
        let is_compatible = schedule(automaton.matrix(), word).is_some();
        let expected = is_compatible && !tally.count(accepts(automaton, word));
        assert_eq!(accepts(&complement, word), expected, "{word}\n{automaton}");
    }
    complement
}

#[test]
fn exactly_one_of_an_automaton_and_its_complement_accepts() {
    let mut tally = Tally::default();
    for_pairs(30, 2, |_, [naive, _], _| {
        let complement = assert_complementary(&buchi(naive), &mut tally);
        assert_eq!(
            complement.intersection(&buchi(naive), BUDGET).unwrap().some_word(BUDGET),
            Ok(None)
        );
    });
    tally.assert_mixed();
}

#[test]
fn deterministic_and_weak_automata_have_complements_too() {
    let mut tally = Tally::default();
    for_pairs(16, 2, |_, [naive, _], _| {
        let deterministic = Buchi::new(naive.automaton().determinize(BUDGET).unwrap());
        if deterministic.automaton().state_count() <= 6 {
            let weak = assert_complementary(&deterministic, &mut tally);
            assert!(assert_complementary(&weak, &mut tally).automaton().is_deterministic());
        }
    });
    tally.assert_mixed();
}

#[test]
fn union_intersection_and_reduction_agree_with_the_judge() {
    let mut tally = Tally::default();
    for_pairs(20, 3, |total, pair, _| {
        let [first, second] = pair.map(buchi);
        let results = [
            first.union(&second, BUDGET),
            first.intersection(&second, BUDGET),
            first.reduced(BUDGET),
        ];
        let results = results.map(Result::unwrap);
        for word in &short_lassos(total) {
            let [a, b] = pair.map(|naive| judge(naive, word));
            assert_eq!(
                results.each_ref().map(|it| accepts(it, word)),
                [a || b, tally.count(a && b), a],
                "{word}"
            );
        }
    });
    tally.assert_mixed();
}

#[test]
fn each_witness_is_accepted_and_none_is_missed() {
    let mut tally = Tally::default();
    for_pairs(60, 3, |total, [first, second], _| {
        let is_accepted = |word: &Lasso| judge(first, word);
        let is_extra = |word: &Lasso| is_accepted(word) && !judge(second, word);
        let searches: [(_, Test); 2] = [
            (buchi(first).some_word(BUDGET), &is_accepted),
            (buchi(first).some_word_not_in(&buchi(second), BUDGET), &is_extra),
        ];
        for (found, is_witness) in searches {
            match found.unwrap() {
                Some(word) => assert!(tally.count(is_witness(&word)), "{word}"),
                None => assert!(!tally.count(short_lassos(total).iter().any(is_witness))),
            }
        }
    });
    tally.assert_mixed();
}

#[test]
fn empty_stack_automata_are_closed_under_union_and_intersection() {
    let mut tally = Tally::default();
    for_pairs(16, 3, |total, pair, _| {
        let [first, second] = pair.map(|naive| EmptyStackBuchi::new(naive.automaton()));
        let results = [first.union(&second, BUDGET), first.intersection(&second, BUDGET)];
        let results = results.map(|it| it.unwrap().to_buchi(BUDGET).unwrap());
        for word in &short_lassos(total) {
            let [a, b] =
                pair.map(|it| recurring(it, word).iter().any(|run| run.1 & finals(it) != 0));
            assert_eq!(
                results.each_ref().map(|it| accepts(it, word)),
                [tally.count(a || b), a && b],
                "{word}"
            );
        }
    });
    tally.assert_mixed();
}

#[test]
fn muller_automata_are_closed_under_union_and_intersection() {
    let mut tally = Tally::default();
    for_pairs(12, 2, |total, _, rng| {
        let pair = [(); 2].map(|()| Naive::random(total.clone(), 2, rng));
        let [first, second] = pair.each_ref().map(|naive| muller(naive, rng));
        let converted = buchi(&pair[0]).to_muller(BUDGET);
        let results =
            [first.0.union(&second.0, BUDGET), first.0.intersection(&second.0, BUDGET), converted];
        let results = results.map(|it| it.unwrap().to_buchi(BUDGET).unwrap());
        for word in &short_lassos(total) {
            let has = |naive, table: &[u32]| {
                recurring(naive, word).iter().any(|run| table.contains(&run.0))
            };
            let (a, b) = (has(&pair[0], &first.1), has(&pair[1], &second.1));
            let expected = [tally.count(a || b), a && b, judge(&pair[0], word)];
            assert_eq!(results.each_ref().map(|it| accepts(it, word)), expected, "{word}");
        }
    });
    tally.assert_mixed();
}

#[test]
fn concatenation_accepts_just_the_words_that_split() {
    let mut tally = Tally::default();
    for_pairs(20, 2, |total, [first, second], _| {
        let (finite, rest) = (first.automaton(), buchi(second));
        let whole = finite.followed_by(&rest, BUDGET).unwrap();
        for word in &short_lassos(total) {
            let letters: Vec<_> = word.letters().take(60).collect();
            let splits_at = |cut: usize| {
                let (start, period) = (cut.max(word.prefix().len()), word.cycle().len());
                let suffix = lasso(
                    &letters[cut..start].join(" "),
                    &letters[start..start + period].join(" "),
                );
                finite.accepts(&letters[..cut].iter().copied().collect()) && judge(second, &suffix)
            };
            assert_eq!(accepts(&whole, word), tally.count((0..16).any(splits_at)), "{word}");
        }
    });
    tally.assert_mixed();
}

#[test]
fn an_explosion_stops_at_the_budget() {
    // Infinitely often, the letter 20 after an `a` is a `b`.
    let steps: String = (1..20).map(|n| format!("shift {n} a b -> {};", n + 1)).collect();
    let text = format!(
        "a b = a b; initial 0; final f; accept buchi; push 0 a b -> 0; shift 0 a b -> 0;
         shift 0 a -> 1; {steps} shift 20 b -> f; shift f a b -> 0;"
    );
    let (automaton, budget) = (text.parse::<Buchi>().unwrap(), Budget::states(500));
    assert_eq!(automaton.complement(budget).unwrap_err(), Error::OverBudget { states: 500 });
    let every_word =
        "a b = a b; initial 0; final 0; accept buchi; push 0 a b -> 0; shift 0 a b -> 0;";
    let missing = every_word.parse::<Buchi>().unwrap().some_word_not_in(&automaton, BUDGET);
    assert!(!accepts(&automaton, &missing.unwrap().unwrap()));
}
