//! The SQL example against `sqlite3`, on the fixture's statements and on edits of them.

use crate::edits::{edit, pick, setting, token_spans};
use crate::fixtures::sql_statements;
use crate::run::run_command;
use crate::sql::grammar::Sql;
use crate::sql_syntax::INVALID;
use std::collections::BTreeMap;
use std::process::Command;

/// SQLite's messages about the form of a statement. Others, such as `no such table`, are about its meaning.
const SYNTAX: [&str; 8] = [
    "syntax error",
    "incomplete input",
    "unrecognized token",
    "clause should come after",
    "a JOIN clause is required before",
    "unknown join type",
    "unknown table option",
    "error in generated column",
];

#[derive(Clone, Copy, Debug, PartialEq)]
enum Verdict {
    Valid,
    Invalid,
    /// A fault of meaning, such as a duplicate column, stopped SQLite before the end.
    Unread,
}

/// The statement is only compiled, in an empty database.
fn message(statement: &str) -> String {
    let mut command = Command::new("sqlite3");
    command.args(["-safe", ":memory:", &format!("EXPLAIN {statement}\n;")]);
    run_command(command, b"").err.lines().next().unwrap_or_default().to_owned()
}

fn sqlite(statement: &str) -> Verdict {
    let is_syntax = |message: &str| SYNTAX.iter().any(|words| message.contains(words));
    let first = message(statement);
    if is_syntax(&first) {
        Verdict::Invalid
    } else if first.is_empty() || is_syntax(&message(&format!("{statement}\n)"))) {
        Verdict::Valid
    } else {
        Verdict::Unread
    }
}

fn accepts(statement: &str) -> bool {
    Sql::parse_script(statement).is_ok()
}

/// The statement with one of `words` in quotes, in each way that can be done.
fn with_one_quoted(statement: &str, words: &[&str]) -> Vec<String> {
    let tokens = token_spans(&Sql::tree_script(statement)).into_iter();
    tokens
        .filter(|token| words.iter().any(|word| statement[token.clone()].eq_ignore_ascii_case(word)))
        .map(|at| format!("{}[{}]{}", &statement[..at.start], &statement[at.clone()], &statement[at.end..]))
        .collect()
}

/// Which of the differences that `docs/examples.md` states lies behind a disagreement, if any does.
fn stated_difference(statement: &str, accepted: bool) -> Option<&'static str> {
    if accepted {
        let quoted = with_one_quoted(statement, &["current", "if", "partition", "recursive"]);
        let is_the_cause = quoted.iter().any(|text| accepts(text) && sqlite(text) == Verdict::Valid);
        return is_the_cause.then_some("stated difference: a keyword is a name here and not in SQLite");
    }
    let quoted = with_one_quoted(statement, &["filter", "over", "window", "with"]);
    let is_the_cause = quoted.iter().any(|text| accepts(text));
    is_the_cause.then_some("stated difference: a keyword is a name in SQLite and not here")
}

#[test]
#[ignore = "needs sqlite3"]
fn written_statements_get_sqlites_verdict() {
    let valid = sql_statements();
    for statement in &valid {
        assert_eq!((sqlite(statement), accepts(statement)), (Verdict::Valid, true), "{statement}");
    }
    for statement in INVALID {
        assert_eq!((sqlite(statement), accepts(statement)), (Verdict::Invalid, false), "{statement}");
    }
    println!("SQL statements: all {} valid and {} invalid ones agree", valid.len(), INVALID.len());
}

#[test]
#[ignore = "needs sqlite3"]
fn edited_statements_get_sqlites_verdict() {
    let statements: Vec<_> =
        sql_statements().into_iter().map(|text| (text, token_spans(&Sql::tree_script(text)))).collect();
    let mut rng = fastrand::Rng::with_seed(setting("LLK_SEED", 1));
    let mut counts = BTreeMap::new();
    let mut disagreements = Vec::new();
    for _ in 0..setting("LLK_EDITS", 2000) {
        let (donor, donor_tokens) = pick(&mut rng, &statements);
        let other = &donor[pick(&mut rng, donor_tokens).clone()];
        let (text, tokens) = pick(&mut rng, &statements);
        let edited = edit(&mut rng, text, tokens, other);
        let outcome = match (accepts(&edited), sqlite(&edited)) {
            (_, Verdict::Unread) => "left aside: SQLite stopped at a check that is not syntax",
            (true, Verdict::Valid) => "both accept",
            (false, Verdict::Invalid) => "both reject",
            (accepted, _) => stated_difference(&edited, accepted).unwrap_or_else(|| {
                let ours = Sql::parse_script(&edited).map(drop).map_err(|error| error.to_string());
                disagreements.push(format!("{edited}\n  llk: {ours:?}\n  sqlite3: {}", message(&edited)));
                "disagree"
            }),
        };
        *counts.entry(outcome).or_insert(0) += 1;
    }
    println!("SQL edits: {counts:#?}");
    assert!(disagreements.is_empty(), "{}", disagreements.join("\n"));
}
