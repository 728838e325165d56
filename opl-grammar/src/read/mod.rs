//! Reads the tokens of an `opl_grammar!` into declarations whose names are not yet resolved.
//!
//! A fault is reported and passed over, so that as much as possible is still read.

mod attributes;
mod expr;
mod nesting;

use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::parse::discouraged::Speculative;
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, LitStr, Token, Visibility};

pub(crate) use attributes::Attributes;
use attributes::Place;
pub(crate) use expr::{Atom, Mention};

use crate::model::{Expr, Header, Pattern};

/// A grammar as it is written.
pub(crate) struct Syntax {
    pub header: Header,
    pub skips: Vec<SkipSyntax>,
    pub tokens: Vec<TokenSyntax>,
    pub rules: Vec<RuleSyntax>,
    /// The names of the declarations that could not be read, each with whether it is `pub`.
    pub broken: Vec<(Ident, bool)>,
    pub faults: Faults,
}

/// What was wrong with the text.
#[derive(Default)]
pub(crate) struct Faults {
    pub errors: Vec<syn::Error>,
    /// Whether some of it was passed over. A fault whose repair is plain leaves this unset.
    pub is_garbled: bool,
}

impl Faults {
    fn note(&mut self, span: Span, message: impl std::fmt::Display) {
        self.errors.push(syn::Error::new(span, message));
    }

    fn garble(&mut self, error: syn::Error) {
        self.errors.push(error);
        self.is_garbled = true;
    }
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
    nesting::check_brackets(tokens.clone(), 0)?;
    module.parse2(tokens)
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
        broken: Vec::new(),
        faults: Faults { errors, is_garbled: false },
    };
    while !body.is_empty() {
        let attempt = body.fork();
        match declaration(&attempt, &mut syntax) {
            Ok(()) => body.advance_to(&attempt),
            Err(error) => {
                syntax.faults.garble(error);
                syntax.broken.extend(pass_over_declaration(&body)?);
            }
        }
    }
    if !input.is_empty() {
        syntax.faults.errors.push(input.error("an `opl_grammar!` holds one module"));
        input.parse::<TokenStream>()?;
    }
    Ok(syntax)
}

/// Whether what comes next can only be a declaration, or a variant's attribute.
fn starts_declaration(input: ParseStream) -> bool {
    let Some((word, rest)) = input.cursor().ident() else { return input.peek(Token![#]) };
    let is_raw_string =
        |(literal, _): (proc_macro2::Literal, _)| literal.to_string().starts_with('r');
    match word.to_string().as_str() {
        "pub" | "struct" | "enum" => !input.peek2(Token![:]),
        "token" => input.peek2(syn::Ident) && input.peek3(Token![=]) && !input.peek3(Token![=>]),
        "skip" => rest.literal().is_some_and(is_raw_string),
        _ => false,
    }
}

/// Passes over one declaration, and returns its name if it has one, with whether it is `pub`.
fn pass_over_declaration(input: ParseStream) -> syn::Result<Option<(Ident, bool)>> {
    let (mut words, mut is_entry, mut has_name) = (Vec::new(), false, false);
    while !(input.is_empty() || has_name && starts_declaration(input)) {
        let is_name = input.peek(syn::Ident);
        match input.parse()? {
            TokenTree::Punct(mark) if mark.as_char() == ';' => break,
            TokenTree::Group(group)
                if group.delimiter() == Delimiter::Brace && !input.peek(Token![;]) =>
            {
                break;
            }
            TokenTree::Ident(word) if word == "pub" => is_entry = true,
            TokenTree::Ident(word) => {
                has_name = true;
                words.extend((is_name && word != "token" && word != "skip").then_some(word));
            }
            _ => {}
        }
    }
    // In `rule Name = …` the name is the second word.
    let is_capital = |word: &&Ident| word.to_string().starts_with(char::is_uppercase);
    let name = words.iter().take(2).find(is_capital).or(words.first());
    Ok(name.map(|name| (name.clone(), is_entry)))
}

fn declaration(input: ParseStream, syntax: &mut Syntax) -> syn::Result<()> {
    const EXPECTED: &str = "expected `struct`, `enum`, `token` or `skip`";
    let written = Attribute::parse_outer(input)?;
    let is_entry = !matches!(input.parse()?, Visibility::Inherited);
    let keyword =
        Ident::parse_any(input).map_err(|error| syn::Error::new(error.span(), EXPECTED))?;
    let rank = syntax.skips.len() + syntax.tokens.len();
    let faults = &mut syntax.faults;
    match keyword.to_string().as_str() {
        "skip" => {
            let modes = attributes::read(written, Place::Skip, &mut faults.errors).modes;
            syntax.skips.push(SkipSyntax { pattern: pattern(input, rank, faults)?, modes });
        }
        "token" => {
            let attributes = attributes::read(written, Place::Token, &mut faults.errors);
            let name = input.parse()?;
            input.parse::<Token![=]>()?;
            let pattern = pattern(input, rank, faults)?;
            syntax.tokens.push(TokenSyntax { attributes, name, pattern });
        }
        "struct" | "enum" => {
            let is_enum = keyword == "enum";
            let place = if is_enum { Place::Enum } else { Place::Struct };
            let mut attributes = attributes::read(written, place, &mut faults.errors);
            let docs = std::mem::take(&mut attributes.docs);
            let name: Ident = input.parse()?;
            let value_type = value_type(input)?;
            let forms = if is_enum {
                variants(input, attributes.is_misread, faults)?
            } else {
                vec![struct_form(input, attributes, name.clone(), faults)?]
            };
            syntax.rules.push(RuleSyntax { docs, name, is_entry, is_enum, value_type, forms });
        }
        _ => return Err(syn::Error::new(keyword.span(), EXPECTED)),
    }
    Ok(())
}

fn pattern(input: ParseStream, rank: usize, faults: &mut Faults) -> syn::Result<Pattern> {
    if !input.peek(LitStr) {
        return Err(input.error(r#"expected a regular expression in a string, such as r"[0-9]+""#));
    }
    let regex = input.parse()?;
    let mut scanner = None;
    if input.cursor().ident().is_some_and(|(word, _)| word == "with") {
        input.parse::<Ident>()?;
        nesting::check_type(input.cursor())?;
        scanner = Some(input.parse()?);
    }
    end_declaration(input, faults)?;
    Ok(Pattern { regex, scanner, rank })
}

/// Takes the `;`, or reports that it is missing and goes on to the next declaration.
fn end_declaration(input: ParseStream, faults: &mut Faults) -> syn::Result<()> {
    let has_ended = || input.is_empty() || input.peek(Token![;]) || starts_declaration(input);
    if !input.peek(Token![;]) {
        faults.errors.push(input.error("expected `;` at the end of a declaration"));
        input.parse::<Option<Token![,]>>()?;
        while !has_ended() {
            input.parse::<TokenTree>()?;
            faults.is_garbled = true;
        }
    }
    input.parse::<Option<Token![;]>>().map(drop)
}

fn value_type(input: ParseStream) -> syn::Result<Option<syn::Type>> {
    if input.parse::<Option<Token![->]>>()?.is_none() {
        return Ok(None);
    }
    nesting::check_type(input.cursor())?;
    input.parse().map(Some)
}

fn action(input: ParseStream, faults: &mut Faults) -> syn::Result<Option<TokenStream>> {
    if input.parse::<Option<Token![=>]>>()?.is_none() {
        return Ok(None);
    }
    if input.peek(syn::token::Brace) {
        return Ok(Some(input.parse::<TokenTree>()?.into()));
    }
    faults.errors.push(input.error("expected an action in braces: `=> { … }`"));
    while !(input.is_empty() || input.peek(Token![,]) || input.peek(Token![;])) {
        input.parse::<TokenTree>()?;
    }
    Ok(Some(quote::quote!({ ::core::unreachable!() })))
}

fn struct_form(
    input: ParseStream,
    attributes: Attributes,
    name: Ident,
    faults: &mut Faults,
) -> syn::Result<FormSyntax> {
    if input.parse::<Option<Token![=]>>()?.is_none() {
        return Err(input.error(format!("expected `=` and what `{name}` matches")));
    }
    let body = Some(expr::read(input, faults)?);
    let action = action(input, faults)?;
    if action.is_none() || input.peek(Token![;]) {
        end_declaration(input, faults)?;
    }
    Ok(FormSyntax { attributes, name, body, action })
}

fn variants(
    input: ParseStream,
    is_misread: bool,
    faults: &mut Faults,
) -> syn::Result<Vec<FormSyntax>> {
    let body;
    syn::braced!(body in input);
    let mut forms = Vec::new();
    while !body.is_empty() {
        let mut attributes =
            attributes::read(Attribute::parse_outer(&body)?, Place::Variant, &mut faults.errors);
        attributes.is_misread |= is_misread;
        if !body.peek(syn::Ident) {
            faults.garble(body.error("expected a variant: `Name = …,` or a bare `Name,`"));
            pass_over_variant(&body)?;
            continue;
        }
        let name = body.parse()?;
        let has_body = !body.peek(Token![=>]) && body.parse::<Option<Token![=]>>()?.is_some();
        let mut expr = has_body.then(|| expr::read(&body, faults)).transpose()?;
        let action = action(&body, faults)?;
        if !(body.is_empty() || body.parse::<Option<Token![,]>>()?.is_some()) {
            if body.peek(Token![;]) {
                faults.note(body.parse::<Token![;]>()?.span, "a variant ends with `,`");
            } else if action.is_some() {
                // As in a `match`, a block needs no comma.
            } else if body.peek(syn::Ident) || body.peek(Token![#]) {
                faults.errors.push(body.error("expected `,` before this variant"));
            } else {
                faults
                    .garble(body.error(format!("expected `,`, or `=` and what `{name}` matches")));
                expr.get_or_insert(Expr::Sequence(Vec::new()));
                pass_over_variant(&body)?;
            }
        }
        forms.push(FormSyntax { attributes, name, body: expr, action });
    }
    Ok(forms)
}

fn pass_over_variant(input: ParseStream) -> syn::Result<()> {
    while !input.is_empty() && input.parse::<Option<Token![,]>>()?.is_none() {
        input.parse::<TokenTree>()?;
    }
    Ok(())
}
