//! Puts a grammar's problems into words, in the user's own names.

use proc_macro2::Span;

use crate::ids::{ModeId, PositionId};
use crate::lexer::Lexeme;
use crate::limits::{
    MAX_FORM_SYMBOLS, MAX_FORMS, MAX_LEXER_STATES, MAX_MODES, MAX_POSITIONS, MAX_STATES, MAX_TOKENS,
};
use crate::problem::{Limit, Problem};
use crate::relations::Relation;
use crate::{Checked, actions};

/// One problem in words.
#[derive(Clone, Debug)]
pub struct Report {
    /// What is wrong, in one line.
    pub message: String,
    /// The places in the grammar, the main one first, each with what happens there or nothing.
    pub labels: Vec<(Span, String)>,
    /// What else the reader should know.
    pub notes: Vec<String>,
    /// How to fix it.
    pub help: Option<String>,
}

impl Report {
    /// A report with one place and nothing more to say.
    pub fn new(span: Span, message: impl Into<String>) -> Self {
        Self {
            message: message.into(),
            labels: vec![(span, String::new())],
            notes: Vec::new(),
            help: None,
        }
    }

    fn at_both(message: String, labels: [(Span, String); 2]) -> Self {
        Self { message, labels: labels.into(), notes: Vec::new(), help: None }
    }

    fn also(mut self, span: Span, label: impl Into<String>) -> Self {
        self.labels.push((span, label.into()));
        self
    }

    fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }
}

impl Checked {
    /// Every problem in words.
    pub fn reports(&self) -> Vec<Report> {
        self.problems.iter().map(|problem| self.report(problem)).collect()
    }

    fn span(&self, position: PositionId) -> Span {
        self.prepared
            .as_ref()
            .map_or_else(Span::call_site, |prepared| prepared.form.positions[position].span)
    }

    fn form_at(&self, position: PositionId) -> String {
        self.prepared
            .as_ref()
            .map_or_else(String::new, |prepared| self.grammar.form_name(prepared.form_of(position)))
    }

    fn lexeme(&self, lexeme: Lexeme) -> (Span, String) {
        match lexeme {
            Lexeme::Token(token) => {
                (self.grammar.tokens[token].span, format!("`{}`", self.grammar.token_name(token)))
            }
            Lexeme::Skip(index) => {
                (self.grammar.skips[index].pattern.regex.span(), "this `skip`".to_owned())
            }
        }
    }

    fn report(&self, problem: &Problem) -> Report {
        let grammar = &self.grammar;
        let rule_span = |rule| grammar.rules[rule].name.span();
        let in_mode = |(position, mode): (PositionId, ModeId)| {
            (self.span(position), format!("mode `{}` here", grammar.modes[mode]))
        };
        let suggest = |report: Report, name: Option<String>| Report {
            help: name.map(|name| format!("did you mean `{name}`?")),
            ..report
        };
        match problem {
            Problem::Malformed(error) => Report::new(error.span(), error.to_string()),
            Problem::Duplicate { name, first } => {
                Report::new(name.span(), format!("`{name}` is declared twice"))
                    .also(*first, format!("the other `{name}` is here"))
            }
            Problem::UnknownName { name, nearest } => suggest(
                Report::new(name.span(), format!("there is no rule or token `{name}`")),
                nearest.map(|rule| grammar.rule_name(rule)),
            ),
            Problem::UnknownMode { name, nearest } => suggest(
                Report::new(name.span(), format!("no rule enters a mode `{name}` with `@{name}`")),
                nearest.map(|mode| grammar.modes[mode].clone()),
            ),
            Problem::UnknownSoftKeyword { keyword } => Report::new(
                keyword.span(),
                format!("no rule has the literal {:?}", keyword.value()),
            ),
            Problem::SoftKeywordIsNoName { keyword, name } => {
                let (span, name) = self.lexeme(Lexeme::Token(*name));
                Report::new(
                    span,
                    format!(
                        "{name} does not match its soft keyword {}",
                        grammar.token_name(*keyword)
                    ),
                )
            }
            Problem::FieldOfTwoTypes { label, first } => {
                Report::new(label.span(), format!("`{label}` labels nodes of two types"))
                    .also(*first, "the other type is here")
                    .help("use two labels, or an enum with a variant for each type")
            }
            Problem::ReservedLabel { label } => {
                Report::new(label.span(), format!("`{label}` cannot name a field here"))
                    .help(format!("rename it, say to `{label}_field`"))
            }
            Problem::NamedAsKind { rule, owner } => Report::new(
                rule_span(*rule),
                format!(
                    "`{}` is the name of the type that `{}::kind` returns",
                    grammar.rule_name(*rule),
                    grammar.rule_name(*owner)
                ),
            )
            .help("rename one of the two"),
            Problem::MissingAction { form } => actions::missing_action(grammar, *form),
            Problem::ActionWithoutType { form } => actions::action_without_type(grammar, *form),
            Problem::ContextWithoutActions => actions::context_without_actions(grammar),
            Problem::NoEntryPoint => {
                Report::new(grammar.header.name.span(), "the grammar has no entry point")
                    .help("put `pub` before the rule that matches a whole input")
            }
            Problem::UnusedRule { rule } => Report::new(
                rule_span(*rule),
                format!("`{}` is never used", grammar.rule_name(*rule)),
            )
            .help("use it, remove it, or make it an entry point with `pub`"),
            Problem::DerivesNothing { rule } => Report::new(
                rule_span(*rule),
                format!("`{}` matches no text", grammar.rule_name(*rule)),
            )
            .help("give it a form that does not lead back to it"),
            Problem::MisplacedPrecedence { form, has_left_operand, has_right_operand } => {
                let written = &grammar.forms[*form];
                let (span, name) = written
                    .precedence
                    .map_or((written.name.span(), ""), |it| (it.span, it.fixity.name()));
                let rule = grammar.rule_name(written.rule);
                let help = match (has_left_operand, has_right_operand) {
                    (true, true) => format!(
                        "it has `{rule}` at both ends, so use `left`, `right`, `nonassoc` or `flat`"
                    ),
                    (true, false) => format!("it has `{rule}` only at its start, so use `postfix`"),
                    (false, true) => format!("it has `{rule}` only at its end, so use `prefix`"),
                    (false, false) => format!(
                        "it has `{rule}` at neither end, so it needs no precedence: remove the attribute"
                    ),
                };
                Report::new(span, format!("`{}` cannot take `#[{name}]`", grammar.form_name(*form)))
                    .help(help)
            }
            Problem::BadRegex { lexeme, cause } => {
                let span = lexeme
                    .pattern(grammar)
                    .map_or_else(Span::call_site, |pattern| pattern.regex.span());
                Report::new(span, format!("bad regular expression: {cause}"))
            }
            Problem::EmptyToken { lexeme } => {
                let (span, name) = self.lexeme(*lexeme);
                Report::new(span, format!("{name} can match nothing")).help("make it match at least one character, say with `+` for `*`, and put `?` after it in the rules")
            }
            Problem::NeverWins { lexeme, winner } => {
                let (span, name) = self.lexeme(*lexeme);
                match winner.map(|winner| self.lexeme(winner)) {
                    Some((other, winner)) => Report::new(span, format!("{name} can never win: whatever it matches, something else matches first")).also(other, format!("{winner} wins over it")),
                    None => Report::new(span, format!("{name} matches no text")),
                }
            }
            Problem::UnclearMode { position, is_token, modes } => {
                let [a, b] = modes.map(|mode| &grammar.modes[mode]);
                let cause = if *is_token {
                    "what follows this token would be read in either of two modes"
                } else {
                    "the mode can change only directly after a token, but changes here"
                };
                Report::new(self.span(*position), format!("{cause}: `{a}` and `{b}`"))
            }
            Problem::RuleInTwoModes { rule, mentions } => Report::at_both(
                format!("`{}` is read in two modes", grammar.rule_name(*rule)),
                mentions.map(in_mode),
            ),
            Problem::ModeClash { places } => {
                Report::at_both("the same input leads to two modes".to_owned(), places.map(in_mode))
            }
            Problem::Conflict(conflict) => {
                let labels = conflict.readings.map(|reading| {
                    let verb = match reading.relation {
                        Relation::Yields => "starts",
                        Relation::Equal => "continues",
                        Relation::Takes => "ends",
                    };
                    (
                        self.span(reading.subject()),
                        format!("one reading {verb} `{}`", self.form_at(reading.subject())),
                    )
                });
                Report::at_both(
                    format!(
                        "conflict: the parser has two moves before {}",
                        grammar.token_name(conflict.token)
                    ),
                    labels,
                )
            }
            Problem::AdjacentRules { left, right } => {
                Report::new(self.span(*right), "a strict grammar needs a token between two rules")
                    .also(self.span(*left), "this rule comes directly before it")
            }
            Problem::FloydConflict { left, right, causes } => {
                let (left, right) = (grammar.token_name(*left), grammar.token_name(*right));
                let labels = [causes[0], causes[1]].map(|cause| {
                    (self.span(cause.left), format!("{left} {} {right}", cause.relation.symbol()))
                });
                Report::at_both(
                    format!("conflict: {left} and {right} have more than one precedence relation"),
                    labels,
                )
            }
            Problem::AmbiguousVariants { variants, .. } => {
                let [a, b] = variants.map(|variant| grammar.form_name(variant.form));
                let labels = variants
                    .map(|variant| (grammar.forms[variant.form].name.span(), String::new()));
                Report::at_both(format!("ambiguity: `{a}` and `{b}` match the same text"), labels)
            }
            Problem::AmbiguousFields { form, positions } => {
                let labels = positions.map(|position| (self.span(position), String::new()));
                Report::at_both(
                    format!(
                        "ambiguity: `{}` matches the same text in two ways",
                        grammar.form_name(*form)
                    ),
                    labels,
                )
            }
            Problem::TooLarge { limit, form } => {
                let excess = match limit {
                    Limit::Tokens => format!("more than {MAX_TOKENS} tokens"),
                    Limit::Modes => format!("more than {MAX_MODES} modes"),
                    Limit::Forms => format!("more than {MAX_FORMS} structs and variants"),
                    Limit::FormSymbols => {
                        format!("more than {MAX_FORM_SYMBOLS} symbols in one struct or variant")
                    }
                    Limit::Positions => format!("more than {MAX_POSITIONS} positions"),
                    Limit::Automaton => format!(
                        "an automaton of more than {MAX_STATES} states, or one as costly to build"
                    ),
                    Limit::Lexer => format!("a lexer of more than {MAX_LEXER_STATES} states"),
                };
                match form {
                    Some(form) => Report::new(
                        grammar.forms[*form].name.span(),
                        format!(
                            "`{}` makes the grammar too large: it needs {excess}",
                            grammar.form_name(*form)
                        ),
                    ),
                    None => Report::new(
                        grammar.header.name.span(),
                        format!("the grammar is too large: it needs {excess}"),
                    ),
                }
            }
        }
    }
}
