//! What the SQL grammar accepts, and the trees it builds.

use crate::fixtures;
use crate::sql::ast::{ColumnConstraint, Expr, ResultColumn, SelectCore, Step, Stmt, TableBody};
use crate::sql::grammar::Sql;

pub const INVALID: &[&str] = &[
    "SELECT",
    "SELECT 1,",
    "SELECT 1st",
    "SELECT 1e",
    "SELECT x'f'",
    "SELECT 'open",
    "SELECT [open",
    "SELECT a b c",
    "SELECT a.b.c.d",
    "SELECT a.b.*.c",
    "SELECT a ! b",
    "SELECT index",
    "SELECT cast",
    "SELECT a like",
    "SELECT a left",
    "SELECT a NOT b",
    "SELECT a BETWEEN b",
    "SELECT a BETWEEN b OR c AND d",
    "SELECT a = b ESCAPE c",
    "SELECT a LIKE b ESCAPE c ESCAPE d",
    "SELECT a IN 1",
    "SELECT ()",
    "SELECT CASE a END",
    "SELECT count(DISTINCT *)",
    "SELECT f() OVER (ROWS UNBOUNDED FOLLOWING)",
    "SELECT f() OVER (ROWS BETWEEN 1 PRECEDING AND UNBOUNDED PRECEDING)",
    "SELECT * FROM t WHERE",
    "SELECT * FROM t ON a",
    "SELECT * FROM t OUTER JOIN u",
    "SELECT * FROM t JOIN u ON a USING (b)",
    "SELECT * FROM t LIMIT 1 ORDER BY a",
    "SELECT 1 ORDER BY 1 UNION SELECT 2",
    "VALUES (1) ORDER BY 1",
    "VALUES ()",
    "WITH c AS (SELECT 1)",
    "WITH c AS (SELECT 1) CREATE TABLE t (a)",
    "INSERT t VALUES (1)",
    "INSERT INTO t () VALUES (1)",
    "INSERT INTO t DEFAULT VALUES ON CONFLICT DO NOTHING",
    "INSERT INTO t SELECT * FROM u ON CONFLICT DO NOTHING",
    "INSERT INTO t VALUES (1) ON CONFLICT DO NOTHING ON CONFLICT (a) DO NOTHING",
    "UPDATE t u SET a = 1",
    "UPDATE t SET t.a = 1",
    "DELETE t",
    "CREATE TABLE t ()",
    "CREATE TABLE t (a,)",
    "CREATE TABLE t (a (1))",
    "CREATE TABLE t (a DEFAULT 1 + 1)",
    "CREATE TABLE t (a, UNIQUE (a), b)",
    "CREATE TABLE t (a) WITHOUT keys",
];

fn only_stmt(text: &str) -> Stmt<'_> {
    let [stmt] = Sql::parse_script(text).unwrap().try_into().unwrap();
    stmt
}

/// The expression with every operation in brackets.
fn grouped(expr: &str) -> String {
    fn show(expr: &Expr<'_>) -> String {
        match expr {
            Expr::Column(path) => path.join("."),
            Expr::Unary(op, operand) => format!("({op:?} {})", show(operand)),
            Expr::Chain(first, steps) => steps.iter().fold(show(first), |left, step| match step {
                Step::Binary(op, right) => format!("({left} {op:?} {})", show(right)),
                Step::Between { low, high, .. } => format!("({left} from {} to {})", show(low), show(high)),
                Step::Like { pattern, escape: Some(escape), .. } => {
                    format!("({left} like {} escape {})", show(pattern), show(escape))
                }
                other => format!("({left} {other:?})"),
            }),
            other => format!("{other:?}"),
        }
    }
    let text = format!("SELECT {expr}");
    let Stmt::Select(select) = only_stmt(&text) else { panic!("{text}") };
    let SelectCore::Select { columns, .. } = &*select.first else { panic!("{text}") };
    let [ResultColumn::Expr { expr, alias: None }] = &columns[..] else { panic!("{columns:?}") };
    show(expr)
}

#[test]
fn the_statements_parse_in_any_case() {
    for text in [fixtures::SQL, &fixtures::SQL.to_ascii_lowercase(), &fixtures::SQL.to_ascii_uppercase()] {
        assert_eq!(Sql::parse_script(text).unwrap().len(), fixtures::sql_statements().len());
        assert!(Sql::tree_script(text).errors().is_empty());
    }
}

#[test]
fn invalid_statements_do_not() {
    for text in INVALID {
        assert!(Sql::parse_script(text).is_err(), "{text}");
    }
}

#[test]
fn statements_may_be_empty_and_a_comment_may_stay_open() {
    for (text, count) in [("", 0), (";;", 0), (";SELECT 1;;SELECT 2", 2), ("SELECT 1 /* ; SELECT 2 *", 1)] {
        assert_eq!(Sql::parse_script(text).unwrap().len(), count, "{text}");
    }
}

#[test]
fn operators_bind_as_in_sqlite() {
    for (expr, expected) in [
        ("a OR b AND NOT c = d < e", "(a Or (b And (Not (c Eq (d Lt e)))))"),
        ("a < b & c + d * e || f", "(a Lt (b BitAnd (c Add (d Mul (e Concat f)))))"),
        ("a - b - c", "((a Sub b) Sub c)"),
        ("a || -b COLLATE c", r#"(a Concat ((Neg b) Collate("c")))"#),
        ("a * NOT b + c", "(a Mul (Not (b Add c)))"),
        ("a BETWEEN b AND c AND d", "((a from b to c) And d)"),
        ("a BETWEEN b = c AND d + e = f", "((a from (b Eq c) to (d Add e)) Eq f)"),
        ("a LIKE b || c ESCAPE d = e", "((a like (b Concat c) escape d) Eq e)"),
        ("a IS NOT b = c", "((a IsNot b) Eq c)"),
        ("a IS NOT DISTINCT FROM b", "(a Is b)"),
        ("a IS DISTINCT FROM b", "(a IsNot b)"),
        ("a + b NOT NULL", "((a Add b) NotNull)"),
        ("left.key.end", "left.key.end"),
    ] {
        assert_eq!(grouped(expr), expected);
    }
}

#[test]
fn generated_always_is_no_part_of_a_type() {
    let text = "CREATE TABLE t (a BIG INT GENERATED ALWAYS AS (1) STORED, b GENERATED ALWAYS AS (2))";
    let Stmt::CreateTable(table) = only_stmt(text) else { panic!() };
    let TableBody::Columns { columns, .. } = table.body else { panic!() };
    assert_eq!(columns[0].ty.as_ref().unwrap().words, ["BIG", "INT"]);
    assert!(matches!(columns[0].constraints[..], [ColumnConstraint::Generated { stored: true, .. }]));
    assert!(columns[1].ty.is_none());
}
