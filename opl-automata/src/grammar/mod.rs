//! An `opl_grammar!`, read without compiling it, as something to reason about.

mod floyd;
pub(crate) mod parser;
pub(crate) mod scan;
pub(crate) mod views;

use std::cell::OnceCell;
use std::fmt;
use std::str::FromStr;

use opl::__private::{Language, Options, Scanner, Tables, parse_bytes};
use opl_grammar::lexer::Lexer;
use opl_grammar::problem::Problem;
use opl_grammar::{Checked, model};
use proc_macro2::{Span, TokenStream, TokenTree};

use crate::Error;
use parser::Parser;
use views::View;

/// A grammar in the language of `opl_grammar!`. Its texts are those of its first `pub` rule.
///
/// It is read from the macro's body, or from Rust source that calls the macro at the top level.
/// It may be ambiguous, but must have no other problem.
pub struct Grammar {
    checked: Checked,
    parsers: [OnceCell<Option<Parser>>; View::ALL.len()],
    language: OnceCell<&'static Language>,
}

impl Grammar {
    /// For opl's own tools, which have read the grammar already.
    #[doc(hidden)]
    pub fn from_checked(mut checked: Checked) -> Result<Self, Error> {
        let is_fatal = |it: &Problem| {
            !matches!(it, Problem::AmbiguousVariants { .. } | Problem::AmbiguousFields { .. })
        };
        if checked.problems.iter().any(is_fatal) {
            checked.problems.retain(is_fatal);
            let report = checked.reports().swap_remove(0);
            let span = report.labels.first().map_or_else(Span::call_site, |label| label.0);
            return Err(error_at(span, report.message));
        }
        Ok(Self { checked, parsers: Default::default(), language: OnceCell::new() })
    }

    /// The name of its module.
    pub(crate) fn name(&self) -> String {
        self.model().header.name.to_string()
    }

    pub(crate) fn model(&self) -> &model::Grammar {
        &self.checked.grammar
    }

    pub(crate) fn lexer(&self) -> &Lexer {
        self.checked.lexer.as_ref().expect("a grammar with no fatal problem has a lexer")
    }

    /// Its parser when it is seen in this way, unless that has conflicts.
    pub(crate) fn parser(&self, view: View) -> Option<&Parser> {
        self.parsers[view as usize].get_or_init(|| Parser::new(&view.of(self.model())?)).as_ref()
    }

    /// Whether the real parser accepts `text`, unless that may take a scanner function to tell.
    pub(crate) fn accepts(&self, text: &[u8]) -> Result<Option<bool>, Error> {
        let analysis = self.checked.analysis().ok_or_else(|| {
            Error::unsupported(format!("`{}` is ambiguous, so it has no parser", self.name()))
        })?;
        if self.may_call_scanner(text) {
            return Ok(None);
        }
        // The runtime takes tables that live for ever, so these few kilobytes are never freed.
        let language = self.language.get_or_init(|| {
            let bytes = opl_grammar::tables::encode(self.model(), analysis).bytes;
            let tables = Box::leak(Box::new(Tables::new(bytes.leak())));
            let scanners = vec![(|_| None) as Scanner; self.lexer().scanned.len()].leak();
            Box::leak(Box::new(Language { tables, scanners, hot_loop: None }))
        });
        let options = Options { threads: 1, ..Options::default() };
        Ok(Some(parse_bytes(language, 0, text, &options).is_ok()))
    }
}

fn error_at(span: Span, message: impl fmt::Display) -> Error {
    let start = span.start();
    Error::Syntax { line: start.line, column: start.column + 1, message: message.to_string() }
}

impl FromStr for Grammar {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let tokens = text.parse::<TokenStream>().map_err(|it| error_at(it.span(), it))?;
        let is_other = |it: &_| !matches!(it, TokenTree::Ident(name) if name == "opl_grammar");
        let trees: Vec<_> = tokens.clone().into_iter().collect();
        let body = trees.windows(3).find_map(|call| match call {
            [name, TokenTree::Punct(bang), TokenTree::Group(body)] if !is_other(name) => {
                (bang.as_char() == '!').then(|| body.stream())
            }
            _ => None,
        });
        let checked = opl_grammar::check(body.unwrap_or(tokens));
        Self::from_checked(checked.map_err(|it| error_at(it.span(), it))?)
    }
}

impl fmt::Debug for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Grammar").field("name", &self.name()).finish_non_exhaustive()
    }
}
