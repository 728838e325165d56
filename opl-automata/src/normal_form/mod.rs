//! Writes an automaton, or a grammar, as an `opl_grammar!` in Fischer normal form.
//!
//! Each class of the smallest hedge automaton is a rule, and its right-hand sides are the handles
//! that end in that class. So no two rules share one, none is empty, and none only renames. Where
//! ≐ is cyclic a handle has loops, and a right-hand side repeats with `*`, as in a cyclic grammar.

mod trees;

use std::collections::{BTreeMap, BTreeSet};

use opl_grammar::model::{Pattern, TokenKind};

use crate::budget::Meter;
use crate::hedge::{Class, Column, Hedge};
use crate::ids::{Id, IdVec, Letter, StateId};
use crate::text::names::quote;
use crate::{Automaton, Budget, Error, Grammar};
use trees::Trees;

impl Automaton {
    /// The source of an `opl_grammar!` in Fischer normal form with the same language. Each letter
    /// is a literal, and white space is skipped.
    ///
    /// # Errors
    ///
    /// If it accepts no word, as no grammar does, or past the budget.
    pub fn to_grammar(&self, budget: Budget) -> Result<String, Error> {
        let rules =
            self.rules(&self.matrix.table(|it| quote(self.matrix.name(it))), "N", budget)?;
        Ok(module("", "language", &[vec![r#"skip r"\s+";"#.to_owned()], rules].concat()))
    }

    /// The lines of the rules, whose names begin with `stem`.
    fn rules(
        &self,
        letters: &IdVec<Letter, String>,
        stem: &str,
        budget: Budget,
    ) -> Result<Vec<String>, Error> {
        let (reduced, mut meter) = (self.reduced(budget)?, budget.meter());
        if reduced.states.is_empty() {
            return Err(Error::unsupported(
                "the automaton accepts no word, and every grammar has one",
            ));
        }
        let (hedge, columns) =
            Hedge::explore(&Trees::new(&reduced, budget)?, &mut meter)?.minimize(&mut meter)?;
        let on_end = |state: StateId| hedge.rows[state].on_letter[columns[Column::new(0)]];
        let dead = on_end(on_end(Hedge::start()));
        let classes = hedge.rows[dead].on_subtree.ids().filter(|&it| it != hedge.rows[dead].class);
        let names: BTreeMap<_, _> =
            classes.zip(1..).map(|(it, number)| (it, format!("{stem}{number}"))).collect();
        let mut edges = Edges::new();
        for (id, row) in hedge.rows.entries() {
            let reads = columns
                .entries()
                .skip(1)
                .map(|(own, &column)| (row.on_letter[column], &letters[Letter::new(own.index())]));
            let operands = names.iter().map(|(&class, name)| (row.on_subtree[class], name));
            for (to, symbol) in reads.chain(operands).filter(|it| it.0 != dead) {
                edges.entry((id.index(), to.index())).or_default().push(symbol.clone());
            }
        }
        let is_axiom = |class: Class| {
            hedge.rows[on_end(hedge.rows[Hedge::start()].on_subtree[class])].is_final
        };
        let axioms: Vec<_> =
            names.iter().filter(|it| is_axiom(*it.0)).map(|it| it.1.as_str()).collect();
        let body = match (axioms.join(" | "), hedge.rows[on_end(Hedge::start())].is_final) {
            (none, _) if none.is_empty() => "()".to_owned(),
            (axioms, has_empty_word) => {
                format!("({axioms}){}", if has_empty_word { "?" } else { "" })
            }
        };
        let mut lines = vec![format!("pub struct {stem}0 = {body};")];
        for (&class, name) in &names {
            let ends = hedge.rows.entries().filter(|it| it.1.class == class).map(|it| it.0.index());
            lines.extend(declaration(name, &paths(&edges, ends.collect(), &mut meter)?, letters));
        }
        Ok(lines)
    }
}

impl Grammar {
    /// The source of an `opl_grammar!` in Fischer normal form with the same tokens, texts and
    /// chains. It has as few rules as such a grammar can, and no attributes, labels or actions.
    ///
    /// # Errors
    ///
    /// If the grammar fits no Floyd matrix or has lexer modes, or past the budget.
    pub fn fischer_normal_form(&self, budget: Budget) -> Result<String, Error> {
        let model = self.model();
        if model.modes.len() > 1 {
            return Err(Error::unsupported("the normal form cannot keep a grammar's lexer modes"));
        }
        let automaton = self.to_automaton(budget)?;
        let letters: IdVec<Letter, _> = model.tokens.ids().map(|it| model.token_name(it)).collect();
        let mut stem = "N".to_owned();
        while letters
            .iter()
            .any(|it| it.strip_prefix(&stem).is_some_and(|it| it.parse::<u32>().is_ok()))
        {
            stem.push('N');
        }
        let mut rules = automaton.rules(&letters, &stem, budget)?;
        rules.extend(self.reservation(&automaton, &stem));
        let declare = |head: String, pattern: &Pattern| {
            let path =
                pattern.scanner.iter().flat_map(|it| &it.segments).map(|it| it.ident.to_string());
            let with = path.reduce(|a, b| format!("{a}::{b}")).map(|it| format!(" with {it}"));
            (pattern.rank, format!("{head} {}{};", pattern.regex.token(), with.unwrap_or_default()))
        };
        let mut lines: BTreeMap<_, _> =
            model.skips.iter().map(|it| declare("skip".into(), &it.pattern)).collect();
        for (id, token) in model.tokens.entries() {
            if let TokenKind::Named { pattern, .. } = &token.kind {
                lines.extend([declare(format!("token {} =", model.token_name(id)), pattern)]);
            }
        }
        let options =
            [(model.header.ignores_case, "ignore_case"), (model.header.reads_bytes, "bytes")];
        let options = options.iter().filter(|it| it.0).map(|it| format!("#[opl({})] ", it.1));
        let lines: Vec<_> = lines.into_values().chain(rules).collect();
        Ok(module(&options.collect::<String>(), &self.name(), &lines))
    }

    /// A second entry point for the literals that `automaton` never reads. Without one they would be
    /// no tokens, and a named token might match their text.
    fn reservation(&self, automaton: &Automaton, stem: &str) -> Vec<String> {
        let reads = automaton.states.iter().flat_map(|it| it.pushes.iter().chain(&it.shifts));
        let read: BTreeSet<_> = reads.map(|(letter, _)| letter.index()).collect();
        let tokens = self.model().tokens.entries().filter(|(id, token)| {
            matches!(token.kind, TokenKind::Literal(_)) && !read.contains(&id.index())
        });
        let literals: Vec<_> = tokens.map(|(id, _)| self.model().token_name(id)).collect();
        if literals.is_empty() {
            return Vec::new();
        }
        let comment = "// No text has these, but they stay reserved.".to_owned();
        vec![comment, format!("pub struct {stem}00 = {};", group(&literals))]
    }
}

fn module(options: &str, name: &str, lines: &[String]) -> String {
    let body: String = lines.iter().map(|line| format!("        {line}\n")).collect();
    format!("opl::opl_grammar! {{\n    {options}pub mod {name} {{\n{body}    }}\n}}\n")
}

fn declaration(name: &str, sides: &[String], letters: &[String]) -> Vec<String> {
    // An enum of single literals would act as one token, and no longer be a subtree.
    if sides.len() == 1 || sides.iter().all(|side| letters.contains(side)) {
        return vec![format!("struct {name} = {};", group(sides))];
    }
    let variants = sides.iter().zip(1..).map(|(side, number)| format!("    V{number} = {side},"));
    [format!("enum {name} {{")].into_iter().chain(variants).chain(["}".to_owned()]).collect()
}

fn group(choices: &[String]) -> String {
    if let [only] = choices { only.clone() } else { format!("({})", choices.join(" | ")) }
}

/// The sequences of symbols that lead from one state to another.
type Edges = BTreeMap<(usize, usize), Vec<String>>;

/// The paths from the start to `ends`, found by taking the states out one by one.
fn paths(edges: &Edges, ends: Vec<usize>, meter: &mut Meter) -> Result<Vec<String>, Error> {
    const GOAL: usize = usize::MAX;
    let mut states = BTreeSet::from_iter(ends.iter().copied());
    let mut count = 0;
    while count < states.len() {
        count = states.len();
        meter.spend(edges.len() / 4)?;
        let sources: Vec<_> =
            edges.keys().filter(|it| states.contains(&it.1)).map(|it| it.0).collect();
        states.extend(sources);
    }
    let kept = edges.iter().filter(|(key, _)| states.contains(&key.1));
    let mut edges: Edges = kept.map(|(&key, symbols)| (key, symbols.clone())).collect();
    edges.extend(ends.into_iter().map(|end| ((end, GOAL), vec![String::new()])));
    for &state in states.iter().rev().filter(|&&state| state != Hedge::start().index()) {
        meter.spend(edges.len() / 4)?;
        let repeat = edges.remove(&(state, state)).map(|it| format!("({})*", it.join(" | ")));
        let (touching, others): (Edges, Edges) =
            edges.into_iter().partition(|(key, _)| key.0 == state || key.1 == state);
        edges = others;
        for (&(from, _), firsts) in touching.iter().filter(|(key, _)| key.1 == state) {
            for (&(_, to), lasts) in touching.iter().filter(|(key, _)| key.0 == state) {
                for (first, last) in firsts.iter().flat_map(|a| lasts.iter().map(move |b| (a, b))) {
                    let parts = [Some(first), repeat.as_ref(), Some(last)].into_iter().flatten();
                    let parts: Vec<_> =
                        parts.map(String::as_str).filter(|it| !it.is_empty()).collect();
                    let path = parts.join(" ");
                    meter.spend(8 + path.len())?;
                    edges.entry((from, to)).or_default().push(path);
                }
            }
        }
    }
    let mut paths = edges.remove(&(Hedge::start().index(), GOAL)).unwrap_or_default();
    paths.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
    Ok(paths)
}
