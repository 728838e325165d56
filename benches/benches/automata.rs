//! Comparing grammars, compiling formulas, and emptiness of large automata.

use std::time::Duration;

use criterion::Criterion;
use fastrand::Rng;
use opl_automata::{Automaton, Budget, Builder, Comparison, Formula, FreeGrammar, Grammar};

macro_rules! example {
    ($path:literal) => {
        include_str!(concat!("../../opl-automata/examples/", $path))
    };
}

const STATES: usize = 10_000;

/// Reading and analysing both grammars is part of the time.
fn compare(criterion: &mut Criterion) {
    let others = [
        ("refactored", example!("compare_json/refactored.rs"), true),
        ("broken", example!("compare_json/broken.rs"), false),
    ];
    for (name, source, is_equal) in others {
        criterion.bench_function(&format!("compare/json {name}"), |bencher| {
            bencher.iter(|| {
                let first: Grammar = example!("compare_json/first.rs").parse().unwrap();
                let found = first.compare(&source.parse().unwrap(), Budget::default()).unwrap();
                assert_eq!(matches!(found, Comparison::Equal { .. }), is_equal);
            });
        });
    }
}

fn formulas(criterion: &mut Criterion) {
    let matrix = example!("arithmetic/arithmetic.opa").parse().unwrap();
    let texts = [
        ("matched", example!("arithmetic/matched.mso")),
        ("needed", example!("arithmetic/needed.mso")),
        ("trees", "tree(2,3,3,4) and tree(4,5,9,10)"),
    ];
    for (name, text) in texts {
        let compile = || text.parse::<Formula>()?.to_automaton(&matrix, Budget::default());
        criterion.bench_function(&format!("formula/{name}"), |it| it.iter(|| compile().unwrap()));
    }
    let sums = r#"n "*" > "+" "*"; "+" > "+"; "+" < "*"; "+" "*" < n;"#.parse().unwrap();
    let has_n = |left: &[&str], right: &[&str]| left.contains(&"n") && right.contains(&"n");
    let free = FreeGrammar::maxgrammar(&sums, Budget::default()).unwrap().restricted(has_n, has_n);
    let compile = || free.to_formula(Budget::default())?.to_automaton(&sums, Budget::default());
    criterion.bench_function("formula/free grammar", |it| it.iter(|| compile().unwrap()));
}

/// An empty automaton that looks otherwise: only the matrix forbids the shift to its final state.
fn with_false_end(builder: &mut Builder, letter: &str) -> Automaton {
    builder.initial("0").shift("0", letter, "end").accepting("end").build().unwrap()
}

/// A program of 100 procedures with 100 states each. A state takes a step, and may also call a
/// procedure or jump within its own.
fn procedures(rng: &mut Rng) -> Automaton {
    let mut builder = Builder::new(
        "call step < call; call step = step ret; ret > call step ret;".parse().unwrap(),
    );
    for state in 0..STATES {
        let (from, first) = (state.to_string(), state / 100 * 100);
        let next = (first + (state + 1) % 100).to_string();
        builder.shift(&from, if state % 100 == 98 { "ret" } else { "step" }, &next);
        builder.shift(&from, "step", &(first + rng.usize(..99)).to_string());
        let callee = rng.usize(..STATES / 100) * 100;
        builder.push(&from, "call", &callee.to_string()).pop(
            &(callee + 99).to_string(),
            &from,
            &next,
        );
    }
    with_false_end(&mut builder, "step")
}

/// Each state has two pushes, one shift and one pop, all to random states, under this matrix.
fn random(matrix: &str, rng: &mut Rng) -> Automaton {
    let mut builder = Builder::new(matrix.parse().unwrap());
    for from in (0..STATES).map(|state| state.to_string()) {
        let [a, b, c, saved, to] = [(); 5].map(|()| rng.usize(..STATES).to_string());
        builder
            .push(&from, "a", &a)
            .push(&from, "c", &b)
            .shift(&from, "b", &c)
            .pop(&from, &saved, &to);
    }
    with_false_end(&mut builder, "b")
}

/// One state after another, 5,000 deep: the only word is `a^4999 b^4999`.
fn nested() -> Automaton {
    let mut builder = Builder::new("a < a; a = b; b > b; b > #;".parse().unwrap());
    let last = STATES / 2 - 1;
    let (down, up) = (|it: usize| format!("d{it}"), |it: usize| format!("u{it}"));
    for depth in 0..last {
        let inner = if depth + 1 == last { down(last) } else { up(depth + 1) };
        builder.push(&down(depth), "a", &down(depth + 1)).shift(&inner, "b", &up(depth + 1));
        builder.pop(&up(depth + 1), &down(depth), &up(depth));
    }
    builder.initial("d0").accepting("u0").build().unwrap()
}

fn emptiness(criterion: &mut Criterion) {
    let rng = &mut Rng::with_seed(1);
    let automata = [
        ("procedures", procedures(rng), None),
        ("random", random("a c < a c; a c = b; b > a b c;", rng), None),
        ("random, cyclic", random("a b c < a c; a b c = b;", rng), None),
        ("nested", nested(), Some(STATES - 2)),
    ];
    for (name, automaton, length) in automata {
        criterion.bench_function(&format!("emptiness/{name}"), |bencher| {
            bencher.iter(|| {
                let word = automaton.shortest_word(Budget::default()).unwrap();
                assert_eq!(word.map(|word| word.len()), length);
            });
        });
    }
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    status
        .lines()
        .filter_map(|it| it.strip_prefix("VmHWM:"))
        .for_each(|it| println!("peak memory:{it}"));
}

fn main() {
    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(100))
        .measurement_time(Duration::from_millis(500))
        .nresamples(2000)
        .configure_from_args();
    compare(&mut criterion);
    formulas(&mut criterion);
    emptiness(&mut criterion);
}
