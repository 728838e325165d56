//! Names the parts of a grammar, and writes inputs and trees.

use proc_macro2::Span;

use crate::Checked;
use crate::examples::Tree;
use crate::ids::{FormId, PositionId, RuleId, TokenId};
use crate::model::{Grammar, RuleKind, TokenKind};

/// Where to read more.
pub(super) const MANUAL: &str = "see docs/conflicts.md in opl's manual";
/// A longer list ends with a count.
const MAX_LISTED: usize = 8;

/// The words for one grammar.
#[derive(Clone, Copy)]
pub(super) struct Words<'a> {
    pub checked: &'a Checked,
    pub grammar: &'a Grammar,
}

/// `a`, `a and b`, or `a, b and c`.
pub(super) fn list(mut items: Vec<String>) -> String {
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} and {last}", items.join(", ")),
        last => last.unwrap_or_default(),
    }
}

/// As [`list`], but with a count in the place of a long tail.
pub(super) fn short_list(mut items: Vec<String>) -> String {
    if items.len() > MAX_LISTED + 1 {
        let more = items.split_off(MAX_LISTED).len();
        items.push(format!("{more} more"));
    }
    list(items)
}

impl<'a> Words<'a> {
    pub fn new(checked: &'a Checked) -> Self {
        Self { checked, grammar: &checked.grammar }
    }

    pub fn span(self, position: PositionId) -> Span {
        let prepared = self.checked.prepared.as_ref();
        prepared.map_or_else(Span::call_site, |prepared| prepared.form.positions[position].span)
    }

    pub fn rule(self, rule: RuleId) -> String {
        format!("`{}`", self.grammar.rule_name(rule))
    }

    pub fn form(self, form: FormId) -> String {
        format!("`{}`", self.grammar.form_name(form))
    }

    /// `"+"`, `` `Number` `` or `the end of the input`.
    pub fn token(self, token: TokenId) -> String {
        match self.grammar.tokens[token].kind {
            TokenKind::End => "the end of the input".to_owned(),
            TokenKind::Literal(_) => self.grammar.token_name(token),
            TokenKind::Named { rule, .. } => self.rule(rule),
        }
    }

    /// `` `Number "+" Number` ``
    pub fn input(self, tokens: &[TokenId]) -> String {
        if tokens.is_empty() {
            "the empty text".to_owned()
        } else {
            format!("`{}`", self.tokens(tokens))
        }
    }

    fn tokens(self, tokens: &[TokenId]) -> String {
        tokens.iter().map(|&token| self.grammar.token_name(token)).collect::<Vec<_>>().join(" ")
    }

    /// A note for each of two trees, one under the other.
    pub fn both_trees(self, trees: [&Tree; 2]) -> [String; 2] {
        let [first, second] = trees.map(|tree| self.tree(tree, None));
        [format!("one tree:  {first}"), format!("the other: {second}")]
    }

    /// `Expr::Sum(Number "+" Number)`
    fn tree(self, tree: &Tree, parent: Option<FormId>) -> String {
        let is_token = |rule: RuleId| matches!(self.grammar.rules[rule].kind, RuleKind::Token(_));
        match (tree, parent) {
            (Tree::Node(form, children), _) if !is_token(self.grammar.forms[*form].rule) => {
                let children: Vec<_> =
                    children.iter().map(|it| self.tree(it, Some(*form))).collect();
                format!("{}({})", self.grammar.form_name(*form), children.join(" "))
            }
            (Tree::Rule(rule, tokens), _) if !is_token(*rule) => {
                format!("{}({})", self.grammar.rule_name(*rule), self.tokens(tokens))
            }
            (Tree::Field(field, child), Some(form)) => {
                format!(
                    "{}:{}",
                    self.grammar.forms[form].fields[*field].name,
                    self.tree(child, None)
                )
            }
            _ => self.tokens(&tree.tokens()),
        }
    }

    /// The part in which two trees of one input differ, as `(a + b) * c` and `a + (b * c)`, if
    /// parentheses can show that.
    pub fn groupings(self, mut trees: [&Tree; 2]) -> Option<[String; 2]> {
        while let [Tree::Node(_, left), Tree::Node(_, right)] = trees
            && left.iter().map(Tree::tokens).eq(right.iter().map(Tree::tokens))
        {
            let differ = |pair: &[&Tree; 2]| self.grouped(pair[0]) != self.grouped(pair[1]);
            let mut pairs = left.iter().zip(right).map(|(a, b)| [a, b]).filter(differ);
            match (pairs.next()?, pairs.next()) {
                (only, None) => trees = only,
                _ => break,
            }
        }
        let [first, second] = trees.map(|tree| self.grouped(tree).join(" "));
        (first != second).then_some([first, second])
    }

    /// The children of `tree`, each in parentheses if it has several parts.
    fn grouped(self, tree: &Tree) -> Vec<String> {
        let group = |child: &Tree| match &self.grouped(child)[..] {
            [only] => only.clone(),
            parts => format!("({})", parts.join(" ")),
        };
        match tree {
            Tree::Node(_, children) if children.len() == 1 => self.grouped(&children[0]),
            Tree::Node(_, children) => children.iter().map(group).collect(),
            _ => tree.tokens().into_iter().map(|token| self.bare_token(token)).collect(),
        }
    }

    /// A literal goes without its quotes, unless it could then be mistaken.
    fn bare_token(self, token: TokenId) -> String {
        let is_plain =
            |it: char| it.is_alphanumeric() || (it.is_ascii_graphic() && !"()\"".contains(it));
        match &self.grammar.tokens[token].kind {
            TokenKind::Literal(text) if text.chars().all(is_plain) => text.clone(),
            _ => self.grammar.token_name(token),
        }
    }
}
