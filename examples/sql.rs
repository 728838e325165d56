//! A subset of SQL: queries with joins and subqueries, and the statements that change rows.
//!
//! Keywords match in any letter case, and the soft ones are also names. The program lists the
//! tables that each statement reads: `cargo run --example sql -- "select * from a join b"`.

use std::process::ExitCode;

use sql::*;

opl::opl_grammar! {
    #[opl(ignore_case)]
    mod sql {
        skip r"\s+";
        skip r"--[^\r\n]*";
        skip r"(?s)/\*.*?\*/";

        /// A plain or a quoted name.
        #[display("a name")]
        #[soft("asc", "by", "cast", "delete", "desc", "first", "insert", "last", "nulls")]
        #[soft("offset", "recursive", "set", "update", "values")]
        token Name = r#"[\p{XID_Start}_]\p{XID_Continue}*|"([^"]|"")+""#;
        #[display("a number")]
        token Number = r"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?";
        #[display("a string")]
        token Str = r"'([^']|'')*'";

        pub struct Script = (statements:Statement ++ ";" ";"?)?;

        enum Statement {
            Query,
            Insert = "insert" "into" table:Name ("(" columns:Name ++ "," ")")?
                ("values" rows:Row ++ "," | query:Query),
            Update = "update" table:Name "set" changes:Change ++ "," ("where" filter:Expr)?,
            Delete = "delete" "from" table:Name ("where" filter:Expr)?,
        }
        struct Row = "(" values:Expr ++ "," ")";
        struct Change = column:Name "=" value:Expr;

        struct Query =
            ("with" recursive:"recursive"? views:View ++ ",")?
            body:Rows
            ("order" "by" order:Ordering ++ ",")?
            ("limit" limit:Expr ("offset" offset:Expr)?)?;
        struct View = name:Name ("(" columns:Name ++ "," ")")? "as" "(" query:Query ")";
        struct Ordering = key:Expr direction:("asc" | "desc")? ("nulls" nulls:("first" | "last"))?;

        enum Rows {
            Select,
            #[left(1)] Union = lhs:Rows op:("union" | "except") all:"all"? rhs:Rows,
            #[left(2)] Intersect = lhs:Rows "intersect" all:"all"? rhs:Rows,
        }
        struct Select =
            "select" quantifier:("distinct" | "all")? outputs:Output ++ ","
            ("from" sources:Source ++ ",")?
            ("where" filter:Expr)?
            ("group" "by" groups:Expr ++ ",")?
            ("having" having:Expr)?;
        enum Output {
            All = (table:Name ".")? "*",
            Value = value:Expr ("as"? alias:Name)?,
        }

        enum Source {
            Table = (schema:Name ".")? name:Name ("as"? alias:Name)?,
            Subquery = "(" query:Query ")" ("as"? alias:Name)?,
            Group = "(" inner:Source ")",
            #[left(1)] Cross = lhs:Source ("cross" | "natural") "join" rhs:Source,
            #[left(1)] Join = lhs:Source (side:("left" | "right" | "full") "outer"? | "inner")? "join"
                rhs:Source ("on" on:Expr | "using" "(" using:Name ++ "," ")")?,
        }

        pub enum Expr {
            #[left(1)] Or = lhs:Expr "or" rhs:Expr,
            #[left(2)] And = lhs:Expr "and" rhs:Expr,
            #[prefix(3)] Not = "not" operand:Expr,
            #[postfix(4)] IsNull = operand:Expr "is" not:"not"? "null",
            #[nonassoc(5)] Compare = lhs:Expr op:("=" | "<>" | "!=" | "<" | "<=" | ">" | ">=") rhs:Expr,
            #[nonassoc(6)] Like = lhs:Expr not:"not"? "like" rhs:Expr,
            #[nonassoc(6)] Between = operand:Expr not:"not"? "between" low:Expr "and" high:Expr,
            #[postfix(6)] In = operand:Expr not:"not"? "in" "(" (values:Expr ++ "," | query:Query) ")",
            #[left(7)] Sum = lhs:Expr op:("+" | "-" | "||") rhs:Expr,
            #[left(8)] Product = lhs:Expr op:("*" | "/" | "%") rhs:Expr,
            #[prefix(9)] Signed = sign:("+" | "-") operand:Expr,
            Case = "case" subject:Expr? arms:Arm+ ("else" otherwise:Expr)? "end",
            Cast = "cast" "(" operand:Expr "as" target:Name ("(" sizes:Number ++ "," ")")? ")",
            Call = function:Name "(" (all:"*" | distinct:"distinct"? args:Expr ++ ",")? ")",
            Subquery = exists:"exists"? "(" query:Query ")",
            Group = "(" inner:Expr ")",
            Column = (table:Name ".")? name:Name,
            Constant = value:("null" | "true" | "false"),
            Number,
            Str,
        }
        struct Arm = "when" condition:Expr "then" value:Expr;
    }
}

/// The tables after `from` and `join`, also those of the subqueries that stand there.
fn tables_of(query: Query<'_>) -> Vec<&str> {
    let views = query.views().iter().flat_map(|view| tables_of(view.query()));
    views.chain(tables_of_rows(query.body())).collect()
}

fn tables_of_rows(rows: Rows<'_>) -> Vec<&str> {
    match rows.kind() {
        RowsKind::Select(select) => select.sources().iter().flat_map(tables_of_source).collect(),
        RowsKind::Union { lhs, rhs, .. } | RowsKind::Intersect { lhs, rhs, .. } => {
            [tables_of_rows(lhs), tables_of_rows(rhs)].concat()
        }
    }
}

fn tables_of_source(source: Source<'_>) -> Vec<&str> {
    match source.kind() {
        SourceKind::Table { name, .. } => vec![name.text()],
        SourceKind::Subquery { query, .. } => tables_of(query),
        SourceKind::Group { inner } => tables_of_source(inner),
        SourceKind::Cross { lhs, rhs } | SourceKind::Join { lhs, rhs, .. } => {
            [tables_of_source(lhs), tables_of_source(rhs)].concat()
        }
    }
}

fn describe(text: &str) -> Result<Vec<String>, opl::Error> {
    // The functions above recurse, so the depth is bounded.
    let tree = sql::parser().max_depth(500).parse(text)?;
    let lines = tree.root().statements().iter().map(|statement| match statement.kind() {
        StatementKind::Query(query) => format!("selects from {:?}", tables_of(query)),
        StatementKind::Insert { table, .. } => format!("inserts into {}", table.text()),
        StatementKind::Update { table, .. } => format!("updates {}", table.text()),
        StatementKind::Delete { table, .. } => format!("deletes from {}", table.text()),
    });
    Ok(lines.collect())
}

const SAMPLE: &str = "
    SELECT c.name, count(*) AS orders FROM customers c
      LEFT OUTER JOIN (select * from orders where total between 10 and 99) o ON o.customer = c.id
     WHERE c.id NOT IN (SELECT id FROM banned) /* or */ and c.name like 'O''%'
     GROUP BY c.name HAVING count(DISTINCT o.id) > 1 ORDER BY 2 DESC NULLS LAST LIMIT 10;
    insert into log (first, last) values (1, 2), (3, cast('4' as decimal(4, 1)));
    Update stock Set amount = case when amount > 0 then amount - 1 else 0 end;
    delete from log where last is not null; -- done";

fn main() -> ExitCode {
    let text = std::env::args().nth(1).unwrap_or_else(|| SAMPLE.to_owned());
    match describe(&text) {
        Ok(lines) => {
            lines.iter().for_each(|line| println!("{line}"));
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{}", error.render("query", &text));
            ExitCode::FAILURE
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The operands of the outermost operator of `text`.
    fn operands(text: &str) -> Vec<String> {
        let tree = Expr::parser().parse(text).unwrap();
        let operands = match tree.root().kind() {
            ExprKind::Or { lhs, rhs } | ExprKind::And { lhs, rhs } => vec![lhs, rhs],
            ExprKind::Like { lhs, rhs, .. } | ExprKind::Sum { lhs, rhs, .. } => vec![lhs, rhs],
            ExprKind::Not { operand } | ExprKind::IsNull { operand, .. } => vec![operand],
            ExprKind::Between { operand, low, high, .. } => vec![operand, low, high],
            other => panic!("{other:?}"),
        };
        operands.iter().map(|operand| operand.text().to_owned()).collect()
    }

    #[test]
    fn the_sample_is_understood_wherever_it_is_cut() {
        let selects = r#"selects from ["customers", "orders"]"#;
        let lines = [selects, "inserts into log", "updates stock", "deletes from log"];
        assert_eq!(describe(SAMPLE).unwrap(), lines);
        let whole = format!("{:?}", sql::parse(SAMPLE));
        for size in 1..SAMPLE.len() {
            assert_eq!(format!("{:?}", sql::parser().chunk_size(size).parse(SAMPLE)), whole);
        }
    }

    #[test]
    fn operators_bind_as_in_sql() {
        assert_eq!(operands("a or b AND c"), ["a", "b AND c"]);
        assert_eq!(operands("not a = b"), ["a = b"]);
        assert_eq!(operands("a between 1 and 2 and b"), ["a between 1 and 2", "b"]);
        assert_eq!(operands("a + 1 not between b * 2 and c + 3"), ["a + 1", "b * 2", "c + 3"]);
        assert_eq!(operands("a || b not like c"), ["a || b", "c"]);
        assert_eq!(operands("a = b is null"), ["a = b"]);
        assert!(Expr::parser().parse("a < b < c").is_err());
    }

    #[test]
    fn joins_and_subqueries_nest() {
        let text = "with v as (select 1 from a) select 1 from v join b on x = y cross join \
                    (c natural join (select 1 from d union all select 2 from e) f), g.h";
        let tables = r#"selects from ["a", "v", "b", "c", "d", "e", "h"]"#;
        assert_eq!(describe(text).unwrap(), [tables]);
    }

    #[test]
    fn a_soft_keyword_is_a_name_where_it_does_not_fit() {
        let text = "select first last from values order by desc DESC nulls first";
        assert_eq!(describe(text).unwrap(), [r#"selects from ["values"]"#]);
        assert_eq!(describe("UPDATE update SET set = by").unwrap(), ["updates update"]);
    }

    #[test]
    fn a_reserved_word_is_a_name_only_in_quotes() {
        let error = describe("delete from Select").unwrap_err();
        assert_eq!(error.to_string(), r#"1:13: expected a name, found "Select""#);
        assert!(describe(r#"delete from "Select""#).is_ok());
    }
}
