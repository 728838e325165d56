//! The precedence attributes, `#[flat]` and `#[greedy]`.

use crate::support::{assert_refused, assert_shape, parse, texts};

opl::opl_grammar! {
    mod ops {
        skip " ";
        token Name = "[a-z]";

        pub enum Expr {
            #[prefix(0)] Let = "let" name:Name "=" value:Expr "in" body:Expr,
            #[flat(1)] Or = options:Expr ++ "or",
            #[prefix(2)] Not = "not" operand:Expr,
            #[nonassoc(3)] Less = lhs:Expr "<" rhs:Expr,
            #[nonassoc(3)] Equal = lhs:Expr "==" rhs:Expr,
            #[postfix(4)] IsNull = operand:Expr "is" negation:"not"? "null",
            #[right(5)] Cons,
            #[flat(6)] Sum = terms:Expr ++ signs:Sign,
            #[left(7)] Times = lhs:Expr "*" rhs:Expr,
            #[left(7)] Over = lhs:Expr "/" rhs:Expr,
            #[prefix(8)] Negate = "-" operand:Expr,
            #[right(9)] Power = base:Expr "^" exponent:Expr,
            #[postfix(10)] Factorial = operand:Expr "!",
            #[left(11)] Apply = function:Expr argument:Expr,
            Group = "(" inner:Expr ")",
            Name,
        }
        struct Cons = head:Expr "::" tail:Expr;
        enum Sign { Plus = "+", Minus = "-" }
    }
}

#[test]
fn equal_levels_associate_as_they_say() {
    assert_shape(ops::parser(), "‹‹a * b› / c› * d");
    assert_shape(ops::parser(), "a ^ ‹b ^ c›");
    assert_shape(ops::parser(), "a :: ‹b :: c›");
    assert_shape(ops::parser(), "- ‹- a›");
    assert_shape(ops::parser(), "‹a !› !");
}

#[test]
fn a_higher_level_binds_tighter() {
    assert_shape(ops::parser(), "a or ‹not ‹b < ‹c :: ‹d + ‹e * ‹- ‹f ^ ‹‹g h› !››››››››");
    assert_shape(ops::parser(), "‹‹‹‹‹‹a !› ^ b› * c› + d› is not null› < e› or f");
    assert_shape(ops::parser(), "‹f x› - ‹g y›");
}

#[test]
fn a_loose_prefix_or_postfix_may_stand_inside_a_tight_operator() {
    assert_shape(ops::parser(), "‹a ^ ‹- b›› * c");
    assert_shape(ops::parser(), "‹a * ‹not ‹b + c››› or d");
    assert_shape(ops::parser(), "a * ‹let x = ‹b or c› in ‹x or d››");
    assert_shape(ops::parser(), "‹‹a + b› is null› * c");
}

#[test]
fn nonassoc_operators_do_not_chain() {
    assert_refused(ops::parser(), "a < b ¦< c");
    assert_refused(ops::parser(), "(a == b + c * d ¦< e)");
    assert_shape(ops::parser(), "‹(‹a < b›)› < c");
    assert_shape(ops::parser(), "‹a < b› or ‹c < d›");
    let error = parse(ops::parser(), "a < b )").unwrap_err();
    assert!(error.expected().contains(&r#""or""#) && !error.expected().contains(&r#""<""#));
}

#[test]
fn a_flat_operator_holds_all_its_operands_and_labelled_separators() {
    assert_shape(ops::parser(), "a or ‹b + c - ‹d * e› + ‹- f›› or ‹(‹g or h›)› or i");
    let tree = parse(ops::parser(), "a + b * c - d").unwrap();
    let ops::ExprKind::Sum { terms, signs } = tree.root().kind() else { panic!("{tree:?}") };
    assert_eq!(texts(terms), ["a", "b * c", "d"]);
    let signs: Vec<_> = signs.iter().map(ops::Sign::kind).collect();
    assert_eq!(signs, [ops::SignKind::Plus, ops::SignKind::Minus]);
    assert!(matches!(ops::parse("a").unwrap().root().kind(), ops::ExprKind::Name(_)));
}

opl::opl_grammar! {
    mod greedy {
        skip " ";
        token Name = "[a-z]";

        pub struct Script = statements:Expr*;
        enum Expr {
            #[greedy] Call = function:Callee "(" argument:Expr? ")",
            Match,
            Callee,
        }
        enum Callee { Name, Group = "(" inner:Expr ")" }
        #[greedy]
        struct Match = "match" subject:Name ("|" arms:Expr)+;
    }
}

#[test]
fn a_greedy_form_goes_on_wherever_it_can() {
    assert_shape(greedy::parser(), "a ‹f (g)› b");
    assert_shape(greedy::parser(), "‹f (g)› (h)");
    assert_shape(greedy::parser(), "‹match a | b | ‹match c | d | e›› f");
}

opl::opl_grammar! {
    mod steps {
        skip " ";
        token Name = "[a-z]";

        pub enum Expr {
            #[left(1)] Sum = lhs:Expr ("+" | "-") rhs:Expr,
            #[greedy] Step = operand:Expr "+" "!",
            Name,
        }
    }
}

/// After `a - b`, a `+` can only be the greedy form's. A worker that starts at `b` cannot know that.
#[test]
fn a_greedy_form_takes_an_operators_token_at_every_cut() {
    assert_shape(steps::parser(), "‹a + b› - ‹c + !›");
    assert_refused(steps::parser(), "a - b + ¦c");
    assert_refused(steps::parser(), "a + b - c - d + ¦e + f + ! - g");
    assert_refused(steps::parser(), "a - b + ¦c - d - e - f");
}
