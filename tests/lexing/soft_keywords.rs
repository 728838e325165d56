//! Soft keywords, which are names wherever the keyword does not fit, and display names.

use crate::{error_of, parse_at_every_cut};

opl::opl_grammar! {
    mod tiny {
        skip r"\s+";
        #[soft("as", "then", "when")]
        #[display("a name")]
        token Name = r"[a-z]+";

        pub enum Stat {
            When = "when" test:Expr "then" value:Expr,
            Use = "use" value:Expr "as" alias:Name,
            Expr,
        }
        enum Expr {
            Name,
            Group = "(" inner:Expr ")",
            #[right(1)] Arrow = from:Expr "->" to:Expr,
            #[left(2)] Apply = function:Expr argument:Expr,
        }
    }
}

opl::opl_grammar! {
    #[opl(ignore_case)]
    mod shouting {
        skip " ";
        #[soft]
        token Name = r"[a-z]+";
        pub struct Rename = "RENAME" from:Name "TO" to:Name;
    }
}

fn parts(input: &str) -> Vec<String> {
    let tree = parse_at_every_cut(tiny::parser(), input).unwrap();
    let texts = match tree.root().kind() {
        tiny::StatKind::When { test, value } => vec![test.text(), value.text()],
        tiny::StatKind::Use { value, alias } => vec![value.text(), alias.text()],
        tiny::StatKind::Expr(expr) => vec![expr.text()],
    };
    texts.into_iter().map(str::to_owned).collect()
}

#[test]
fn a_keyword_that_does_not_fit_is_a_name() {
    assert_eq!(parts("when when then then"), ["when", "then"]);
    assert_eq!(parts("use as as as"), ["as", "as"]);
    assert_eq!(parts("then as when"), ["then as when"]);
}

#[test]
fn the_whole_stack_decides_whether_it_fits() {
    assert_eq!(parts("when a -> b c as then d -> e then"), ["a -> b c as", "d -> e then"]);
    assert_eq!(parts("use a -> (b c as d) then as e"), ["a -> (b c as d) then", "e"]);
}

#[test]
fn a_keyword_that_fits_is_a_keyword() {
    assert_eq!(
        error_of(tiny::parser(), "when"),
        r#"1:5: expected "(" or a name, found end of input"#
    );
    assert_eq!(
        error_of(tiny::parser(), "use a as b c"),
        r#"1:12: expected end of input, found a name "c""#
    );
}

#[test]
fn a_keyword_that_is_not_listed_stays_reserved() {
    assert_eq!(error_of(tiny::parser(), "use a as use"), r#"1:10: expected a name, found "use""#);
}

#[test]
fn the_grammars_spelling_does_not_matter_without_case() {
    let tree = parse_at_every_cut(shouting::parser(), "rename to To rename").unwrap();
    assert_eq!((tree.root().from().text(), tree.root().to().text()), ("to", "rename"));
}

/// In quadratic time this would take 10^10 steps.
#[test]
fn many_misfits_on_a_deep_stack_take_linear_time() {
    let test = format!("{}f{}", "a as -> ".repeat(100_000), " as".repeat(100_000));
    let input = format!("when {test} then b");
    let tree = tiny::parse(&input).unwrap();
    assert!(
        matches!(tree.root().kind(), tiny::StatKind::When { test: it, .. } if it.text() == test)
    );
}

opl::opl_grammar! {
    mod twice {
        skip " ";
        #[soft]
        token Name = r"[a-z]+";
        pub struct Both = "[" first:Chain ";" second:Chain "end" "]";
        enum Chain { Last = names:Name+, Link = "^" rest:Chain }
    }
}

#[test]
fn a_remembered_misfit_does_not_outlive_its_stack() {
    let chain = "^".repeat(200);
    let input = format!("[{chain}a end end; {chain}a end]");
    let tree = twice::parse(&input).unwrap();
    assert!(tree.root().first().text().ends_with("a end end"));
    assert!(tree.root().second().text().ends_with("^a"));
}

opl::opl_grammar! {
    mod comparisons {
        skip " +";
        #[soft] token Name = "[a-z]+";
        token Number = "[0-9]+";

        pub struct Labelled = value:Expr label:Name;
        enum Expr {
            #[prefix(0)] Not = "!" operand:Expr,
            #[nonassoc(1)] Is = lhs:Expr "is" rhs:Expr,
            Number,
        }
    }
}

opl::opl_grammar! {
    mod applications {
        skip " +";
        #[soft] token Name = "[a-z]+";

        pub enum Expr {
            #[nonassoc(1)] Not = lhs:Expr "not" rhs:Expr,
            #[left(2)] Add = lhs:Expr "+" rhs:Expr,
            #[left(3)] Apply = function:Expr argument:Expr,
            #[prefix(4)] Negate = "not" value:Expr,
            Name,
        }
    }
}

/// As a name the keyword would end the comparison, and then fit as a keyword if it were read again.
#[test]
fn a_keyword_that_nonassoc_refuses_is_an_error_at_every_cut() {
    // The blanks let one worker have all the rest.
    let input = format!("!{}! 1 is 2 is 3 end", " ".repeat(20));
    assert_eq!(parse_at_every_cut(comparisons::parser(), &input).unwrap_err().span(), 30..32);
    assert!(parse_at_every_cut(comparisons::parser(), "1 is 2 end").is_ok());
}

/// As a name the keyword would begin an argument, and then fit as a prefix if it were read again.
#[test]
fn a_keyword_that_may_not_begin_an_argument_does_not_as_a_name() {
    for (input, start) in [("a not b not c d", 8), ("a not b + c not d e", 12)] {
        let error = parse_at_every_cut(applications::parser(), input).unwrap_err();
        assert_eq!(error.span(), start..start + 3);
    }
    assert!(parse_at_every_cut(applications::parser(), "a + not b not c d").is_ok());
}
