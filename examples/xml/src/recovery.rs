//! Finds the errors after the first: every syntax error, and every end tag with the wrong name.

use opl::{Error, MAX_ERRORS, Recovered};

use crate::diagnose::unclosed;
use crate::fault::{Fault, shown};
use crate::lexical::leading_reference;
use crate::syntax::xml::{self, ContentKind, ElementKind};

/// `first`, and the errors after it in `text`, of which `recovered` is the repaired parse.
pub(crate) fn all_errors(
    text: &str,
    first: Error,
    recovered: Recovered<xml::Document<'static>>,
) -> Vec<Error> {
    let Recovered { tree, errors } = recovered;
    let mut all = tree.map(|tree| wrong_end_tags(text, tree.root().root())).unwrap_or_default();
    // The grammar takes any end tag for any element, so after a wrong one it miscounts them.
    let miscounts_from = all.first().map_or(usize::MAX, |error| error.span().start);
    for error in errors {
        let rest = &text[error.span().start..];
        if error.span().start > miscounts_from && (rest.is_empty() || rest.starts_with("</")) {
            continue;
        }
        let reference = rest.starts_with('&').then(|| leading_reference(rest).err()).flatten();
        all.push(reference.map_or(error, |fault| fault.to_error(text)));
    }
    all.retain(|error| error.span().start > first.span().start);
    all.sort_by_key(|error| error.span().start);
    all.insert(0, first);
    all.truncate(MAX_ERRORS);
    all
}

/// An end tag with an ancestor's name ends that ancestor. Any other is taken to be misspelt.
fn wrong_end_tags(text: &str, root: xml::Element) -> Vec<Error> {
    let (mut errors, mut open, mut path) = (Vec::new(), Vec::new(), Vec::new());
    let mut entered = Some(root);
    while errors.len() < MAX_ERRORS {
        if let Some(ElementKind::Container(element)) = entered.take().map(xml::Element::kind) {
            open.push(element.start().name().text().trim_start_matches('<'));
            path.push((element.content().iter(), element.end().text()));
        }
        let Some((content, tag)) = path.last_mut() else { break };
        if let Some(next) = content.next() {
            if let ContentKind::Element(element) = next.kind() {
                entered = Some(element);
            }
            continue;
        }
        let end = tag.trim_matches(['<', '/', '>']).trim_ascii();
        // A tag that recovery made up is empty, and has an error of its own.
        if let Some(start) = open.pop().filter(|&it| it != end && !it.is_empty() && !end.is_empty())
        {
            errors.push(Fault::new(tag, unclosed(text, start, &shown(tag))).to_error(text));
            open.truncate(open.iter().rposition(|&name| name == end).unwrap_or(open.len()));
        }
        path.pop();
    }
    errors
}
