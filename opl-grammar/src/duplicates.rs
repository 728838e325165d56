//! Reports and drops each second declaration or variant of one name.

use std::collections::HashMap;

use proc_macro2::{Ident, Span};
use syn::ext::IdentExt;

use crate::problem::Problem;
use crate::read::{Atom, FormSyntax, RuleSyntax, TokenSyntax};

/// What went missing with the duplicates.
#[derive(Default)]
pub(crate) struct Dropped {
    /// The rules and tokens that lost a declaration or a variant.
    pub owners: Vec<Ident>,
    /// The names that those mentioned.
    pub mentions: Vec<Ident>,
}

impl Dropped {
    fn note(&mut self, owner: &Ident, forms: &[FormSyntax]) {
        self.owners.push(owner.clone());
        for form in forms {
            let Some(body) = &form.body else {
                self.mentions.push(form.name.clone());
                continue;
            };
            body.for_each_item(&mut |mention| {
                if let Atom::Name(name) = &mention.atom {
                    self.mentions.push(name.clone());
                }
            });
        }
    }
}

pub(crate) fn drop_duplicates(
    rules: &mut Vec<RuleSyntax>,
    tokens: &mut Vec<TokenSyntax>,
    problems: &mut Vec<Problem>,
) -> Dropped {
    let mut dropped = Dropped::default();
    let mut is_first = |seen: &mut HashMap<String, Span>,
                        name: &Ident,
                        owner: &Ident,
                        forms: &[_]| {
        let text = name.unraw().to_string();
        let Some(&first) = seen.get(&text) else { return seen.insert(text, name.span()).is_none() };
        problems.push(Problem::Duplicate { name: name.clone(), first });
        dropped.note(owner, forms);
        false
    };
    let mut declared = HashMap::new();
    tokens.retain(|token| is_first(&mut declared, &token.name, &token.name, &[]));
    rules.retain(|rule| is_first(&mut declared, &rule.name, &rule.name, &rule.forms));
    for RuleSyntax { name, forms, .. } in rules {
        let mut variants = HashMap::new();
        forms.retain(|form| is_first(&mut variants, &form.name, name, std::slice::from_ref(form)));
    }
    dropped
}
