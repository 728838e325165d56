//! Writes a free grammar as Rust source: one `opl_grammar!`, which skips white space.

use std::fmt;

use super::grammar::{FreeGrammar, Handle, ProfileId};
use super::names::{Scope, word};
use crate::ids::{IdVec, sorted};
use crate::text::names::quote;

/// How many of a handle's letters go into its name.
const NAMED_LETTERS: usize = 3;

type Names = IdVec<ProfileId, String>;

/// Writes the grammar as an `opl_grammar!` for the module `inferred`, with each letter as a literal.
impl fmt::Display for FreeGrammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (rules, mut scope) = (self.rules_by_profile(), Scope::default());
        let names: Names = rules.map(|handles| scope.fresh(self.letter_words(handles[0])));
        writeln!(f, "opl::opl_grammar! {{\n    pub mod inferred {{")?;
        writeln!(f, "        skip r\"{}+\";\n", self.blank())?;
        writeln!(f, "        pub enum Start {{")?;
        for axiom in sorted(self.axioms.iter().copied()) {
            writeln!(f, "            {},", axiom.map_or("Empty = ()", |profile| &names[profile]))?;
        }
        writeln!(f, "        }}")?;
        for (profile, handles) in rules.entries() {
            let [left, right] = self
                .terminal_sets(profile)
                .map(|set| set.into_iter().map(quote).collect::<Vec<_>>().join(" "));
            writeln!(f, "\n        // Left edge: {left}. Right edge: {right}.")?;
            if let [handle] = handles[..] {
                writeln!(f, "        struct {} = {};", names[profile], self.body(handle, &names))?;
                continue;
            }
            writeln!(f, "        enum {} {{", names[profile])?;
            let mut scope = Scope::default();
            for handle in handles {
                let [first, last] =
                    [handle.steps[0].0, handle.last].map(|it| it.map_or("", |it| &names[it]));
                let name = scope.fresh(format!("{first}{}{last}", self.letter_words(handle)));
                writeln!(f, "            {name} = {},", self.body(handle, &names))?;
            }
            writeln!(f, "        }}")?;
        }
        writeln!(f, "    }}\n}}")
    }
}

impl FreeGrammar {
    /// A class of the white space that begins no token. To skip the rest would hide those tokens.
    fn blank(&self) -> String {
        let firsts = self.matrix.letters().filter_map(|token| token.chars().next());
        let needed = sorted(firsts.filter(|first| first.is_whitespace()));
        let escapes: String =
            needed.iter().map(|it| format!(r"\x{{{:X}}}", u32::from(*it))).collect();
        if escapes.is_empty() { r"\s".to_owned() } else { format!(r"[\s--{escapes}]") }
    }

    fn letter_words(&self, handle: &Handle) -> String {
        let words = handle.steps.iter().take(NAMED_LETTERS).map(|it| word(self.matrix.name(it.1)));
        words
            .enumerate()
            .filter(|(index, word)| *index == 0 || word != "Close")
            .map(|it| it.1)
            .collect()
    }

    fn body(&self, handle: &Handle, names: &Names) -> String {
        let (mut items, mut inner) = (Vec::new(), Scope::default());
        for (index, operand) in handle.operands().enumerate() {
            let letter = handle.steps.get(index).map(|step| quote(self.matrix.name(step.1)));
            items.extend(operand.map(|profile| match (index, &letter) {
                (0, _) => format!("left:{}", names[profile]),
                (_, None) => format!("right:{}", names[profile]),
                _ => format!("{}:{}", inner.fresh("inner".to_owned()), names[profile]),
            }));
            items.extend(letter);
        }
        items.join(" ")
    }
}
