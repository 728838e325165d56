//! The `opl_grammar!` macro: a grammar's problems become compile errors, and its analysis becomes
//! tables, a hot loop and typed views. Use it through the crate `opl`.

#![forbid(unsafe_code)]

mod actions;
mod errors;
mod hot_loop;
mod module;
mod paths;
mod views;

/// Declares a grammar, and expands to a module with its parser and its typed nodes.
///
/// The crate's own page describes the grammar language.
#[proc_macro]
pub fn opl_grammar(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    match opl_grammar::check(input.into()) {
        Ok(checked) => {
            let mut output = errors::compile_errors(&checked);
            output.extend(module::expand(&checked));
            output.into()
        }
        Err(error) => error.into_compile_error().into(),
    }
}
