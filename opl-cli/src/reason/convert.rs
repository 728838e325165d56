//! `opl convert`: a grammar or an automaton in another form.

use std::io::Write;
use std::path::PathBuf;

use opl_automata::Automaton;
use opl_automata::omega::Buchi;

use super::{Limit, Subject, failure, without_matrix};
use crate::outcome::{Answer, Failure, Outcome};

/// Prints a grammar or an automaton as an automaton, a Graphviz graph, a grammar or a formula
#[derive(clap::Args)]
pub struct Arguments {
    /// A Rust file (*.rs) with a grammar, or an automaton
    subject: PathBuf,
    /// What to print
    #[arg(long, value_name = "FORM")]
    to: Form,
    /// First make the automaton deterministic
    #[arg(long)]
    determinize: bool,
    /// First drop the useless states, and merge those that act alike
    #[arg(long)]
    reduce: bool,
    #[command(flatten)]
    limit: Limit,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Form {
    /// The text format of automata
    Automaton,
    /// A graph for Graphviz
    Dot,
    /// An `opl_grammar!` in Fischer normal form
    Grammar,
    /// A formula of monadic second-order logic
    Formula,
}

pub fn run(arguments: &Arguments, out: &mut dyn Write) -> Outcome {
    let budget = arguments.limit.budget();
    let text = match (Subject::load(&arguments.subject, budget)?, arguments.to) {
        (Subject::Grammar(grammar), Form::Grammar) => {
            grammar.fischer_normal_form(budget).map_err(without_matrix)?
        }
        (Subject::Endless(automaton), _) if !arguments.determinize => {
            endless(automaton, arguments)?
        }
        (subject, _) => {
            finite(subject.into_automaton(budget, "it may have no deterministic form")?, arguments)?
        }
    };
    out.write_all(text.as_bytes())?;
    Ok(Answer::Yes)
}

fn finite(mut automaton: Automaton, arguments: &Arguments) -> Result<String, Failure> {
    let budget = arguments.limit.budget();
    if arguments.determinize {
        automaton = automaton.determinize(budget).map_err(failure)?;
    }
    if arguments.reduce {
        automaton = automaton.reduced(budget).map_err(failure)?;
    }
    Ok(match arguments.to {
        Form::Automaton => automaton.to_string(),
        Form::Dot => automaton.to_graphviz(),
        Form::Grammar => automaton.to_grammar(budget).map_err(failure)?,
        Form::Formula => format!("{}\n", automaton.to_formula(budget).map_err(failure)?),
    })
}

fn endless(mut automaton: Buchi, arguments: &Arguments) -> Result<String, Failure> {
    let budget = arguments.limit.budget();
    if arguments.reduce {
        automaton = automaton.reduced(budget).map_err(failure)?;
    }
    Ok(match arguments.to {
        Form::Automaton => automaton.to_string(),
        Form::Dot => automaton.automaton().to_graphviz(),
        Form::Grammar => return Err(Failure::new("a grammar cannot derive infinite words")),
        Form::Formula => format!("{}\n", automaton.to_formula(budget).map_err(failure)?),
    })
}
