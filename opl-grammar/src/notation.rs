//! Writes a form's right-hand side as a grammar would.

use crate::ids::FormId;
use crate::model::{Expr, Form, Grammar, Item, Symbol};

/// How tightly the place of a part binds it. A looser part needs parentheses there.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Choice,
    Sequence,
    Repetition,
    Atom,
}

/// Makes what is written of an item from its plain text.
type Decorate<'a> = &'a dyn Fn(&Item, String) -> String;

impl Grammar {
    /// What `form` matches, with its labels and without its modes: `lhs:Expr "+" rhs:Expr`.
    pub fn body_text(&self, form: FormId) -> String {
        self.decorated_body_text(form, &|_, text| text)
    }

    /// As [`Self::body_text`], with the text of each item passed through `decorate`.
    pub fn decorated_body_text(&self, form: FormId, decorate: Decorate) -> String {
        let form = &self.forms[form];
        self.expr_text(form, &form.body, Binding::Choice, decorate)
    }

    fn expr_text(
        &self,
        form: &Form,
        expr: &Expr<Item>,
        place: Binding,
        decorate: Decorate,
    ) -> String {
        let part = |expr: &Expr<Item>, place| self.expr_text(form, expr, place, decorate);
        let all = |parts: &[Expr<Item>], place, between: &str| {
            parts.iter().map(|it| part(it, place)).collect::<Vec<_>>().join(between)
        };
        let repetition = |item: &Expr<Item>, mark: char, separator: &Option<Box<Expr<Item>>>| {
            let item = part(item, Binding::Atom);
            match separator {
                Some(separator) => {
                    format!("{item} {mark}{mark} {}", part(separator, Binding::Atom))
                }
                None => format!("{item}{mark}"),
            }
        };
        let (text, binding) = match expr {
            Expr::Item(item) => (decorate(item, self.item_text(form, item)), Binding::Atom),
            Expr::Sequence(parts) if parts.is_empty() => ("()".to_owned(), Binding::Atom),
            Expr::Sequence(parts) => (all(parts, Binding::Sequence, " "), Binding::Sequence),
            Expr::Choice(parts) => (all(parts, Binding::Sequence, " | "), Binding::Choice),
            Expr::Repeat { item, separator } => {
                (repetition(item, '+', separator), Binding::Repetition)
            }
            Expr::Optional(inner) => match &**inner {
                Expr::Repeat { item, separator } => {
                    (repetition(item, '*', separator), Binding::Repetition)
                }
                _ => (format!("{}?", part(inner, Binding::Atom)), Binding::Repetition),
            },
        };
        if binding < place { format!("({text})") } else { text }
    }

    fn item_text(&self, form: &Form, item: &Item) -> String {
        let symbol = match &item.symbol {
            Symbol::Rule(rule) => self.rules[*rule].name.to_string(),
            Symbol::Tokens(tokens) => {
                let names: Vec<_> = tokens.iter().map(|&token| self.token_name(token)).collect();
                if names.len() == 1 { names.concat() } else { format!("({})", names.join(" | ")) }
            }
        };
        match item.field.filter(|_| !form.is_bare) {
            Some(field) => format!("{}:{symbol}", form.fields[field].name),
            None => symbol,
        }
    }
}
