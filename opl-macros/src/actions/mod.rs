//! Generates a grammar's actions, and `eval` for each rule that has a type.
//!
//! They stand beside the module and not in it, so they see the names around the macro, even in a
//! function's body, and no view hides a type of the user's. Each action is a method of its view.

mod operands;
mod user_code;

use opl_grammar::Checked;
use opl_grammar::ids::{FormId, Id, RuleId};
use opl_grammar::model::{Count, Field, Form, Grammar, RuleKind};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::spanned::Spanned;

use crate::paths::{self, field_name, number};
use crate::views::{self, kind_name};
pub(crate) use user_code::from_beside_module;

struct Actions<'a> {
    checked: &'a Checked,
    grammar: &'a Grammar,
    opl: TokenStream,
    module: &'a Ident,
    /// The rules' types, each once. They are the variants of the generated `__OplValue`.
    types: Vec<TokenStream>,
    /// For each rule that has a type, its index in `types`.
    type_indices: Vec<Option<usize>>,
}

/// An item for the scope around the module, if any rule has a type.
pub(crate) fn expand(checked: &Checked) -> Option<TokenStream> {
    let actions = Actions::new(checked);
    (!actions.types.is_empty()).then(|| actions.expand())
}

impl<'a> Actions<'a> {
    fn new(checked: &'a Checked) -> Self {
        let grammar = &checked.grammar;
        let (mut types, mut spellings) = (Vec::new(), Vec::new());
        let mut index_of = |written: &syn::Type| {
            let tokens = user_code::value_type(written.to_token_stream());
            let spelling = tokens.to_string();
            spellings.iter().position(|known| *known == spelling).unwrap_or_else(|| {
                spellings.push(spelling);
                types.push(tokens);
                types.len() - 1
            })
        };
        let type_indices =
            grammar.rules.iter().map(|rule| rule.value_type.as_ref().map(&mut index_of)).collect();
        let (opl, module) = (paths::opl(&grammar.header, 0), &grammar.header.name);
        Self { checked, grammar, opl, module, types, type_indices }
    }

    fn expand(&self) -> TokenStream {
        let Self { opl, types, grammar, .. } = self;
        let context = grammar.header.context.as_ref();
        let context = context.map_or(quote!(()), |it| user_code::value_type(it.to_token_stream()));
        let (kinds, dispatch) = (self.kind_imports(), self.dispatch());
        let variants: Vec<_> = (0..types.len()).map(variant_name).collect();
        let unwrappers = (0..types.len()).map(unwrapper_name);
        let typed_rules = grammar.rules.ids().filter(|&rule| self.type_index(rule).is_some());
        let rules = typed_rules.map(|rule| self.rule(rule));
        quote! {
            #[allow(
                private_interfaces,
                private_bounds,
                unreachable_pub,
                clippy::large_enum_variant,
                clippy::type_complexity
            )]
            const _: () = {
                #kinds

                type __OplContext<'t> = #context;

                #[allow(dead_code)]
                enum __OplValue<'t> {
                    #(#variants(#types),)*
                    Never(::core::convert::Infallible, ::core::marker::PhantomData<&'t ()>),
                }

                #[allow(dead_code)]
                impl<'t> __OplValue<'t> {
                    #(
                        #[inline(always)]
                        fn #unwrappers(self) -> #types {
                            match self {
                                Self::#variants(__opl_value) => __opl_value,
                                #[allow(unreachable_patterns)]
                                _ => #opl::__private::inconsistent(),
                            }
                        }
                    )*
                }

                #dispatch
                #(#rules)*
            };
        }
    }

    fn type_index(&self, rule: RuleId) -> Option<usize> {
        self.type_indices[rule.index()]
    }

    /// An action matches on the kind of a field that arrives as a view.
    fn kind_imports(&self) -> TokenStream {
        let (module, rules) = (self.module, &self.grammar.rules);
        let untyped_enums = rules
            .ids()
            .filter(|&rule| rules[rule].kind == RuleKind::Enum && self.type_index(rule).is_none());
        let kinds = untyped_enums.map(|rule| kind_name(self.grammar, rule));
        quote!(#(#[allow(unused_imports)] use #module::#kinds;)*)
    }

    /// Whether `form` has code to run. A grammar with problems gets none, so that the grammar's own
    /// errors are the only ones.
    fn has_code(&self, form: &Form) -> bool {
        let passes_same_type = || {
            let wrapped = form.fields.iter().next().and_then(|field| field.rule);
            wrapped.and_then(|rule| self.type_index(rule)) == self.type_index(form.rule)
        };
        self.checked.problems.is_empty()
            && self.type_index(form.rule).is_some()
            && (form.action.is_some() || !passes_same_type())
    }

    fn dispatch(&self) -> TokenStream {
        let Self { opl, module, grammar, .. } = self;
        let operands = grammar.forms.ids().map(|form| operands::describe(self.checked, form, opl));
        let arms = grammar.forms.entries().filter(|(_, form)| self.has_code(form));
        let arms = arms.filter_map(|(id, form)| {
            let (view, method) = (&grammar.rules[form.rule].name, method_name(id));
            let (index, variant) = (number(id.index()), variant_name(self.type_index(form.rule)?));
            Some(quote! {
                #index => {
                    return __opl_node
                        .view::<#module::#view<'t>>()
                        .#method(__opl_node, __opl_values, __opl_context)
                        .map(|__opl_value| __opl_values.push(Self::#variant(__opl_value)));
                }
            })
        });
        quote! {
            #[allow(unused_variables, clippy::all, clippy::pedantic)]
            impl<'t> #opl::__private::Actions<'t> for __OplValue<'t> {
                type Context = __OplContext<'t>;

                const OPERANDS: &'static [#opl::__private::Operands] = &[#(#operands),*];

                #[inline(always)]
                fn tables() -> &'static #opl::__private::Tables {
                    &#module::__opl::TABLES
                }

                #[inline]
                fn reduce(
                    __opl_node: #opl::__private::Resolved<'t>,
                    __opl_values: &mut #opl::__private::Values<Self>,
                    __opl_context: &'t Self::Context,
                ) -> ::core::result::Result<(), #opl::__private::ActionError> {
                    match __opl_node.form() {
                        #(#arms)*
                        _ => ::core::result::Result::Ok(()),
                    }
                }
            }
        }
    }

    fn rule(&self, id: RuleId) -> TokenStream {
        let Self { opl, module, grammar, .. } = self;
        let (Some(index), rule) = (self.type_index(id), &grammar.rules[id]) else {
            return TokenStream::new();
        };
        let (view, value, unwrap) = (&rule.name, &self.types[index], unwrapper_name(index));
        let result = quote!(::core::result::Result<#value, #opl::Error>);
        let (name, parameter, argument) = match grammar.header.context {
            Some(_) => ("eval_with", quote!(context: &'t __OplContext<'t>), quote!(context)),
            None => ("eval", TokenStream::new(), quote!(&())),
        };
        let eval = (!views::has_field(grammar, id, name)).then(|| {
            let name = format_ident!("{name}");
            quote! {
                /// Runs the actions of this node and of its operands, and returns its value.
                ///
                /// # Errors
                ///
                /// At the first node in the text whose action fails.
                #[allow(dead_code)]
                pub fn #name(self, #parameter) -> #result {
                    <Self as #opl::Eval<'t, #value, __OplContext<'t>>>::evaluate(self, #argument)
                }
            }
        });
        let forms = rule.forms.iter().filter(|&&form| self.has_code(&grammar.forms[form]));
        let actions = forms.map(|&form| self.action(form));
        let id = number(id.index());
        quote! {
            impl<'t> #module::#view<'t> {
                #eval
                #(#actions)*
            }

            impl<'t> #opl::Eval<'t, #value, __OplContext<'t>> for #module::#view<'t> {
                fn evaluate(self, __opl_context: &'t __OplContext<'t>) -> #result {
                    #[allow(unused_imports)]
                    use #opl::__private::{OnAnyThread as _, OnThisThread as _};

                    (&#opl::__private::Evaluator::<__OplValue<'t>>(::core::marker::PhantomData))
                        .run(#opl::__private::View::into_raw(self), #id, __opl_context)
                        .map(__OplValue::#unwrap)
                }
            }
        }
    }

    fn action(&self, id: FormId) -> TokenStream {
        let (opl, form) = (&self.opl, &self.grammar.forms[id]);
        let written_type = &self.grammar.rules[form.rule].value_type;
        let value = user_code::value_type(written_type.to_token_stream());
        // `self` and `context` must have the action's own hygiene to be seen from it.
        let span = form.action.as_ref().map_or(form.name.span(), Spanned::span);
        let place = Span::call_site().resolved_at(span);
        let (receiver, context) = (Ident::new("self", place), Ident::new("context", place));
        let context = self
            .grammar
            .header
            .context
            .as_ref()
            .map(|_| quote!(#[allow(unused_variables)] let #context = __opl_context;));
        // The last field's values are on top.
        let fields: Vec<_> = form.fields.entries().collect();
        let bindings = fields.into_iter().rev().map(|(field_id, field)| {
            let (name, plan) = (binding_name(form, field), views::plan(self.checked, id, field_id));
            let value = self.field_value(field, &quote!(#opl::__private::Plan::#plan));
            quote! {
                #[allow(unused_variables, unused_mut, non_snake_case, clippy::all, clippy::pedantic)]
                let mut #name = #value;
            }
        });
        let body = match &form.action {
            Some(block) => user_code::action(block.clone(), written_type.as_ref()),
            None => form
                .fields
                .iter()
                .map(|field| binding_name(form, field).into_token_stream())
                .collect(),
        };
        let (method, value_name) = (method_name(id), Ident::new("__opl_value", Span::call_site()));
        let typed_body = quote_spanned!(span=> #value = #body);
        quote! {
            #[inline]
            #[allow(unused_braces, clippy::unnecessary_wraps, clippy::unused_self)]
            fn #method(
                #receiver,
                __opl_node: #opl::__private::Resolved<'t>,
                __opl_values: &mut #opl::__private::Values<__OplValue<'t>>,
                __opl_context: &'t __OplContext<'t>,
            ) -> ::core::result::Result<#value, #opl::__private::ActionError> {
                #context
                #(#bindings)*
                #[allow(clippy::diverging_sub_expression, clippy::let_unit_value)]
                let #value_name: #typed_body;
                #[allow(unreachable_code)]
                ::core::result::Result::Ok(#value_name)
            }
        }
    }

    /// A field as an action gets it.
    fn field_value(&self, field: &Field, plan: &TokenStream) -> TokenStream {
        let Self { opl, module, .. } = self;
        let Some(index) = field.rule.and_then(|rule| self.type_index(rule)) else {
            let view = field.rule.map(|rule| &self.grammar.rules[rule].name);
            let view = view.map_or(quote!(#opl::Token), |view| quote!(#module::#view));
            let finder = views::finder(field.count);
            return quote!(__opl_node.#finder::<#view<'t>>(#plan));
        };
        let unwrap = unwrapper_name(index);
        match field.count {
            Count::One => quote!(__opl_values.pop().#unwrap()),
            Count::Optional => {
                quote!(__opl_node.first(#plan).map(|_| __opl_values.pop().#unwrap()))
            }
            Count::Many => {
                quote!(__opl_values.pop_list(__opl_node.count(#plan), __OplValue::#unwrap))
            }
        }
    }
}

/// A field's name in an action. A bare variant's payload has the variant's, in snake case.
fn binding_name(form: &Form, field: &Field) -> Ident {
    let written = field.name.unraw().to_string();
    let name = if form.is_bare { user_code::snake_case(&written) } else { written };
    field_name(&Ident::new(&name, field.name.span()))
        .unwrap_or_else(|| format_ident!("{name}_", span = field.name.span()))
}

fn variant_name(type_index: usize) -> Ident {
    format_ident!("Value{type_index}")
}

fn unwrapper_name(type_index: usize) -> Ident {
    format_ident!("into_{type_index}")
}

fn method_name(form: FormId) -> Ident {
    format_ident!("__opl_action_{}", form.index())
}
