//! Finds each `opl_grammar!` in a Rust file, and checks it as the macro would.
//!
//! A call names a grammar as `FILE`, or as `FILE:MODULE` where the file has several.

use std::path::Path;
use std::rc::Rc;

use opl_grammar::report::Report;
use opl_grammar::{Analysis, Checked};
use proc_macro2::{Span, TokenStream, TokenTree};

use crate::diagnostics::{self, Source};
use crate::files;
use crate::outcome::Failure;

/// One grammar of a file.
pub struct Loaded {
    /// The file that it is in.
    pub source: Rc<Source>,
    /// The grammar, its problems, and what the analysis found.
    pub checked: Checked,
}

impl Loaded {
    /// The name of its module.
    pub fn name(&self) -> String {
        self.checked.grammar.header.name.to_string()
    }

    /// The results of all passes, or else the grammar's errors.
    pub fn analysis(&self) -> Result<Analysis<'_>, Failure> {
        self.checked.analysis().ok_or_else(|| Failure::Grammar(self.errors()))
    }

    /// The grammar's errors, ready to print.
    pub fn errors(&self) -> String {
        diagnostics::render(&self.source, &self.checked.reports())
    }
}

/// The one grammar that `argument` names. It may have problems: see [`Loaded::analysis`].
pub fn one(argument: &Path) -> Result<Loaded, Failure> {
    let mut grammars = all(argument)?.into_iter().collect::<Result<Vec<_>, _>>()?;
    if let [first, _, ..] = &grammars[..] {
        let names: Vec<_> = grammars.iter().map(Loaded::name).collect();
        return Err(Failure::new(format_args!(
            "{file} has {} grammars ({}); pick one, as in {file}:{}",
            names.len(),
            names.join(", "),
            names[0],
            file = first.source.name,
        )));
    }
    Ok(grammars.remove(0))
}

/// Each grammar that `argument` names, or why it is not even a module. There is at least one.
pub fn all(argument: &Path) -> Result<Vec<Result<Loaded, Failure>>, Failure> {
    let (path, module) = split(argument);
    let source = Rc::new(Source { name: files::name(path), text: files::read_text(path)? });
    let fault = |span: Span, message: String| {
        Failure::Grammar(diagnostics::render(&source, &[Report::new(span, message)]))
    };
    let tokens = match without_shebang(&source.text).parse::<TokenStream>() {
        Ok(tokens) => tokens,
        Err(error) if source.text.contains("opl_grammar") => {
            let message = "this is not Rust: a bracket, string or comment is not closed, or a \
                           character is out of place";
            return Ok(vec![Err(fault(error.span(), message.to_owned()))]);
        }
        Err(_) => TokenStream::new(),
    };
    let mut calls = macro_calls(tokens);
    if calls.is_empty() {
        return Err(Failure::new(format_args!("{} has no `opl_grammar!`", source.name)));
    }
    if let Some(module) = module {
        let names: Vec<_> = calls.iter().filter_map(|(_, body)| module_name(body)).collect();
        calls.retain(|(_, body)| module_name(body).is_some_and(|name| name == module));
        if calls.is_empty() {
            let (file, names) = (&source.name, names.join(", "));
            return Err(Failure::new(format!("{file} has no grammar `{module}`, only {names}")));
        }
    }
    let check = |(call, body): (Span, TokenStream)| match opl_grammar::check(body) {
        Ok(checked) => Ok(Loaded { source: Rc::clone(&source), checked }),
        Err(error) if error.span().byte_range().is_empty() => Err(fault(call, error.to_string())),
        Err(error) => Err(fault(error.span(), error.to_string())),
    };
    Ok(calls.into_iter().map(check).collect())
}

fn split(argument: &Path) -> (&Path, Option<&str>) {
    let is_name = |name: &str| name.chars().all(|it| it.is_alphanumeric() || it == '_');
    match argument.to_str().and_then(|text| text.rsplit_once(':')) {
        Some((path, module)) if is_name(module) && !argument.exists() => {
            (Path::new(path), Some(module))
        }
        _ => (argument, None),
    }
}

/// A first line such as `#!/usr/bin/env cargo` becomes blank, so that no offset changes.
fn without_shebang(text: &str) -> String {
    match text.strip_prefix("#!") {
        Some(rest) if !rest.trim_start().starts_with('[') => format!("  {}", blank_line(rest)),
        _ => text.to_owned(),
    }
}

fn blank_line(text: &str) -> String {
    let end = text.find('\n').unwrap_or(text.len());
    " ".repeat(end) + &text[end..]
}

/// The name and the body of each call, in order, however deep it stands in modules and functions.
fn macro_calls(tokens: TokenStream) -> Vec<(Span, TokenStream)> {
    let mut calls = Vec::new();
    let mut open = vec![tokens.into_iter().peekable()];
    while let Some(tokens) = open.last_mut() {
        match tokens.next() {
            None => drop(open.pop()),
            Some(TokenTree::Group(group)) => open.push(group.stream().into_iter().peekable()),
            Some(TokenTree::Ident(name)) if name == "opl_grammar" => {
                let is_bang = |it: &_| matches!(it, TokenTree::Punct(it) if it.as_char() == '!');
                if let Some(TokenTree::Group(body)) =
                    tokens.next_if(is_bang).and_then(|_| tokens.next())
                {
                    calls.push((name.span(), body.stream()));
                }
            }
            Some(_) => {}
        }
    }
    calls
}

fn module_name(body: &TokenStream) -> Option<String> {
    let mut tokens = body.clone().into_iter();
    tokens.find(|token| matches!(token, TokenTree::Ident(word) if word == "mod"))?;
    match tokens.next()? {
        TokenTree::Ident(name) => Some(name.to_string()),
        _ => None,
    }
}
