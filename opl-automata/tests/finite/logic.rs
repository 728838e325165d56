//! Formulas against a direct evaluator of their meaning.

use fastrand::Rng;
use opl_automata::{Budget, Chain, Error, Formula, Matrix, Relation};

use crate::random::{part_of, total_matrix, words_up_to};

/// A word between its two `#`, and the value of each variable: a position, or a set as bits.
#[derive(Clone)]
struct Model<'a> {
    matrix: &'a Matrix,
    letters: Vec<&'a str>,
    chains: &'a [Chain],
    values: Vec<usize>,
}

type Meaning<T> = Box<dyn Fn(&Model) -> T>;

fn term(scope: &[bool], rng: &mut Rng) -> (String, Meaning<Option<usize>>) {
    let positions: Vec<_> = (0..scope.len()).filter(|&index| !scope[index]).collect();
    let variable = rng.choice(positions).filter(|_| rng.usize(..12) > 0);
    let offset: isize =
        if variable.is_some() { [0, 0, 0, 0, 1, -1, 2][rng.usize(..7)] } else { rng.isize(0..3) };
    let text = variable.map_or(offset.to_string(), |index| format!("x{index}{offset:+}"));
    let value = move |model: &Model| {
        let base = variable.map_or(0, |index| model.values[index]);
        base.checked_add_signed(offset).filter(|&at| at < model.letters.len())
    };
    (text, Box::new(value))
}

fn related(model: &Model, x: usize, y: usize) -> Option<Relation> {
    match (model.letters[x], model.letters[y]) {
        ("#", "#") => Some(Relation::Equal),
        ("#", next) => model.matrix.may_start(next).then_some(Relation::Yields),
        (top, "#") => model.matrix.may_end(top).then_some(Relation::Takes),
        (top, next) => model.matrix.relation(top, next),
    }
}

fn atom(scope: &[bool], rng: &mut Rng) -> (String, Meaning<bool>) {
    type Test = fn(&Model, &[usize]) -> bool;
    let is_chain: Test = |it, at| it.chains.iter().any(|it| [it.left, it.right] == at);
    let kinds: [(&str, usize, Test); 14] = [
        ("a($0)", 1, |it, at| it.letters[at[0]] == "a"),
        ("\"b\"($0)", 1, |it, at| it.letters[at[0]] == "b"),
        ("#($0)", 1, |it, at| it.letters[at[0]] == "#"),
        ("$0 < $1", 2, |_, at| at[0] < at[1]),
        ("$0 >= $1", 2, |_, at| at[0] >= at[1]),
        ("$0 = $1", 2, |_, at| at[0] == at[1]),
        ("$0 != $1", 2, |_, at| at[0] != at[1]),
        ("$0 ~> $1", 2, is_chain),
        ("$0 ↷ $1", 2, is_chain),
        ("$0 <. $1", 2, |it, at| related(it, at[0], at[1]) == Some(Relation::Yields)),
        ("$0 =. $1", 2, |it, at| related(it, at[0], at[1]) == Some(Relation::Equal)),
        ("$0 .> $1", 2, |it, at| related(it, at[0], at[1]) == Some(Relation::Takes)),
        ("$0 < $1 <= $2", 3, |_, at| at[0] < at[1] && at[1] <= at[2]),
        ("tree($0, $1, $2, $3)", 4, |it, at| {
            it.chains
                .iter()
                .any(|it| [it.left, it.handle[0], it.handle[it.handle.len() - 1], it.right] == at)
        }),
    ];
    if let Some(set) = scope.iter().position(|&is_set| is_set).filter(|_| rng.bool()) {
        let (text, value) = term(scope, rng);
        let holds = move |it: &Model| value(it).is_some_and(|at| it.values[set] >> at & 1 == 1);
        return (format!("{text} in X{set}"), Box::new(holds));
    }
    let (template, arity, test) = kinds[rng.usize(..kinds.len())];
    let (texts, values): (Vec<_>, Vec<_>) = (0..arity).map(|_| term(scope, rng)).unzip();
    let text = (0..arity)
        .fold(template.to_owned(), |text, it| text.replace(&format!("${it}"), &texts[it]));
    let holds = move |model: &Model| {
        values
            .iter()
            .map(|it| it(model))
            .collect::<Option<Vec<_>>>()
            .is_some_and(|at| test(model, &at))
    };
    (text, Box::new(holds))
}

/// `scope` says for each variable whether it is a set.
fn formula(scope: &[bool], depth: usize, rng: &mut Rng) -> (String, Meaning<bool>) {
    if depth == 0 {
        return atom(scope, rng);
    }
    if scope.len() < 2 || (scope.len() < 3 && rng.bool()) {
        let (is_set, is_all) = (scope.is_empty() && rng.usize(..3) == 0, rng.bool());
        let (body, holds) = formula(&[scope, &[is_set]].concat(), depth - 1, rng);
        let name = format!("{}{}", if is_set { 'X' } else { 'x' }, scope.len());
        let meaning = move |model: &Model| {
            let mut values = 0..if is_set { 1 << model.letters.len() } else { model.letters.len() };
            let with =
                |it| holds(&Model { values: [&model.values[..], &[it]].concat(), ..model.clone() });
            if is_all { values.all(with) } else { values.any(with) }
        };
        return (
            format!("({} {name}: {body})", if is_all { "forall" } else { "exists" }),
            Box::new(meaning),
        );
    }
    let [(a, is_a), (b, is_b)] = [(); 2].map(|()| formula(scope, depth - 1, rng));
    match rng.usize(..4) {
        0 => (format!("({a} and not {b})"), Box::new(move |it| is_a(it) && !is_b(it))),
        1 => (format!("({a} or {b})"), Box::new(move |it| is_a(it) || is_b(it))),
        2 => (format!("({a} -> {b})"), Box::new(move |it| !is_a(it) || is_b(it))),
        _ => (format!("({a} <-> {b})"), Box::new(move |it| is_a(it) == is_b(it))),
    }
}

/// Whether the formula was compiled within the budget, and holds for some words but not for all.
fn check(matrix: &Matrix, text: &str, holds: &dyn Fn(&Model) -> bool) -> bool {
    let formula: Formula = text.parse().unwrap();
    let formula: Formula = formula.to_string().parse().unwrap();
    let automaton = match formula.to_automaton(matrix, Budget::states(3000)) {
        Err(Error::OverBudget { .. }) => {
            println!("passed the budget: {text}");
            return false;
        }
        other => other.unwrap(),
    };
    let letters: Vec<_> = matrix.letters().collect();
    let (mut shortest, mut has_failed) = (None, false);
    for word in words_up_to(&letters, 6 - letters.len()) {
        let Ok(chains) = matrix.chains(&word) else { continue };
        let letters =
            ["#"].into_iter().chain(word.letters().iter().map(String::as_str)).chain(["#"]);
        let expected = holds(&Model {
            matrix,
            letters: letters.collect(),
            chains: &chains,
            values: Vec::new(),
        });
        assert_eq!(automaton.accepts(&word), expected, "{text} on `{word}` over\n{matrix}");
        shortest = shortest.or(expected.then_some(word.len()));
        has_failed |= !expected;
    }
    let model = formula.shortest_model(matrix, Budget::default()).unwrap();
    assert!(shortest.is_none() || shortest == model.map(|it| it.len()), "{text}");
    shortest.is_some() && has_failed
}

#[test]
fn random_formulas_mean_what_they_say() {
    let mut telling = 0;
    for seed in 0..60 {
        let rng = &mut Rng::with_seed(seed);
        let matrix = part_of(&total_matrix(rng), rng);
        let (text, holds) = formula(&[], rng.usize(2..=4), rng);
        telling += usize::from(check(&matrix, &text, &holds));
    }
    assert!(telling >= 8, "only {telling} formulas told words apart");
}

#[test]
fn sets_count_and_trees_have_handles() {
    let matrix = "a < a; a = b; b > a b;".parse().unwrap();
    let even = "exists X: 0 in X and (forall x, y: x+1 = y -> (x in X <-> not y in X)) \
                and forall x: #(x) and 0 < x -> not x in X";
    assert!(check(&matrix, even, &|it| it.letters.len().is_multiple_of(2)));
    let long = "exists x, z, v: tree(x, z, v, v+1) and z+1 < v";
    assert!(check(&matrix, long, &|it| {
        it.chains.iter().any(|it| it.handle.len() == 2 && it.handle[0] + 1 < it.handle[1])
    }));
}
