//! Generates the typed view of each rule and named token, and the kind of each enum.

use opl_grammar::Checked;
use opl_grammar::check::rule_named_as_kind;
use opl_grammar::ids::{FieldId, FormId, Id, RuleId};
use opl_grammar::model::{Count, Grammar, RuleKind};
use opl_tables::Plan;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use syn::ext::IdentExt;

use crate::module::docs_or;
use crate::paths::{self, field_name, number};

/// A `kind` that finds more fields than this is too long to copy into each caller.
const MAX_INLINED_FIELDS: usize = 8;

pub(crate) struct Views<'a> {
    checked: &'a Checked,
    grammar: &'a Grammar,
    opl: TokenStream,
}

/// One field as generated code has it.
struct Accessor {
    name: Ident,
    doc: String,
    result: TokenStream,
    /// Finds the field in a local `node`.
    call: TokenStream,
}

impl<'a> Views<'a> {
    pub fn new(checked: &'a Checked) -> Self {
        Self { checked, grammar: &checked.grammar, opl: paths::opl(&checked.grammar.header, 1) }
    }

    pub fn expand(&self) -> TokenStream {
        self.grammar.rules.ids().map(|rule| self.view(rule)).collect()
    }

    fn view(&self, id: RuleId) -> TokenStream {
        let (opl, rule) = (&self.opl, &self.grammar.rules[id]);
        if self.checked.damage.stubs.contains(id) {
            return self.stub(id);
        }
        let (what, (methods, items)) = match rule.kind {
            RuleKind::Struct => ("rule", (self.struct_methods(id), TokenStream::new())),
            RuleKind::Enum => ("rule", self.kind(id)),
            RuleKind::Token(_) => ("token", Default::default()),
            RuleKind::Start(_) | RuleKind::Tail(_) => return TokenStream::new(),
        };
        let (name, index) = (&rule.name, number(id.index()));
        let docs = docs_or(&rule.docs, &format!("A node of the {what} `{}`.", name.unraw()));
        let common = self.common_methods(id);
        quote! {
            #docs
            #[derive(::core::clone::Clone, ::core::marker::Copy)]
            pub struct #name<'t> {
                raw: #opl::__private::RawNode<'t>,
            }

            impl<'t> #name<'t> {
                #methods
                #common
            }

            impl<'t> #opl::__private::View<'t> for #name<'t> {
                const RULE: ::core::primitive::u16 = #index;

                #[inline]
                fn language() -> ::core::option::Option<&'static #opl::__private::Language> {
                    ::core::option::Option::Some(&__opl::LANGUAGE)
                }

                #[inline]
                fn from_raw(raw: #opl::__private::RawNode<'t>) -> Self {
                    Self { raw }
                }

                #[inline]
                fn into_raw(self) -> #opl::__private::RawNode<'t> {
                    self.raw
                }
            }

            impl<'t> #opl::Node<'t> for #name<'t> {}

            impl #opl::Rule for #name<'_> {
                type Node<'t> = #name<'t>;
                type Grammar = __opl::Grammar;
            }

            impl ::core::fmt::Debug for #name<'_> {
                fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    #opl::__private::debug_node(self.raw, #index, f)
                }
            }

            #items
        }
    }

    /// Nothing is known of a stub's types, so they are of the type that brings no further error.
    fn stub(&self, id: RuleId) -> TokenStream {
        let (name, kind) = (&self.grammar.rules[id].name, kind_name(self.grammar, id));
        quote! {
            #[doc(hidden)]
            pub type #name<'t> = __opl::Unknown<'t>;
            #[doc(hidden)]
            pub type #kind<'t> = __opl::Unknown<'t>;
        }
    }

    /// `span`, `text` or `bytes`, and `untyped`, each unless a field has its name.
    fn common_methods(&self, id: RuleId) -> TokenStream {
        let opl = &self.opl;
        let content = if self.grammar.header.reads_bytes {
            ("bytes", "The node's bytes.", quote!(&'t [::core::primitive::u8]))
        } else {
            ("text", "The node's text.", quote!(&'t ::core::primitive::str))
        };
        let span = (
            "span",
            "Where the node is in the input, from its first token to its last.",
            quote!(::core::ops::Range<::core::primitive::usize>),
        );
        let is_free = |name| !has_field(self.grammar, id, name);
        let methods = [span, content].into_iter().filter(|(name, ..)| is_free(name)).map(
            |(name, doc, result)| {
                let name = format_ident!("{name}");
                method(doc, &name, &result, &quote!(self.raw.#name()))
            },
        );
        let untyped = is_free("untyped").then(|| {
            let doc = "The node without its type, from which a walk can go anywhere in the tree.";
            let body = quote!(#opl::Node::untyped(&self));
            method(doc, &format_ident!("untyped"), &quote!(#opl::AnyNode<'t>), &body)
        });
        methods.chain(untyped).collect()
    }

    fn struct_methods(&self, id: RuleId) -> TokenStream {
        let resolve = resolve(id);
        let has_parser = self
            .grammar
            .starts
            .iter()
            .any(|&start| self.grammar.rules[start].kind == RuleKind::Start(id));
        let accessors = self
            .accessors(self.grammar.rules[id].forms[0])
            .filter(|it| !(has_parser && it.name.unraw() == "parser"));
        accessors
            .map(|Accessor { name, doc, result, call }| {
                method(&doc, &name, &result, &quote!(#resolve #call))
            })
            .collect()
    }

    /// The method `kind`, and the enum that it returns.
    fn kind(&self, id: RuleId) -> (TokenStream, TokenStream) {
        let (opl, rule) = (&self.opl, &self.grammar.rules[id]);
        let kind = kind_name(self.grammar, id);
        let (mut variants, mut arms, mut has_fields) =
            (TokenStream::new(), TokenStream::new(), false);
        for &id in &rule.forms {
            let form = &self.grammar.forms[id];
            let accessors: Vec<_> = self.accessors(id).collect();
            let (declared, built) = match &accessors[..] {
                [] => Default::default(),
                [Accessor { result, call, .. }] if form.is_bare => {
                    (quote!((#result)), quote!((#call)))
                }
                _ => {
                    let declared = accessors.iter().map(
                        |Accessor { name, doc, result, .. }| quote!(#[doc = #doc] #name: #result),
                    );
                    let built =
                        accessors.iter().map(|Accessor { name, call, .. }| quote!(#name: #call));
                    (quote!({ #(#declared),* }), quote!({ #(#built),* }))
                }
            };
            has_fields |= !accessors.is_empty();
            let (name, index) = (&form.name, number(id.index()));
            let docs = docs_or(&form.docs, &format!("The variant `{}`.", name.unraw()));
            variants.extend(quote!(#docs #name #declared,));
            arms.extend(quote!(#index => #kind::#name #built,));
        }
        let lifetime = has_fields.then(|| quote!(<'t>));
        let comparisons = (!has_fields)
            .then(|| quote!(::core::cmp::PartialEq, ::core::cmp::Eq, ::core::hash::Hash));
        let doc = format!("The variants of [`{}`](struct@{0}).", rule.name.unraw());
        let resolve = resolve(id);
        let body = quote! {
            #resolve
            match node.form() {
                #arms
                _ => #opl::__private::inconsistent(),
            }
        };
        let declaration = quote! {
            #[doc = #doc]
            #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, #comparisons)]
            pub enum #kind #lifetime {
                #variants
            }
        };
        // Out of line, a kind travels through memory, and its lists forget their constant plans.
        let labelled = rule.forms.iter().map(|&form| &self.grammar.forms[form]);
        let fields = labelled.filter(|form| !form.is_bare).map(|form| form.fields.len());
        let inline = inline(fields.sum::<usize>() <= MAX_INLINED_FIELDS);
        let method = quote! {
            /// The node's variant, with its fields.
            #inline
            #[must_use]
            pub fn kind(self) -> #kind #lifetime {
                #body
            }
        };
        (method, declaration)
    }

    fn accessors(&self, form: FormId) -> impl Iterator<Item = Accessor> {
        let opl = &self.opl;
        self.grammar.forms[form].fields.entries().filter_map(move |(id, field)| {
            let node = field.rule.map_or_else(
                || quote!(#opl::Token<'t>),
                |rule| {
                    let name = &self.grammar.rules[rule].name;
                    quote!(#name<'t>)
                },
            );
            let result = match field.count {
                Count::One => node,
                Count::Optional => quote!(::core::option::Option<#node>),
                Count::Many => quote!(#opl::List<'t, #node>),
            };
            let (finder, plan) = (finder(field.count), plan(self.checked, form, id));
            let doc = format!("The field `{}`.", field.name.unraw());
            Some(Accessor {
                name: field_name(&field.name)?,
                doc,
                result,
                call: quote!(node.#finder(#opl::__private::Plan::#plan)),
            })
        })
    }
}

/// Whether a struct's field has taken the method `name`.
pub(crate) fn has_field(grammar: &Grammar, id: RuleId, name: &str) -> bool {
    let rule = &grammar.rules[id];
    rule.kind == RuleKind::Struct
        && grammar.forms[rule.forms[0]].fields.iter().any(|field| field.name.unraw() == name)
}

/// The type that an enum's `kind` returns.
pub(crate) fn kind_name(grammar: &Grammar, id: RuleId) -> Ident {
    let name = &grammar.rules[id].name;
    let suffix = if rule_named_as_kind(grammar, id).is_some() { "Kind_" } else { "Kind" };
    format_ident!("{}{suffix}", name.unraw(), span = name.span())
}

/// The method of a resolved node that finds a field.
pub(crate) fn finder(count: Count) -> TokenStream {
    match count {
        Count::One => quote!(one),
        Count::Optional => quote!(optional),
        Count::Many => quote!(list),
    }
}

/// The variant of `Plan` by which it finds `field`.
pub(crate) fn plan(checked: &Checked, form: FormId, field: FieldId) -> TokenStream {
    match checked.labels.as_ref().map_or(Plan::Walk { field: 0 }, |it| it.plans[form][field]) {
        Plan::Slice { front, back } => quote!(Slice { front: #front, back: #back }),
        Plan::Filter { front, back, vertex } => {
            quote!(Filter { front: #front, back: #back, vertex: #vertex })
        }
        Plan::Walk { field } => quote!(Walk { field: #field }),
    }
}

fn resolve(rule: RuleId) -> TokenStream {
    let index = number(rule.index());
    quote!(let node = self.raw.resolve(&__opl::TABLES, #index);)
}

fn inline(is_forced: bool) -> TokenStream {
    if is_forced {
        quote!(#[cfg_attr(debug_assertions, inline)] #[cfg_attr(not(debug_assertions), inline(always))])
    } else {
        quote!(#[inline])
    }
}

fn method(doc: &str, name: &Ident, result: &TokenStream, body: &TokenStream) -> TokenStream {
    quote! {
        #[doc = #doc]
        #[inline]
        #[must_use]
        pub fn #name(self) -> #result {
            #body
        }
    }
}
