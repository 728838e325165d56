//! Finds which form of a rule each kind of node is, and reports nodes that could be two.
//!
//! The tree stores no node for a form that only renames another, so a view works down from the rule
//! that it expects: the same node is a `Value`, and then the `Number` inside it.

use std::collections::HashSet;

use crate::automaton::Automaton;
use crate::id_set::IdSet;
use crate::ids::{FormId, Id, IdVec, RuleId, ShapeId, TokenId};
use crate::model::Grammar;
use crate::operator_form::OperatorForm;
use crate::problem::Problem;

/// What the tree says a node is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A rule that matched nothing.
    Empty,
    /// A token that is stored as a child.
    Token(TokenId),
    /// A handle.
    Shape(ShapeId),
}

/// How a node is a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Variant {
    /// The rule's form.
    pub form: FormId,
    /// Whether the form's only child is the node itself.
    pub is_renaming: bool,
}

/// The form of each rule for each kind of node.
#[derive(Clone)]
pub struct Variants {
    /// The kinds, in the order of their numbers in the tree.
    pub kinds: Vec<Kind>,
    /// By rule, then by the kind's number.
    pub table: IdVec<RuleId, Vec<Option<Variant>>>,
    /// For each rule, the rules that one of its subtrees can also be, as one thread sees them.
    pub exact_overlaps: IdVec<RuleId, IdSet<RuleId>>,
    /// The same for any worker, which may find more that a subtree could be.
    pub overlaps: IdVec<RuleId, IdSet<RuleId>>,
}

impl Variants {
    pub(crate) fn new(
        grammar: &Grammar,
        form: &OperatorForm,
        automaton: &Automaton,
        problems: &mut Vec<Problem>,
    ) -> Self {
        let tokens = grammar
            .tokens
            .ids()
            .map(|token| if token == TokenId::END { Kind::Empty } else { Kind::Token(token) });
        let kinds: Vec<_> = tokens.chain(automaton.shapes.ids().map(Kind::Shape)).collect();
        let mut table = grammar.rules.map(|_| vec![None; kinds.len()]);
        let mut reported = HashSet::new();
        let matcher = Matcher::new(grammar, form, automaton);
        for (number, &kind) in kinds.iter().enumerate() {
            let is_exact =
                !matches!(kind, Kind::Shape(shape) if shape.index() >= automaton.exact_shapes);
            for variant in matcher.variants(kind) {
                let rule = grammar.forms[variant.form].rule;
                match table[rule][number] {
                    None => table[rule][number] = Some(variant),
                    Some(first)
                        if is_exact
                            && reported.insert((
                                first.form.min(variant.form),
                                first.form.max(variant.form),
                            )) =>
                    {
                        problems
                            .push(Problem::AmbiguousVariants { kind, variants: [first, variant] });
                    }
                    Some(_) => {}
                }
            }
        }
        let overlaps = |shapes: usize| {
            let mut overlaps = grammar.rules.map(|_| IdSet::default());
            let classes: IdSet<_> =
                automaton.shapes.iter().take(shapes).map(|shape| shape.class).collect();
            for class in classes.iter().map(|class| &automaton.classes[class]) {
                for rule in class.iter() {
                    overlaps[rule].union_with(class);
                }
            }
            overlaps
        };
        Self {
            kinds,
            table,
            exact_overlaps: overlaps(automaton.exact_shapes),
            overlaps: overlaps(usize::MAX),
        }
    }
}

struct Matcher<'a> {
    automaton: &'a Automaton,
    empty: Vec<Variant>,
    by_token: IdVec<TokenId, Vec<Variant>>,
    /// The forms that can be just one subtree of each rule.
    renamers: IdVec<RuleId, IdSet<FormId>>,
}

impl<'a> Matcher<'a> {
    fn new(grammar: &Grammar, form: &OperatorForm, automaton: &'a Automaton) -> Self {
        let mut matcher = Self {
            automaton,
            empty: Vec::new(),
            by_token: grammar.tokens.map(|_| Vec::new()),
            renamers: grammar.rules.map(|_| IdSet::default()),
        };
        let is_terminal: IdSet<_> =
            grammar.rules.ids().filter(|&rule| grammar.is_terminal(rule)).collect();
        for (id, written) in grammar.forms.entries() {
            if can_be_empty(form, id) {
                matcher.empty.push(Variant { form: id, is_renaming: false });
            }
            if is_terminal.contains(written.rule) {
                for &token in grammar.single_terminal(id).unwrap_or_default() {
                    matcher.by_token[token].push(Variant { form: id, is_renaming: true });
                }
            }
            for (_, rule) in form
                .next_operands(form.starts[id])
                .filter(|&(operand, _)| form.ends.contains(operand))
            {
                matcher.renamers[rule].insert(id);
            }
        }
        matcher
    }

    fn variants(&self, kind: Kind) -> Vec<Variant> {
        match kind {
            Kind::Empty => self.empty.clone(),
            Kind::Token(token) => self.by_token[token].clone(),
            Kind::Shape(shape) => {
                let shape = &self.automaton.shapes[shape];
                let mut renamers = IdSet::default();
                for rule in self.automaton.classes[shape.class].iter() {
                    renamers.union_with(&self.renamers[rule]);
                }
                let direct = shape.forms.iter().map(|&form| Variant { form, is_renaming: false });
                direct
                    .chain(renamers.iter().map(|form| Variant { form, is_renaming: true }))
                    .collect()
            }
        }
    }
}

fn can_be_empty(form: &OperatorForm, id: FormId) -> bool {
    let start = form.starts[id];
    let mut firsts = form.next_operands(start);
    form.positions[start].is_last
        || firsts.any(|(operand, rule)| form.nullable.contains(rule) && form.ends.contains(operand))
}
