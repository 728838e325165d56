//! Turns a grammar's problems into compile errors.

use opl_grammar::Checked;
use opl_grammar::report::Report;
use proc_macro2::TokenStream;

/// A stable macro can give an error only one span, so each further place is an error of its own.
pub(crate) fn compile_errors(checked: &Checked) -> TokenStream {
    let mut errors = TokenStream::new();
    for Report { message, labels, notes, help } in checked.reports() {
        for (index, (span, label)) in labels.into_iter().enumerate() {
            let mut lines = vec![message.clone()];
            lines.extend((!label.is_empty()).then_some(label));
            if index == 0 {
                lines.extend(notes.iter().map(|note| format!("note: {note}")));
                lines.extend(help.iter().map(|help| format!("help: {help}")));
            }
            errors.extend(syn::Error::new(span, lines.join("\n")).into_compile_error());
        }
    }
    errors
}
