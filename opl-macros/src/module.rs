//! Assembles the generated module: tables, entry points and views.
//!
//! A grammar with problems still gets all its types, over empty tables, so that the code which uses
//! them compiles and the grammar's own errors are the only ones.

use opl_grammar::Checked;
use opl_grammar::ids::RuleId;
use opl_grammar::model::{Grammar, RuleKind};
use opl_grammar::tables::encode;
use proc_macro2::{Literal, Span, TokenStream};
use quote::{quote, quote_spanned};

use crate::actions::{self, from_beside_module};
use crate::paths::{self, number};
use crate::views::Views;

pub(crate) fn expand(checked: &Checked, unknown_type: Option<TokenStream>) -> TokenStream {
    let grammar = &checked.grammar;
    let (attributes, visibility, name) =
        (&grammar.header.attributes, &grammar.header.visibility, &grammar.header.name);
    let docs =
        docs_or(attributes, &format!("The grammar `{name}`: its parser and its typed nodes."));
    let views = Views::new(checked).expand();
    let entries = entry_points(grammar);
    let internals = internals(checked);
    let crate_alias = paths::crate_alias(&grammar.header);
    let conditions: Vec<_> =
        attributes.iter().filter(|attribute| attribute.path().is_ident("cfg")).collect();
    let beside = [Some(scanners(checked)), actions::expand(checked)].into_iter().flatten();
    let beside = beside.map(|item| quote!(#(#conditions)* #item));
    quote! {
        #docs
        #[allow(dead_code, unreachable_pub, non_camel_case_types, non_snake_case, clippy::all, clippy::pedantic, clippy::nursery)]
        #visibility mod #name {
            #crate_alias
            #entries
            #views

            #[doc(hidden)]
            pub(super) mod __opl {
                #internals
                #unknown_type
            }
        }

        #(#beside)*
    }
}

/// `attributes`, with `fallback` as the doc comment unless they have one.
pub(crate) fn docs_or(attributes: &[syn::Attribute], fallback: &str) -> TokenStream {
    let fallback = attributes
        .iter()
        .all(|attribute| !attribute.path().is_ident("doc"))
        .then(|| quote!(#[doc = #fallback]));
    quote!(#fallback #(#attributes)*)
}

fn internals(checked: &Checked) -> TokenStream {
    let opl = paths::opl(&checked.grammar.header, 2);
    let (bytes, hot_loop, function) = match checked.analysis() {
        Some(analysis) => {
            let encoded = encode(&checked.grammar, analysis);
            let function = crate::hot_loop::expand(analysis.lexer, &encoded.columns);
            (
                encoded.bytes,
                quote!(::core::option::Option::Some(runtime::run_hot_loop::<Grammar>)),
                function,
            )
        }
        None => (
            opl_tables::Draft::default().encode(),
            quote!(::core::option::Option::None),
            TokenStream::new(),
        ),
    };
    let bytes = Literal::byte_string(&bytes);
    quote! {
        use #opl::__private as runtime;

        pub struct Grammar;

        pub static TABLES: runtime::Tables = runtime::Tables::new(#bytes);

        pub static LANGUAGE: runtime::Language = runtime::Language {
            tables: &TABLES,
            scanners: <Grammar as runtime::Scanners>::ALL,
            hot_loop: #hot_loop,
        };

        #function
    }
}

/// Scanner functions are named beside the module, where the user's names are in scope.
fn scanners(checked: &Checked) -> TokenStream {
    let grammar = &checked.grammar;
    let (opl, name) = (paths::opl(&grammar.header, 0), &grammar.header.name);
    let scanned = checked.lexer.iter().flat_map(|lexer| &lexer.scanned);
    let functions = scanned
        .filter_map(|lexeme| lexeme.scanner(grammar))
        .map(|path| from_beside_module(quote!(#path)));
    quote! {
        impl #opl::__private::Scanners for #name::__opl::Grammar {
            const ALL: &'static [#opl::__private::Scanner] = &[#(#functions),*];
        }
    }
}

fn entry_points(grammar: &Grammar) -> TokenStream {
    let opl = paths::opl(&grammar.header, 1);
    let input = if grammar.header.reads_bytes {
        quote!([::core::primitive::u8])
    } else {
        quote!(::core::primitive::str)
    };
    let entries = grammar.starts.iter().filter_map(|&start| match grammar.rules[start].kind {
        RuleKind::Start(entry) => Some(entry),
        _ => None,
    });
    let mut output = TokenStream::new();
    for (index, entry) in entries.enumerate() {
        let name = &grammar.rules[entry].name;
        let parser_doc = format!(
            "A parser for a whole input that is one [`{}`](struct@{0}).",
            grammar.rule_name(entry)
        );
        let parser = quote! {
            #[doc = #parser_doc]
            #[inline]
            pub fn parser() -> #opl::Parser<#name<'static>> {
                #opl::Parser::new()
            }
        };
        if index == 0 {
            output.extend(parse_function(grammar, entry, &input));
            output.extend(parser.clone());
        }
        let index = number(index);
        output.extend(quote! {
            impl #name<'_> {
                #parser
            }

            impl #opl::EntryPoint for #name<'static> {
                type View<'t> = #name<'t>;
                type Input = #input;

                const INDEX: ::core::primitive::usize = #index;

                #[inline]
                fn language() -> &'static #opl::__private::Language {
                    &__opl::LANGUAGE
                }
            }
        });
    }
    output
}

fn parse_function(grammar: &Grammar, entry: RuleId, input: &TokenStream) -> TokenStream {
    let (opl, name) = (paths::opl(&grammar.header, 1), &grammar.rules[entry].name);
    let doc = format!(
        "Parses all of `input` as one [`{}`](struct@{0}), on all cores if it is large.\n\n# Errors\n\nAt the first token that cannot continue a valid input.",
        grammar.rule_name(entry),
    );
    quote_spanned! {Span::mixed_site()=>
        #[doc = #doc]
        #[inline]
        pub fn parse(input: &#input) -> ::core::result::Result<#opl::Tree<'_, #name<'static>>, #opl::Error> {
            parser().parse(input)
        }
    }
}
