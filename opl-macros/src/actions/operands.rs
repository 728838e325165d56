//! Describes each form's operands to the runtime: the fields that are evaluated before its action.

use opl_grammar::Checked;
use opl_grammar::ids::{FieldId, FormId, Id};
use opl_grammar::model::{Count, Expr, Item};
use proc_macro2::TokenStream;
use quote::quote;

use crate::paths::number;
use crate::views;

/// The `Operands` of `id`.
pub(super) fn describe(checked: &Checked, id: FormId, opl: &TokenStream) -> TokenStream {
    let (rules, form) = (&checked.grammar.rules, &checked.grammar.forms[id]);
    let typed_rule = |field: FieldId| {
        let has_type = |&rule: &_| rules[rule].value_type.is_some();
        form.fields[field].rule.filter(|rule| has_type(rule) && has_type(&form.rule))
    };
    let fields = form.fields.ids().filter_map(|field| {
        let (index, rule) = (number(field.index()), number(typed_rule(field)?.index()));
        let (plan, is_list) =
            (views::plan(checked, id, field), form.fields[field].count == Count::Many);
        Some(quote! {
            #opl::__private::Operand {
                field: #index,
                rule: #rule,
                plan: #opl::__private::Plan::#plan,
                is_list: #is_list,
            }
        })
    });
    let are_mixed = are_mixed(&form.body, &|field| typed_rule(field).is_some());
    quote!(#opl::__private::Operands { fields: &[#(#fields),*], are_mixed: #are_mixed })
}

/// Whether an operand's node may come after that of a later field.
fn are_mixed(expr: &Expr<Item>, is_operand: &impl Fn(FieldId) -> bool) -> bool {
    let mut written = Vec::new();
    expr.for_each_item(&mut |item| written.extend(item.field.filter(|&field| is_operand(field))));
    let is_mixed = |part| are_mixed(part, is_operand);
    match expr {
        Expr::Item(_) => false,
        Expr::Sequence(parts) => !written.is_sorted() || parts.iter().any(is_mixed),
        Expr::Choice(parts) => parts.iter().any(is_mixed),
        Expr::Optional(inner) => is_mixed(inner),
        Expr::Repeat { .. } => written.iter().any(|field| *field != written[0]),
    }
}
