//! Turns a grammar's reports into compile errors, one for each.

use opl_grammar::Checked;
use opl_grammar::report::Report;
use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};

pub(crate) fn compile_errors(reports: &[Report]) -> TokenStream {
    reports.iter().map(at_both_places).collect()
}

/// A macro can give an error only one span. But if the error comes out of a second macro, rustc
/// also underlines the call of that, and so shows both places in one error.
fn at_both_places(report: &Report) -> TokenStream {
    let error = compile_error(report);
    let Some(&(other, _)) = report.labels.get(1) else { return error };
    let call = quote_spanned!(other=> opl_error! {});
    let name = quote_spanned!(other=> opl_error);
    quote! {
        const _: () = {
            macro_rules! #name { () => { #error }; }
            #call
        };
    }
}

fn compile_error(Report { message, labels, notes, help }: &Report) -> TokenStream {
    let label = |(span, label): &(Span, String)| match span.unwrap() {
        _ if label.is_empty() => None,
        _ if labels.len() == 1 => Some(format!("note: {label}")),
        span => Some(format!("at {}:{}: {label}", span.line(), span.column())),
    };
    let mut lines = vec![message.clone()];
    lines.extend(labels.iter().filter_map(label));
    lines.extend(notes.iter().map(|note| format!("note: {note}")));
    lines.extend(help.iter().map(|help| format!("help: {}", help.replace('\n', "\n      "))));
    syn::Error::new(labels[0].0, lines.join("\n")).into_compile_error()
}

/// The type of every stub: one with an error in it, about whose uses rustc never complains.
///
/// It takes an error to make one. This repeats one word for word, and rustc shows such twins once.
pub(crate) fn unknown_type(checked: &Checked, reports: &[Report]) -> Option<TokenStream> {
    let report = reports.iter().find(|report| report.labels.len() == 1);
    let error = compile_error(report.filter(|_| !checked.damage.stubs.is_empty())?);
    Some(quote!(pub type Unknown<'t> = &'t [(); #error];))
}
