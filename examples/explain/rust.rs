//! `--rust`: the grammar as a `grammar!` block, with each terminal as a literal.

use std::collections::HashSet;

use llk_core::textbook::{Grammar, Production, Rule, Symbol};

use crate::findings::Verdict;

const KEYWORDS: &str = "abstract as async await become box break const continue crate do dyn else enum extern \
    false final fn for gen if impl in let loop macro match mod move mut override priv pub ref return self static \
    struct super trait true try type typeof unsafe unsized use virtual where while yield";

pub fn block(grammar: &Grammar, verdict: &Verdict) -> String {
    let names = identifiers(grammar);
    let name = |rule: Rule| names.binary_search_by_key(&rule, |entry| entry.0).map_or("", |at| &names[at].1);
    let element = |&symbol: &Symbol| match symbol {
        Symbol::Terminal(_) => format!("{:?}", grammar.name(symbol)),
        Symbol::Rule(rule) => name(rule).to_owned(),
    };
    let alternative = |production: Production| match grammar.body(production) {
        [] => "()".to_owned(),
        body => body.iter().map(element).collect::<Vec<_>>().join(" "),
    };

    let mut lines = Vec::new();
    match verdict.least_k() {
        Some(k) => lines.push(format!("#![k = {}]", k.max(1))),
        None => {
            lines.push("// As written this needs rewriting or more lookahead, or is ambiguous.".to_owned())
        }
    }
    if grammar.productions().any(|production| !grammar.is_useful(production)) {
        lines.push("// Productions that no input uses are left out.".to_owned());
    }
    lines.extend(["pub grammar Grammar;".to_owned(), String::new(), format!("skip {};", blanks(grammar))]);
    lines.push(String::new());
    for rule in grammar.rules() {
        let useful = grammar.productions_of(rule).iter().copied().filter(|&p| grammar.is_useful(p));
        let alternatives: Vec<String> = useful.map(alternative).collect();
        let head = format!("{}{}", if rule == grammar.start() { "pub " } else { "" }, name(rule));
        let line = format!("{head} = {};", alternatives.join(" | "));
        match alternatives.len() {
            0 => {}
            count if count == 1 || line.len() <= 90 => lines.push(line),
            _ => lines.push(format!("{head}\n        = {};", alternatives.join("\n        | "))),
        }
    }
    let indent = |line: &String| if line.is_empty() { "\n".to_owned() } else { format!("    {line}\n") };
    format!("llk::grammar! {{\n{}}}\n", lines.iter().map(indent).collect::<String>())
}

/// Where a blank is a terminal, a run of them must not swallow it.
fn blanks(grammar: &Grammar) -> &'static str {
    let has_blank =
        grammar.terminals().any(|terminal| grammar.name(terminal).starts_with(char::is_whitespace));
    if has_blank { r#"r"[\t\r\n]+""# } else { r#"r"\s+""# }
}

/// Names in snake case, which stay distinct as variants in upper camel case.
fn identifiers(grammar: &Grammar) -> Vec<(Rule, String)> {
    let mut variants = HashSet::new();
    let identifier = |rule| {
        let base = snake_case(grammar.name(rule));
        let mut name = base.clone();
        // The rule's own number makes a second clash all but impossible.
        while !variants.insert(name.replace('_', "")) {
            name = format!("{name}_{}", grammar.productions_of(rule)[0].number());
        }
        (rule, name)
    };
    grammar.rules().map(identifier).collect()
}

fn snake_case(name: &str) -> String {
    let mut spaced = String::new();
    let mut after_small = false;
    for c in name.chars() {
        match c {
            '\'' => spaced.push_str(" prime "),
            _ if c.is_ascii_uppercase() && after_small => spaced.extend([' ', c.to_ascii_lowercase()]),
            _ if c.is_ascii_alphanumeric() => spaced.push(c.to_ascii_lowercase()),
            _ => spaced.push(' '),
        }
        after_small = c.is_ascii_lowercase();
    }
    let name = spaced.split_whitespace().collect::<Vec<_>>().join("_");
    if name.is_empty() {
        "rule".to_owned()
    } else if name.starts_with(|c: char| c.is_ascii_digit()) {
        format!("rule_{name}")
    } else if KEYWORDS.split(' ').any(|keyword| keyword == name) {
        format!("{name}_rule")
    } else {
        name
    }
}
