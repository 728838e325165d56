//! The names by which generated code reaches `opl` and the user's items.

use opl_grammar::model::Header;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;
use syn::ext::IdentExt;

/// The path to `opl` from inside `depth` generated modules.
pub(crate) fn opl(header: &Header, depth: usize) -> TokenStream {
    let Some(path) = &header.crate_path else { return quote!(::opl) };
    let supers = std::iter::repeat_n(quote!(super), depth);
    let mut names = path.segments.iter().map(|segment| &segment.ident).peekable();
    match names.peek() {
        Some(first) if depth > 0 && (*first == "self" || *first == "super") => {
            let names = names.filter(|name| *name != "self");
            quote!(#(#supers)::* #(::#names)*)
        }
        _ => quote!(#path),
    }
}

/// A label as a method's or a field's name, which is raw in case it is a keyword.
pub(crate) fn field_name(label: &Ident) -> Option<Ident> {
    (!opl_grammar::check::is_reserved_label(label))
        .then(|| Ident::new_raw(&label.unraw().to_string(), label.span()))
}

/// A number with no type of its own.
pub(crate) fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}
