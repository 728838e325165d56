//! Writes the explanation as one page, which has no script and loads nothing.
//!
//! All text from the grammar goes through [`escape`], or through the diagram crate's own escaping.

use opl_grammar::ids::TokenId;
use opl_grammar::model::{Rule, RuleKind, TokenKind};

use super::diagrams::{anchor, diagram};
use super::facts::{ABOUT_CLASSES, ABOUT_CONTEXT, ABOUT_MATRIX, Facts};
use super::matrix::Matrix;
use super::states::States;
use crate::diagnostics;
use crate::names::terminal;

const STYLE: &str = include_str!("page.css");
const ABOUT_STATES: &str = "A state is the set of places that the last terminal of the open handle \
    can be at, each shown by a dot. Its move depends on the class of the operand that has come \
    since, and on the next token. Open a state to see its moves.";

/// `text` as the content of an element or of a quoted attribute.
pub(super) fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

pub(super) fn page(facts: &Facts) -> String {
    let sections = sections(facts);
    let link = |(id, title, _): &(&str, &str, _)| format!("<a href=\"#{id}\">{title}</a>");
    let section = |(id, title, body): &(&str, &str, String)| {
        format!("<section id=\"{id}\"><h2>{title}</h2>\n{body}</section>\n")
    };
    let size = |(what, count)| format!("<li><b>{count}</b>{what}");
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>The grammar {name}</title>\n<style>\n{}\n{STYLE}</style>\n\
         <header><h1>The grammar <code>{name}</code></h1>\n{}<p>{}</p>\n\
         <ul class=\"sizes\">{}</ul></header>\n<nav>{}</nav>\n<main>\n{}</main>\n</html>\n",
        railroad::DEFAULT_CSS,
        docs(&facts.grammar.header.attributes),
        facts.verdict(),
        facts.sizes().into_iter().map(size).collect::<String>(),
        sections.iter().map(link).collect::<String>(),
        sections.iter().map(section).collect::<String>(),
        name = escape(&facts.loaded.name()),
    )
}

/// The id, the title and the body of each section that there is something for.
fn sections(facts: &Facts) -> Vec<(&'static str, &'static str, String)> {
    let mut sections = Vec::new();
    if !facts.reports.is_empty() {
        let errors = diagnostics::render_plain(&facts.loaded.source, &facts.reports);
        sections.push(("errors", "Errors", format!("<pre>{}</pre>", escape(&errors))));
    }
    sections.extend([("rules", "Rules", rules(facts)), ("tokens", "Tokens", tokens(facts))]);
    if let Some((matrix, (prepared, automaton))) = facts.matrix.as_ref().zip(facts.parser) {
        let class = |class: super::facts::Class| {
            let handles = class.handles.iter().map(|it| format!("<dd><code>{}</code>", escape(it)));
            format!("<dt>{}{}\n", escape(&class.title), handles.collect::<String>())
        };
        let classes: String = facts.classes().into_iter().map(class).collect();
        let states = States { grammar: facts.grammar, prepared, automaton }.html();
        sections.extend([
            ("matrix", "Precedence matrix", matrix_table(facts, matrix)),
            ("normal-form", "Normal form", format!("<p>{ABOUT_CLASSES}</p><dl>{classes}</dl>")),
            ("automaton", "Automaton", format!("<p>{ABOUT_STATES}</p>{states}")),
        ]);
    }
    if let Some(lines) = facts.context() {
        let items: String = lines.iter().map(|line| format!("<li>{}\n", escape(line))).collect();
        let body = format!("<p>{ABOUT_CONTEXT}</p><ul>{items}</ul>");
        sections.push(("context", "Decisions that need context", body));
    }
    sections
}

/// The doc comments among `attributes`, as a paragraph.
fn docs(attributes: &[syn::Attribute]) -> String {
    let line = |attribute: &syn::Attribute| match &attribute.meta.require_name_value().ok()?.value {
        syn::Expr::Lit(syn::ExprLit { lit: syn::Lit::Str(text), .. }) => Some(text.value()),
        _ => None,
    };
    let docs = attributes.iter().filter(|attribute| attribute.path().is_ident("doc"));
    match docs.filter_map(line).collect::<Vec<_>>().join("\n") {
        text if text.is_empty() => text,
        text => format!("<p>{}</p>", with_code(&escape(text.trim()))),
    }
}

/// Sets what stands between backticks as code, if they come in pairs.
fn with_code(html: &str) -> String {
    if html.matches('`').count() % 2 == 1 {
        return html.to_owned();
    }
    let tags = ["", "<code>"].into_iter().chain(["</code>", "<code>"].into_iter().cycle());
    tags.zip(html.split('`')).flat_map(|(tag, piece)| [tag, piece]).collect()
}

fn rules(facts: &Facts) -> String {
    let (grammar, stubs) = (facts.grammar, &facts.loaded.checked.damage.stubs);
    let is_declared = |rule: &Rule| matches!(rule.kind, RuleKind::Struct | RuleKind::Enum);
    let declared =
        grammar.rules.entries().filter(|&(id, it)| is_declared(it) && !stubs.contains(id));
    let show = |(id, rule): (_, &Rule)| {
        format!(
            "<h3 id=\"{}\">{}{}</h3>{}<div class=\"wide\">{}</div>\n",
            anchor(id),
            escape(&grammar.rule_name(id)),
            if grammar.is_entry(id) { " <small>entry point</small>" } else { "" },
            docs(&rule.docs),
            diagram(grammar, id),
        )
    };
    declared.map(show).collect()
}

fn tokens(facts: &Facts) -> String {
    let grammar = facts.grammar;
    let named = grammar.tokens.iter().filter_map(|token| match &token.kind {
        TokenKind::Named { rule, pattern, .. } => {
            Some((format!(" id=\"{}\"", anchor(*rule)), grammar.rule_name(*rule), pattern))
        }
        _ => None,
    });
    let skips = grammar.skips.iter().map(|skip| (String::new(), "skip".to_owned(), &skip.pattern));
    let rows = named.chain(skips).map(|(id, name, pattern)| {
        let last = pattern.scanner.iter().filter_map(|path| path.segments.last());
        let scanner: String = last.map(|it| format!(" with {}", it.ident)).collect();
        let [name, regex, scanner] = [name, pattern.regex.value(), scanner].map(|it| escape(&it));
        format!("<tr{id}><th>{name}<td><code class=\"regex\">{regex}</code>{scanner}</tr>\n")
    });
    format!("<table>{}</table>", rows.collect::<String>())
}

fn matrix_table(facts: &Facts, matrix: &Matrix) -> String {
    let name = |token: TokenId| escape(&terminal(facts.grammar, token));
    let cell = |left, right| {
        let symbols = matrix.symbols(left, right);
        let class = match &symbols[..] {
            _ if matrix.is_conflict(left, right) => "conflict",
            "" => return "<td>".to_owned(),
            "⋖" => "yields",
            "≐" => "equal",
            "⋗" => "takes",
            _ => "shared",
        };
        let causes = escape(&matrix.causes(left, right).join("\n"));
        format!("<td class=\"{class}\" tabindex=\"0\" title=\"{causes}\">{symbols}")
    };
    let heads = matrix.tokens.iter().map(|&token| format!("<th><span>{}</span>", name(token)));
    let rows = matrix.tokens.iter().map(|&left| {
        let cells: String = matrix.tokens.iter().map(|&right| cell(left, right)).collect();
        format!("<tr><th>{}{cells}</tr>\n", name(left))
    });
    format!(
        "<p>{ABOUT_MATRIX}</p><p>Click a cell to see its cause. \
         <span class=\"key shared\">several relations</span> <span class=\"key conflict\">conflict</span></p>\
         <div class=\"wide tall\"><table class=\"matrix\"><thead><tr><th>{}</tr></thead>\n{}</table></div>",
        heads.collect::<String>(),
        rows.collect::<String>(),
    )
}
