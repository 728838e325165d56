//! Reads an element's declaration, with its content model.

use foldhash::HashSet;

use super::reader::Reader;
use super::syntax::markup::{self, ContentKind, GroupKind, TermKind};
use super::{Content, Particle, Term};
use crate::MAX_MODEL_DEPTH;
use crate::declaration::has_space_before;
use crate::fault::{Fault, shown};
use crate::lexical::checked_name;

impl Reader<'_, '_> {
    pub(super) fn element(
        &mut self,
        text: &str,
        name: &str,
        content: markup::Content,
    ) -> Result<(), Fault> {
        let content = match content.kind() {
            ContentKind::Empty => Content::Empty,
            ContentKind::Any => Content::Any,
            ContentKind::Mixed { names, star } => {
                if suffix(text, star)?.is_empty() && !names.is_empty() {
                    let message = "a model with `#PCDATA` and elements must end in `)*`";
                    return Err(Fault::new(content.text(), message));
                }
                let mut set = HashSet::default();
                for name in names.iter().map(markup::Word::text) {
                    if !set.insert(checked_name(name)?.to_owned()) {
                        self.problem(name, format_args!("{} is listed twice", shown(name)));
                    }
                }
                Content::Mixed(set)
            }
            ContentKind::Children { group, repeat } => {
                Content::Children(particle(group_term(text, group, 1)?, suffix(text, repeat)?))
            }
        };
        if self.dtd.elements.contains_key(name) {
            self.problem(name, format_args!("the element {} is declared twice", shown(name)));
        } else {
            self.dtd.barred_elements.extend(self.is_barred.then(|| name.to_owned()));
            self.dtd.elements.insert(name.to_owned(), content);
        }
        Ok(())
    }
}

/// `?`, `*`, `+` or nothing.
fn suffix<'t>(text: &str, token: Option<opl::Token<'t>>) -> Result<&'t str, Fault> {
    match token.map(opl::Token::text) {
        Some(sign) if has_space_before(text, sign) => {
            Err(Fault::new(sign, format_args!("no white space may stand before `{sign}`")))
        }
        sign => Ok(sign.unwrap_or_default()),
    }
}

pub(super) fn too_deep(piece: &str) -> Fault {
    Fault::new(
        piece,
        format_args!("the content model nests too deep: the limit is {MAX_MODEL_DEPTH}"),
    )
}

fn particle(term: Term, suffix: &str) -> Particle {
    Particle {
        term,
        is_optional: matches!(suffix, "?" | "*"),
        repeats: matches!(suffix, "+" | "*"),
    }
}

fn group_term(text: &str, group: markup::Group, depth: usize) -> Result<Term, Fault> {
    if depth > MAX_MODEL_DEPTH {
        return Err(too_deep(text));
    }
    let (items, combine): (_, fn(_) -> _) = match group.kind() {
        GroupKind::Sequence { items } => (items, Term::Sequence),
        GroupKind::Choice { items } => (items, Term::Choice),
    };
    let mut particles = Vec::new();
    for item in items {
        let term = match item.term().kind() {
            TermKind::Word(word) => Term::Name(checked_name(word.text())?.to_owned()),
            TermKind::Group(group) => group_term(text, group, depth + 1)?,
        };
        particles.push(particle(term, suffix(text, item.repeat())?));
    }
    Ok(combine(particles))
}
