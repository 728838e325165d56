//! Operator-precedence expressions: regular expressions with complement, intersection and the fence.
//!
//! Each part becomes a reduced automaton over the matrix made total. At the end the matrix's own
//! empty cells come back, and with them go the words that have no chains.

use std::ops::Range;
use std::sync::Arc;

use crate::automaton::State;
use crate::explore::build;
use crate::fence::Fence;
use crate::ids::{Id, Letter, StateId};
use crate::machine::Product;
use crate::sequence::sequence;
use crate::text::names::{error_at, unquote};
use crate::{Automaton, Budget, Error, Matrix, Relation};
use syntax::{Expr, ExprKind, RepeatKind};

/// How deep an expression may nest. The translation recurses this far.
const MAX_DEPTH: usize = 100;

opl::opl_grammar! {
    mod syntax {
        skip r"\s+";
        #[display("a letter")]
        token Name = r#"\w+|"([^"\\\n]|\\.)*""#;

        pub enum Expr {
            #[flat(1)] Either = parts:Expr ++ ("|" | "∪"),
            #[flat(2)] Both = parts:Expr ++ ("&" | "∩"),
            #[left(3)] Then = first:Expr second:Expr,
            #[prefix(4)] Not = ("!" | "¬") inner:Expr,
            #[postfix(5)] Repeat = inner:Expr how:Repeat,
            Group = "(" inner:Expr ")",
            Empty = ("(" ")" | "ε"),
            Nothing = ("{" "}" | "∅"),
            Any = ".",
            Letter = name:Name,
            Fence = (left:Name | "#") "[" inner:Expr "]" (right:Name | "#"),
        }
        enum Repeat { Star = "*", Plus = "+", Optional = "?" }
    }
}

impl Automaton {
    /// Accepts the words that have chains in `matrix` and match `expression`.
    ///
    /// ```
    /// use opl_automata::{Automaton, Budget};
    ///
    /// let matrix = "a < a; a = b; b > b;".parse()?;
    /// let nested = Automaton::from_expression("a[a* b*]b", &matrix, Budget::default())?;
    /// assert!(nested.accepts(&"a a b b".parse()?) && !nested.accepts(&"a a b".parse()?));
    /// # Ok::<(), opl_automata::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the expression is not well formed or names an unknown letter, or past the budget.
    pub fn from_expression(
        expression: &str,
        matrix: &Matrix,
        budget: Budget,
    ) -> Result<Self, Error> {
        let total = Arc::new(matrix.completed(Relation::Takes));
        let translator = Translator { text: expression, matrix: total, budget };
        let automaton = translator.translate(syntax::parse(expression)?.root(), 0)?;
        Self { matrix: Arc::new(matrix.clone()), ..automaton }.reduced(budget)
    }
}

struct Translator<'a> {
    text: &'a str,
    matrix: Arc<Matrix>,
    budget: Budget,
}

type Translated = Result<Automaton, Error>;

impl Translator<'_> {
    fn translate(&self, expr: Expr, depth: usize) -> Translated {
        if depth > MAX_DEPTH {
            let message = format!("an expression may nest at most {MAX_DEPTH} deep");
            return Err(error_at(self.text, expr.span(), message));
        }
        let (part, budget) = (|expr| self.translate(expr, depth + 1), self.budget);
        let automaton = match expr.kind() {
            ExprKind::Either { parts } => parts.iter().try_fold(self.one_of([]), |all, it| {
                all.union(&part(it)?, budget)?.reduced(budget)
            }),
            ExprKind::Both { parts } => {
                parts.iter().try_fold(self.one_of([]).complement(budget)?, |all, it| {
                    all.intersection(&part(it)?, budget)?.reduced(budget)
                })
            }
            ExprKind::Then { .. } => {
                let (mut rest, mut factors) = (expr, Vec::new());
                while let ExprKind::Then { first, second } = rest.kind() {
                    factors.push(part(second)?);
                    rest = first;
                }
                factors.push(part(rest)?);
                sequence(&factors.iter().rev().collect::<Vec<_>>(), false, budget)
            }
            ExprKind::Not { inner } => part(inner)?.complement(budget),
            ExprKind::Repeat { inner, how } => {
                let inner = part(inner)?;
                let star = || sequence(&[&inner], true, budget)?.reduced(budget);
                match how.kind() {
                    RepeatKind::Star => star(),
                    RepeatKind::Plus => sequence(&[&inner, &star()?], false, budget),
                    RepeatKind::Optional => inner.union(&self.empty_word(), budget),
                }
            }
            ExprKind::Group { inner } => return part(inner),
            ExprKind::Empty => Ok(self.empty_word()),
            ExprKind::Nothing => Ok(self.one_of([])),
            ExprKind::Any => Ok(self.one_of(self.matrix.alphabet())),
            ExprKind::Letter { name } => self.letter(name.span()),
            ExprKind::Fence { left, inner, right } => {
                self.fence([left, right].map(|it| it.map(|name| name.span())), &part(inner)?)
            }
        };
        automaton?.reduced(budget)
    }

    /// The two letters, or `#` for none, around a word that is empty or the body of their chain.
    fn fence(&self, posts: [Option<Range<usize>>; 2], inner: &Automaton) -> Translated {
        let shape = Fence { has_left_post: posts[0].is_some(), has_right_post: posts[1].is_some() };
        let [left, right] = posts.map(|it| it.map_or(Ok(self.empty_word()), |it| self.letter(it)));
        let words =
            sequence(&[&left?, inner, &right?], false, self.budget)?.reduced(self.budget)?;
        build(Product::both(&words, shape), &self.matrix, self.budget)
    }

    fn letter(&self, span: Range<usize>) -> Translated {
        let letter = self.matrix.letter(&unquote(self.text, span.clone())?);
        Ok(self.one_of([letter.map_err(|error| error_at(self.text, span, error))?]))
    }

    fn one_of(&self, letters: impl IntoIterator<Item = Letter>) -> Automaton {
        let [before, after] = [0, 1].map(StateId::new);
        let pushes = letters.into_iter().map(|letter| (letter, after)).collect();
        let last = State { is_final: true, pops: vec![(before, after)], ..State::default() };
        let states = [State { pushes, ..State::default() }, last].into_iter().collect();
        Automaton::new(Arc::clone(&self.matrix), states, vec![before])
    }

    fn empty_word(&self) -> Automaton {
        let states = [State { is_final: true, ..State::default() }].into_iter().collect();
        Automaton::new(Arc::clone(&self.matrix), states, vec![StateId::new(0)])
    }
}
