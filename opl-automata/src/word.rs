//! A word: letters by name, so that it means the same under every matrix.

use std::fmt;
use std::str::FromStr;

use crate::Error;
use crate::text::names::{quote, unquote};

/// A sequence of letters.
///
/// As text, white space separates the letters: `n + ( n )`. A letter is quoted if it is empty,
/// holds white space or begins with a quote.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Word(Vec<String>);

impl Word {
    /// The letters' names.
    pub fn letters(&self) -> &[String] {
        &self.0
    }

    /// How many letters it has.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether it has no letter.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl<Name: Into<String>> FromIterator<Name> for Word {
    fn from_iter<Names: IntoIterator<Item = Name>>(names: Names) -> Self {
        Self(names.into_iter().map(Into::into).collect())
    }
}

opl::opl_grammar! {
    mod syntax {
        skip r"\s+";
        #[display("a letter")]
        token Letter = r#"[^\s"]\S*|"([^"\\]|\\.)*""#;

        pub struct Letters = letters:Letter*;
    }
}

impl FromStr for Word {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let tree = syntax::parse(text)?;
        tree.root().letters().iter().map(|letter| unquote(text, letter.span())).collect()
    }
}

impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, name) in self.0.iter().enumerate() {
            let is_plain = !(name.is_empty()
                || name.starts_with(['"', '\u{feff}'])
                || name.contains(|it: char| it.is_whitespace() || it.is_control()));
            f.write_str(if index == 0 { "" } else { " " })?;
            f.write_str(&if is_plain { name.clone() } else { quote(name) })?;
        }
        Ok(())
    }
}
