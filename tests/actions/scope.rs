//! What an action can name and say.

use std::cell::RefCell;
use std::rc::Rc;

use opl::opl_grammar;

#[derive(Debug, PartialEq)]
enum Expr<'t> {
    Name(&'t str),
    Call(Vec<Expr<'t>>, ExprKind),
}

#[derive(Debug, PartialEq)]
struct ExprKind(std::ops::Range<usize>);

fn node(parts: Vec<Expr<'_>>, span: std::ops::Range<usize>) -> Expr<'_> {
    Expr::Call(parts, ExprKind(span))
}

opl_grammar! {
    pub mod own_names {
        skip " +";
        token Name = "[a-z]+";
        pub enum Expr -> Expr<'t> {
            Call = "(" parts:Expr* ")" => { super::node(parts, self.span()) },
            Word => { Expr::Name(word) },
        }
        struct Word -> &str = name:Name => { own_names::Name::text(name) };
        pub struct Quoted -> (own_names::Name<'_>, super::Expr<'t>) = "'" name:Name inner:Expr => {
            assert_eq!(super::super::calc::parse("1")?.eval()?, 1.0);
            (name, inner)
        };
    }
}

#[test]
fn private_borrowing_types_may_have_the_names_of_views() {
    let tree = own_names::parse("(f (x))").unwrap();
    let inner = node(vec![Expr::Name("x")], 3..6);
    assert_eq!(tree.eval().unwrap(), node(vec![Expr::Name("f"), inner], 0..7));
    let tree = own_names::Quoted::parser().parse("'a b").unwrap();
    let (name, inner) = tree.eval().unwrap();
    assert_eq!((name.span(), inner), (1..2, Expr::Name("b")));
}

#[test]
fn a_grammar_in_a_function_sees_the_items_there() {
    struct Total(u32);
    const BONUS: u32 = 100;
    type Result = Total;
    macro_rules! twice {
        ($value:expr) => {
            2 * $value
        };
    }
    // It has the name of a crate, too.
    opl_grammar! {
        mod rayon {
            pub struct Votes -> Result = votes:Vote* => {
                use VoteKind::*;
                Total(votes.iter().map(|vote| match vote.kind() { Yes => twice!(1), No => BONUS }).sum())
            };
            enum Vote { Yes = "y", No = "n" }
        }
    }
    assert_eq!(rayon::parse("yny").unwrap().eval().unwrap().0, 104);
}

macro_rules! scaled {
    ($name:ident, $factor:expr) => {
        opl_grammar! {
            #[opl(context = [usize])]
            mod $name {
                pub struct Run -> usize = "a"+ => { self.text().len() * $factor + context[1] };
            }
        }
    };
}
scaled!(tripled, 1 + 2);

#[test]
fn a_grammar_may_come_out_of_a_macro() {
    let context = vec![0, 10];
    assert_eq!(tripled::parse("aa").unwrap().eval_with(&context), Ok(16));
}

opl_grammar! {
    mod returns {
        token Number = "[0-9]+";
        pub enum Exit -> u32 {
            Early = "e" n:Number => {
                for digit in n.text().bytes() {
                    match digit {
                        | b'0' => return 0,
                        | b'1' | b'2' => return Ok(12),
                        b'3' => return Err("three".into()),
                        _ if digit == b'4' || { digit | 1 == b'7' && return 67 } => return u32::from(digit) | 1,
                        _ => {}
                    }
                }
                9
            },
            Inner = "i" n:Number => {
                fn is_long(text: &str) -> bool {
                    if text.is_empty() { return false; }
                    text.len() > 1
                }
                let sign = |it: u8| -> char { if it == b'0' { return '-'; } '+' };
                let signs: String = n.text().bytes().map(move |it| { if it == b'9' { return '!'; } sign(it) }).collect();
                let name = || { if is_long(&signs) { return "long"; } "short" };
                if signs.contains('!') { return name().len() as u32; }
                1
            },
            Never = "n" => { unimplemented!() },
        }
        pub struct Checked -> Result<u8, &'static str> = "c" n:Number => {
            if n.text() == "0" { return Err("zero"); }
            Ok(n.text().parse()?)
        };
    }
}

#[test]
fn return_leaves_the_action_or_the_closure_that_it_is_in() {
    let value = |text| returns::parse(text).unwrap().eval().map_err(|error| error.to_string());
    let values =
        ["e50", "e2", "e4", "e6", "e5", "i09", "i9", "i1"].map(|text| value(text).unwrap());
    assert_eq!(values, [0, 12, 53, 67, 9, 4, 5, 1]);
    assert_eq!(value("e53"), Err("1:1: three".to_owned()));
    assert_eq!(returns::Checked::parser().parse("c0").unwrap().eval(), Ok(Err("zero")));
}

opl_grammar! {
    #[opl(context = RefCell<Vec<&'t str>>)]
    mod local {
        skip " ";
        token Name = "[a-z]+";
        pub struct Names -> Rc<dyn Fn(&str) -> Option<usize> + 't> = names:Noted* => {
            Rc::new(move |wanted| names.iter().position(|name| **name == *wanted))
        };
        struct Noted -> Rc<str> = name:Name => {
            context.borrow_mut().push(name.text());
            Rc::from(name.text())
        };
    }
}

#[test]
fn values_that_cannot_cross_threads_are_made_in_order_on_this_one() {
    let tree = local::parser().threads(2).chunk_size(1).parse("a bc d").unwrap();
    let seen = RefCell::default();
    let position = tree.eval_with(&seen).unwrap();
    assert_eq!((position("d"), position("x")), (Some(2), None));
    assert_eq!(*seen.borrow(), ["a", "bc", "d"]);
}

opl_grammar! {
    #[cfg(any())]
    mod absent {
        pub struct A -> Undeclared = "a" => { undeclared() };
    }
}
