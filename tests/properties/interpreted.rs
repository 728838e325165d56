//! Runs a grammar's tables without compiling it.

use opl::__private::{Language, Options, Store, Tables, parse};
use opl_grammar::Checked;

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
