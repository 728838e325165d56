//! The grammar model of opl, its reader, and the analysis passes.
//!
//! A grammar flows one way: read → resolve names → operator form → Fischer normal form and
//! precedence matrix → conflicts and ambiguity → tables. [`check`] runs it as far as it can go.
//!
//! This crate serves opl's own macro and tools, which pin its exact version. Its items may change
//! in any release.

#![forbid(unsafe_code)]

mod actions;
pub mod automaton;
pub mod check;
mod fields;
pub mod floyd;
pub mod id_set;
pub mod ids;
pub mod labels;
pub mod lexer;
pub mod limits;
pub mod model;
pub mod modes;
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
    /// Its operator form, if its names resolve and its rules derive text.
    pub prepared: Option<Prepared>,
    /// Its lexer, likewise.
    pub lexer: Option<Lexer>,
    /// Its automaton, even if that has conflicts.
    pub automaton: Option<Automaton>,
    /// The form of each rule for each kind of node, if there are no conflicts.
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
    let mut is_whole = syntax.broken_names.is_empty();
    let mut problems = Vec::new();
    let grammar = resolve::resolve(syntax, &mut problems);
    is_whole &= !problems
        .iter()
        .any(|problem| matches!(problem, Problem::UnknownName { .. } | Problem::Duplicate { .. }));
    let mut checked = Checked {
        grammar,
        problems,
        prepared: None,
        lexer: None,
        automaton: None,
        variants: None,
        labels: None,
    };
    if let Err(problem) = checked.run_passes(is_whole) {
        checked.problems.push(problem);
    }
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

    /// Each pass runs unless an earlier problem would make it report faults that are not there.
    fn run_passes(&mut self, is_whole: bool) -> Result<(), Problem> {
        let Self { grammar, problems, .. } = self;
        check::check_declarations(grammar, problems);
        if problems.iter().any(|problem| matches!(problem, Problem::TooLarge { .. })) {
            return Ok(());
        }
        let patterns = Patterns::new(grammar, problems);
        if !is_whole {
            return Ok(());
        }
        check::check_rules(grammar, problems);
        actions::check(grammar, problems);
        if problems.iter().any(|problem| {
            matches!(problem, Problem::DerivesNothing { .. } | Problem::NoEntryPoint)
        }) {
            return Ok(());
        }
        let is_misread = problems.iter().any(|problem| matches!(problem, Problem::Malformed(_)));
        let mut own = Vec::new();
        let form = OperatorForm::new(grammar, Positions::new(grammar))?;
        let operators = Operators::new(grammar, &form, &mut own);
        let modes = Modes::new(grammar, &form, &mut own);
        let prepared = self.prepared.insert(Prepared::new(grammar, form, operators, modes));
        self.lexer = Some(Lexer::new(grammar, &patterns, &prepared.modes.tokens, problems));
        if grammar.header.is_strict && own.is_empty() && !is_misread {
            floyd::check_strict(grammar, prepared, &mut own);
        }
        if is_misread || !own.is_empty() {
            problems.append(&mut own);
            return Ok(());
        }
        let automaton = self.automaton.insert(Automaton::new(
            grammar,
            prepared,
            problems.is_empty(),
            &mut own,
        )?);
        if let Some(split) = tails::split_forms(grammar, prepared, problems.is_empty(), &mut own) {
            (*grammar, *prepared, *automaton) = (split.grammar, split.prepared, split.automaton);
        }
        if !own.is_empty() {
            problems.append(&mut own);
            return Ok(());
        }
        let variants =
            self.variants.insert(Variants::new(grammar, &prepared.form, automaton, problems));
        labels::check_ambiguity(grammar, &prepared.form, variants, problems);
        if problems.is_empty() {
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
        Ok(())
    }
}
