//! A plain Earley recogniser: the judge of which sentences, and which prefixes, are valid.

use std::collections::{BTreeSet, HashSet};

use crate::random_grammar::{Expr, Grammar, Symbol};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    Token(char),
    Rule(usize),
}

/// Plain productions, without attributes.
pub struct Earley {
    productions: Vec<(usize, Vec<Part>)>,
    rules: usize,
}

/// How far a sentence is a valid prefix, and what could come there.
#[derive(Debug, PartialEq, Eq)]
pub struct Verdict {
    pub valid_tokens: usize,
    pub next: BTreeSet<char>,
    pub can_end: bool,
}

/// A production, the place of its dot, and where it began.
type Item = (usize, usize, usize);

impl Earley {
    pub fn new(grammar: &Grammar) -> Self {
        let mut earley = Self { productions: Vec::new(), rules: grammar.rules.len() };
        for (rule, forms) in grammar.rules.iter().enumerate() {
            for form in forms {
                let body = earley.part(&form.body, &grammar.soft);
                earley.productions.push((rule, vec![body]));
            }
        }
        earley
    }

    fn part(&mut self, expr: &Expr, soft: &[char]) -> Part {
        let rule = self.rules;
        self.rules += 1;
        let any_of =
            |tokens: &[char]| tokens.iter().map(|&token| vec![Part::Token(token)]).collect();
        let bodies: Vec<Vec<Part>> = match expr {
            Expr::Item { symbol: Symbol::Rule(rule), .. } => return Part::Rule(*rule),
            Expr::Item { symbol: Symbol::Named('x'), .. } => any_of(&[&['x'], soft].concat()),
            Expr::Item { symbol: Symbol::Named(token), .. } => any_of(&[*token]),
            Expr::Item { symbol: Symbol::Literals(tokens), .. } => any_of(tokens),
            Expr::Sequence(parts) => vec![parts.iter().map(|part| self.part(part, soft)).collect()],
            Expr::Choice(parts) => parts.iter().map(|part| vec![self.part(part, soft)]).collect(),
            Expr::Optional(inner) => vec![vec![], vec![self.part(inner, soft)]],
            Expr::Repeat { item, separator, at_least: 0 } => {
                vec![
                    vec![],
                    vec![self.part(
                        &Expr::Repeat {
                            item: item.clone(),
                            separator: separator.clone(),
                            at_least: 1,
                        },
                        soft,
                    )],
                ]
            }
            Expr::Repeat { item, separator, at_least } => {
                let item = self.part(item, soft);
                let more: Vec<_> = separator
                    .iter()
                    .map(|separator| self.part(separator, soft))
                    .chain([item])
                    .collect();
                vec![
                    [vec![item], more.repeat(at_least - 1)].concat(),
                    [vec![Part::Rule(rule)], more].concat(),
                ]
            }
        };
        self.productions.extend(bodies.into_iter().map(|body| (rule, body)));
        Part::Rule(rule)
    }

    fn after_dot(&self, (production, dot, _): Item) -> Option<Part> {
        self.productions[production].1.get(dot).copied()
    }

    fn predictions(&self, rule: usize, at: usize) -> Vec<Item> {
        (0..self.productions.len())
            .filter(|&index| self.productions[index].0 == rule)
            .map(|index| (index, 0, at))
            .collect()
    }

    fn close(&self, earlier: &[Vec<Item>], mut pending: Vec<Item>) -> Vec<Item> {
        let at = earlier.len();
        let (mut items, mut seen, mut empty_rules) = (Vec::new(), HashSet::new(), HashSet::new());
        while let Some(item @ (production, dot, origin)) = pending.pop() {
            if !seen.insert(item) {
                continue;
            }
            items.push(item);
            match self.after_dot(item) {
                Some(Part::Rule(rule)) => {
                    pending.extend(self.predictions(rule, at));
                    pending.extend(empty_rules.contains(&rule).then_some((
                        production,
                        dot + 1,
                        origin,
                    )));
                }
                Some(Part::Token(_)) => {}
                None => {
                    let rule = self.productions[production].0;
                    empty_rules.extend((origin == at).then_some(rule));
                    pending.extend(
                        self.advance(earlier.get(origin).unwrap_or(&items), Part::Rule(rule)),
                    );
                }
            }
        }
        items
    }

    fn advance(&self, items: &[Item], over: Part) -> Vec<Item> {
        items
            .iter()
            .filter(|&&item| self.after_dot(item) == Some(over))
            .map(|&(production, dot, origin)| (production, dot + 1, origin))
            .collect()
    }

    pub fn judge(&self, tokens: &[char]) -> Verdict {
        let mut chart = vec![self.close(&[], self.predictions(0, 0))];
        for &token in tokens {
            let advanced = self.advance(&chart[chart.len() - 1], Part::Token(token));
            if advanced.is_empty() {
                break;
            }
            chart.push(self.close(&chart, advanced));
        }
        let last = &chart[chart.len() - 1];
        let next = last.iter().filter_map(|&item| {
            if let Some(Part::Token(token)) = self.after_dot(item) { Some(token) } else { None }
        });
        let is_whole = |&item: &Item| {
            self.after_dot(item).is_none() && item.2 == 0 && self.productions[item.0].0 == 0
        };
        Verdict {
            valid_tokens: chart.len() - 1,
            next: next.collect(),
            can_end: last.iter().any(is_whole),
        }
    }
}
