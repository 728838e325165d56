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
/// | Form | Meaning |
/// | --- | --- |
/// | `token Name = r"…";`, `skip r"…";` | A token by regular expression; text to pass over. |
/// | `struct Name = …;`, `enum Name { Variant = …, }` | A rule. A bare `Variant,` wraps the rule or token of that name. |
/// | `pub` on a rule | An entry point. |
/// | `"text"`, `a b`, `(a \| b)`, `a?`, `a*`, `a+` | A literal, a sequence, a choice, an option, repetition. |
/// | `a ** sep`, `a ++ sep` | Any number, or at least one, with separators. |
/// | `label:x` | A field. |
/// | `#[left(n)]`, `#[right(n)]`, `#[nonassoc(n)]`, `#[flat(n)]`, `#[prefix(n)]`, `#[postfix(n)]` | Precedence among one enum's variants. A higher `n` binds tighter. |
/// | `#[greedy]` | Where the input may continue this form or end it, continue. |
/// | `-> Type`, `=> { … }` | A rule's type and a form's action, for `tree.eval()`. |
///
/// The full reference is `docs/grammar.md` in the package `opl`.
#[proc_macro]
pub fn opl_grammar(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    match opl_grammar::check(input.into()) {
        Ok(checked) => {
            let reports = checked.reports();
            let mut output = errors::compile_errors(&reports);
            output.extend(module::expand(&checked, errors::unknown_type(&checked, &reports)));
            output.into()
        }
        Err(error) => error.into_compile_error().into(),
    }
}
