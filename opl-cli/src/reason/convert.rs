//! `opl convert`: a grammar or an automaton in another form.

use std::io::Write;
use std::path::PathBuf;

use super::{Limit, Subject, failure};
use crate::outcome::{Answer, Outcome};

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
    let (subject, budget) = (Subject::load(&arguments.subject)?, arguments.limit.budget());
    let text = match (subject, arguments.to) {
        (Subject::Grammar(grammar), Form::Grammar) => grammar.fischer_normal_form(budget),
        (subject, form) => {
            let mut automaton = subject.into_automaton(budget)?;
            if arguments.determinize {
                automaton = automaton.determinize(budget).map_err(failure)?;
            }
            if arguments.reduce {
                automaton = automaton.reduced(budget).map_err(failure)?;
            }
            match form {
                Form::Automaton => Ok(automaton.to_string()),
                Form::Dot => Ok(automaton.to_graphviz()),
                Form::Grammar => automaton.to_grammar(budget),
                Form::Formula => automaton.to_formula(budget).map(|it| format!("{it}\n")),
            }
        }
    };
    out.write_all(text.map_err(failure)?.as_bytes())?;
    Ok(Answer::Yes)
}
