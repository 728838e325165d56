//! The lambda calculus, in the two ways that textbooks give it.

use crate::support::{assert_refused, assert_shape};

opl::opl_grammar! {
    mod ranked {
        skip r"\s+";
        token Name = r"[a-z]+";

        pub enum Term {
            #[prefix(1)] Abstraction = ("λ" | "\\") parameter:Name "." body:Term,
            #[left(2)] Application = function:Term argument:Term,
            Group = "(" inner:Term ")",
            Name,
        }
    }
}

opl::opl_grammar! {
    mod layered {
        skip r"\s+";
        token Name = r"[a-z]+";

        pub enum Term { Abstraction = "λ" parameter:Name "." body:Term, Application }
        enum Application { Apply = function:Application argument:Atom, Atom }
        enum Atom { Group = "(" inner:Term ")", Name }
    }
}

#[test]
fn application_goes_left_and_a_body_goes_as_far_as_it_can() {
    for shape in [
        "x",
        "‹‹f a› b› c",
        "λf. ‹λx. ‹f ‹(‹f x›)›››",
        "‹(‹λx. ‹x x››)› ‹(‹λx. ‹x x››)›",
        "λx. ‹λy. ‹λz. ‹‹x z› ‹(‹y z›)››››",
    ] {
        assert_shape(ranked::parser(), shape);
        assert_shape(layered::parser(), shape);
    }
}

#[test]
fn an_abstraction_is_a_last_argument_only_where_the_grammar_says_so() {
    assert_shape(ranked::parser(), "‹f a› ‹\\x. ‹x y››");
    assert_refused(layered::parser(), "f a ¦λx. x y");
}

#[test]
fn errors_are_at_the_first_token_that_cannot_continue() {
    for marked in ["¦", "λ¦. x", "λx ¦y. x", "λx.¦", "(f x¦", "f (¦)", "f x¦)"] {
        assert_refused(ranked::parser(), marked);
        assert_refused(layered::parser(), marked);
    }
}
