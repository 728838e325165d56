//! The grammar model of opl, its reader, and the analysis passes.
//!
//! A grammar flows one way: read → resolve names → operator form → Fischer normal form and
//! precedence matrix → conflicts and ambiguity → tables. [`check()`] runs it as far as it can go.
//!
//! This crate serves opl's own macro and tools, which pin its exact version. Its items may change
//! in any release.

#![forbid(unsafe_code)]

mod actions;
pub mod automaton;
mod budget;
pub mod check;
pub mod damage;
mod duplicates;
mod examples;
mod fields;
mod fixes;
pub mod floyd;
pub mod id_set;
pub mod ids;
pub mod labels;
pub mod lexer;
pub mod limits;
pub mod model;
pub mod modes;
mod notation;
pub mod operator_form;
pub mod operators;
pub mod positions;
pub mod problem;
mod read;
pub mod relations;
pub mod report;
mod resolve;
mod spelling;
pub mod tables;
mod tails;
pub mod variants;

use proc_macro2::TokenStream;

use automaton::Automaton;
use damage::Damage;
use labels::Labels;
use lexer::{Lexer, Patterns};
use model::Grammar;
use modes::Modes;
use operator_form::OperatorForm;
use operators::Operators;
use positions::Positions;
use problem::Problem;
use relations::Prepared;
use variants::Variants;

/// A grammar, its problems, and the results of the passes that could run.
#[derive(Clone)]
pub struct Checked {
    /// The grammar.
    pub grammar: Grammar,
    /// All that is wrong with it.
    pub problems: Vec<Problem>,
    /// The parts that those problems leave doubtful.
    pub damage: Damage,
    /// Its operator form, if all its text could be read.
    pub prepared: Option<Prepared>,
    /// Its lexer.
    pub lexer: Option<Lexer>,
    /// Its automaton, even if that has conflicts.
    pub automaton: Option<Automaton>,
    /// The form of each rule for each kind of node, if there is an automaton.
    pub variants: Option<Variants>,
    /// How to find each field, if there are no problems.
    pub labels: Option<Labels>,
}

/// The results of all passes, for a grammar with no problem.
#[derive(Clone, Copy)]
pub struct Analysis<'a> {
    /// The operator form.
    pub prepared: &'a Prepared,
    /// The lexer.
    pub lexer: &'a Lexer,
    /// The automaton.
    pub automaton: &'a Automaton,
    /// The form of each rule for each kind of node.
    pub variants: &'a Variants,
    /// How to find each field.
    pub labels: &'a Labels,
}

/// Reads and analyses what stands between the braces of an `opl_grammar!`.
///
/// # Errors
///
/// If `tokens` is not even a module. Every other fault is in [`Checked::problems`].
pub fn check(tokens: TokenStream) -> syn::Result<Checked> {
    let syntax = read::read(tokens)?;
    let mut problems = Vec::new();
    let (grammar, damage) = resolve::resolve(syntax, &mut problems);
    let mut checked = Checked { problems, ..Checked::unchecked(grammar, damage) };
    if let Err(problem) = checked.run_passes() {
        checked.problems.push(problem);
    }
    checked.drop_follow_ons();
    Ok(checked)
}

/// The sequential parser of a grammar that a tool has rewritten, unless it has a conflict.
pub fn sequential_parser(grammar: &Grammar) -> Option<(Prepared, Automaton)> {
    let mut problems = Vec::new();
    let form = OperatorForm::new(grammar, Positions::new(grammar)).ok()?;
    let operators = Operators::new(grammar, &form, &mut problems);
    let modes = Modes::new(grammar, &form, &mut problems);
    let prepared = Prepared::new(grammar, form, operators, modes);
    let automaton = Automaton::new(grammar, &prepared, false, &mut problems).ok()?;
    let Some(mut split) = tails::split_forms(grammar, &prepared, false, &mut problems) else {
        return problems.is_empty().then_some((prepared, automaton));
    };
    // The caller's grammar has no rules for the tails.
    let written = split.grammar.forms.ids().map(|form| split.grammar.written_form(form));
    split.prepared.rules = written.map(|form| split.grammar.forms[form].rule).collect();
    problems.is_empty().then_some((split.prepared, split.automaton))
}

impl Checked {
    /// The results of all passes, if the grammar has no problem.
    pub fn analysis(&self) -> Option<Analysis<'_>> {
        Some(Analysis {
            prepared: self.prepared.as_ref()?,
            lexer: self.lexer.as_ref()?,
            automaton: self.automaton.as_ref()?,
            variants: self.variants.as_ref()?,
            labels: self.labels.as_ref()?,
        })
    }

    fn unchecked(grammar: Grammar, damage: Damage) -> Self {
        let (problems, prepared, lexer, automaton, variants, labels) = Default::default();
        Self { grammar, problems, damage, prepared, lexer, automaton, variants, labels }
    }

    /// Each pass runs unless an earlier problem would make it report faults that are not there.
    fn run_passes(&mut self) -> Result<(), Problem> {
        let Self { grammar, problems, damage, .. } = self;
        check::check_declarations(grammar, problems);
        if problems.iter().any(|problem| matches!(problem, Problem::TooLarge { .. })) {
            return Ok(());
        }
        let patterns = Patterns::new(grammar, problems);
        if damage.is_garbled {
            return Ok(());
        }
        check::check_rules(grammar, damage, problems);
        actions::check(grammar, problems);
        let parser = self.check_parser(true);
        let Self { grammar, problems, prepared: Some(prepared), .. } = self else { return parser };
        self.lexer = Some(Lexer::new(grammar, &patterns, &prepared.modes.tokens, problems));
        if let (Ok(()), [], Some(automaton), Some(variants)) =
            (&parser, &problems[..], &self.automaton, &self.variants)
        {
            let labels = Labels::new(grammar, &prepared.form, variants);
            prepared.modes.check_late_ends(
                grammar,
                &prepared.form,
                automaton,
                &labels.stored,
                problems,
            );
            self.labels = problems.is_empty().then_some(labels);
        }
        parser
    }

    /// The passes from operator form to ambiguity, which are those that a trial of a fix needs.
    fn check_parser(&mut self, with_workers: bool) -> Result<(), Problem> {
        let Self { grammar, problems, .. } = self;
        let form = OperatorForm::new(grammar, Positions::new(grammar))?;
        let operators = Operators::new(grammar, &form, problems);
        let known = problems.len();
        let modes = Modes::new(grammar, &form, problems);
        let prepared = self.prepared.insert(Prepared::new(grammar, form, operators, modes));
        if problems.len() > known {
            return Ok(());
        }
        let with_workers = with_workers && problems.is_empty();
        let mut own = Vec::new();
        let automaton =
            self.automaton.insert(Automaton::new(grammar, prepared, with_workers, &mut own)?);
        if let Some(split) = tails::split_forms(grammar, prepared, with_workers, &mut own) {
            (*grammar, *prepared, *automaton) = (split.grammar, split.prepared, split.automaton);
        }
        problems.append(&mut own);
        if grammar.header.is_strict {
            floyd::check_strict(grammar, prepared, problems);
        }
        let variants =
            self.variants.insert(Variants::new(grammar, &prepared.form, automaton, problems));
        labels::check_ambiguity(grammar, &prepared.form, variants, problems);
        Ok(())
    }
}
