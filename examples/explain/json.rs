//! `--json`.

use anyhow::{Result, ensure};
use llk_core::textbook::{FirstRounds, Grammar, Rule, Trace, Word, WordSet};
use serde_json::{Value, json};

use crate::findings::{Findings, MAX_STRINGS};

/// The object, one key a line, and a reason for each value that is `null` for want of an answer.
pub fn object(findings: &Findings<'_>) -> Result<(String, Vec<String>)> {
    let Findings { grammar, verdict, sets, .. } = findings;
    let mut omissions = Vec::new();
    let left_parses = match &findings.input {
        None => Value::Null,
        Some(Ok(input)) => findings.derivations(input)?.iter().map(left_parse).collect(),
        Some(Err(error)) => {
            omissions.push(format!("the input has no parse: {error}"));
            json!([])
        }
    };
    let text = |grammar: Grammar| grammar.to_string();
    let entries: [(&str, Result<Value>); 12] = [
        ("least_k", value(verdict.least.clone())),
        ("least_strong_k", value(verdict.least_strong.clone())),
        ("first", Ok(by_rule(grammar, |rule| sets.first(rule)))),
        ("follow", Ok(by_rule(grammar, |rule| sets.follow(rule)))),
        ("lookahead", Ok(grammar.productions().map(|p| sorted(grammar, sets.lookahead(p))).collect())),
        ("strong", Ok(sets.is_strong().into())),
        ("ll", value(findings.is_ll())),
        ("local_follow", local_follow(findings)),
        ("first_rounds", first_rounds(grammar, sets.k())),
        ("left_parses", Ok(left_parses)),
        ("greibach", value(grammar.greibach().map(text))),
        ("rewritten", value(grammar.rewritten().map(|rewritten| rewritten.map(text)))),
    ];
    let lines = entries.map(|(key, value)| {
        let value = value.unwrap_or_else(|error| {
            omissions.push(format!("`{key}` is null because {error}"));
            Value::Null
        });
        format!("  \"{key}\": {value}")
    });
    Ok((format!("{{\n{}\n}}\n", lines.join(",\n")), omissions))
}

fn value(result: Result<impl Into<Value>, impl Into<anyhow::Error>>) -> Result<Value> {
    result.map(Into::into).map_err(Into::into)
}

fn left_parse(trace: &Trace) -> Value {
    trace.left_parse().map(|production| production.number()).collect()
}

fn local_follow(findings: &Findings<'_>) -> Result<Value> {
    let (grammar, rows) = (findings.grammar, findings.full.as_ref().map_err(Clone::clone)?.rows());
    check_size(rows.iter().map(|row| row.follow.len()))?;
    Ok(rows.iter().map(|row| json!([grammar.name(row.rule), sorted(grammar, &row.follow)])).collect())
}

fn first_rounds(grammar: &Grammar, k: usize) -> Result<Value> {
    let rounds = &FirstRounds::new(grammar, k)?;
    let sizes = |round| grammar.rules().map(move |rule| rounds.get(round, rule).len() + 1);
    check_size((0..rounds.count()).flat_map(sizes))?;
    Ok((0..rounds.count()).map(|round| by_rule(grammar, |rule| rounds.get(round, rule))).collect())
}

fn check_size(sizes: impl Iterator<Item = usize>) -> Result<()> {
    let mut total = 0;
    for size in sizes {
        total += size;
        ensure!(total <= MAX_STRINGS, "it is too large to print: more than {MAX_STRINGS} strings");
    }
    Ok(())
}

fn by_rule<'s>(grammar: &Grammar, set: impl Fn(Rule) -> &'s WordSet) -> Value {
    grammar.rules().map(|rule| (grammar.name(rule), sorted(grammar, set(rule)))).collect()
}

fn sorted(grammar: &Grammar, set: &WordSet) -> Value {
    // Blanks separate terminals, so one that holds a blank keeps its quotes.
    let name = |terminal| match grammar.name(terminal) {
        name if name.contains(' ') => grammar.spelling(terminal),
        name => name,
    };
    let text = |word: Word| word.terminals().map(name).collect::<Vec<_>>().join(" ");
    let mut strings: Vec<String> = set.iter().map(text).collect();
    strings.sort();
    strings.into()
}
