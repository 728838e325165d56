//! The example languages of the literature on operator precedence.

use opl_grammar::floyd::FloydMatrix;
use opl_grammar::problem::Problem;
use opl_grammar::relations::Relation;

use crate::support::{assert_refused, assert_shape, check, parse, texts};

/// Compiles a grammar, and keeps its source as a constant for the analysis to read.
macro_rules! grammar_with_source {
    ($source:ident = $($grammar:tt)*) => {
        opl::opl_grammar! { $($grammar)* }
        const $source: &str = stringify!($($grammar)*);
    };
}

grammar_with_source! { ARITHMETIC =
    /// Example 2.1 of the thesis "Operator Precedence Languages: Theory and Applications".
    #[opl(strict)]
    mod arithmetic {
        skip " ";
        pub enum E { Sum = E "+" T, T }
        enum T { Product = T "×" F, F }
        enum F { N = "n", Group = "(" E ")" }
    }
}

grammar_with_source! { CYCLIC =
    /// The language of Example 3 in the paper on cyclic operator precedence grammars: sums and
    /// products are flat, and "-" and "/" associate to the left and bind tighter than they do.
    #[opl(strict)]
    mod cyclic {
        skip " ";
        pub enum P { Sum = (terms:M "+")+ terms:M, M }
        enum M { Difference = M "-" T, T }
        enum T { Product = (factors:D "×")+ factors:D, D }
        enum D { Quotient = D "/" F, F }
        enum F { N = "n", Group = "(" P ")" }
    }
}

grammar_with_source! { MIRROR =
    /// aⁿbaⁿ, from the thesis's Figure 4.
    mod mirror {
        pub enum A { Outer = "a" inner:A "a", Innermost = "a" B "a" }
        struct B = "b";
    }
}

/// Compares Floyd's matrix with `expected`, cell by cell. `·` is an empty cell.
#[track_caller]
fn assert_matrix(source: &str, expected: &str) {
    let checked = check(source);
    let grammar = &checked.grammar;
    let matrix = FloydMatrix::new(grammar, checked.prepared.as_ref().unwrap());
    let token = |text: &str| {
        let name = if text == "#" { "end of input".to_owned() } else { format!("{text:?}") };
        grammar.tokens.ids().find(|&token| grammar.token_name(token) == name).unwrap()
    };
    let rows: Vec<Vec<_>> = expected.lines().map(|row| row.split_whitespace().collect()).collect();
    let (columns, rows) = rows.split_first().unwrap();
    assert_eq!([columns.len(), rows.len()], [grammar.tokens.len(); 2]);
    for row in rows {
        assert_eq!(row.len(), 1 + columns.len());
        for (right, cell) in columns.iter().zip(&row[1..]) {
            let relations = matrix.relations(token(row[0]), token(right));
            let mut found: Vec<_> = relations.into_iter().map(Relation::symbol).collect();
            let mut wanted: Vec<_> = cell.chars().filter(|&symbol| symbol != '·').collect();
            found.sort_unstable();
            wanted.sort_unstable();
            assert_eq!(found, wanted, "{} before {right}", row[0]);
        }
    }
}

#[test]
fn arithmetic_has_the_matrix_that_its_terminal_sets_give() {
    assert_matrix(
        ARITHMETIC,
        "  + × ( ) n #
         + ⋗ ⋖ ⋖ ⋗ ⋖ ⋗
         × ⋗ ⋗ ⋖ ⋗ ⋖ ⋗
         ( ⋖ ⋖ ⋖ ≐ ⋖ ·
         ) ⋗ ⋗ · ⋗ · ⋗
         n ⋗ ⋗ · ⋗ · ⋗
         # ⋖ ⋖ ⋖ · ⋖ ≐",
    );
}

#[test]
fn arithmetic_has_the_hidden_structure() {
    assert_shape(arithmetic::parser(), "n + ‹n × ‹(‹n + n›)››");
    assert_shape(arithmetic::parser(), "‹‹‹n × n› × n› + n› + n");
    assert_refused(arithmetic::parser(), "n + n × (n + n)¦(n + n)");
}

#[test]
fn sums_and_products_are_equal_in_precedence_to_themselves() {
    assert_matrix(
        CYCLIC,
        "  + - × / ( ) n #
         + ≐ ⋖ ⋖ ⋖ ⋖ ⋗ ⋖ ⋗
         - ⋗ ⋗ ⋖ ⋖ ⋖ ⋗ ⋖ ⋗
         × ⋗ ⋗ ≐ ⋖ ⋖ ⋗ ⋖ ⋗
         / ⋗ ⋗ ⋗ ⋗ ⋖ ⋗ ⋖ ⋗
         ( ⋖ ⋖ ⋖ ⋖ ⋖ ≐ ⋖ ·
         ) ⋗ ⋗ ⋗ ⋗ · ⋗ · ⋗
         n ⋗ ⋗ ⋗ ⋗ · ⋗ · ⋗
         # ⋖ ⋖ ⋖ ⋖ ⋖ · ⋖ ≐",
    );
}

#[test]
fn a_cyclic_rule_makes_one_node_of_any_width() {
    assert_shape(cyclic::parser(), "n + ‹‹n - n› - n› + ‹n × ‹‹n / n› / n› × ‹(‹n + n + n›)›› + n");
    let tree = parse(cyclic::parser(), "n + n × n + n - n + n").unwrap();
    let cyclic::PKind::Sum { terms } = tree.root().kind() else { panic!("{tree:?}") };
    assert_eq!(texts(terms), ["n", "n × n", "n - n", "n"]);
}

#[test]
fn the_mirror_language_is_a_conflict_only_when_strict() {
    assert_matrix(
        MIRROR,
        "  a   b #
         a ⋖≐⋗ ⋖ ⋗
         b ⋗   · ·
         # ⋖   · ≐",
    );
    let problems = check(&format!("#[opl(strict)] {MIRROR}")).problems;
    assert!(matches!(&problems[..], [Problem::FloydConflict { causes, .. }] if causes.len() == 3));
    for before in 0..5 {
        for after in 0..5 {
            let text = format!("{}b{}", "a".repeat(before), "a".repeat(after));
            assert_eq!(parse(mirror::parser(), &text).is_ok(), before == after && before > 0);
        }
    }
}
