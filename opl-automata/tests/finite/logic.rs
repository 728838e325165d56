//! Formulas against a direct evaluator of their meaning.

use fastrand::Rng;
use opl_automata::{Automaton, Budget, Chain, Error, Formula, Matrix, Relation, Word};

use crate::random::{Naive, part_of, seeds, short_words, total_matrix, words_up_to};

const BUDGET: Budget = Budget::states(100_000);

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

/// The verdict of `holds` on each short word that has chains, shortest first.
fn verdicts(matrix: &Matrix, holds: &dyn Fn(&Model) -> bool) -> Vec<(Word, bool)> {
    let letters: Vec<_> = matrix.letters().collect();
    let verdict = |word: Word| {
        let chains = &matrix.chains(&word).ok()?;
        let inner = word.letters().iter().map(String::as_str);
        let letters = ["#"].into_iter().chain(inner).chain(["#"]).collect();
        let verdict = holds(&Model { matrix, letters, chains, values: Vec::new() });
        Some((word, verdict))
    };
    words_up_to(&letters, 6 - letters.len()).into_iter().filter_map(verdict).collect()
}

fn is_mixed(verdicts: &[(Word, bool)]) -> bool {
    verdicts.iter().any(|it| it.1 != verdicts[0].1)
}

fn check(matrix: &Matrix, text: &str, verdicts: &[(Word, bool)]) -> Result<(), Error> {
    // Small, so that a formula that explodes takes little time.
    let budget = Budget::states(4000);
    let formula: Formula = text.parse::<Formula>().unwrap().to_string().parse().unwrap();
    let automaton = formula.to_automaton(matrix, budget)?;
    for (word, expected) in verdicts {
        assert_eq!(automaton.accepts(word), *expected, "{text} on `{word}` over\n{matrix}");
    }
    if let Some((shortest, _)) = verdicts.iter().find(|it| it.1) {
        let model = formula.shortest_model(matrix, budget)?;
        assert_eq!(model.map(|it| it.len()), Some(shortest.len()), "{text}");
    }
    Ok(())
}

#[test]
fn random_formulas_mean_what_they_say() {
    let mut telling = 0;
    for seed in seeds(32) {
        let rng = &mut Rng::with_seed(seed);
        // Most formulas hold of all words or of none, so three seeds in four draw until one does not.
        loop {
            let matrix = part_of(&total_matrix(rng), rng);
            let (text, holds) = formula(&[], rng.usize(2..=4), rng);
            let verdicts = verdicts(&matrix, &holds);
            if seed % 4 == 0 || is_mixed(&verdicts) {
                match check(&matrix, &text, &verdicts) {
                    Ok(()) => telling += usize::from(is_mixed(&verdicts)),
                    Err(error) => assert!(matches!(error, Error::OverBudget { .. }), "{error}"),
                }
                break;
            }
        }
    }
    assert!(telling >= 22, "only {telling} formulas compiled and told words apart");
}

fn assert_comes_back(automaton: &Automaton) -> Automaton {
    let text = automaton.to_formula(BUDGET).unwrap().to_string();
    let back = text.parse::<Formula>().unwrap().to_automaton(automaton.matrix(), BUDGET);
    let back = back.unwrap_or_else(|error| panic!("{error}:\n{automaton}"));
    assert_eq!(back.shortest_difference(automaton, BUDGET), Ok(None), "{automaton}");
    back
}

#[test]
fn an_automaton_to_a_formula_and_back() {
    let mut counts = [0; 2];
    for seed in seeds(4) {
        let rng = &mut Rng::with_seed(seed);
        let naive = Naive::random(total_matrix(rng), 2, rng);
        let back = assert_comes_back(&naive.automaton());
        for word in short_words(&naive.matrix) {
            assert_eq!(back.accepts(&word), naive.accepts(word.letters()), "{word}");
            counts[usize::from(back.accepts(&word))] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 50), "{counts:?}");
}

#[test]
fn sets_count_and_trees_have_handles() {
    let matrix = "a < a; a = b; b > a b;".parse().unwrap();
    let check = |text, holds: fn(&Model) -> bool| {
        let verdicts = verdicts(&matrix, &holds);
        assert!(is_mixed(&verdicts), "{text}");
        check(&matrix, text, &verdicts).unwrap();
    };
    let even = "exists X: 0 in X and (forall x, y: x+1 = y -> (x in X <-> not y in X)) \
                and forall x: #(x) and 0 < x -> not x in X";
    check(even, |it| it.letters.len().is_multiple_of(2));
    check("exists x, z, v: tree(x, z, v, v+1) and z+1 < v", |it| {
        it.chains.iter().any(|it| it.handle.len() == 2 && it.handle[0] + 1 < it.handle[1])
    });
    // An inner variable hides an outer one, and a variable that nothing names does no harm.
    check("exists x, u: a(x) and exists x: b(x-1) and #(x)", |it| {
        it.letters.contains(&"a") && it.letters.ends_with(&["b", "#"])
    });
}
