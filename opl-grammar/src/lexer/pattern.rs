//! Parses one regular expression, and refuses what a lexer cannot do.

use regex_syntax::hir::{Hir, HirKind, Look};

/// A parsed regular expression.
pub(super) struct Regex {
    pub hir: Hir,
    /// Whether it began with `\A`, and so matches only at the start of the input.
    pub is_anchored: bool,
}

impl Regex {
    pub fn parse(source: &str, reads_bytes: bool) -> Result<Self, String> {
        let mut parser = regex_syntax::ParserBuilder::new()
            .unicode(!reads_bytes)
            .utf8(!reads_bytes)
            .nest_limit(100)
            .build();
        let mut hir = parser.parse(source).map_err(|error| {
            let (cause, span) = match &error {
                regex_syntax::Error::Parse(error) => (error.kind().to_string(), error.span()),
                regex_syntax::Error::Translate(error) => (error.kind().to_string(), error.span()),
                other => return other.to_string(),
            };
            format!("{cause}, at character {}", source[..span.start.offset].chars().count() + 1)
        })?;
        let mut is_anchored = false;
        if let HirKind::Concat(parts) = hir.kind()
            && parts[0].kind() == &HirKind::Look(Look::Start)
        {
            (is_anchored, hir) = (true, Hir::concat(parts[1..].to_vec()));
        }
        if !hir.properties().look_set().is_empty() {
            return Err(r"a token cannot look around itself with `\b`, `$` or the like; only a leading `\A` is allowed".to_owned());
        }
        Ok(Self { hir, is_anchored })
    }
}
