//! Reads the tokens of an `opl_grammar!` into declarations whose names are not yet resolved.
//!
//! A malformed declaration is reported and passed over, so that the others are still read.

mod attributes;
mod expr;

use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::parse::discouraged::Speculative;
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, LitStr, Token, Visibility};

pub(crate) use attributes::Attributes;
use attributes::Place;
pub(crate) use expr::{Atom, Mention};

use crate::limits::MAX_NESTING;
use crate::model::{Expr, Header, Pattern};

/// A grammar as it is written.
pub(crate) struct Syntax {
    pub header: Header,
    pub skips: Vec<SkipSyntax>,
    pub tokens: Vec<TokenSyntax>,
    pub rules: Vec<RuleSyntax>,
    /// The names of the declarations that could not be read.
    pub broken_names: Vec<Ident>,
    pub errors: Vec<syn::Error>,
}

pub(crate) struct SkipSyntax {
    pub pattern: Pattern,
    pub modes: Vec<Ident>,
}

pub(crate) struct TokenSyntax {
    pub attributes: Attributes,
    pub name: Ident,
    pub pattern: Pattern,
}

pub(crate) struct RuleSyntax {
    pub docs: Vec<Attribute>,
    pub name: Ident,
    pub is_entry: bool,
    pub is_enum: bool,
    pub value_type: Option<syn::Type>,
    pub forms: Vec<FormSyntax>,
}

pub(crate) struct FormSyntax {
    pub attributes: Attributes,
    pub name: Ident,
    /// `None` for a bare variant.
    pub body: Option<Expr<Mention>>,
    pub action: Option<TokenStream>,
}

/// Reads a grammar. It fails outright only if there is no module to speak of.
pub(crate) fn read(tokens: TokenStream) -> syn::Result<Syntax> {
    check_nesting(tokens.clone(), 0)?;
    module.parse2(tokens)
}

/// The passes recurse on nested groups, so their depth is bounded first.
fn check_nesting(tokens: TokenStream, depth: usize) -> syn::Result<()> {
    for token in tokens {
        if let TokenTree::Group(group) = token {
            if depth == MAX_NESTING {
                let message = format!("brackets are nested more than {MAX_NESTING} deep");
                return Err(syn::Error::new(group.span_open(), message));
            }
            check_nesting(group.stream(), depth + 1)?;
        }
    }
    Ok(())
}

fn module(input: ParseStream) -> syn::Result<Syntax> {
    let mut attributes = Attribute::parse_outer(input)?;
    let visibility = input.parse()?;
    if !input.peek(Token![mod]) {
        return Err(input.error("expected a module: `mod name { … }`"));
    }
    input.parse::<Token![mod]>()?;
    let name = input.parse()?;
    let body;
    syn::braced!(body in input);
    attributes.extend(Attribute::parse_inner(&body)?);
    let mut errors = Vec::new();
    let mut syntax = Syntax {
        header: attributes::header(attributes, visibility, name, &mut errors),
        skips: Vec::new(),
        tokens: Vec::new(),
        rules: Vec::new(),
        broken_names: Vec::new(),
        errors,
    };
    while !body.is_empty() {
        let attempt = body.fork();
        match declaration(&attempt, &mut syntax) {
            Ok(()) => body.advance_to(&attempt),
            Err(error) => {
                syntax.errors.push(error);
                syntax.broken_names.extend(pass_over_declaration(&body)?);
            }
        }
    }
    if !input.is_empty() {
        syntax.errors.push(input.error("an `opl_grammar!` holds one module"));
        input.parse::<TokenStream>()?;
    }
    Ok(syntax)
}

/// Passes over one declaration, and returns its name if it has one.
fn pass_over_declaration(input: ParseStream) -> syn::Result<Option<Ident>> {
    let mut words: Vec<Ident> = Vec::new();
    while !input.is_empty() {
        let has_begun = words.len() > 1;
        if has_begun
            && (input.peek(Token![struct]) || input.peek(Token![enum]) || input.peek(Token![pub]))
            && !input.peek2(Token![:])
        {
            break;
        }
        match input.parse()? {
            TokenTree::Punct(mark) if mark.as_char() == ';' => break,
            TokenTree::Group(group)
                if group.delimiter() == Delimiter::Brace && !input.peek(Token![;]) =>
            {
                break;
            }
            TokenTree::Ident(word) if word != "pub" => words.push(word),
            _ => {}
        }
    }
    let is_keyword = |word: &Ident| word == "struct" || word == "enum" || word == "token";
    let name_index = usize::from(words.first().is_some_and(is_keyword));
    Ok(words.into_iter().nth(name_index))
}

fn declaration(input: ParseStream, syntax: &mut Syntax) -> syn::Result<()> {
    const EXPECTED: &str = "expected `struct`, `enum`, `token` or `skip`";
    let written = Attribute::parse_outer(input)?;
    let is_entry = !matches!(input.parse()?, Visibility::Inherited);
    let keyword =
        Ident::parse_any(input).map_err(|error| syn::Error::new(error.span(), EXPECTED))?;
    let rank = syntax.skips.len() + syntax.tokens.len();
    let errors = &mut syntax.errors;
    match keyword.to_string().as_str() {
        "skip" => {
            let modes = attributes::read(written, Place::Skip, errors).modes;
            syntax.skips.push(SkipSyntax { pattern: pattern(input, rank)?, modes });
        }
        "token" => {
            let attributes = attributes::read(written, Place::Token, errors);
            let name = input.parse()?;
            input.parse::<Token![=]>()?;
            syntax.tokens.push(TokenSyntax { attributes, name, pattern: pattern(input, rank)? });
        }
        "struct" | "enum" => {
            let is_enum = keyword == "enum";
            let place = if is_enum { Place::Enum } else { Place::Struct };
            let mut attributes = attributes::read(written, place, errors);
            let docs = std::mem::take(&mut attributes.docs);
            let name: Ident = input.parse()?;
            let value_type = value_type(input)?;
            let forms = if is_enum {
                variants(input, errors)?
            } else {
                vec![struct_form(input, attributes, name.clone())?]
            };
            syntax.rules.push(RuleSyntax { docs, name, is_entry, is_enum, value_type, forms });
        }
        _ => return Err(syn::Error::new(keyword.span(), EXPECTED)),
    }
    Ok(())
}

fn pattern(input: ParseStream, rank: usize) -> syn::Result<Pattern> {
    if !input.peek(LitStr) {
        return Err(input.error(r#"expected a regular expression in a string, such as r"[0-9]+""#));
    }
    let regex = input.parse()?;
    let mut scanner = None;
    if input.cursor().ident().is_some_and(|(word, _)| word == "with") {
        input.parse::<Ident>()?;
        scanner = Some(input.parse()?);
    }
    input.parse::<Token![;]>()?;
    Ok(Pattern { regex, scanner, rank })
}

fn value_type(input: ParseStream) -> syn::Result<Option<syn::Type>> {
    input.parse::<Option<Token![->]>>()?.map(|_| input.parse()).transpose()
}

fn action(input: ParseStream) -> syn::Result<Option<TokenStream>> {
    if input.parse::<Option<Token![=>]>>()?.is_none() {
        return Ok(None);
    }
    if !input.peek(syn::token::Brace) {
        return Err(input.error("expected an action in braces: `=> { … }`"));
    }
    Ok(Some(input.parse::<TokenTree>()?.into()))
}

fn struct_form(input: ParseStream, attributes: Attributes, name: Ident) -> syn::Result<FormSyntax> {
    input.parse::<Token![=]>()?;
    let body = Some(expr::read(input)?);
    let action = action(input)?;
    if action.is_none() || input.peek(Token![;]) {
        input.parse::<Token![;]>()?;
    }
    Ok(FormSyntax { attributes, name, body, action })
}

fn variants(input: ParseStream, errors: &mut Vec<syn::Error>) -> syn::Result<Vec<FormSyntax>> {
    let body;
    syn::braced!(body in input);
    let mut forms = Vec::new();
    while !body.is_empty() {
        let attributes = attributes::read(Attribute::parse_outer(&body)?, Place::Variant, errors);
        let name = body.parse()?;
        let has_body = !body.peek(Token![=>]) && body.parse::<Option<Token![=]>>()?.is_some();
        let expr = has_body.then(|| expr::read(&body)).transpose()?;
        let action = action(&body)?;
        if body.peek(Token![,]) || (action.is_none() && !body.is_empty()) {
            body.parse::<Token![,]>()?;
        }
        forms.push(FormSyntax { attributes, name, body: expr, action });
    }
    Ok(forms)
}

/// An error at `span`, for the readers of attributes and right-hand sides.
fn fail<T>(span: Span, message: impl std::fmt::Display) -> syn::Result<T> {
    Err(syn::Error::new(span, message))
}
