//! The macro's parser and the grammar's automaton accept the same words.

use opl_automata::{Budget, Comparison, Grammar};

use crate::papers::grammar;
use crate::random::words_up_to;

/// Compiles a grammar, reads it too, and tries both on every short word. A named token's text is
/// its name.
macro_rules! agree {
    ($test:ident, $length:literal, $($body:tt)*) => {
        #[test]
        fn $test() {
            opl::opl_grammar! { mod g { skip " "; $($body)* } }
            let grammar = grammar(concat!("skip \" \";", stringify!($($body)*)));
            check(&grammar, $length, |text| g::parse(text).is_ok());
        }
    };
}

fn check(grammar: &Grammar, length: usize, parses: impl Fn(&str) -> bool) {
    let automaton = grammar.to_automaton(Budget::default()).unwrap();
    let mut accepted = 0;
    for word in words_up_to(&Vec::from_iter(automaton.matrix().letters()), length) {
        assert_eq!(automaton.accepts(&word), parses(&word.letters().join(" ")), "on `{word}`");
        accepted += usize::from(automaton.accepts(&word));
    }
    assert!(accepted > 3);
    assert_has_normal_form(grammar);
}

fn assert_has_normal_form(grammar: &Grammar) {
    let normal = grammar.fischer_normal_form(Budget::default()).unwrap();
    let comparison = grammar.compare(&normal.parse().unwrap(), Budget::default());
    assert!(matches!(comparison, Ok(Comparison::Equal { .. })), "{comparison:?} for {normal}");
}

agree! { lists_and_named_tokens, 5,
    token N = "N";
    pub enum Value { List = "[" items:Item ** "," "]", N }
    enum Item { Value, Pair = N ":" Value }
}

agree! { precedence_and_nonassoc, 5,
    pub enum E {
        #[nonassoc(1)] Less = E "<" E,
        #[left(2)] Sum = E Sign E,
        #[prefix(3)] Not = "!" E,
        N = "n",
    }
    enum Sign { Plus = "+", Minus = "-" }
}

agree! { greedy_else, 6,
    pub enum S { #[greedy] If = "if" "c" S ("else" S)?, X = "x" }
}

agree! { empty_rules, 6,
    pub struct S = Tail;
    struct Tail = ("a" Tail "b" Mark)?;
    struct Mark = "c"?;
}

agree! { a_second_entry_point_adds_no_relation, 5,
    token N = "N";
    pub enum E { #[left(1)] Sum = E "+" E, #[left(2)] Product = E "*" E, N }
    pub struct Pair = E Other;
    enum Other { #[right(1)] Sum = Other "+" Other, N }
}

#[test]
fn a_normal_form_keeps_soft_and_reserved_words() {
    for body in [
        r#"skip " "; #[soft] token N = "[a-z]+"; pub struct S = N "to" N;"#,
        r#"skip " "; token N = "[a-z]+"; pub struct S = N "+" N; pub struct T = "x" N "y";"#,
    ] {
        assert_has_normal_form(&grammar(body));
    }
}
