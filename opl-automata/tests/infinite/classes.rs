//! The languages that separate the classes (the thesis's 3.2.2), and the text format.

use std::fmt::Display;

use opl_automata::omega::{AnyClass, Buchi, EmptyStackBuchi, Lasso, Muller};
use opl_automata::{Automaton, Matrix};

use crate::judge::{BUDGET, accepts, lasso, lassos};

/// The state tells the last letter.
const LAST_LETTER: &str = "a b > a b; initial B;
    push A a -> A; push B a -> A; push A b -> B; push B b -> B; pop A A B -> A; pop B A B -> B;";

/// The state tells whether a call is pending.
const CALLS: &str = "c < c; c = r; r > c r; initial q0;
    push q0 r -> q0; push q0 c -> q1; push q1 c -> q1; shift q1 r -> q1;
    pop q0 q0 -> q0; pop q1 q0 -> q0; pop q1 q1 -> q1;";

/// From `s`, words aᵏbᵏ one after another.
const NESTS: &str = "a < a; a = b; b > a b; final s;
    push s a -> up; push up a -> up; shift up b -> down; shift more b -> down;
    pop down up -> more; pop down s -> s;";

fn read<T: std::str::FromStr<Err: Display>>(moves: &str, rest: &str) -> T {
    format!("{moves} {rest}").parse().unwrap_or_else(|error| panic!("{error}"))
}

fn assert_language(automaton: &Buchi, is_member: impl Fn(&Lasso) -> bool) {
    let words = lassos(automaton.matrix(), 6);
    assert!(words.iter().any(&is_member) && !words.iter().all(&is_member));
    words.iter().for_each(|word| assert_eq!(accepts(automaton, word), is_member(word), "{word}"));
}

fn assert_equal(first: &Buchi, second: &Buchi) {
    assert_eq!(first.some_difference(second, BUDGET), Ok(None));
}

fn in_cycle(word: &Lasso, letter: &str) -> usize {
    word.cycle().letters().iter().filter(|&it| it == letter).count()
}

/// Whether the letters from `start` on are words aᵏbᵏ.
fn has_nests_from(word: &Lasso, start: usize) -> bool {
    let letters: Vec<_> = word.letters().skip(start).take(60).collect();
    let runs: Vec<_> = letters.chunk_by(|a, b| a == b).map(<[_]>::len).collect();
    letters[0] == "a" && runs.len() > 8 && runs[..8].chunks(2).all(|pair| pair[0] == pair[1])
}

#[test]
fn infinitely_many_a_is_deterministic_on_the_empty_stack() {
    let many: EmptyStackBuchi = read(LAST_LETTER, "final A; accept empty_stack;");
    assert!(many.automaton().is_deterministic());
    assert_language(&many.to_buchi(BUDGET).unwrap(), |word| in_cycle(word, "a") > 0);
}

#[test]
fn finitely_many_a_takes_a_table_or_a_guess() {
    let by_table: Muller = read(LAST_LETTER, "accept muller {B};");
    let by_guess: EmptyStackBuchi = read(
        LAST_LETTER,
        "pop B A B -> Z; push Z b -> Z; pop Z Z -> Z; final Z; accept empty_stack;",
    );
    let few = by_table.to_buchi(BUDGET).unwrap();
    assert_language(&few, |word| in_cycle(word, "a") == 0);
    assert_equal(&few, &by_guess.to_buchi(BUDGET).unwrap());
    let many: Buchi = read(LAST_LETTER, "final A; accept buchi;");
    assert_equal(&few, &many.complement(BUDGET).unwrap());
    let opposite = by_table.complement(BUDGET).unwrap();
    assert!(opposite.automaton().is_deterministic());
    assert_equal(&many, &opposite.to_buchi(BUDGET).unwrap());
    let guessed = by_guess.to_buchi(BUDGET).unwrap().to_muller(BUDGET).unwrap();
    assert_equal(&many, &guessed.complement(BUDGET).unwrap().to_buchi(BUDGET).unwrap());
}

#[test]
fn dyck_words_with_pending_returns_are_in_both_deterministic_classes() {
    let on_empty: EmptyStackBuchi = read(CALLS, "final q0; accept empty_stack;");
    let by_table = Muller::new(read(CALLS, ""), &[&["q0"], &["q0", "q1"]]).unwrap();
    let dyck = on_empty.to_buchi(BUDGET).unwrap();
    assert_language(&dyck, |word| {
        let depths = word.letters().scan(0_usize, |depth, letter| {
            *depth = if letter == "c" { *depth + 1 } else { depth.saturating_sub(1) };
            Some(*depth)
        });
        depths.skip(60).take(6).any(|depth| depth == 0)
    });
    assert_equal(&dyck, &by_table.to_buchi(BUDGET).unwrap());
}

#[test]
fn finitely_many_pending_calls_is_any_word_and_then_dyck_words() {
    let dyck: Buchi = read(CALLS, "final q0; accept buchi;");
    let bounded = Automaton::universal(dyck.matrix().clone()).followed_by(&dyck, BUDGET).unwrap();
    assert_language(&bounded, |word| in_cycle(word, "c") <= in_cycle(word, "r"));
    let growing = bounded.complement(BUDGET).unwrap().reduced(BUDGET).unwrap();
    assert_language(&growing, |word| in_cycle(word, "c") > in_cycle(word, "r"));
    let run = growing.run(&lasso("", "c c r"), BUDGET).unwrap().unwrap();
    assert!(run.stack_growth() > 0, "{run}");
}

#[test]
fn two_a_and_then_nests_never_empties_the_stack() {
    let start = "initial q0; push q0 a -> q1; push q1 a -> s;";
    let after_two: Buchi = read(NESTS, &format!("{start} accept buchi;"));
    assert!(after_two.automaton().is_deterministic());
    assert_language(&after_two, |word| {
        word.letters().take(2).eq(["a", "a"]) && has_nests_from(word, 2)
    });
    let on_empty = EmptyStackBuchi::new(after_two.automaton().clone());
    assert_eq!(on_empty.to_buchi(BUDGET).unwrap().some_word(BUDGET), Ok(None));
}

#[test]
fn the_complement_of_nests_has_a_word_whose_stack_only_grows() {
    let nests: EmptyStackBuchi = read(NESTS, "initial s; accept empty_stack;");
    let nests = nests.to_buchi(BUDGET).unwrap();
    assert_language(&nests, |word| has_nests_from(word, 0));
    assert!(accepts(&nests.complement(BUDGET).unwrap(), &lasso("", "a")));
}

#[test]
fn deterministic_automata_combine_into_deterministic_ones() {
    let [a, b] =
        ["A", "B"].map(|it| read::<Buchi>(LAST_LETTER, &format!("final {it}; accept buchi;")));
    let (both, either) = (a.intersection(&b, BUDGET).unwrap(), a.union(&b, BUDGET).unwrap());
    assert!(both.automaton().is_deterministic() && either.automaton().is_deterministic());
    assert_language(&both, |word| word.cycle().len() > 1);
    assert_eq!(either.complement(BUDGET).unwrap().some_word(BUDGET), Ok(None));
    let [a, b] = [a, b].map(|it| it.to_muller(BUDGET).unwrap());
    let by_table = a.intersection(&b, BUDGET).unwrap();
    assert!(by_table.automaton().is_deterministic());
    assert_equal(&by_table.to_buchi(BUDGET).unwrap(), &both);
}

#[test]
fn a_long_deep_lasso_is_run_in_one_pass() {
    let dyck: Buchi = read(CALLS, "final q0; accept buchi;");
    assert!(accepts(&dyck, &lasso(&"c ".repeat(5000), "r")));
    assert!(!accepts(&dyck, &lasso(&"c ".repeat(5000), "r c")));
}

#[test]
fn equal_words_are_equal_lassos() {
    assert_eq!(lasso("a b a", "b a b a"), lasso("", "a b"));
    assert_eq!(lasso("b b a", "a a").to_string(), "b b (a)^ω");
    assert!(Lasso::new("a".parse().unwrap(), "".parse().unwrap()).is_err());
}

#[test]
fn a_wrong_acceptance_is_explained() {
    for (text, cause) in [
        ("a < a;", "add `accept buchi;`"),
        ("accept rabin;", "1:8: unknown acceptance \"rabin\""),
        ("accept buchi {q};", "takes no sets"),
        ("final q; accept muller {q};", "sets in place of `final`"),
    ] {
        let error = text.parse::<AnyClass>().unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
    assert!("accept muller;".parse::<Buchi>().unwrap_err().to_string().contains("accept buchi"));
    assert!(Muller::new(Automaton::universal(Matrix::new()), &[&["none"]]).is_err());
}
