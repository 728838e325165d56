//! Each field arrives in its action with the right type and the right nodes.

use crate::{calc, every_sharing};

#[test]
fn the_calculator_computes() -> Result<(), opl::Error> {
    let value: f64 = calc::parse("2 ^ 3 - 1")?.eval()?;
    assert_eq!(value, 7.0);
    assert_eq!(calc::parse("-(1 + 2) * 4 - 2 ^ 3 ^ 2 - 1")?.eval()?.abs(), 525.0);
    Ok(())
}

opl::opl_grammar! {
    mod shapes {
        skip " +";
        token Word = "[a-z]";
        token Digit = "[0-9]";

        pub enum Item -> String {
            Pairs = "{" (keys:Item ":" values:Item) ** "," "}" => { format!("{keys:?}{values:?}").replace(['"', '\\'], "") },
            Either = "<" (a:Item "+" b:Item | b:Item "-" a:Item) ">" => { format!("a={a} b={b}") },
            Around = "(" first:Item ";" middle:Item* ";" last:Item? ")" => {
                middle.push(last.unwrap_or("none".into()));
                format!("{first}|{}", middle.join("."))
            },
            Types = "[" (numbers:Number | items:Item | marks:("!" | "?"))* "]" => {
                format!("{numbers:?} {} {}", items.concat(), marks.iter().map(|it| it.text()).collect::<String>())
            },
            Flagged = "#" before:Flag inner:Letter after:Flag "#" => { format!("{before:?}{inner}{after:?}") },
            Signed = "~" sign:Sign number:Number unused:Word => { (sign * number).to_string() },
            Letter,
        }
        struct Letter -> String = word:Word => { word.text().to_owned() };
        struct Number -> i32 = digit:Digit => { digit.text().parse()? };
        struct Flag -> (usize, u8) = star:"*"? count:Nothing => { (self.span().start, count + u8::from(star.is_some())) };
        struct Nothing -> u8 = "%"? => { 4 };
        enum Sign -> i32 { Plus = "+" => { 1 }, Minus = mark:"-" => { -(mark.text().len() as i32) } }
    }
}

#[test]
fn operands_reach_their_own_fields_in_any_order() {
    for (text, expected) in [
        ("{a:b, c:{d:e}, f:g}", "[a, c, f][b, [d][e], g]"),
        ("{}", "[][]"),
        ("<x + y>", "a=x b=y"),
        ("<x - <p - q>>", "a=a=q b=p b=x"),
        ("(a; b c; d)", "a|b.c.d"),
        ("(a; b c;)", "a|b.c.none"),
        ("(a;; d)", "a|d"),
        ("[1 a ! 2 b ? 3]", "[1, 2, 3] ab !?"),
        ("#x#", "(1, 4)x(2, 4)"),
        ("# *% x *#", "(2, 5)x(7, 5)"),
        ("[~-7z ~+2z]", "[] -72 "),
    ] {
        for parser in every_sharing(shapes::parser(), text.len()) {
            assert_eq!(
                parser.parse(text).unwrap().eval().unwrap(),
                expected,
                "{text} by {parser:?}"
            );
        }
    }
}

opl::opl_grammar! {
    mod lazy {
        skip " +";
        token Number = "[0-9]+";

        pub enum Expr -> u8 {
            If = "if" condition:Expr branches:Branches => {
                if condition == 0 { branches.otherwise().eval()? } else { branches.then().eval()? }
            },
            Number => { number.text().parse()? },
        }
        struct Branches = "then" then:Expr "else" otherwise:Expr "end";
        pub struct Lines = lines:Expr ++ ";";
    }
}

#[test]
fn under_an_untyped_rule_only_what_is_asked_for_runs() {
    assert_eq!(lazy::parse("if 1 then 2 else 999 end").unwrap().eval(), Ok(2));
    let error = lazy::parse("if 0 then 2 else 999 end").unwrap().eval().unwrap_err();
    assert_eq!(error.to_string(), "1:18: number too large to fit in target type");

    let tree = lazy::Lines::parser().parse("1; 256; 3").unwrap();
    let values: Vec<_> = tree.root().lines().iter().map(|line| line.eval().ok()).collect();
    assert_eq!(values, [Some(1), None, Some(3)]);
}

opl::opl_grammar! {
    #[opl(bytes)]
    mod taken {
        token Byte = r"[\x80-\xFF]";
        pub struct Pair -> Vec<u8> = eval:Byte r#type:Byte untyped:Byte context:Byte => {
            [context, untyped, r#type, eval].iter().map(|it| it.bytes()[0]).collect()
        };
    }
}

#[test]
fn a_field_may_take_any_name() {
    let tree = taken::parse(b"\x80\x81\x82\x83").unwrap();
    assert_eq!(tree.eval().unwrap(), b"\x83\x82\x81\x80");
    assert_eq!((tree.root().eval().span(), tree.root().untyped().span()), (0..1, 2..3));
}
