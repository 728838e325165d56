//! Tests whether an `opl_grammar!` is free, and says why if it is not.
//!
//! Options and choices are multiplied out. A named token, and each literal of an enum that acts as
//! one token, is a letter. An entry point that only names other rules is the list of axioms.

use opl_grammar::ids::RuleId;
use opl_grammar::model::{Expr, Grammar, Item, RuleKind, Symbol, TokenKind};
use rustc_hash::FxHashMap;

use super::grammar::{FreeGrammar, Handle, ProfileId};
use crate::budget::Meter;
use crate::ids::{IdVec, Letter};
use crate::{Budget, Error};

#[derive(Clone, Copy)]
enum Piece {
    Letter(Letter),
    Rule(RuleId),
}

type Sides = Vec<Vec<Piece>>;

struct Recognizer<'a> {
    source: &'a Grammar,
    free: FreeGrammar,
    meter: Meter,
}

fn not_free<T>(reason: String) -> Result<T, Error> {
    Err(Error::NotFree { reason })
}

impl FreeGrammar {
    /// Tests whether the rules that the first entry point of `grammar` reaches are a free grammar.
    ///
    /// # Errors
    ///
    /// [`Error::NotFree`] with the reason if they are not, and [`Error::OverBudget`].
    pub fn from_grammar(grammar: &crate::Grammar, budget: Budget) -> Result<Self, Error> {
        let grammar = grammar.model();
        let Some(RuleKind::Start(entry)) = grammar.starts.first().map(|&it| grammar.rules[it].kind)
        else {
            return not_free("it has no entry point".to_owned());
        };
        let mut recognizer =
            Recognizer { source: grammar, free: Self::default(), meter: budget.meter() };
        let mut rules = recognizer.reached_from(entry)?;
        let mentions =
            |side: &Vec<_>| side.iter().any(|it| matches!(it, Piece::Rule(it) if *it == entry));
        let mut axioms = vec![Some(entry)];
        if !rules.iter().any(|(_, side)| mentions(side)) {
            rules.retain(|(rule, side)| match side[..] {
                [] if *rule == entry => {
                    axioms.push(None);
                    false
                }
                [Piece::Rule(axiom)] if *rule == entry => {
                    axioms.push(Some(axiom));
                    false
                }
                _ => true,
            });
        }
        let profiles = recognizer.profiles(rules)?;
        let axioms =
            axioms.into_iter().filter_map(|it| it.map_or(Some(None), |it| profiles[it].map(Some)));
        recognizer.free.axioms.extend(axioms);
        Ok(recognizer.free)
    }
}

impl Recognizer<'_> {
    fn reached_from(&mut self, entry: RuleId) -> Result<Vec<(RuleId, Vec<Piece>)>, Error> {
        let (mut rules, mut pending) = (Vec::new(), vec![entry]);
        let mut is_reached = self.source.rules.map(|_| false);
        while let Some(rule) = pending.pop() {
            if std::mem::replace(&mut is_reached[rule], true) {
                continue;
            }
            for side in self.sides_of(rule)? {
                pending.extend(side.iter().filter_map(|piece| match piece {
                    Piece::Rule(rule) => Some(*rule),
                    Piece::Letter(_) => None,
                }));
                rules.push((rule, side));
            }
        }
        Ok(rules)
    }

    fn sides_of(&mut self, rule: RuleId) -> Result<Sides, Error> {
        let mut sides = Vec::new();
        for &form in &self.source.rules[rule].forms {
            sides.extend(self.expand(&self.source.forms[form].body, rule)?);
        }
        Ok(sides)
    }

    fn expand(&mut self, expr: &Expr<Item>, rule: RuleId) -> Result<Sides, Error> {
        let source = self.source;
        match expr {
            Expr::Item(Item { symbol: Symbol::Tokens(tokens), .. }) => {
                let letters = tokens.iter().map(|&token| match &source.tokens[token].kind {
                    TokenKind::Literal(text) => self.free.matrix.intern(text),
                    _ => self.free.matrix.intern(&source.token_name(token)),
                });
                letters.map(|letter| Ok(vec![Piece::Letter(letter?)])).collect()
            }
            &Expr::Item(Item { symbol: Symbol::Rule(inner), .. }) => {
                let is_token = matches!(source.rules[inner].kind, RuleKind::Token(_));
                if is_token || source.is_terminal(inner) {
                    return self.sides_of(inner);
                }
                Ok(vec![vec![Piece::Rule(inner)]])
            }
            Expr::Sequence(parts) => parts.iter().try_fold(vec![Vec::new()], |starts, part| {
                let ends = self.expand(part, rule)?;
                let size = |sides: &Sides| sides.iter().map(|side| 1 + side.len()).sum::<usize>();
                self.meter.spend(size(&starts) * ends.len() + size(&ends) * starts.len())?;
                Ok(starts
                    .iter()
                    .flat_map(|start| ends.iter().map(|end| [&start[..], end].concat()))
                    .collect())
            }),
            Expr::Choice(parts) => Ok(parts
                .iter()
                .map(|it| self.expand(it, rule))
                .collect::<Result<Vec<_>, _>>()?
                .concat()),
            Expr::Optional(inner) => Ok([self.expand(inner, rule)?, vec![Vec::new()]].concat()),
            Expr::Repeat { .. } => {
                not_free(format!("`{}` has a repetition", source.rule_name(rule)))
            }
        }
    }

    /// Adds the rules bottom-up. Each rule must get one profile, and no two the same.
    fn profiles(
        &mut self,
        mut waiting: Vec<(RuleId, Vec<Piece>)>,
    ) -> Result<IdVec<RuleId, Option<ProfileId>>, Error> {
        let (mut profiles, mut owners) = (self.source.rules.map(|_| None), FxHashMap::default());
        loop {
            self.meter.spend(waiting.len())?;
            let is_ready =
                |piece: &Piece| !matches!(*piece, Piece::Rule(it) if profiles[it].is_none());
            let ready: Vec<_> =
                waiting.extract_if(.., |(_, side)| side.iter().all(is_ready)).collect();
            if ready.is_empty() {
                return Ok(profiles);
            }
            for (rule, side) in ready {
                let name = self.source.rule_name(rule);
                let handle = handle(&side, &profiles)
                    .or_else(|fault| not_free(format!("`{name}` {fault}")))?;
                let profile =
                    self.free.add(handle, |_, _| {}).or_else(|it| not_free(it.to_string()))?;
                let own = *profiles[rule].get_or_insert(profile);
                if own != profile {
                    let (first, second) = (self.describe(own), self.describe(profile));
                    return not_free(format!(
                        "`{name}` has both the terminal sets {first} and {second}"
                    ));
                }
                let owner = *owners.entry(profile).or_insert(rule);
                if owner != rule {
                    let (owner, sets) = (self.source.rule_name(owner), self.describe(profile));
                    return not_free(format!(
                        "`{owner}` and `{name}` have the same terminal sets, {sets}"
                    ));
                }
            }
        }
    }

    fn describe(&self, profile: ProfileId) -> String {
        let [left, right] = self.free.terminal_sets(profile);
        format!("⟨{left:?}, {right:?}⟩")
    }
}

fn handle(
    side: &[Piece],
    profiles: &IdVec<RuleId, Option<ProfileId>>,
) -> Result<Handle, &'static str> {
    let mut handle = Handle::default();
    for &piece in side {
        match piece {
            Piece::Letter(letter) => handle.push(letter),
            Piece::Rule(_) if handle.last.is_some() => return Err("has two rules side by side"),
            Piece::Rule(rule) => handle.last = profiles[rule],
        }
    }
    match (handle.steps.is_empty(), handle.last) {
        (false, _) => Ok(handle),
        (true, None) => Err("can be empty"),
        (true, Some(_)) => Err("can be just another rule"),
    }
}
