//! Resolves the names in a grammar's declarations.
//!
//! Afterwards every item refers to a rule or to tokens, and every label to a field. A name that is
//! not declared is reported and gets a stub, so that the analysis can go on and types can be made.

use std::collections::HashMap;

use proc_macro2::Ident;
use syn::ext::IdentExt;

use crate::check::likely_entry;
use crate::damage::Damage;
use crate::duplicates::drop_duplicates;
use crate::fields::Labels;
use crate::ids::{FormId, Id, IdVec, ModeId, RuleId, TokenId};
use crate::model::{
    Expr, Form, Grammar, Item, Precedence, Rule, RuleKind, Skip, Symbol, Token, TokenKind,
};
use crate::problem::Problem;
use crate::read::{Atom, FormSyntax, Mention, RuleSyntax, SkipSyntax, Syntax, TokenSyntax};
use crate::spelling::nearest;

/// How many unknown names get a suggestion, which takes a look at every declared one.
const MAX_SUGGESTIONS: usize = 32;

pub(crate) fn resolve(syntax: Syntax, problems: &mut Vec<Problem>) -> (Grammar, Damage) {
    let Syntax { header, skips, mut tokens, mut rules, broken, faults } = syntax;
    problems.extend(faults.errors.into_iter().flatten().map(Problem::Malformed));
    let dropped = drop_duplicates(&mut rules, &mut tokens, problems);
    let mut entries: Vec<_> =
        (0..rules.len()).filter(|&it| rules[it].is_entry).map(RuleId::new).collect();

    let declared =
        rules.iter().map(|rule| &rule.name).chain(tokens.iter().map(|token| &token.name));
    let names: IdVec<_, _> = declared.map(|name| name.unraw().to_string()).collect();
    let end = Token { kind: TokenKind::End, span: header.name.span(), soft_name: None };
    let mut resolver = Resolver {
        ids: names.entries().map(|(id, name)| (name.clone(), id)).collect(),
        names,
        stubs: Vec::new(),
        literals: HashMap::new(),
        grammar: Grammar {
            tokens: IdVec::from_iter([end]),
            header,
            skips: Vec::new(),
            rules: IdVec::default(),
            forms: IdVec::default(),
            modes: IdVec::from_iter(["main".to_owned()]),
            starts: Vec::new(),
        },
        damage: Damage { is_garbled: faults.is_garbled, ..Damage::default() },
        problems,
    };
    for (name, is_entry) in broken {
        let rule = resolver.known(&name).unwrap_or_else(|| resolver.stub(name));
        entries.extend((is_entry && !entries.contains(&rule)).then_some(rule));
    }
    resolver.damage.halved =
        dropped.owners.iter().filter_map(|name| resolver.known(name)).collect();
    resolver.damage.meant =
        dropped.mentions.iter().filter_map(|name| resolver.known(name)).collect();
    rules.into_iter().for_each(|rule| resolver.add_rule(rule));
    tokens.into_iter().for_each(|token| resolver.add_token(token));
    skips.into_iter().for_each(|skip| resolver.add_skip(skip));
    for name in std::mem::take(&mut resolver.stubs) {
        let never = Expr::Item(Item::plain(Symbol::Tokens(Vec::new()), name.span()));
        resolver.add_implied_rule(name, RuleKind::Enum, never);
    }
    if entries.is_empty() {
        let likely = likely_entry(&resolver.grammar, &resolver.damage);
        resolver.problems.push(Problem::NoEntryPoint { likely });
        entries.extend(likely);
    }
    entries.into_iter().for_each(|entry| resolver.add_start(entry));
    (resolver.grammar, resolver.damage)
}

struct Resolver<'a> {
    grammar: Grammar,
    damage: Damage,
    /// The declared names.
    names: IdVec<RuleId, String>,
    /// The names of the stubs, whose rules come after the declared ones.
    stubs: Vec<Ident>,
    ids: HashMap<String, RuleId>,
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
        let (mut labels, mut clashes, mut has_stub) = (Labels::default(), Vec::new(), false);
        let body = body.map(&mut |mention| {
            let symbol = self.symbol(mention);
            has_stub |= symbol.rule().is_some_and(|rule| self.damage.stubs.contains(rule));
            Item {
                field: mention.label.as_ref().map(|label| labels.add(label, &symbol, &mut clashes)),
                symbol,
                mode: mention.mode.as_ref().map(|name| self.mode(name)),
                span: mention.span,
            }
        });
        self.problems.extend(clashes.into_iter().take(usize::from(!has_stub)));
        if attributes.is_misread {
            self.damage.forms.insert(FormId::new(self.grammar.forms.len()));
        }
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

    fn symbol(&mut self, mention: &Mention) -> Symbol {
        match &mention.atom {
            Atom::Name(name) => {
                Symbol::Rule(self.known(name).unwrap_or_else(|| self.unknown(name)))
            }
            Atom::Unread => {
                let name = Ident::new("__Unread", mention.span);
                Symbol::Rule(self.known(&name).unwrap_or_else(|| self.stub(name)))
            }
            Atom::Literals(literals) => {
                let mut tokens: Vec<_> =
                    literals.iter().map(|literal| self.literal(literal)).collect();
                opl_tables::sort_and_dedup(&mut tokens);
                Symbol::Tokens(tokens)
            }
        }
    }

    fn known(&self, name: &Ident) -> Option<RuleId> {
        self.ids.get(&name.unraw().to_string()).copied()
    }

    fn unknown(&mut self, name: &Ident) -> RuleId {
        let candidates = if self.stubs.len() < MAX_SUGGESTIONS { &*self.names } else { &[] };
        let nearest = nearest(&name.unraw().to_string(), candidates).map(RuleId::new);
        self.damage.meant.extend(nearest);
        self.problems.push(Problem::UnknownName { name: name.clone(), nearest });
        self.stub(name.clone())
    }

    fn stub(&mut self, name: Ident) -> RuleId {
        let rule = RuleId::new(self.names.len() + self.stubs.len());
        self.ids.insert(name.unraw().to_string(), rule);
        self.damage.stubs.insert(rule);
        self.stubs.push(name);
        rule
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
        let body = Expr::Item(Item::plain(Symbol::Tokens(vec![token]), name.span()));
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
            symbols.map(|symbol| Expr::Item(Item::plain(symbol, name.span()))).into(),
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
