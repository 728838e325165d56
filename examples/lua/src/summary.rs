//! Counts what a tree holds, through its typed views and without recursion.

use crate::{
    ArgsKind, Block, Exp, ExpKind, FieldKind, FuncBody, FunctionCall, PrefixExp, PrefixExpKind,
    Stat, StatKind, TableConstructor, Var, VarKind,
};

/// How many functions, statements and calls a block has, at any depth.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// Function bodies, named or not.
    pub functions: usize,
    /// Statements, with `return` and without a lone `;`.
    pub statements: usize,
    /// Calls of functions and methods.
    pub calls: usize,
}

impl Summary {
    /// The summary of `block`.
    #[must_use]
    pub fn of(block: Block) -> Self {
        let mut walk = Walk { blocks: vec![block], ..Walk::default() };
        loop {
            if let Some(prefix) = walk.prefixes.pop() {
                walk.prefix(prefix);
            } else if let Some(exp) = walk.exps.pop() {
                walk.exp(exp);
            } else if let Some(block) = walk.blocks.pop() {
                walk.block(block);
            } else {
                return walk.summary;
            }
        }
    }
}

/// The nodes that are still to be visited. Every cycle of the grammar passes through one of these.
#[derive(Default)]
struct Walk<'t> {
    summary: Summary,
    blocks: Vec<Block<'t>>,
    exps: Vec<Exp<'t>>,
    prefixes: Vec<PrefixExp<'t>>,
}

impl<'t> Walk<'t> {
    fn block(&mut self, block: Block<'t>) {
        block.stats().iter().for_each(|stat| self.stat(stat));
        if let Some(ret) = block.ret() {
            self.summary.statements += 1;
            self.exps.extend(ret.values());
        }
    }

    fn stat(&mut self, stat: Stat<'t>) {
        match stat.kind() {
            StatKind::Empty => return,
            StatKind::Label { .. } | StatKind::Break | StatKind::Goto { .. } => {}
            StatKind::Assign { targets, values } => {
                targets.iter().for_each(|target| self.var(target));
                self.exps.extend(values);
            }
            StatKind::FunctionCall(call) => self.call(call),
            StatKind::Do { body } => self.blocks.push(body),
            StatKind::While { condition, body } | StatKind::Repeat { body, condition } => {
                self.branch([condition], body);
            }
            StatKind::If { condition, body, else_ifs, otherwise } => {
                self.branch([condition], body);
                else_ifs.iter().for_each(|it| self.branch([it.condition()], it.body()));
                self.blocks.extend(otherwise);
            }
            StatKind::For { start, limit, step, body, .. } => {
                self.branch([start, limit].into_iter().chain(step), body);
            }
            StatKind::ForIn { values, body, .. } => self.branch(values, body),
            StatKind::Function { body, .. } | StatKind::LocalFunction { body, .. } => {
                self.function(body);
            }
            StatKind::Local { values, .. } => self.exps.extend(values),
        }
        self.summary.statements += 1;
    }

    fn branch(&mut self, heads: impl IntoIterator<Item = Exp<'t>>, body: Block<'t>) {
        self.exps.extend(heads);
        self.blocks.push(body);
    }

    fn exp(&mut self, exp: Exp<'t>) {
        match exp.kind() {
            ExpKind::Nil | ExpKind::False | ExpKind::True | ExpKind::Vararg => {}
            ExpKind::Numeral(_) | ExpKind::LiteralString(_) => {}
            ExpKind::FunctionDef { body } => self.function(body),
            ExpKind::PrefixExp(prefix) => self.prefixes.push(prefix),
            ExpKind::TableConstructor(table) => self.table(table),
            ExpKind::Unary { operand, .. } => self.exps.push(operand),
            ExpKind::Or { lhs, rhs }
            | ExpKind::And { lhs, rhs }
            | ExpKind::Compare { lhs, rhs, .. }
            | ExpKind::BitOr { lhs, rhs }
            | ExpKind::BitXor { lhs, rhs }
            | ExpKind::BitAnd { lhs, rhs }
            | ExpKind::Shift { lhs, rhs, .. }
            | ExpKind::Concat { lhs, rhs }
            | ExpKind::Sum { lhs, rhs, .. }
            | ExpKind::Product { lhs, rhs, .. }
            | ExpKind::Power { lhs, rhs } => self.exps.extend([lhs, rhs]),
        }
    }

    fn prefix(&mut self, prefix: PrefixExp<'t>) {
        match prefix.kind() {
            PrefixExpKind::Var(var) => self.var(var),
            PrefixExpKind::FunctionCall(call) => self.call(call),
            PrefixExpKind::Group { inner } => self.exps.push(inner),
        }
    }

    fn var(&mut self, var: Var<'t>) {
        match var.kind() {
            VarKind::Name(_) => {}
            VarKind::Index { table, key } => {
                self.prefixes.push(table);
                self.exps.push(key);
            }
            VarKind::Member { table, .. } => self.prefixes.push(table),
        }
    }

    fn call(&mut self, call: FunctionCall<'t>) {
        self.summary.calls += 1;
        self.prefixes.push(call.callee());
        match call.args().kind() {
            ArgsKind::List { values } => self.exps.extend(values),
            ArgsKind::TableConstructor(table) => self.table(table),
            ArgsKind::LiteralString(_) => {}
        }
    }

    fn function(&mut self, function: FuncBody<'t>) {
        self.summary.functions += 1;
        self.blocks.push(function.body());
    }

    fn table(&mut self, table: TableConstructor<'t>) {
        for field in table.fields() {
            match field.kind() {
                FieldKind::Keyed { key, value } => self.exps.extend([key, value]),
                FieldKind::Named { value, .. } | FieldKind::Exp(value) => self.exps.push(value),
            }
        }
    }
}
