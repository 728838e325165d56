//! The names by which generated code reaches `opl` and the user's items.

use opl_grammar::model::Header;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;
use syn::ext::IdentExt;

/// The path to `opl` from inside `depth` generated modules.
pub(crate) fn opl(header: &Header, depth: usize) -> TokenStream {
    match (&header.crate_path, depth.checked_sub(1)) {
        (None, _) => quote!(::opl),
        (Some(path), None) => quote!(#path),
        (Some(_), Some(above)) => {
            let supers = std::iter::repeat_n(quote!(super), above);
            quote!(self #(::#supers)* ::__opl_crate::opl)
        }
    }
}

/// What [`opl`] needs in the grammar's module if there is an `#[opl(crate = path)]`.
///
/// The path may start with a name from around the macro. Those names come into a module of their
/// own, where they cannot shadow any that generated code uses.
pub(crate) fn crate_alias(header: &Header) -> Option<TokenStream> {
    let path = header.crate_path.as_ref()?;
    let first = &path.segments.first()?.ident;
    let path = if first == "self" || first == "super" {
        let names = path.segments.iter().map(|segment| &segment.ident);
        let names = names.filter(|name| *name != "self");
        quote!(super::super #(::#names)*)
    } else {
        quote!(#path)
    };
    Some(quote! {
        #[allow(unused_imports)]
        mod __opl_crate {
            pub(super) use super::super::*;
            pub(super) use #path as opl;
        }
    })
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
