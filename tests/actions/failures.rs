//! Actions that fail or panic.

use std::error::Error as _;
use std::num::ParseIntError;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicIsize, Ordering};

use crate::{calc, every_sharing};

/// Counts itself as alive.
#[derive(Debug)]
struct Counted<'t>(&'t AtomicIsize, #[expect(dead_code, reason = "owns them")] Vec<Counted<'t>>);

impl<'t> Counted<'t> {
    fn new(alive: &'t AtomicIsize, children: Vec<Self>) -> Self {
        alive.fetch_add(1, Ordering::Relaxed);
        Self(alive, children)
    }
}

impl Drop for Counted<'_> {
    fn drop(&mut self) {
        self.0.fetch_sub(1, Ordering::Relaxed);
    }
}

opl::opl_grammar! {
    #[opl(context = AtomicIsize)]
    mod faulty {
        skip r"\s+";
        token Number = "[0-9]+";
        token Quoted = "'[^']*'";
        pub enum Item -> Counted<'t> {
            List = "[" items:Item* "]" => { Counted::new(context, items) },
            Fails = "(" items:Item* ")" => { Err(format!("{} items", items.len()))? },
            Panics = "{" items:Item* "}" => { resume_unwind(Box::new(self.span().start)) },
            Number => { number.text().parse::<u8>()?; Counted::new(context, Vec::new()) },
            Quoted => { calc::parse(quoted.text().trim_matches('\''))?.eval()?; Counted::new(context, Vec::new()) },
        }
    }
}

#[derive(Debug, PartialEq)]
enum Outcome {
    Value,
    Error(usize),
    Panic(usize),
}

/// Appends a random item, and notes the first action that goes wrong, children before parents.
fn write_item(random: &mut fastrand::Rng, depth: usize, text: &mut String, first: &mut Outcome) {
    let start = text.len();
    let (brackets, outcome) = match random.usize(..if depth == 0 { 60 } else { 150 }) {
        0 => (["256", " "], Outcome::Error(start)),
        1..60 => (["1", " "], Outcome::Value),
        60..63 => (["(", ")"], Outcome::Error(start)),
        63..66 => (["{", "}"], Outcome::Panic(start)),
        _ => (["[", "]"], Outcome::Value),
    };
    text.push_str(brackets[0]);
    for _ in 0..if brackets[1] == " " { 0 } else { random.usize(..7) } {
        write_item(random, depth - 1, text, first);
    }
    text.push_str(brackets[1]);
    if *first == Outcome::Value {
        *first = outcome;
    }
}

#[test]
fn the_first_fault_wins_and_each_value_is_dropped_once() {
    let mut random = fastrand::Rng::with_seed(4);
    let mut seen = [0; 3];
    for _ in 0..300 {
        let (mut text, mut expected) = (String::new(), Outcome::Value);
        write_item(&mut random, 4, &mut text, &mut expected);
        for parser in every_sharing(faulty::parser(), text.len().min(40)).step_by(5) {
            let (tree, alive) = (parser.parse(&text).unwrap(), AtomicIsize::new(0));
            let (index, outcome) = match catch_unwind(AssertUnwindSafe(|| tree.eval_with(&alive))) {
                Ok(Ok(_)) => (0, Outcome::Value),
                Ok(Err(error)) => (1, Outcome::Error(error.span().start)),
                Err(payload) => (2, Outcome::Panic(*payload.downcast().unwrap())),
            };
            assert_eq!(outcome, expected, "{text} by {parser:?}");
            assert_eq!(alive.load(Ordering::Relaxed), 0, "{text} by {parser:?}");
            seen[index] += 1;
        }
    }
    assert!(seen.iter().all(|&count| count > 100), "{seen:?}");
}

fn error_of(text: &str) -> opl::Error {
    faulty::parse(text).unwrap().eval_with(&AtomicIsize::new(0)).unwrap_err()
}

#[test]
fn an_error_has_its_node_and_its_source() {
    let error = error_of("[1\r\n  300]");
    assert_eq!((error.kind(), error.span()), (opl::ErrorKind::Action, 6..9));
    assert_eq!(error.to_string(), "2:3: number too large to fit in target type");
    assert!(error.source().unwrap().is::<ParseIntError>());
    assert_eq!(error, error_of("[1\r\n  300]"));
    assert_eq!(error_of("[(1 2)]").to_string(), "1:2: 2 items");
}

#[test]
fn an_error_in_another_text_is_placed_at_the_node_that_parsed_it() {
    let error = error_of("[1 '2 +']");
    assert_eq!(error.span(), 3..8);
    assert_eq!(error.source().unwrap().downcast_ref(), calc::parse("2 +").err().as_ref());
}
