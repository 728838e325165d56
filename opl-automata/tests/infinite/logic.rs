//! Formulas on infinite words, against a direct evaluator and against automata.

use std::collections::BTreeSet;

use fastrand::Rng;
use opl_automata::omega::{Buchi, Lasso};
use opl_automata::{Budget, Error, Formula, Matrix};

use crate::judge::{BUDGET, Tally, accepts, judge, lasso, lassos, schedule};
use crate::random::{Naive, seeds, total_matrix};

/// A first-order formula. A variable is the number of quantifiers around its own.
enum Claim {
    IsA(usize),
    Less(usize, usize),
    Next(usize, usize),
    Chain(usize, usize),
    Not(Box<Claim>),
    And(Box<[Claim; 2]>),
    Exists(Box<Claim>),
}

const MAX_BOUND: usize = 3;

impl Claim {
    fn random(bound: usize, size: usize, rng: &mut Rng) -> Self {
        let claim = if bound < 2 || bound < MAX_BOUND && size > 1 && rng.bool() {
            Self::Exists(Box::new(Self::random(bound + 1, size, rng)))
        } else if size > 1 {
            Self::And(Box::new([size / 2, size - size / 2].map(|it| Self::random(bound, it, rng))))
        } else {
            let mut pair = [bound - 1, rng.usize(..bound - 1)];
            rng.shuffle(&mut pair);
            let [x, y] = pair;
            [Self::IsA(x), Self::Less(x, y), Self::Next(x, y), Self::Chain(x, y), Self::Chain(x, y)]
                .into_iter()
                .nth(rng.usize(..5))
                .unwrap()
        };
        if rng.usize(..3) == 0 { Self::Not(Box::new(claim)) } else { claim }
    }

    fn text(&self, bound: usize) -> String {
        match self {
            Self::IsA(x) => format!("a(x{x})"),
            Self::Less(x, y) => format!("x{x} < x{y}"),
            Self::Next(x, y) => format!("x{x} + 1 = x{y}"),
            Self::Chain(x, y) => format!("x{x} ~> x{y}"),
            Self::Not(inner) => format!("not ({})", inner.text(bound)),
            Self::And(parts) => {
                format!("({}) and ({})", parts[0].text(bound), parts[1].text(bound))
            }
            Self::Exists(body) => format!("exists x{bound}: {}", body.text(bound + 1)),
        }
    }

    /// The word repeats, so a quantifier looks only a few periods past the positions so far.
    fn holds(&self, word: &Unrolled, at: &[usize]) -> bool {
        match *self {
            Self::IsA(x) => word.letters[at[x]] == "a",
            Self::Less(x, y) => at[x] < at[y],
            Self::Next(x, y) => at[x] + 1 == at[y],
            Self::Chain(x, y) => word.chains.contains(&(at[x], at[y])),
            Self::Not(ref inner) => !inner.holds(word, at),
            Self::And(ref parts) => parts.iter().all(|part| part.holds(word, at)),
            Self::Exists(ref body) => (0..at.iter().max().unwrap_or(&0) + REACH)
                .any(|position| body.holds(word, &[at, &[position]].concat())),
        }
    }
}

const REACH: usize = 12;

struct Unrolled<'a> {
    letters: Vec<&'a str>,
    chains: BTreeSet<(usize, usize)>,
}

impl<'a> Unrolled<'a> {
    fn new(matrix: &Matrix, word: &'a Lasso) -> Self {
        let letters: Vec<_> = word.letters().take((MAX_BOUND + 1) * REACH).collect();
        let chains = matrix.chains(&letters.iter().copied().collect()).unwrap();
        let chains = chains.iter().map(|chain| (chain.left, chain.right)).collect();
        Self { letters: [&["#"], &letters[..]].concat(), chains }
    }
}

fn formula(text: &str) -> Formula {
    text.parse().unwrap()
}

#[test]
fn random_formulas_mean_what_they_say() {
    let (mut tally, mut varied) = (Tally::default(), 0);
    for seed in seeds(30) {
        let rng = &mut Rng::with_seed(seed);
        let (matrix, claim) = (total_matrix(rng), Claim::random(0, rng.usize(2..=4), rng));
        let automaton = formula(&claim.text(0)).to_buchi(&matrix, BUDGET).unwrap();
        let verdicts = lassos(&matrix, 3).into_iter().map(|word| {
            let holds = claim.holds(&Unrolled::new(&matrix, &word), &[]);
            assert_eq!(accepts(&automaton, &word), holds, "{} on {word}\n{matrix}", claim.text(0));
            tally.count(holds)
        });
        varied += verdicts.collect::<BTreeSet<_>>().len() - 1;
    }
    tally.assert_mixed();
    assert!(varied >= 5, "only {varied} formulas depend on the word");
}

fn assert_means(matrix: &str, text: &str, holds: impl Fn(&Lasso) -> bool) {
    let matrix: Matrix = matrix.parse().unwrap();
    let automaton = formula(text).to_buchi(&matrix, BUDGET).unwrap();
    for word in lassos(&matrix, 5).iter().filter(|word| schedule(&matrix, word).is_some()) {
        assert_eq!(accepts(&automaton, word), holds(word), "{text} on {word}");
    }
}

const BRACKETS: &str = "a < a; a = b; b > a b;";

#[test]
fn sets_may_be_infinite() {
    let odd_places_hold_a = "exists X: 1 in X and (forall x: x in X <-> not x + 1 in X)
        and forall x: x in X -> a(x)";
    assert_means(BRACKETS, odd_places_hold_a, |word| {
        word.letters().step_by(2).take(20).all(|it| it == "a")
    });
    let each_infinite_set_meets_b = "forall X: (forall x: exists y: x < y and y in X) ->
        exists y: y in X and b(y)";
    assert_means(BRACKETS, each_infinite_set_meets_b, |word| word.cycle().letters() == ["b"]);
}

#[test]
fn a_formula_can_say_that_the_stack_grows_for_ever() {
    let count =
        |word: &Lasso, letter| word.cycle().letters().iter().filter(|&it| it == letter).count();
    let text =
        "forall z: exists x: z < x and a(x) and not exists y: b(y) and (y = x + 1 or x ~> y)";
    assert_means(BRACKETS, text, |word| count(word, "a") > count(word, "b"));
}

#[test]
fn there_is_no_last_position() {
    let matrix = BRACKETS.parse().unwrap();
    let model = |text| formula(text).infinite_model(&matrix, BUDGET).unwrap();
    assert_eq!(model("exists x: x > 0 and #(x)"), None);
    assert_eq!(model("exists x: forall y: y <= x"), None);
    assert_eq!(model("#(0) and b(1) and forall x: x > 1 -> a(x)"), Some(lasso("b", "a")));
}

#[test]
fn model_checking_agrees_with_inclusion() {
    let mut tally = Tally::default();
    for seed in seeds(25) {
        let rng = &mut Rng::with_seed(seed);
        let (naive, claim) = (Naive::random(total_matrix(rng), 3, rng), Claim::random(0, 2, rng));
        let (system, property) = (Buchi::new(naive.automaton()), formula(&claim.text(0)));
        let allowed = property.to_buchi(&naive.matrix, BUDGET).unwrap();
        let is_bad = |word: &Lasso| judge(&naive, word) && !accepts(&allowed, word);
        match system.counterexample(&property, BUDGET).unwrap() {
            Some(word) => assert!(tally.count(is_bad(&word)), "{property} on {word}"),
            None => assert!(!tally.count(lassos(&naive.matrix, 3).iter().any(is_bad))),
        }
    }
    tally.assert_mixed();
}

#[test]
fn an_automaton_comes_back_from_its_formula() {
    for text in [
        "a b = a b; initial p; final q; push p a -> q; shift p a -> q; shift p b -> p; shift q b -> p;",
        "a < a; a = b; b > a b; initial p; final p; push p a -> p; shift p b -> p; pop p p -> p;",
    ] {
        let automaton = Buchi::new(text.parse().unwrap());
        let back = automaton.to_formula(BUDGET).unwrap().to_buchi(automaton.matrix(), BUDGET);
        assert_eq!(back.unwrap().some_difference(&automaton, BUDGET), Ok(None), "{text}");
    }
}

#[test]
fn a_formula_that_explodes_or_names_no_letter_is_refused() {
    let compile = |text| formula(text).to_buchi(&BRACKETS.parse().unwrap(), Budget::states(1000));
    assert_eq!(
        compile("forall x: a(x) -> b(x + 30)").unwrap_err(),
        Error::OverBudget { states: 1000 }
    );
    assert_eq!(compile("exists x: c(x)").unwrap_err(), Error::UnknownLetter { name: "c".into() });
}
