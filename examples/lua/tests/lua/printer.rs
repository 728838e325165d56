//! Prints a tree back as Lua, from its typed fields alone: every operation in parentheses, every
//! call's arguments too, and a semicolon after every statement.

use opl::Node;
use opl_lua::*;

pub fn print(block: Block) -> Vec<u8> {
    let mut output = Vec::new();
    block.print(&mut output);
    output
}

trait Print {
    fn print(&self, output: &mut Vec<u8>);
}

/// Prints each part in turn.
macro_rules! put {
    ($output:ident; $($part:expr),*) => {{ $($part.print($output);)* }};
}

/// Nodes with a separator between them.
struct Joined<'t, T>(opl::List<'t, T>, &'static str);

/// A node with the text around it, or nothing.
struct Maybe<T>(&'static str, Option<T>, &'static str);

impl<'t, T: Node<'t> + Print> Print for Joined<'t, T> {
    fn print(&self, output: &mut Vec<u8>) {
        for (index, node) in self.0.iter().enumerate() {
            put!(output; if index == 0 { "" } else { self.1 }, node);
        }
    }
}

impl<T: Print> Print for Maybe<T> {
    fn print(&self, output: &mut Vec<u8>) {
        if let Self(before, Some(node), after) = self {
            put!(output; before, node, after);
        }
    }
}

impl Print for str {
    fn print(&self, output: &mut Vec<u8>) {
        output.extend(self.bytes());
    }
}

/// Implements [`Print`] for each type by its expression.
macro_rules! printers {
    ($node:ident, $output:ident; $($type:ty => $body:expr,)*) => {$(
        impl Print for $type {
            fn print(&self, $output: &mut Vec<u8>) {
                let $node = *self;
                $body
            }
        }
    )*};
}

printers! { it, out;
    opl::Token<'_> => out.extend(it.bytes()),
    Name<'_> => out.extend(it.bytes()),
    LiteralString<'_> => out.extend(it.bytes()),
    Block<'_> => {
        it.stats().iter().for_each(|stat| put!(out; stat, "; "));
        put!(out; Maybe("return ", it.ret().map(|ret| Joined(ret.values(), ", ")), "; "));
    },
    Stat<'_> => match it.kind() {
        StatKind::Empty => {}
        StatKind::Assign { targets, values } => put!(out; Joined(targets, ", "), " = ", Joined(values, ", ")),
        StatKind::FunctionCall(call) => put!(out; call),
        StatKind::Label { name } => put!(out; "::", name, "::"),
        StatKind::Break => put!(out; "break"),
        StatKind::Goto { label } => put!(out; "goto ", label),
        StatKind::Do { body } => put!(out; "do ", body, "end"),
        StatKind::While { condition, body } => put!(out; "while ", condition, " do ", body, "end"),
        StatKind::Repeat { body, condition } => put!(out; "repeat ", body, "until ", condition),
        StatKind::If { condition, body, else_ifs, otherwise } => {
            put!(out; "if ", condition, " then ", body, Joined(else_ifs, ""), Maybe("else ", otherwise, ""), "end");
        }
        StatKind::For { name, start, limit, step, body } => {
            put!(out; "for ", name, " = ", start, ", ", limit, Maybe(", ", step, ""), " do ", body, "end");
        }
        StatKind::ForIn { names, values, body } => {
            put!(out; "for ", Joined(names, ", "), " in ", Joined(values, ", "), " do ", body, "end");
        }
        StatKind::Function { name, body } => {
            put!(out; "function ", Joined(name.path(), "."), Maybe(":", name.method(), ""), body);
        }
        StatKind::LocalFunction { name, body } => put!(out; "local function ", name, body),
        StatKind::Local { names, values } => {
            put!(out; "local ", Joined(names, ", "), if values.is_empty() { "" } else { " = " }, Joined(values, ", "));
        }
    },
    ElseIf<'_> => put!(out; "elseif ", it.condition(), " then ", it.body()),
    AttName<'_> => put!(out; it.name(), Maybe(" <", it.attrib(), ">")),
    Var<'_> => match it.kind() {
        VarKind::Name(name) => put!(out; name),
        VarKind::Index { table, key } => put!(out; table, "[ ", key, " ]"),
        VarKind::Member { table, name } => put!(out; table, ".", name),
    },
    Exp<'_> => match it.kind() {
        ExpKind::Nil => put!(out; "nil"),
        ExpKind::False => put!(out; "false"),
        ExpKind::True => put!(out; "true"),
        ExpKind::Numeral(numeral) => out.extend(numeral.bytes()),
        ExpKind::LiteralString(string) => put!(out; string),
        ExpKind::Vararg => put!(out; "..."),
        ExpKind::FunctionDef { body } => put!(out; "function", body),
        ExpKind::PrefixExp(prefix) => put!(out; prefix),
        ExpKind::TableConstructor(table) => put!(out; table),
        ExpKind::Or { lhs, rhs } => put!(out; "(", lhs, " or ", rhs, ")"),
        ExpKind::And { lhs, rhs } => put!(out; "(", lhs, " and ", rhs, ")"),
        ExpKind::BitOr { lhs, rhs } => put!(out; "(", lhs, " | ", rhs, ")"),
        ExpKind::BitXor { lhs, rhs } => put!(out; "(", lhs, " ~ ", rhs, ")"),
        ExpKind::BitAnd { lhs, rhs } => put!(out; "(", lhs, " & ", rhs, ")"),
        ExpKind::Concat { lhs, rhs } => put!(out; "(", lhs, " .. ", rhs, ")"),
        ExpKind::Power { lhs, rhs } => put!(out; "(", lhs, " ^ ", rhs, ")"),
        ExpKind::Compare { lhs, op, rhs }
        | ExpKind::Shift { lhs, op, rhs }
        | ExpKind::Sum { lhs, op, rhs }
        | ExpKind::Product { lhs, op, rhs } => put!(out; "(", lhs, " ", op, " ", rhs, ")"),
        ExpKind::Unary { op, operand } => put!(out; "(", op, " ", operand, ")"),
    },
    PrefixExp<'_> => match it.kind() {
        PrefixExpKind::Var(var) => put!(out; var),
        PrefixExpKind::FunctionCall(call) => put!(out; call),
        PrefixExpKind::Group { inner } => put!(out; "(", inner, ")"),
    },
    FunctionCall<'_> => put!(out; it.callee(), Maybe(":", it.method(), ""), "(", it.args(), ")"),
    Args<'_> => match it.kind() {
        ArgsKind::List { values } => put!(out; Joined(values, ", ")),
        ArgsKind::TableConstructor(table) => put!(out; table),
        ArgsKind::LiteralString(string) => put!(out; string),
    },
    FuncBody<'_> => {
        let comma = if it.params().is_empty() { "" } else { ", " };
        put!(out; "(", Joined(it.params(), ", "), Maybe(comma, it.vararg(), ""), ") ", it.body(), "end");
    },
    TableConstructor<'_> => put!(out; "{", Joined(it.fields(), ", "), "}"),
    Field<'_> => match it.kind() {
        FieldKind::Keyed { key, value } => put!(out; "[ ", key, " ] = ", value),
        FieldKind::Named { name, value } => put!(out; name, " = ", value),
        FieldKind::Exp(value) => put!(out; value),
    },
}
