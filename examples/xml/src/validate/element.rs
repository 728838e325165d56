//! Checks one element's children and attributes against their declarations.

use foldhash::HashSet;

use super::automaton::Automaton;
use super::{Findings, Rule, Validator};
use crate::dtd::{Attribute, AttributeList, Content, Entity, Values};
use crate::fault::{one_of, shown};
use crate::lexical::is_blank;
use crate::table::{Kind, NodeId};
use crate::walk::Remark;

impl<'a> Validator<'a> {
    pub(super) fn element(&self, element: NodeId, findings: &mut Findings<'a>) {
        let table = self.table;
        let rule = &self.rules[table.name_number(element)];
        if table.parent(element) == Some(0)
            && let Some(root) =
                self.dtd.root.as_ref().filter(|&it| it != table.name(element).written)
        {
            findings.report(element, None, || {
                format!("expected {}, which the DOCTYPE names", shown(root))
            });
        }
        match (rule.content, rule.automaton) {
            (None, _) => {
                return findings
                    .report(element, None, || "expected a declaration of it in the DTD".into());
            }
            (_, Some(Ok(automaton))) => self.children(element, automaton, findings),
            (_, Some(Err(limit))) => findings.report(element, None, || limit.clone()),
            (Some(Content::Empty), _) => {
                if let Some(child) = table.children(element).next() {
                    self.unexpected(element, Some(child), findings, || vec!["no content".into()]);
                }
            }
            (Some(Content::Mixed(names)), _) => self.mixed(element, names, findings),
            (Some(Content::Any | Content::Children(_)), _) => {}
        }
        self.attributes(element, rule.attributes, findings);
        self.unseen(element, rule, findings);
    }

    /// Checks what has left no node, and what a standalone document must not leave to its DTD.
    fn unseen(&self, element: NodeId, rule: &Rule, findings: &mut Findings) {
        let table = self.table;
        let mut report = |message: String| findings.report(element, None, || message);
        let barred = |what: &str, deed: &str| {
            format!(
                "expected {what}: the document is standalone, so the external DTD cannot {deed}"
            )
        };
        let is_bare = || table.children(element).next().is_none();
        for remark in table.remarks(element) {
            report(match (remark, rule.content) {
                (Remark::Defaulted(name), _) => {
                    barred(&format!("the attribute {}", shown(name)), "supply it")
                }
                (Remark::Trimmed(name), _) => {
                    barred(&format!("no extra space in the attribute {}", shown(name)), "trim it")
                }
                (Remark::EmptySection, Some(Content::Children(_))) => {
                    "expected only elements, found a CDATA section".into()
                }
                (Remark::EscapedSpace, Some(Content::Children(_))) => {
                    "expected only elements, found a character reference".into()
                }
                (Remark::EmptySection, Some(Content::Empty)) if is_bare() => {
                    "expected no content, found a CDATA section".into()
                }
                (Remark::EmptyEntity, Some(Content::Empty)) if is_bare() => {
                    "expected no content, found a reference".into()
                }
                _ => continue,
            });
        }
        let is_space =
            |child| table.kind(child) == Kind::Text && table.value(child).chars().all(is_blank);
        if rule.is_barred && rule.automaton.is_some() && table.children(element).any(is_space) {
            report(barred("no white space between its children", "allow it"));
        }
    }

    /// Reports that `found`, or else the element's end, is not what was expected.
    fn unexpected(
        &self,
        element: NodeId,
        found: Option<NodeId>,
        findings: &mut Findings,
        expected: impl FnOnce() -> Vec<String>,
    ) {
        let other = found.filter(|&child| self.table.kind(child) == Kind::Element);
        findings.report(element, other, || {
            let found = match found.map(|child| (child, self.table.kind(child))) {
                None => " its end".to_owned(),
                Some((_, Kind::Element)) => String::new(),
                Some((child, Kind::Text)) => {
                    format!(" the text {}", shown(self.table.value(child)))
                }
                Some((_, Kind::Section)) => " a CDATA section".to_owned(),
                Some((_, Kind::Comment)) => " a comment".to_owned(),
                Some(_) => " a processing instruction".to_owned(),
            };
            format!("expected {}, found{found}", one_of(expected()))
        });
    }

    fn children(&self, element: NodeId, automaton: &Automaton, findings: &mut Findings) {
        let table = self.table;
        let mut state = &automaton.states[0];
        let misfit = table.children(element).find(|&child| match table.kind(child) {
            Kind::Element => {
                let next = state.next(self.rules[table.name_number(child)].symbol);
                next.map(|next| state = &automaton.states[next]).is_none()
            }
            Kind::Text => !table.value(child).bytes().all(|byte| is_blank(byte.into())),
            kind => kind == Kind::Section,
        });
        if misfit.is_some() || !state.may_end {
            self.unexpected(element, misfit, findings, || {
                let names = state.edges.iter().map(|&(symbol, _)| self.names[symbol as usize]);
                sorted(names).chain(state.may_end.then(|| "its end".to_owned())).collect()
            });
        }
    }

    fn mixed(&self, element: NodeId, names: &HashSet<String>, findings: &mut Findings) {
        let table = self.table;
        let is_misfit = |&child: &NodeId| {
            table.kind(child) == Kind::Element && !names.contains(table.name(child).written)
        };
        if let Some(child) = table.children(element).find(is_misfit) {
            self.unexpected(element, Some(child), findings, || {
                ["text".to_owned()]
                    .into_iter()
                    .chain(sorted(names.iter().map(String::as_str)))
                    .collect()
            });
        }
    }

    fn attributes(
        &self,
        element: NodeId,
        list: Option<&AttributeList>,
        findings: &mut Findings<'a>,
    ) {
        let table = self.table;
        let mut required = 0;
        for node in table.in_tag(element) {
            let name = table.name(node).written;
            let Some((list, &index)) = list.and_then(|list| Some((list, list.by_name.get(name)?)))
            else {
                findings.report(element, None, || {
                    let declared =
                        list.iter().flat_map(|list| &list.all).map(|it| it.name.as_str());
                    let expected = match one_of(sorted(declared).collect()) {
                        none if none.is_empty() => "no attribute".to_owned(),
                        names => format!("the attribute {names}"),
                    };
                    format!("expected {expected}, found {}, which is not declared", shown(name))
                });
                continue;
            };
            required += usize::from(list.required.binary_search(&index).is_ok());
            let value = table.value(node);
            if let Some(expected) = self.refuse_value(element, &list.all[index], value, findings) {
                findings.report(element, None, || {
                    format!(
                        "expected {expected} in the attribute {}, found {}",
                        shown(name),
                        shown(value)
                    )
                });
            }
        }
        if let Some(list) = list.filter(|list| required < list.required.len()) {
            findings.report(element, None, || {
                let given: HashSet<_> =
                    table.in_tag(element).map(|it| table.name(it).written).collect();
                let mut names = list.required.iter().map(|&index| list.all[index].name.as_str());
                let missing = names.find(|name| !given.contains(name)).unwrap_or_default();
                format!("expected the attribute {}, which is required", shown(missing))
            });
        }
    }

    /// What was expected in place of `value`, if it is wrong. IDs and references to them are noted.
    fn refuse_value(
        &self,
        element: NodeId,
        declared: &Attribute,
        value: &'a str,
        findings: &mut Findings<'a>,
    ) -> Option<String> {
        if let Some(fixed) =
            declared.default.as_ref().filter(|&it| declared.is_fixed && it != value)
        {
            return Some(format!("the fixed value {}", shown(fixed)));
        }
        if let refusal @ Some(_) = declared.values.refuse(value) {
            return refusal;
        }
        let is_unparsed = |name| matches!(self.dtd.entities.get(name), Some(Entity::Unparsed));
        match declared.values {
            Values::Id => findings.ids.push((value, element)),
            Values::IdRef { .. } => {
                findings.references.extend(value.split(' ').map(|id| (id, element)))
            }
            Values::Entity { .. } if !value.split(' ').all(is_unparsed) => {
                return Some("the name of an unparsed entity".to_owned());
            }
            _ => {}
        }
        None
    }
}

/// `names` as a message shows them.
fn sorted<'n>(names: impl Iterator<Item = &'n str>) -> impl Iterator<Item = String> {
    let mut names: Vec<_> = names.collect();
    names.sort_unstable();
    names.into_iter().map(shown)
}
