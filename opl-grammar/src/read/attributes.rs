//! Reads the attributes of a module and of its declarations.

use proc_macro2::{Ident, Span};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::{AttrStyle, Attribute, LitInt, LitStr, Meta, Token, Visibility};

use crate::model::{Fixity, Header};

/// What the attributes of one declaration say.
#[derive(Default)]
pub(crate) struct Attributes {
    pub docs: Vec<Attribute>,
    pub precedence: Option<(Fixity, u32, Span)>,
    pub is_greedy: bool,
    pub display: Option<String>,
    /// The list of `#[soft(…)]`; empty for a plain `#[soft]`.
    pub soft: Option<Vec<LitStr>>,
    pub modes: Vec<Ident>,
    /// Whether one of them could not be read.
    pub is_misread: bool,
}

/// The kind of declaration that attributes stand on.
#[derive(Clone, Copy)]
pub(super) enum Place {
    Skip,
    Token,
    Struct,
    Enum,
    Variant,
}

impl Place {
    fn what_it_takes(self) -> &'static str {
        match self {
            Self::Skip => "a `skip` takes `mode`",
            Self::Token => "a token takes `display` and `soft`",
            Self::Struct => {
                "a struct takes `greedy`; precedence belongs on the variant that wraps it"
            }
            Self::Enum => {
                "an enum takes doc comments only; precedence and `greedy` belong on its variants"
            }
            Self::Variant => {
                "a variant takes `left`, `right`, `nonassoc`, `prefix`, `postfix`, `flat` and `greedy`"
            }
        }
    }
}

pub(super) fn read(
    written: Vec<Attribute>,
    place: Place,
    errors: &mut Vec<syn::Error>,
) -> Attributes {
    let mut attributes = Attributes::default();
    for attribute in written {
        if let Err(error) = add(&mut attributes, attribute, place) {
            errors.push(error);
            attributes.is_misread = true;
        }
    }
    attributes
}

fn add(attributes: &mut Attributes, attribute: Attribute, place: Place) -> syn::Result<()> {
    let name = attribute.path().to_token_stream().to_string();
    let span = attribute.path().span();
    let fixity = Fixity::ALL.into_iter().find(|fixity| fixity.name() == name);
    match (name.as_str(), place, fixity) {
        ("doc", ..) => attributes.docs.push(attribute),
        ("greedy", Place::Struct | Place::Variant, _) => {
            attribute.meta.require_path_only()?;
            attributes.is_greedy = true;
        }
        ("display", Place::Token, _) => {
            attributes.display = Some(attribute.parse_args::<LitStr>()?.value())
        }
        ("soft", Place::Token, _) => {
            let keywords = attributes.soft.get_or_insert_default();
            if !matches!(attribute.meta, Meta::Path(_)) {
                keywords.extend(
                    attribute.parse_args_with(
                        Punctuated::<LitStr, Token![,]>::parse_separated_nonempty,
                    )?,
                );
            }
        }
        ("mode", Place::Skip, _) => {
            let names = |input: ParseStream| input.parse_terminated(Ident::parse_any, Token![,]);
            attributes.modes.extend(attribute.parse_args_with(names)?);
        }
        (_, Place::Variant, Some(fixity)) => {
            let Ok(level) = attribute.parse_args::<LitInt>().and_then(|level| level.base10_parse())
            else {
                return fail(
                    span,
                    format!("`{name}` takes a level from 0 up, as in `#[{name}(1)]`"),
                );
            };
            if attributes.precedence.replace((fixity, level, span)).is_some() {
                return fail(span, "a variant takes one precedence attribute");
            }
        }
        _ => {
            return fail(
                span,
                format!("`#[{name}]` does not belong here: {}", place.what_it_takes()),
            );
        }
    }
    Ok(())
}

pub(super) fn header(
    written: Vec<Attribute>,
    visibility: Visibility,
    name: Ident,
    errors: &mut Vec<syn::Error>,
) -> Header {
    let mut header = Header {
        attributes: Vec::new(),
        visibility,
        name,
        is_strict: false,
        ignores_case: false,
        reads_bytes: false,
        crate_path: None,
        context: None,
    };
    for attribute in written {
        if attribute.path().is_ident("opl") {
            errors.extend(add_options(&mut header, &attribute).err());
        } else {
            header.attributes.push(Attribute { style: AttrStyle::Outer, ..attribute });
        }
    }
    header
}

fn add_options(header: &mut Header, attribute: &Attribute) -> syn::Result<()> {
    attribute.parse_nested_meta(|option| {
        match option.path.to_token_stream().to_string().as_str() {
            "strict" => header.is_strict = true,
            "ignore_case" => header.ignores_case = true,
            "bytes" => header.reads_bytes = true,
            "crate" => header.crate_path = Some(option.value()?.call(syn::Path::parse_mod_style)?),
            "context" => header.context = Some(option.value()?.parse()?),
            _ => return Err(option.error("unknown option; the options are `strict`, `ignore_case`, `bytes`, `context = Type` and `crate = path`")),
        }
        Ok(())
    })
}

fn fail<T>(span: Span, message: impl std::fmt::Display) -> syn::Result<T> {
    Err(syn::Error::new(span, message))
}
