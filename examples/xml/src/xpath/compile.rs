//! From a query's syntax tree to its plan. Whatever is not supported is refused here, by name.

use opl::List;

use super::plan::{
    Boolean, Expr, NameTest, Nodes, Number, Operation, Predicate, Property, Relation, Selection,
    Step, Test, Text, Window,
};
use super::syntax::xpath::{self, ExprKind, PrimaryKind, StepKind, TestKind};
use crate::fault::{Fault, shown};
use crate::lexical::{checked_name, inner};
use crate::names::XML_NAMESPACE;
use crate::table::Kind;

const FUNCTIONS: &str = "count, position, last, not, name, local-name, string, contains, \
                         starts-with and normalize-space";

pub(super) struct Compiler<'a> {
    prefixes: &'a [(&'a str, &'a str)],
    /// Whether the innermost predicate asks for `position()` or `last()`.
    needs_positions: bool,
    /// The element names without a prefix.
    pub bare_names: Vec<String>,
}

fn unsupported(piece: &str, what: &str, name: &str, advice: &str) -> Fault {
    Fault::new(piece, format_args!("the {what} {} is not supported{advice}", shown(name)))
}

/// Without optimisation a list's iterator takes kilobytes of stack, which must not be on every level.
fn listed<'t, T: opl::Node<'t>>(list: List<'t, T>) -> Vec<T> {
    list.iter().collect()
}

fn bits(kinds: &[Kind]) -> u8 {
    kinds.iter().map(|&kind| 1 << kind as u8).sum()
}

impl<'a> Compiler<'a> {
    pub fn new(prefixes: &'a [(&'a str, &'a str)]) -> Self {
        Self { prefixes, needs_positions: false, bare_names: Vec::new() }
    }

    pub fn expr(&mut self, expr: xpath::Expr) -> Result<Expr, Fault> {
        match expr.kind() {
            ExprKind::Or { terms } => self.booleans(terms).map(Boolean::Or).map(Expr::Boolean),
            ExprKind::And { terms } => self.booleans(terms).map(Boolean::And).map(Expr::Boolean),
            ExprKind::Equality { lhs, op, rhs } | ExprKind::Order { lhs, op, rhs } => {
                self.both(lhs, rhs).map(|sides| comparison(op.text(), *sides))
            }
            ExprKind::Sum { lhs, op, rhs } | ExprKind::Product { lhs, op, rhs } => {
                self.both(lhs, rhs).map(|sides| arithmetic(op.text(), *sides))
            }
            ExprKind::Negate { operand } => self
                .expr(operand)
                .map(|it| arithmetic("*", [it, Expr::Number(Number::Known(-1.0))])),
            ExprKind::Union { terms } => {
                let terms: Result<_, _> =
                    listed(terms).into_iter().map(|term| self.nodes(term)).collect();
                terms.map(Nodes::Union).map(Expr::Nodes)
            }
            ExprKind::Absolute { path } => self.path(Nodes::Known(vec![0]), false, path),
            ExprKind::Anywhere { path } => self.path(Nodes::Known(vec![0]), true, Some(path)),
            ExprKind::Path(path) => self.path(Nodes::Context, false, Some(path)),
            ExprKind::Filter { primary, predicates, rest } => {
                self.filter(primary, predicates, rest)
            }
        }
    }

    fn both(&mut self, lhs: xpath::Expr, rhs: xpath::Expr) -> Result<Box<[Expr; 2]>, Fault> {
        Ok(Box::new([self.expr(lhs)?, self.expr(rhs)?]))
    }

    fn booleans<'t>(&mut self, terms: List<'t, xpath::Expr<'t>>) -> Result<Vec<Boolean>, Fault> {
        listed(terms).into_iter().map(|term| self.expr(term).map(Expr::into_boolean)).collect()
    }

    fn nodes(&mut self, expr: xpath::Expr) -> Result<Nodes, Fault> {
        only_nodes(self.expr(expr)?, expr.text())
    }

    fn path(
        &mut self,
        start: Nodes,
        is_deep: bool,
        path: Option<xpath::Path>,
    ) -> Result<Expr, Fault> {
        let mut steps = Vec::new();
        if let Some(path) = path {
            self.step(is_deep, path.first(), &mut steps)?;
            self.later_steps(path.rest(), &mut steps)?;
        }
        Ok(Expr::Nodes(Nodes::Path(start.into(), steps)))
    }

    fn later_steps<'t>(
        &mut self,
        rest: List<'t, xpath::Next<'t>>,
        steps: &mut Vec<Step>,
    ) -> Result<(), Fault> {
        listed(rest)
            .into_iter()
            .try_for_each(|next| self.step(next.slash().text() == "//", next.step(), steps))
    }

    fn filter<'t>(
        &mut self,
        primary: xpath::Primary,
        predicates: List<'t, xpath::Predicate<'t>>,
        rest: List<'t, xpath::Next<'t>>,
    ) -> Result<Expr, Fault> {
        let (value, has_predicates) = (self.primary(primary)?, !listed(predicates).is_empty());
        if !has_predicates && listed(rest).is_empty() {
            return Ok(value);
        }
        let mut nodes = only_nodes(value, primary.text())?;
        if has_predicates {
            nodes = Nodes::Filter(nodes.into(), self.predicates(predicates)?);
        }
        let mut steps = Vec::new();
        self.later_steps(rest, &mut steps)?;
        Ok(Expr::Nodes(Nodes::Path(nodes.into(), steps)))
    }

    fn step(
        &mut self,
        is_deep: bool,
        step: xpath::Step,
        steps: &mut Vec<Step>,
    ) -> Result<(), Fault> {
        match step.kind() {
            StepKind::Current => steps.extend(is_deep.then_some(Step::Subtree)),
            StepKind::Parent => {
                steps.extend(is_deep.then_some(Step::Subtree).into_iter().chain([Step::Parent]))
            }
            StepKind::Select { axis: Some(axis), .. } => {
                let name = format!("{}::", axis.text().trim_end_matches(':').trim_end());
                return Err(unsupported(
                    axis.text(),
                    "axis",
                    &name,
                    "; use `/`, `//`, `@`, `.` and `..`",
                ));
            }
            StepKind::Select { at, test, predicates, .. } => {
                let (test, predicates) =
                    (self.test(test, at.is_some())?, self.predicates(predicates)?);
                steps.push(Step::Select(Selection { is_deep, test, predicates }));
            }
        }
        Ok(())
    }

    fn test(&mut self, test: xpath::Test, is_attribute: bool) -> Result<Test, Fault> {
        let principal = bits(&[if is_attribute { Kind::Attribute } else { Kind::Element }]);
        let text = bits(&[Kind::Text, Kind::Section]);
        let (kinds, name) = match test.kind() {
            TestKind::Any => (principal, None),
            TestKind::Name(name) => (principal, Some(self.name_test(name.text(), is_attribute)?)),
            TestKind::Type { name, target } => {
                match (name.text().trim_end_matches('(').trim_end(), target) {
                    ("text", None) => (if is_attribute { 0 } else { text }, None),
                    ("node", None) if is_attribute => (principal, None),
                    ("node", None) => {
                        (principal | text | bits(&[Kind::Comment, Kind::Instruction]), None)
                    }
                    ("text" | "node", Some(target)) => {
                        return Err(Fault::new(target.text(), "expected `)`"));
                    }
                    (other, _) => {
                        return Err(unsupported(
                            test.text(),
                            "node test",
                            &format!("{other}()"),
                            "",
                        ));
                    }
                }
            }
        };
        Ok(Test { kinds, name })
    }

    fn name_test(&mut self, name: &str, is_attribute: bool) -> Result<NameTest, Fault> {
        let (prefix, local) = name.split_once(':').unwrap_or(("", name));
        let uri = match (prefix, self.prefixes.iter().rfind(|&&(own, _)| own == prefix)) {
            ("", _) => "",
            ("xml", _) => XML_NAMESPACE,
            (_, Some(&(_, uri))) => uri,
            (_, None) => {
                let message = format!("the prefix {} is not bound to a namespace", shown(prefix));
                return Err(Fault::new(prefix, message));
            }
        };
        let local = (local != "*").then(|| checked_name(local).map(str::to_owned)).transpose()?;
        self.bare_names.extend(local.clone().filter(|_| prefix.is_empty() && !is_attribute));
        Ok(NameTest { uri: uri.to_owned(), local, passes: Vec::new() })
    }

    fn predicates<'t>(
        &mut self,
        predicates: List<'t, xpath::Predicate<'t>>,
    ) -> Result<Vec<Predicate>, Fault> {
        let outer = self.needs_positions;
        let mut compiled = Vec::new();
        for predicate in listed(predicates) {
            self.needs_positions = false;
            let condition = match self.expr(predicate.condition())? {
                wanted @ Expr::Number(_) => {
                    self.needs_positions = true;
                    comparison("=", [Expr::Number(Number::Position), wanted])
                }
                condition => condition,
            };
            let (condition, needs_positions) = (condition.into_boolean(), self.needs_positions);
            compiled.push(Predicate { window: Window::of(&condition), condition, needs_positions });
        }
        self.needs_positions = outer;
        Ok(compiled)
    }

    fn primary(&mut self, primary: xpath::Primary) -> Result<Expr, Fault> {
        let text = primary.text();
        match primary.kind() {
            PrimaryKind::Group { inner } => self.expr(inner),
            PrimaryKind::Call { name, arguments } => self.call(name.text(), arguments),
            PrimaryKind::Literal(_) => Ok(Expr::Text(Text::Known(inner(text).to_owned()))),
            PrimaryKind::Number(_) => {
                Ok(Expr::Number(Number::Known(super::scalars::to_number(text))))
            }
            PrimaryKind::Variable(_) => Err(unsupported(text, "variable", text, "")),
        }
    }

    fn call<'t>(&mut self, name: &str, written: List<'t, xpath::Expr<'t>>) -> Result<Expr, Fault> {
        let (counts, takes) = match name {
            "position" | "last" => (0..=0, "no argument"),
            "name" | "local-name" | "string" | "normalize-space" => (0..=1, "at most one argument"),
            "count" | "not" => (1..=1, "one argument"),
            "contains" | "starts-with" => (2..=2, "two arguments"),
            _ => {
                let advice = format!("; the functions are {FUNCTIONS}");
                return Err(unsupported(name, "function", &format!("{name}()"), &advice));
            }
        };
        let written = listed(written);
        if !counts.contains(&written.len()) {
            return Err(Fault::new(name, format_args!("`{name}()` takes {takes}")));
        }
        let mut arguments = written.iter().copied();
        let mut next =
            || arguments.next().map_or(Ok(Expr::Nodes(Nodes::Context)), |it| self.expr(it));
        let (first, second) = (next()?, next()?);
        self.needs_positions |= matches!(name, "position" | "last");
        apply(name, [first, second], written.first().map_or(name, |first| first.text()))
    }
}

/// A known function, with the context node for each argument that is not written.
fn apply(name: &str, [first, second]: [Expr; 2], place: &str) -> Result<Expr, Fault> {
    Ok(match name {
        "position" => Expr::Number(Number::Position),
        "last" => Expr::Number(Number::Last),
        "count" => Expr::Number(Number::Count(only_nodes(first, place)?)),
        "not" => Expr::Boolean(Boolean::Not(first.into_boolean().into())),
        "name" => Expr::Text(Text::OfFirst(Property::Name, only_nodes(first, place)?)),
        "local-name" => Expr::Text(Text::OfFirst(Property::LocalName, only_nodes(first, place)?)),
        "string" => Expr::Text(first.into_text()),
        "normalize-space" => Expr::Text(Text::Normalized(first.into_text().into())),
        "contains" => Expr::Boolean(Boolean::Contains([first, second].map(Expr::into_text).into())),
        _ => Expr::Boolean(Boolean::StartsWith([first, second].map(Expr::into_text).into())),
    })
}

fn only_nodes(expr: Expr, piece: &str) -> Result<Nodes, Fault> {
    let found = match expr {
        Expr::Nodes(nodes) => return Ok(nodes),
        Expr::Boolean(_) => "a boolean",
        Expr::Number(_) => "a number",
        Expr::Text(_) => "a string",
    };
    Err(Fault::new(piece, format_args!("expected a set of nodes, found {found}")))
}

fn arithmetic(sign: &str, operands: [Expr; 2]) -> Expr {
    let operation = match sign {
        "+" => Operation::Add,
        "-" => Operation::Subtract,
        "*" => Operation::Multiply,
        "div" => Operation::Divide,
        _ => Operation::Remainder,
    };
    Expr::Number(Number::Arithmetic(operation, operands.map(Expr::into_number).into()))
}

fn comparison(sign: &str, mut sides: [Expr; 2]) -> Expr {
    let relation = match sign {
        "=" => Relation::Equal,
        "!=" => Relation::Unequal,
        "<" => Relation::Less,
        "<=" => Relation::AtMost,
        ">" => Relation::Greater,
        _ => Relation::AtLeast,
    };
    if sides.iter().any(|side| matches!(side, Expr::Boolean(_))) {
        // Beside a boolean, a set of nodes is a boolean; so is anything else, in `=` and `!=`.
        sides = sides.map(|side| match side {
            Expr::Number(_) | Expr::Text(_) if relation.is_order() => {
                Expr::Number(side.into_number())
            }
            _ => Expr::Number(Number::OfBoolean(side.into_boolean().into())),
        });
    }
    Expr::Boolean(Boolean::Compare(relation, sides.into()))
}
