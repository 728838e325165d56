//! Resolves the names in a grammar's declarations.
//!
//! Afterwards every item refers to a rule or to tokens, and every label to a field. A name that is
//! not declared is reported and stands for the nearest one that is, so that types can still be made.

use std::collections::HashMap;

use proc_macro2::{Ident, Span};
use syn::ext::IdentExt;

use crate::fields::Labels;
use crate::ids::{FormId, Id, IdVec, ModeId, RuleId, TokenId};
use crate::model::{
    Expr, Form, Grammar, Item, Precedence, Rule, RuleKind, Skip, Symbol, Token, TokenKind,
};
use crate::problem::Problem;
use crate::read::{Atom, FormSyntax, Mention, RuleSyntax, SkipSyntax, Syntax, TokenSyntax};
use crate::spelling::nearest;

pub(crate) fn resolve(syntax: Syntax, problems: &mut Vec<Problem>) -> Grammar {
    let Syntax { header, skips, mut tokens, mut rules, broken_names, errors } = syntax;
    problems.extend(errors.into_iter().flatten().map(Problem::Malformed));
    drop_duplicates(&mut rules, &mut tokens, problems);

    let declared =
        rules.iter().map(|rule| &rule.name).chain(tokens.iter().map(|token| &token.name));
    let mut resolver = Resolver {
        names: declared.map(|name| name.unraw().to_string()).collect(),
        broken_names,
        literals: HashMap::new(),
        grammar: Grammar {
            tokens: IdVec::from_iter([Token {
                kind: TokenKind::End,
                span: header.name.span(),
                soft_name: None,
            }]),
            header,
            skips: Vec::new(),
            rules: IdVec::default(),
            forms: IdVec::default(),
            modes: IdVec::from_iter(["main".to_owned()]),
            starts: Vec::new(),
        },
        problems,
    };
    let entries: Vec<_> = (0..rules.len()).filter(|&index| rules[index].is_entry).collect();
    rules.into_iter().for_each(|rule| resolver.add_rule(rule));
    tokens.into_iter().for_each(|token| resolver.add_token(token));
    skips.into_iter().for_each(|skip| resolver.add_skip(skip));
    entries.into_iter().for_each(|entry| resolver.add_start(RuleId::new(entry)));
    resolver.grammar
}

fn drop_duplicates(
    rules: &mut Vec<RuleSyntax>,
    tokens: &mut Vec<TokenSyntax>,
    problems: &mut Vec<Problem>,
) {
    let mut is_first = |seen: &mut HashMap<Ident, Span>, name: &Ident| {
        if let Some(&first) = seen.get(&name.unraw()) {
            problems.push(Problem::Duplicate { name: name.clone(), first });
            return false;
        }
        seen.insert(name.unraw(), name.span());
        true
    };
    let mut declared = HashMap::new();
    tokens.retain(|token| is_first(&mut declared, &token.name));
    rules.retain(|rule| is_first(&mut declared, &rule.name));
    for rule in rules {
        let mut variants = HashMap::new();
        rule.forms.retain(|form| is_first(&mut variants, &form.name));
    }
}

struct Resolver<'a> {
    grammar: Grammar,
    names: IdVec<RuleId, String>,
    broken_names: Vec<Ident>,
    literals: HashMap<String, TokenId>,
    problems: &'a mut Vec<Problem>,
}

impl Resolver<'_> {
    fn add_rule(&mut self, syntax: RuleSyntax) {
        let rule = self.grammar.rules.push(Rule {
            name: syntax.name,
            docs: syntax.docs,
            kind: if syntax.is_enum { RuleKind::Enum } else { RuleKind::Struct },
            forms: Vec::new(),
            value_type: syntax.value_type,
        });
        for form in syntax.forms {
            self.add_form(rule, form);
        }
    }

    fn add_form(&mut self, rule: RuleId, syntax: FormSyntax) {
        let FormSyntax { attributes, name, body, action } = syntax;
        let is_bare = body.is_none();
        let body = body.unwrap_or_else(|| {
            Expr::Item(Mention {
                atom: Atom::Name(name.clone()),
                label: Some(name.clone()),
                mode: None,
                span: name.span(),
            })
        });
        let mut labels = Labels::default();
        let body = body.map(&mut |mention| {
            let symbol = self.symbol(&mention.atom);
            Item {
                field: mention
                    .label
                    .as_ref()
                    .map(|label| labels.add(label, &symbol, self.problems)),
                symbol,
                mode: mention.mode.as_ref().map(|name| self.mode(name)),
                span: mention.span,
            }
        });
        let precedence = attributes.precedence.map(|(fixity, level, span)| Precedence {
            fixity,
            level,
            operand: rule,
            span,
        });
        self.push_form(Form {
            rule,
            name,
            docs: attributes.docs,
            is_bare,
            fields: labels.into_fields(&body),
            body,
            precedence,
            is_greedy: attributes.is_greedy,
            action,
        });
    }

    fn push_form(&mut self, form: Form) -> FormId {
        let rule = form.rule;
        let form = self.grammar.forms.push(form);
        self.grammar.rules[rule].forms.push(form);
        form
    }

    fn symbol(&mut self, atom: &Atom) -> Symbol {
        match atom {
            Atom::Name(name) => {
                self.rule_named(name).map_or(Symbol::Tokens(Vec::new()), Symbol::Rule)
            }
            Atom::Literals(literals) => {
                let mut tokens: Vec<_> =
                    literals.iter().map(|literal| self.literal(literal)).collect();
                tokens.sort();
                tokens.dedup();
                Symbol::Tokens(tokens)
            }
        }
    }

    fn rule_named(&mut self, name: &Ident) -> Option<RuleId> {
        let text = name.unraw().to_string();
        if let Some(index) = self.names.iter().position(|declared| *declared == text) {
            return Some(RuleId::new(index));
        }
        if self.broken_names.contains(name) {
            return None;
        }
        let nearest = nearest(&text, &self.names).map(RuleId::new);
        let is_same = |problem: &Problem| matches!(problem, Problem::UnknownName { name: other, .. } if other == name);
        if !self.problems.iter().any(is_same) {
            self.problems.push(Problem::UnknownName { name: name.clone(), nearest });
        }
        nearest
    }

    fn literal_key(&self, literal: &syn::LitStr) -> String {
        let text = literal.value();
        match (self.grammar.header.ignores_case, self.grammar.header.reads_bytes) {
            (false, _) => text,
            (true, true) => text.to_ascii_lowercase(),
            (true, false) => text.to_lowercase(),
        }
    }

    fn literal(&mut self, literal: &syn::LitStr) -> TokenId {
        let key = self.literal_key(literal);
        *self.literals.entry(key).or_insert_with(|| {
            self.grammar.tokens.push(Token {
                kind: TokenKind::Literal(literal.value()),
                span: literal.span(),
                soft_name: None,
            })
        })
    }

    fn mode(&mut self, name: &Ident) -> ModeId {
        let (modes, name) = (&mut self.grammar.modes, name.unraw().to_string());
        modes.iter().position(|mode| *mode == name).map_or_else(|| modes.push(name), ModeId::new)
    }

    fn add_token(&mut self, TokenSyntax { attributes, name, pattern }: TokenSyntax) {
        let rule = RuleId::new(self.grammar.rules.len());
        let softens_all = attributes.soft.as_ref().is_some_and(Vec::is_empty);
        let kind = TokenKind::Named { rule, pattern, display: attributes.display, softens_all };
        let token = self.grammar.tokens.push(Token { kind, span: name.span(), soft_name: None });
        for keyword in attributes.soft.into_iter().flatten() {
            match self.literals.get(&self.literal_key(&keyword)) {
                Some(&literal) => self.grammar.tokens[literal].soft_name = Some(token),
                None => self.problems.push(Problem::UnknownSoftKeyword { keyword }),
            }
        }
        let body = Expr::Item(plain_item(Symbol::Tokens(vec![token]), name.span()));
        let form = self.add_implied_rule(name, RuleKind::Token(token), body);
        self.grammar.rules[self.grammar.forms[form].rule].docs = attributes.docs;
    }

    fn add_skip(&mut self, SkipSyntax { pattern, modes: names }: SkipSyntax) {
        let mut modes = Vec::new();
        for name in &names {
            let text = name.unraw().to_string();
            match self.grammar.modes.iter().position(|mode| *mode == text) {
                Some(index) => modes.push(ModeId::new(index)),
                None => {
                    let nearest = nearest(&text, &self.grammar.modes).map(ModeId::new);
                    self.problems.push(Problem::UnknownMode { name: name.clone(), nearest });
                }
            }
        }
        if names.is_empty() {
            modes.push(ModeId::MAIN);
        }
        self.grammar.skips.push(Skip { pattern, modes });
    }

    fn add_start(&mut self, entry: RuleId) {
        let name = self.grammar.rules[entry].name.clone();
        let symbols = [Symbol::Rule(entry), Symbol::Tokens(vec![TokenId::END])];
        let body = Expr::Sequence(
            symbols.map(|symbol| Expr::Item(plain_item(symbol, name.span()))).into(),
        );
        let form = self.add_implied_rule(name, RuleKind::Start(entry), body);
        self.grammar.starts.push(self.grammar.forms[form].rule);
    }

    fn add_implied_rule(&mut self, name: Ident, kind: RuleKind, body: Expr<Item>) -> FormId {
        let rule = self.grammar.rules.push(Rule {
            name: name.clone(),
            docs: Vec::new(),
            kind,
            forms: Vec::new(),
            value_type: None,
        });
        self.push_form(Form {
            rule,
            name,
            docs: Vec::new(),
            is_bare: false,
            body,
            fields: IdVec::default(),
            precedence: None,
            is_greedy: false,
            action: None,
        })
    }
}

fn plain_item(symbol: Symbol, span: Span) -> Item {
    Item { symbol, field: None, mode: None, span }
}
