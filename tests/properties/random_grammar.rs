//! Random grammars, in a model of the tests' own.

use std::fmt::Write;

use fastrand::Rng;

/// Each token is one character. These are literals.
pub const LITERALS: &str = "abcdefghij";
/// These are the named tokens `X` and `Y`.
pub const NAMED: &str = "xy";

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Symbol {
    Literals(Vec<char>),
    Named(char),
    Rule(usize),
}

#[derive(Clone, Debug)]
pub enum Expr {
    Item { symbol: Symbol, label: Option<String> },
    Sequence(Vec<Expr>),
    Choice(Vec<Expr>),
    Optional(Box<Expr>),
    Repeat { item: Box<Expr>, separator: Option<Box<Expr>>, at_least: usize },
}

#[derive(Clone, Debug)]
pub struct Form {
    pub attributes: String,
    pub body: Expr,
}

/// Rule 0 is the entry point. Every rule is an enum.
#[derive(Clone, Debug)]
pub struct Grammar {
    pub rules: Vec<Vec<Form>>,
    pub is_strict: bool,
    /// The literals that the token `X` may also be.
    pub soft: Vec<char>,
}

struct Generator<'a> {
    rng: &'a mut Rng,
    rules: usize,
    literals: usize,
}

impl Generator<'_> {
    fn literal(&mut self) -> Symbol {
        let count = if self.rng.u8(..8) == 0 { 2 } else { 1 };
        Symbol::Literals(
            (0..count)
                .map(|_| {
                    self.rng.choice(LITERALS[..self.literals].chars().collect::<Vec<_>>()).unwrap()
                })
                .collect(),
        )
    }

    fn labelled(&mut self, symbol: Symbol) -> Expr {
        // A label names one type, so that it may recur.
        let (stem, share) = match &symbol {
            Symbol::Literals(_) => ("t".to_owned(), 15),
            Symbol::Named(name) => (name.to_string(), 85),
            Symbol::Rule(rule) => (format!("r{rule}"), 85),
        };
        let label = (self.rng.u8(..100) < share).then(|| format!("{stem}_{}", self.rng.u8(..3)));
        Expr::Item { symbol, label }
    }

    fn punctuation(&mut self) -> Expr {
        let symbol = self.literal();
        self.labelled(symbol)
    }

    fn item(&mut self) -> Expr {
        let symbol = match self.rng.u8(..10) {
            0..4 => self.literal(),
            4..6 => Symbol::Named(self.rng.choice(NAMED.chars().collect::<Vec<_>>()).unwrap()),
            _ => Symbol::Rule(self.rng.usize(..self.rules)),
        };
        self.labelled(symbol)
    }

    fn part(&mut self, depth: usize) -> Expr {
        let inner = |this: &mut Self| {
            Box::new(if depth > 0 && this.rng.u8(..3) == 0 {
                this.sequence(depth - 1)
            } else {
                this.item()
            })
        };
        match self.rng.u8(..16) {
            0..2 => Expr::Optional(inner(self)),
            2..4 => {
                Expr::Repeat { item: inner(self), separator: None, at_least: self.rng.usize(..2) }
            }
            4..6 => {
                let separator =
                    if self.rng.u8(..5) == 0 { self.part(0) } else { self.punctuation() };
                Expr::Repeat {
                    item: inner(self),
                    separator: Some(Box::new(separator)),
                    at_least: self.rng.usize(..2),
                }
            }
            6 => Expr::Choice(vec![*inner(self), *inner(self)]),
            _ => self.item(),
        }
    }

    fn sequence(&mut self, depth: usize) -> Expr {
        let mut parts: Vec<_> = (0..self.rng.usize(1..=2)).map(|_| self.part(depth)).collect();
        // Brackets and keywords make more of the grammars deterministic.
        if self.rng.bool() {
            parts.insert(0, self.punctuation());
        }
        if self.rng.u8(..3) == 0 {
            parts.push(self.punctuation());
        }
        Expr::Sequence(parts)
    }

    fn operator(&mut self, rule: usize) -> Form {
        let fixity = self
            .rng
            .choice(["left", "left", "right", "nonassoc", "prefix", "postfix", "flat"])
            .unwrap();
        let [left, right, middle] = [(); 3].map(|()| self.labelled(Symbol::Rule(rule)));
        let (sign, other_sign) = (self.punctuation(), self.punctuation());
        let body = match (fixity, self.rng.u8(..6)) {
            ("prefix", _) => Expr::Sequence(vec![sign, right]),
            ("postfix", 0..3) => Expr::Sequence(vec![left, sign]),
            ("postfix", _) => Expr::Sequence(vec![left, self.item()]),
            ("flat", _) => {
                Expr::Repeat { item: Box::new(left), separator: Some(Box::new(sign)), at_least: 2 }
            }
            (_, 0) => Expr::Sequence(vec![left, right]),
            (_, 1) => Expr::Sequence(vec![left, sign, middle, other_sign, right]),
            _ => Expr::Sequence(vec![left, sign, right]),
        };
        Form { attributes: format!("#[{fixity}({})]", self.rng.u8(..4)), body }
    }

    fn form(&mut self, rule: usize, has_attributes: bool) -> Form {
        if has_attributes && self.rng.u8(..4) == 0 {
            return self.operator(rule);
        }
        let body = match self.rng.u8(..20) {
            0 => Expr::Sequence(Vec::new()),
            1..5 => self.item(),
            _ => self.sequence(1),
        };
        Form {
            attributes: if has_attributes && self.rng.bool() { "#[greedy]" } else { "" }.to_owned(),
            body,
        }
    }
}

impl Expr {
    fn for_each_symbol(&mut self, visit: &mut impl FnMut(&mut Symbol)) {
        match self {
            Self::Item { symbol, .. } => visit(symbol),
            Self::Sequence(parts) | Self::Choice(parts) => {
                parts.iter_mut().for_each(|part| part.for_each_symbol(visit))
            }
            Self::Optional(inner) => inner.for_each_symbol(visit),
            Self::Repeat { item, separator, .. } => {
                [item].into_iter().chain(separator).for_each(|part| part.for_each_symbol(visit))
            }
        }
    }

    fn source(&self) -> String {
        let joined = |parts: &[Self], separator| {
            parts.iter().map(Self::grouped).collect::<Vec<_>>().join(separator)
        };
        match self {
            Self::Item { symbol, label } => {
                let symbol = match symbol {
                    Symbol::Literals(literals) => format!(
                        "({})",
                        literals
                            .iter()
                            .map(|it| format!("\"{it}\""))
                            .collect::<Vec<_>>()
                            .join(" | ")
                    ),
                    Symbol::Named(name) => name.to_uppercase().to_string(),
                    Symbol::Rule(rule) => format!("R{rule}"),
                };
                label.iter().map(|label| format!("{label}:")).chain([symbol]).collect()
            }
            Self::Sequence(parts) => joined(parts, " "),
            Self::Choice(parts) => joined(parts, " | "),
            Self::Optional(inner) => format!("{}?", inner.grouped()),
            Self::Repeat { item, separator, at_least } => {
                let mark = if *at_least == 0 { "*" } else { "+" };
                separator.iter().fold(format!("{} {mark}", item.grouped()), |repeat, separator| {
                    format!("{repeat}{mark} {}", separator.grouped())
                })
            }
        }
    }

    fn grouped(&self) -> String {
        if matches!(self, Self::Item { .. }) {
            self.source()
        } else {
            format!("({})", self.source())
        }
    }
}

impl Grammar {
    /// With `has_attributes`, the grammar may have precedence, greed and soft keywords.
    pub fn random(rng: &mut Rng, has_attributes: bool) -> Self {
        let mut generator =
            Generator { rules: rng.usize(1..=4), literals: rng.usize(3..=LITERALS.len()), rng };
        let rules = (0..generator.rules)
            .map(|rule| {
                (0..generator.rng.usize(1..=3 + usize::from(has_attributes)))
                    .map(|_| generator.form(rule, has_attributes))
                    .collect()
            })
            .collect();
        let mut grammar = Self { rules, is_strict: rng.u8(..10) == 0, soft: Vec::new() };
        if has_attributes && rng.u8(..3) == 0 {
            grammar.soft = grammar.literals().into_iter().filter(|_| rng.bool()).collect();
        }
        grammar
    }

    /// This grammar with one more form, which may need a new rule.
    pub fn grown(&self, rng: &mut Rng, has_attributes: bool) -> Self {
        let mut grown = self.clone();
        let (rule, is_rule_added) = (rng.usize(..self.rules.len()), rng.u8(..3) == 0);
        let rules = self.rules.len() + usize::from(is_rule_added);
        if self.rules.iter().map(Vec::len).sum::<usize>() < 8 && rng.u8(..3) == 0 {
            grown.add_rivals(rule, rng);
            return grown;
        }
        let mut generator = Generator { rng, rules, literals: LITERALS.len() };
        grown.rules[rule].push(generator.form(rule, has_attributes));
        grown.rules.extend(is_rule_added.then(|| vec![generator.form(rules - 1, false)]));
        grown
    }

    /// One rule for [`Self::crowded`] to grow. It matches `X` and, at times, a bracket that `X` ends.
    pub fn of_one_name(rng: &mut Rng) -> Self {
        let item = |symbol| Expr::Item { symbol, label: None };
        let parts = [Symbol::Literals(vec!['d']), Symbol::Rule(0), Symbol::Named('x')];
        let bodies = [item(Symbol::Named('x')), Expr::Sequence(parts.map(item).into())];
        let forms = bodies.map(|body| Form { attributes: String::new(), body });
        let soft = LITERALS[..rng.usize(..=3)].chars().collect();
        Self { rules: vec![forms[..rng.usize(1..=2)].to_vec()], is_strict: false, soft }
    }

    /// This grammar with one more operator or greedy form. They share three literals, so that their
    /// attributes have much to settle.
    pub fn crowded(&self, rng: &mut Rng) -> Self {
        let mut generator = Generator { rng, rules: 1, literals: 3 };
        let form = if generator.rng.u8(..3) > 0 {
            generator.operator(0)
        } else {
            let operand = generator.labelled(Symbol::Rule(0));
            let mut parts = vec![generator.punctuation(), generator.part(0)];
            parts.insert(generator.rng.usize(..2), operand);
            Form { attributes: "#[greedy]".to_owned(), body: Expr::Sequence(parts) }
        };
        let mut crowded = self.clone();
        crowded.rules[0].push(form);
        crowded
    }

    /// Gives `rule` two forms that begin alike. One goes on with some rule, and the other with the
    /// first symbols of that rule, so it must be split.
    fn add_rivals(&mut self, rule: usize, rng: &mut Rng) {
        let inner = rng.usize(..self.rules.len());
        let body = rng.choice(&self.rules[inner]).unwrap().body.clone();
        let mut parts = if let Expr::Sequence(parts) = body { parts } else { vec![body] };
        parts.truncate(rng.usize(1..=3));
        let mut generator = Generator { rng, rules: self.rules.len(), literals: LITERALS.len() };
        let opener = generator.sequence(0);
        let mut copy =
            Expr::Sequence([parts, vec![generator.punctuation(), generator.part(0)]].concat());
        if generator.rng.u8(..4) == 0 {
            copy = Expr::Repeat { item: Box::new(copy), separator: None, at_least: 1 };
        }
        for rest in [generator.labelled(Symbol::Rule(inner)), copy] {
            let body = Expr::Sequence(vec![opener.clone(), rest, generator.punctuation()]);
            self.rules[rule].push(Form { attributes: String::new(), body });
        }
    }

    /// The literals that the rules mention.
    pub fn literals(&self) -> Vec<char> {
        let mut literals = Vec::new();
        for mut form in self.rules.concat() {
            form.body.for_each_symbol(&mut |symbol| {
                if let Symbol::Literals(own) = symbol {
                    literals.append(own);
                }
            });
        }
        literals.sort_unstable();
        literals.dedup();
        literals
    }

    /// Every rule is `pub`, so that none is unused. Comments give a cut something to fall into.
    pub fn source(&self) -> String {
        let mut source = String::from(if self.is_strict { "#[opl(strict)] " } else { "" });
        let soft: String = self.soft.iter().collect();
        let attribute = if soft.is_empty() { "" } else { "#[soft] " };
        writeln!(source, r#"mod random {{ skip " +"; skip "<[^>]*>"; {attribute}token X = "[x{soft}]"; token Y = "y";"#).unwrap();
        for (rule, forms) in self.rules.iter().enumerate() {
            writeln!(source, "pub enum R{rule} {{").unwrap();
            for (index, Form { attributes, body }) in forms.iter().enumerate() {
                writeln!(source, "    {attributes} V{index} = {},", body.source()).unwrap();
            }
            source.push_str("}\n");
        }
        source + "}"
    }
}
