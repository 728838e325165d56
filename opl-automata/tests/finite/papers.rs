//! The worked examples of Panella's thesis, "Operator Precedence Languages: Theory and
//! Applications", and of the paper on cyclic operator precedence grammars.

use opl_automata::{
    Automaton, Budget, Comparison, Error, Formula, Grammar, Matrix, Relation, Word,
};

const BUDGET: Budget = Budget::states(100_000);
const SENTENCE: &str = "n + n * ( n + n )";

pub fn arithmetic() -> Automaton {
    include_str!("../../examples/arithmetic/arithmetic.opa").parse().unwrap()
}

pub fn word(text: &str) -> Word {
    text.parse().unwrap()
}

pub fn grammar(body: &str) -> Grammar {
    format!("mod g {{ {body} }}").parse().unwrap()
}

fn figure_1() -> Grammar {
    grammar(
        r#"pub enum E { Sum = E "+" T, T }
           enum T { Product = T "*" F, F }
           enum F { N = "n", Group = "(" E ")" }"#,
    )
}

fn states(automaton: &Automaton, text: &str) -> String {
    let run = automaton.run(&word(text)).unwrap();
    assert!(run.is_accepting());
    run.moves().iter().map(|it| format!("{}{} ", it.relation.symbol(), it.state)).collect()
}

#[test]
fn thesis_2_1_matrices() {
    let matrix = figure_1().matrix().unwrap();
    assert_eq!(&matrix, arithmetic().matrix());
    assert_eq!(matrix.equal_cycle(), None);
    let figure_2 = grammar(
        r#"pub enum A { Product = B "*" A, B }
           enum B { Sum = B "+" C, C }
           enum C { N = "n", Group = "(" A ")" }"#,
    );
    assert!(!matrix.is_compatible_with(&figure_2.matrix().unwrap()));
    assert!(matches!(matrix.union(&figure_2.matrix().unwrap()), Err(Error::Conflict { .. })));
    let figure_4 = grammar(r#"pub enum A { Deep = "a" A "a", Last = "a" B "a" } struct B = "b";"#);
    let error = figure_4.matrix().unwrap_err();
    assert!(matches!(error, Error::Conflict { left, right, .. } if left == "a" && right == "a"));
}

#[test]
fn thesis_figure_5_fischer_normal_form() {
    let source = figure_1().fischer_normal_form(BUDGET).unwrap();
    // E, T and F, with 3 × 2, 2 × 1 and 1 + 3 right-hand sides.
    assert_eq!(source.matches("enum ").count(), 3, "{source}");
    assert_eq!([r#""+""#, r#""*""#, r#""(""#].map(|it| source.matches(it).count()), [6, 2, 3]);
    let comparison = figure_1().compare(&source.parse().unwrap(), BUDGET).unwrap();
    assert!(matches!(comparison, Comparison::Equal { .. }));
}

#[test]
fn thesis_2_2_chains() {
    let automaton = arithmetic();
    let chains = automaton.matrix().chains(&word(SENTENCE)).unwrap();
    let pairs: Vec<_> = chains.iter().map(|it| (it.left, it.right)).collect();
    assert_eq!(pairs, [(0, 2), (2, 4), (5, 7), (7, 9), (5, 9), (4, 10), (2, 10), (0, 10)]);
    assert_eq!((chains[7].depth, &chains[5].handle[..]), (5, &[5, 9][..]));
    let error = automaton.matrix().chains(&word("n + n * ( n + n ) ( n + n )")).unwrap_err();
    assert!(matches!(error, Error::NoRelation { position: 10, .. }));
}

#[test]
fn thesis_2_3_and_2_4_run() {
    let expected = "⋖q1 ⋗q1 ⋖q0 ⋖q1 ⋗q1 ⋖q0 ⋖q2 ⋖q3 ⋗q3 ⋖q2 ⋖q3 ⋗q3 ⋗q3 ≐q3 ⋗q3 ⋗q3 ⋗q3 ";
    assert_eq!(states(&arithmetic(), SENTENCE), expected);
    let table = arithmetic().run(&word(SENTENCE)).unwrap().to_string();
    assert!(table.contains("⊥[+, q1][*, q1][(, q0][+, q3][n, q2]  q3     ) #"), "{table}");
}

#[test]
fn thesis_2_5_versioning() {
    let matrix = "sv < sv wr; sv = rb; wr < sv wr; wr = ud; wr > rb; rb ud > sv rb wr ud;";
    let automaton = |moves: &str| format!("{matrix} {moves}").parse::<Automaton>().unwrap();
    let any = automaton("initial q; final q; push q sv wr -> q; shift q rb ud -> q; pop q q -> q;");
    assert!(any.accepts(&word("sv wr wr rb")) && !any.accepts(&word("sv ud")));
    // The moves of Figure 10 that its run in Figure 11 shows, and saving from any count.
    let careful = automaton(
        "initial q0; final q0; push q0 sv -> 0; push 0 sv -> 0; push 1 sv -> 0; push 2 sv -> 0;
         push 0 wr -> 1 q4; push 1 wr -> 2 q4; shift q4 ud -> q4; pop q4 0 -> 0; pop q4 1 -> 1;
         shift 0 rb -> q1; pop q1 q0 -> q0; pop q1 1 -> 1; pop 1 0 -> 0;
         pop 0 2 -> q0; pop q0 q0 0 1 -> q0;",
    );
    assert_eq!(
        states(&careful, "sv wr ud rb sv wr wr ud sv wr rb wr sv"),
        "⋖0 ⋖q4 ≐q4 ⋗0 ≐q1 ⋗q0 ⋖0 ⋖1 ⋖q4 ≐q4 ⋗1 ⋖0 ⋖1 ⋗0 ≐q1 ⋗1 ⋖2 ⋖0 ⋗q0 ⋗q0 ⋗q0 ⋗q0 "
    );
    assert_eq!(careful.shortest_not_in(&any, BUDGET), Ok(None));
    assert!(any.accepts(&word("sv wr wr wr sv")) && !careful.accepts(&word("sv wr wr wr sv")));
}

#[test]
fn thesis_2_6_grammar_to_automaton() {
    let automaton = figure_1().to_automaton(BUDGET).unwrap();
    assert!(automaton.is_deterministic());
    assert_eq!(automaton.shortest_difference(&arithmetic(), BUDGET), Ok(None));
    let kinds = |it: &Automaton| states(it, SENTENCE).replace(|it: char| it.is_ascii(), "");
    assert_eq!(kinds(&automaton), kinds(&arithmetic()));
}

#[test]
fn thesis_2_7_formulas() {
    let formula = |text: &str| text.parse::<Formula>().unwrap();
    let matched = formula(include_str!("../../examples/arithmetic/matched.mso"));
    let universe = Automaton::universal(arithmetic().matrix().clone());
    assert_eq!(universe.counterexample(&matched, BUDGET), Ok(None));
    // As printed, the sentence speaks of every chain that begins with "(", not just the smallest.
    let printed = formula(
        r#"forall x, y: x ~> y -> "("(x+1) -> ")"(y-1)
               and not (exists z: z < y and x ~> z) and not exists v: x < v and v ~> y"#,
    );
    let printed = printed.to_automaton(universe.matrix(), BUDGET).unwrap();
    assert!(printed.accepts(&word(SENTENCE)) && !printed.accepts(&word("( n ) + n")));

    let needed = formula(include_str!("../../examples/arithmetic/needed.mso"));
    let automaton = needed.to_automaton(universe.matrix(), BUDGET).unwrap();
    assert!(automaton.accepts(&word(SENTENCE)) && automaton.accepts(&word("( n + n ) * n")));
    for text in ["( n )", "n + ( n + n )", "n * ( n * n )", "n * ( ( n + n ) )"] {
        assert!(!automaton.accepts(&word(text)), "{text}");
    }
    let (text, tokens) = figure_1().counterexample(&needed, BUDGET).unwrap().unwrap();
    assert_eq!((text.to_string(), tokens), ("(n)".to_owned(), word("( n )")));

    let trees = formula("tree(2,3,3,4) and tree(4,5,9,10)");
    let automaton = trees.to_automaton(universe.matrix(), BUDGET).unwrap();
    for (text, holds) in [(SENTENCE, true), ("n + n * ( n ) + n", false)] {
        assert_eq!(trees.holds_of(&word(text), universe.matrix(), BUDGET), Ok(holds));
        assert_eq!(automaton.accepts(&word(text)), holds);
    }
}

#[test]
fn cyclic_1_the_matrix_alone_parses() {
    let sums = grammar(
        r#"pub enum E { Sum = E "+" T, T } enum T { Product = T "*" F, F } struct F = "n";"#,
    );
    let matrix = sums.matrix().unwrap();
    let handles =
        |text| matrix.chains(&word(text)).map(|it| it.into_iter().map(|it| it.handle[0]).collect());
    assert_eq!(handles("n + n * n + n"), Ok(vec![1, 3, 5, 4, 2, 7, 6]));
    assert_eq!(handles("+ + +"), Ok(vec![1, 2, 3]));
    assert!(handles("n n").is_err());
}

#[test]
fn cyclic_3_and_4_flat_sums() {
    let flat = grammar(
        r#"pub enum P { Sum = (M "+")+ M, M }
           enum M { Minus = M "-" T, T }
           enum T { Product = (D "*")+ D, D }
           enum D { Divide = D "/" F, F }
           enum F { N = "n", Group = "(" P ")" }"#,
    );
    let automaton = flat.to_automaton(BUDGET).unwrap();
    let matrix = automaton.matrix();
    let relations = ["+", "*", "-", "/"].map(|it| matrix.relation(it, it).unwrap());
    assert_eq!(relations, [Relation::Equal, Relation::Equal, Relation::Takes, Relation::Takes]);
    let sentence = word("n + n + n / n / n + n + n");
    assert!(automaton.accepts(&sentence));
    assert_eq!(matrix.chains(&sentence).unwrap().pop().unwrap().handle, [2, 4, 10, 12]);
    let back: Grammar = automaton.to_grammar(BUDGET).unwrap().parse().unwrap();
    assert_eq!(
        back.to_automaton(BUDGET).unwrap().shortest_difference(&automaton, BUDGET),
        Ok(None)
    );
}

#[test]
fn cyclic_language_that_no_plain_grammar_has() {
    let l2 = grammar(
        r#"pub enum S { A, B, C, Loop = "a" "b" "c" ("a" "b" "c")+ }
           struct A = "a" A? "b" "c"; struct B = "b" B? "c" "a"; struct C = "c" C? "a" "b";"#,
    );
    let automaton = l2.to_automaton(BUDGET).unwrap();
    assert_eq!(automaton.matrix().equal_cycle().map(|it| it.len()), Some(3));
    for (text, is_in) in [("a a b c b c", true), ("a b c a b c a b c", true), ("a a b c", false)] {
        assert_eq!(automaton.accepts(&word(text)), is_in, "{text}");
    }
    let back: Grammar = automaton.to_grammar(BUDGET).unwrap().parse().unwrap();
    assert_eq!(
        back.to_automaton(BUDGET).unwrap().shortest_difference(&automaton, BUDGET),
        Ok(None)
    );
}

#[test]
fn cyclic_fence() {
    let matrix: Matrix = "a < a; a = b; b > b;".parse().unwrap();
    let fenced = Automaton::from_expression("a[a* b*]b", &matrix, BUDGET).unwrap();
    let nested = grammar(r#"pub struct S = "a" S? "b";"#).to_automaton(BUDGET).unwrap();
    assert_eq!(fenced.shortest_difference(&nested, BUDGET), Ok(None));
}
