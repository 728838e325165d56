//! Runs a grammar's tables without compiling it.

use opl::__private::{Language, Options, Store, Tables, parse};
use opl_grammar::Checked;

use crate::random_grammar::Grammar;

pub struct Interpreted {
    pub checked: Checked,
    pub language: &'static Language,
}

impl Interpreted {
    /// `None` if the grammar is refused.
    pub fn new(source: &str) -> Option<Self> {
        let checked = opl_grammar::check(source.parse().unwrap()).unwrap();
        let bytes = opl_grammar::tables::encode(&checked.grammar, checked.analysis()?).bytes;
        let tables = Box::leak(Box::new(Tables::new(bytes.leak())));
        Some(Self {
            checked,
            language: Box::leak(Box::new(Language { tables, scanners: &[], hot_loop: None })),
        })
    }

    /// A random grammar that passes the check. Chance alone gives few large ones, so some are grown
    /// a form at a time.
    pub fn random(rng: &mut fastrand::Rng, has_attributes: bool) -> Option<(Grammar, Self)> {
        let grammar = Grammar::random(rng, has_attributes);
        let tries = if rng.u8(..4) == 0 { 20 } else { 0 };
        Self::grow(grammar, tries, |it| it.grown(rng, has_attributes))
    }

    /// A random grammar in which attributes compete for the same tokens.
    pub fn crowded(rng: &mut fastrand::Rng) -> Option<(Grammar, Self)> {
        Self::grow(Grammar::of_one_name(rng), 6, |it| it.crowded(rng))
    }

    fn grow(
        mut grammar: Grammar,
        tries: usize,
        mut change: impl FnMut(&Grammar) -> Grammar,
    ) -> Option<(Grammar, Self)> {
        let mut parser = Self::new(&grammar.source())?;
        for _ in 0..tries {
            let grown = change(&grammar);
            if let Some(accepted) = Self::new(&grown.source()) {
                (grammar, parser) = (grown, accepted);
            }
        }
        Some((grammar, parser))
    }

    pub fn parse<'t>(&self, text: &'t str) -> Result<Store<'t>, opl::Error> {
        self.parse_with(text, &Options::default())
    }

    pub fn parse_with<'t>(
        &self,
        text: &'t str,
        options: &Options,
    ) -> Result<Store<'t>, opl::Error> {
        parse(self.language, 0, text, options)
    }
}
