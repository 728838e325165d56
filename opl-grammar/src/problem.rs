//! What can be wrong with a grammar, as data. [`crate::report`] puts it into words.

use proc_macro2::{Ident, Span};

use crate::automaton::Conflict;
use crate::floyd::Cause;
use crate::ids::{FormId, ModeId, PositionId, RuleId, TokenId};
use crate::lexer::Lexeme;
use crate::variants::{Kind, Variant};

/// One fault of a grammar.
#[derive(Clone)]
#[expect(missing_docs, reason = "each variant's own line says what its fields are")]
pub enum Problem {
    /// A declaration or an attribute that cannot be read.
    Malformed(syn::Error),
    /// A second rule, token or variant with this name.
    Duplicate { name: Ident, first: Span },
    /// A name that no rule or token has.
    UnknownName { name: Ident, nearest: Option<RuleId> },
    /// A mode that a skip names and no rule enters.
    UnknownMode { name: Ident, nearest: Option<ModeId> },
    /// A listed soft keyword that no rule mentions.
    UnknownSoftKeyword { keyword: syn::LitStr },
    /// A listed soft keyword that its token does not match.
    SoftKeywordIsNoName { keyword: TokenId, name: TokenId },
    /// One label on nodes of two types.
    FieldOfTwoTypes { label: Ident, first: Span },
    /// A label that cannot name a method or a field.
    ReservedLabel { label: Ident },
    /// A rule that has the name of the kind of the enum `owner`.
    NamedAsKind { rule: RuleId, owner: RuleId },
    /// A form of a rule with a type, which has no action and no value to pass on.
    MissingAction { form: FormId },
    /// The first action of a rule that has no type.
    ActionWithoutType { form: FormId },
    /// A context in a grammar in which no rule has a type.
    ContextWithoutActions,
    /// No rule is `pub`. The analysis goes on as if `likely` were.
    NoEntryPoint { likely: Option<RuleId> },
    /// A rule that no entry point leads to.
    UnusedRule { rule: RuleId },
    /// A rule that matches no text.
    DerivesNothing { rule: RuleId },
    /// A precedence attribute that does not fit the operands that its form has.
    MisplacedPrecedence { form: FormId, has_left_operand: bool, has_right_operand: bool },
    /// A regular expression that cannot be compiled.
    BadRegex { lexeme: Lexeme, cause: String },
    /// A token or skip that can match nothing.
    EmptyToken { lexeme: Lexeme },
    /// A token or skip that always loses, for one to `winner`.
    NeverWins { lexeme: Lexeme, winner: Option<Lexeme> },
    /// A lexer past its limit, with the token or skip that has the most states in it.
    LexerTooLarge { lexeme: Lexeme },
    /// A position after which the lexer would need either of two modes.
    UnclearMode { position: PositionId, is_token: bool, modes: [ModeId; 2] },
    /// A rule that is mentioned in two modes.
    RuleInTwoModes { rule: RuleId, mentions: [(PositionId, ModeId); 2] },
    /// Two terminals that the same input reaches, and after which the modes differ.
    ModeClash { places: [(PositionId, ModeId); 2] },
    /// A place where the parser has two moves.
    Conflict(Conflict),
    /// In a strict grammar, two rules with no token between them.
    AdjacentRules { left: PositionId, right: PositionId },
    /// In a strict grammar, two tokens with more than one relation.
    FloydConflict { left: TokenId, right: TokenId, causes: Vec<Cause> },
    /// A kind of node that is one rule in two ways.
    AmbiguousVariants { kind: Kind, variants: [Variant; 2] },
    /// A form whose children can be labelled in two ways, which part at these positions.
    AmbiguousFields { form: FormId, positions: [PositionId; 2] },
    /// A grammar past one of the [`crate::limits`], with a form at which it passed it.
    TooLarge { limit: Limit, form: Option<FormId> },
}

/// One of the [`crate::limits`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    /// The number of tokens.
    Tokens,
    /// The number of lexer modes.
    Modes,
    /// The number of structs and variants.
    Forms,
    /// The number of symbols in one of those.
    FormSymbols,
    /// The number of positions.
    Positions,
    /// The number of pairs of symbols that can follow each other.
    Edges,
    /// The size of the parser's automaton.
    Automaton,
    /// The work of telling one form's children apart.
    Labelling,
}
