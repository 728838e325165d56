//! Random sentences of a grammar, each with the tree that derives it, and random damage to them.

use std::ops::Range;

use fastrand::Rng;

use crate::random_grammar::{Expr, Grammar, LITERALS, NAMED, Symbol};

/// A node that the user should see.
#[derive(Debug)]
pub struct Derived {
    pub label: Option<String>,
    pub symbol: Symbol,
    pub variant: usize,
    /// The indices of its tokens.
    pub tokens: Range<usize>,
    pub children: Vec<Derived>,
}

struct Deriver<'a> {
    grammar: &'a Grammar,
    rng: &'a mut Rng,
    tokens: Vec<char>,
    /// Choices lean towards short text once this many tokens are out.
    wanted: usize,
    steps_left: usize,
}

impl Deriver<'_> {
    fn goes_on(&mut self) -> bool {
        self.tokens.len() < self.wanted && self.rng.u8(..4) > 0
    }

    fn derive(&mut self, expr: &Expr, depth: usize, into: &mut Vec<Derived>) -> Option<()> {
        self.steps_left = self.steps_left.checked_sub(1).filter(|_| depth < 40)?;
        match expr {
            Expr::Item { symbol, label } => {
                let (start, mut variant, mut children) = (self.tokens.len(), 0, Vec::new());
                match symbol {
                    Symbol::Literals(literals) => self.tokens.push(*self.rng.choice(literals)?),
                    Symbol::Named('x') if self.rng.bool() => {
                        self.tokens.push(*self.rng.choice(&self.grammar.soft).unwrap_or(&'x'))
                    }
                    Symbol::Named(token) => self.tokens.push(*token),
                    Symbol::Rule(rule) => {
                        variant = self.rng.usize(..self.grammar.rules[*rule].len());
                        self.derive(
                            &self.grammar.rules[*rule][variant].body,
                            depth + 1,
                            &mut children,
                        )?;
                    }
                }
                if label.is_some() || !matches!(symbol, Symbol::Literals(_)) {
                    into.push(Derived {
                        label: label.clone(),
                        symbol: symbol.clone(),
                        variant,
                        tokens: start..self.tokens.len(),
                        children,
                    });
                }
            }
            Expr::Sequence(parts) => {
                parts.iter().try_for_each(|part| self.derive(part, depth, into))?
            }
            Expr::Choice(parts) => {
                let part = self.rng.choice(parts)?;
                self.derive(part, depth, into)?;
            }
            Expr::Optional(inner) if self.goes_on() => self.derive(inner, depth, into)?,
            Expr::Optional(_) => {}
            Expr::Repeat { item, separator, at_least } => {
                let mut count = 0;
                while count < *at_least || self.goes_on() {
                    separator
                        .iter()
                        .filter(|_| count > 0)
                        .try_for_each(|separator| self.derive(separator, depth, into))?;
                    self.derive(item, depth, into)?;
                    count += 1;
                }
            }
        }
        Some(())
    }
}

/// A sentence of the entry point, unless the derivation runs away.
pub fn derive(grammar: &Grammar, rng: &mut Rng, wanted: usize) -> Option<(Vec<char>, Derived)> {
    let mut deriver = Deriver { grammar, rng, tokens: Vec::new(), wanted, steps_left: 20 * wanted };
    let mut roots = Vec::new();
    deriver.derive(&Expr::Item { symbol: Symbol::Rule(0), label: None }, 0, &mut roots)?;
    Some((deriver.tokens, roots.pop()?))
}

fn any_token(rng: &mut Rng) -> char {
    rng.choice(LITERALS.chars().chain(NAMED.chars()).collect::<Vec<_>>()).unwrap()
}

/// `tokens` with one inserted, removed or replaced, or with the end cut off.
pub fn damaged(tokens: &[char], rng: &mut Rng) -> Vec<char> {
    let at = rng.usize(..=tokens.len());
    let new = if rng.bool() { rng.choice(tokens).copied() } else { Some(any_token(rng)) };
    let (new, removed) = match rng.u8(..7) {
        0..2 => (new, 0),
        2..4 => (None, 1),
        4..6 => (new, 1),
        _ => (None, tokens.len()),
    };
    tokens[..at]
        .iter()
        .copied()
        .chain(new)
        .chain(tokens.iter().copied().skip(at + removed))
        .collect()
}

/// The text of `tokens`, with blanks and with comments that look like code, and each token's offset.
pub fn spell(tokens: &[char], rng: &mut Rng) -> (String, Vec<usize>) {
    let (mut text, mut offsets) = (String::new(), Vec::new());
    for &token in tokens {
        match rng.u8(..10) {
            0..2 => text.push(' '),
            2 => text.extend(
                ['<']
                    .iter()
                    .chain(tokens.iter().skip(rng.usize(..tokens.len())).take(rng.usize(..6)))
                    .chain(&['>']),
            ),
            _ => {}
        }
        offsets.push(text.len());
        text.push(token);
    }
    text.extend(rng.bool().then_some(' '));
    (text, offsets)
}
