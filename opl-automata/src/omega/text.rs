//! The text format of automata on infinite words: that of finite words, with one `accept` statement.

use std::fmt;
use std::str::FromStr;

use super::{Buchi, EmptyStackBuchi, Muller};
use crate::text::names::error_at;
use crate::text::read::{Acceptance, Document};
use crate::{Budget, Error};

const STATEMENTS: &str = "`accept buchi;`, `accept empty_stack;` or `accept muller {STATE…}…;`";

/// An automaton on infinite words, of whichever class its text names.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum AnyClass {
    /// `accept buchi;`
    Buchi(Buchi),
    /// `accept empty_stack;`
    EmptyStack(EmptyStackBuchi),
    /// `accept muller {q0} {q0 q1};`
    Muller(Muller),
}

impl AnyClass {
    /// A Büchi automaton with the same language.
    ///
    /// # Errors
    ///
    /// Past the budget.
    pub fn to_buchi(&self, budget: Budget) -> Result<Buchi, Error> {
        match self {
            Self::Buchi(automaton) => Ok(automaton.clone()),
            Self::EmptyStack(automaton) => automaton.to_buchi(budget),
            Self::Muller(automaton) => automaton.to_buchi(budget),
        }
    }
}

impl FromStr for AnyClass {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let Document { automaton, acceptance } = Document::read(text)?;
        let Some(Acceptance { kind, sets, span }) = acceptance else {
            let reason = format!("this automaton is for finite words; add {STATEMENTS}");
            return Err(Error::unsupported(reason));
        };
        let has_final = automaton.states.iter().any(|state| state.is_final);
        let fault = match kind.as_str() {
            "buchi" | "büchi" | "empty_stack" if !sets.is_empty() => {
                format!("`accept {kind}` takes no sets; list the states after `final`")
            }
            "buchi" | "büchi" => return Ok(Self::Buchi(Buchi::new(automaton))),
            "empty_stack" => return Ok(Self::EmptyStack(EmptyStackBuchi::new(automaton))),
            "muller" if has_final => "a Muller automaton has sets in place of `final`".to_owned(),
            "muller" => return Ok(Self::Muller(Muller::with_table(automaton, sets))),
            _ => format!("unknown acceptance {kind:?}; write {STATEMENTS}"),
        };
        Err(error_at(text, span, fault))
    }
}

macro_rules! read_one_class {
    ($($class:ident is $variant:ident $kind:literal,)*) => {$(
        impl FromStr for $class {
            type Err = Error;

            fn from_str(text: &str) -> Result<Self, Error> {
                match text.parse()? {
                    AnyClass::$variant(automaton) => Ok(automaton),
                    _ => Err(Error::unsupported(concat!("expected `accept ", $kind, "`"))),
                }
            }
        }
    )*};
}

read_one_class! {
    Buchi is Buchi "buchi",
    EmptyStackBuchi is EmptyStack "empty_stack",
    Muller is Muller "muller",
}

impl fmt::Display for Buchi {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}accept buchi;", self.automaton())
    }
}

impl fmt::Display for EmptyStackBuchi {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}accept empty_stack;", self.automaton())
    }
}

impl fmt::Display for Muller {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}accept muller", self.automaton)?;
        for set in &self.table {
            write!(f, " {{{}}}", self.automaton.state_list(set.iter().copied()).trim_start())?;
        }
        writeln!(f, ";")
    }
}
