//! A grammar that passes the check parses just what Earley's algorithm does, into the derivation.

use std::collections::BTreeSet;

use opl::__private::{Child, NONE};
use opl_grammar::ids::{FormId, Id, RuleId};
use opl_grammar::model::Count;

use crate::derivation::{Derived, damaged, derive, spell};
use crate::earley::Earley;
use crate::interpreted::Interpreted;
use crate::random_grammar::Symbol;

struct Comparison<'a> {
    parser: &'a Interpreted,
    offsets: &'a [usize],
    context: &'a str,
}

impl Comparison<'_> {
    /// `edge` is where the node stands if it is empty.
    fn assert_same(&self, child: Child, derived: &Derived, edge: usize) {
        let (grammar, context) = (&self.parser.checked.grammar, self.context);
        let tokens = &derived.tokens;
        let span = if tokens.is_empty() {
            edge..edge
        } else {
            self.offsets[tokens.start]..self.offsets[tokens.end - 1] + 1
        };
        assert_eq!(child.node.span(), span, "{context}");
        let rule = (child.rule != NONE).then(|| grammar.rule_name(RuleId::new(child.rule.into())));
        let Symbol::Rule(number) = derived.symbol else {
            let name = if let Symbol::Named(name) = derived.symbol {
                Some(name.to_uppercase().to_string())
            } else {
                None
            };
            return assert_eq!(rule, name, "{context}");
        };
        let node = child.node.resolve(self.parser.language.tables, child.rule);
        let id = FormId::new(node.form().into());
        assert_eq!(grammar.form_name(id), format!("R{number}::V{}", derived.variant), "{context}");

        let fields = &grammar.forms[id].fields;
        let children: Vec<_> = node.walk().collect();
        let labels = children
            .iter()
            .map(|child| fields.get(usize::from(child.field)).map(|field| field.name.to_string()));
        assert!(labels.eq(derived.children.iter().map(|child| child.label.clone())), "{context}");
        for (&child, derived) in children.iter().zip(&derived.children) {
            let edge = if derived.tokens.start == tokens.start {
                span.start
            } else {
                self.offsets[derived.tokens.start - 1] + 1
            };
            self.assert_same(child, derived, edge);
        }

        // The accessors find by their plans what the walk found.
        for (field, plan) in self.parser.checked.labels.as_ref().unwrap().plans[id].entries() {
            let walked: Vec<_> = children
                .iter()
                .filter(|child| usize::from(child.field) == field.index())
                .map(|child| child.node.span())
                .collect();
            let planned: Vec<opl::Token> = match fields[field].count {
                Count::One => vec![node.one(*plan)],
                Count::Optional => node.optional(*plan).into_iter().collect(),
                Count::Many => {
                    assert_eq!(node.list::<opl::Token>(*plan).len(), walked.len(), "{context}");
                    node.list(*plan).iter().collect()
                }
            };
            assert_eq!(
                planned.iter().map(|token| token.span()).collect::<Vec<_>>(),
                walked,
                "{plan:?} in {context}"
            );
        }
    }
}

fn assert_same_verdict(
    parser: &Interpreted,
    earley: &Earley,
    tokens: &[char],
    rng: &mut fastrand::Rng,
    source: &str,
) -> bool {
    let (text, offsets) = spell(tokens, rng);
    let verdict = earley.judge(tokens);
    let is_valid = verdict.can_end && verdict.valid_tokens == tokens.len();
    let outcome = parser.parse(&text);
    assert_eq!(outcome.is_ok(), is_valid, "{text:?} in {source}");
    if let Err(error) = outcome {
        let span =
            offsets.get(verdict.valid_tokens).map_or(text.len()..text.len(), |&at| at..at + 1);
        assert_eq!(error.span(), span, "{text:?} in {source}");
        let name = |token: &char| {
            if *token < 'x' { format!("\"{token}\"") } else { token.to_uppercase().to_string() }
        };
        let expected: BTreeSet<_> = verdict
            .next
            .iter()
            .map(name)
            .chain(verdict.can_end.then(|| "end of input".to_owned()))
            .collect();
        assert_eq!(
            error.expected().iter().map(|name| name.to_string()).collect::<BTreeSet<_>>(),
            expected,
            "{text:?} in {source}"
        );
    }
    is_valid
}

#[test]
fn verdicts_errors_and_fields_are_those_of_the_grammar() {
    let (mut grammars, mut split, mut trees, mut errors) = (0, 0, 0, 0);
    crate::for_seeds(600, |rng| {
        let Some((grammar, parser)) = Interpreted::random(rng, false) else { return };
        let source = grammar.source();
        let earley = Earley::new(&grammar);
        grammars += 1;
        let tables = parser.language.tables;
        split += usize::from(tables.sizes.first_tail < tables.rule_tokens.len());
        for _ in 0..6 {
            let Some((tokens, derived)) = derive(&grammar, rng, 10) else { continue };
            let (text, offsets) = spell(&tokens, rng);
            let context = format!("{text:?} in {source}");
            let tree = parser.parse(&text).unwrap_or_else(|error| panic!("{error}: {context}"));
            Comparison { parser: &parser, offsets: &offsets, context: &context }.assert_same(
                tree.root(),
                &derived,
                0,
            );
            trees += 1;
            for _ in 0..3 {
                errors += usize::from(!assert_same_verdict(
                    &parser,
                    &earley,
                    &damaged(&tokens, rng),
                    rng,
                    &source,
                ));
            }
        }
    });
    println!("{grammars} grammars, {split} of them split, {trees} trees, {errors} errors");
    assert!(grammars > 90 && split > 10 && trees > 450 && errors > 900);
}
