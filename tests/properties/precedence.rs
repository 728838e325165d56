//! Random tables of operators against a precedence-climbing parser.

use fastrand::Rng;
use opl::__private::{Child, Options};

use crate::interpreted::Interpreted;

/// One operator for each level, so that an operator's index is its level.
const SIGNS: &[u8] = b"+-*/^!";

struct Climber<'a> {
    fixities: &'a [&'a str],
    rest: &'a [u8],
}

impl Climber<'_> {
    fn next_level(&self) -> Option<usize> {
        SIGNS.iter().position(|sign| self.rest.first() == Some(sign))
    }

    fn take(&mut self) -> Option<char> {
        self.rest.split_off_first().map(|&byte| byte.into())
    }

    /// An expression whose operators, outside its prefix operators, have at least the level `least`.
    fn expression(&mut self, least: usize) -> Option<String> {
        let mut left = match (self.next_level(), self.take()?) {
            (Some(level), sign) if self.fixities[level] == "prefix" => {
                format!("[{sign}{}]", self.expression(level)?)
            }
            (_, '(') => {
                format!("[({}{}]", self.expression(0)?, self.take().filter(|&close| close == ')')?)
            }
            (_, 'n') => "n".to_owned(),
            _ => return None,
        };
        while let Some(level) =
            self.next_level().filter(|&level| level >= least && self.fixities[level] != "prefix")
        {
            let fixity = self.fixities[level];
            loop {
                left.push(self.take()?);
                if fixity != "postfix" {
                    left += &self.expression(level + usize::from(fixity != "right"))?;
                }
                match (fixity, self.next_level() == Some(level)) {
                    ("nonassoc", true) => return None,
                    ("flat", true) => {}
                    _ => break,
                }
            }
            left = format!("[{left}]");
        }
        Some(left)
    }
}

fn source(fixities: &[&str]) -> String {
    let variants = fixities.iter().zip(SIGNS).enumerate().map(|(level, (&fixity, &sign))| {
        let sign = char::from(sign);
        let body = match fixity {
            "prefix" => format!("\"{sign}\" E"),
            "postfix" => format!("E \"{sign}\""),
            "flat" => format!("E ++ \"{sign}\""),
            _ => format!("E \"{sign}\" E"),
        };
        format!("#[{fixity}({level})] V{level} = {body},")
    });
    format!(
        r#"mod operators {{ pub enum E {{ N = "n", Group = "(" E ")", {} }} }}"#,
        variants.collect::<String>()
    )
}

fn random_text(fixities: &[&str], rng: &mut Rng, depth: usize) -> String {
    let level = rng.usize(..SIGNS.len());
    let (sign, choice) = (char::from(SIGNS[level]), rng.u8(..8));
    let mut operand = || random_text(fixities, rng, depth - 1);
    match fixities[level] {
        _ if depth == 0 || choice == 0 => "n".to_owned(),
        _ if choice == 1 => format!("({})", operand()),
        "prefix" => format!("{sign}{}", operand()),
        "postfix" => format!("{}{sign}", operand()),
        _ => format!("{}{sign}{}", operand(), operand()),
    }
}

/// The node's text, with brackets around each node that has children.
fn bracketed(parser: &Interpreted, text: &str, Child { node, rule, .. }: Child) -> String {
    let (mut inside, mut at) = (String::new(), node.span().start);
    for child in node.resolve(parser.language.tables, rule).walk() {
        inside = inside + &text[at..child.node.span().start] + &bracketed(parser, text, child);
        at = child.node.span().end;
    }
    if inside.is_empty() {
        node.text().to_owned()
    } else {
        format!("[{inside}{}]", &text[at..node.span().end])
    }
}

#[test]
fn operators_group_as_their_attributes_say() {
    let (mut valid, mut refused) = (0, 0);
    crate::for_seeds(40, |rng| {
        let fixities: Vec<_> = SIGNS
            .iter()
            .map(|_| {
                rng.choice(["left", "right", "nonassoc", "prefix", "postfix", "flat"]).unwrap()
            })
            .collect();
        let parser = Interpreted::new(&source(&fixities)).unwrap();
        for _ in 0..30 {
            let text = random_text(&fixities, rng, 4);
            let mut climber = Climber { fixities: &fixities, rest: text.as_bytes() };
            let expected = climber.expression(0).filter(|_| climber.rest.is_empty());
            for chunk_size in [None, Some(rng.usize(1..12))] {
                let tree = parser
                    .parse_with(&text, &Options { threads: 1, chunk_size, ..Options::default() });
                assert_eq!(
                    tree.ok().map(|tree| bracketed(&parser, &text, tree.root())),
                    expected,
                    "{text} with {fixities:?}"
                );
            }
            *if expected.is_some() { &mut valid } else { &mut refused } += 1;
        }
    });
    assert!(valid > 700 && refused > 30, "{valid} valid, {refused} refused");
}
