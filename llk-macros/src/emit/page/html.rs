//! The grammar's names as HTML.

use llk_core::grammar::RuleId;

use crate::model::Model;

/// A longer name is cut.
const MAX_NAME_CHARS: usize = 60;

/// The name on one line, cut short, with escapes for what has no shape.
pub fn shorten(name: &str) -> String {
    let mut shown = String::with_capacity(name.len().min(MAX_NAME_CHARS));
    for (count, c) in name.chars().enumerate() {
        match c {
            _ if count == MAX_NAME_CHARS => return shown + "…",
            ' '..='~' => shown.push(c),
            _ => shown.extend(c.escape_debug()),
        }
    }
    shown
}

pub fn escape(name: &str) -> String {
    let mut escaped = String::with_capacity(name.len().min(MAX_NAME_CHARS));
    for c in shorten(name).chars() {
        match c {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            // Clippy and editors look for these even within HTML.
            '`' => escaped.push_str("&#96;"),
            '[' => escaped.push_str("&#91;"),
            _ => escaped.push(c),
        }
    }
    escaped
}

/// Where on the enum's page a written rule is described.
pub fn anchor(model: &Model, rule: RuleId) -> Option<String> {
    let name = model.variants[model.rules[rule].variant?].name.to_string();
    Some(format!("#variant.{}", name.trim_start_matches("r#")))
}

pub fn link(model: &Model, rule: RuleId) -> String {
    let name = escape(&model.grammar.rules[rule].name);
    match anchor(model, rule) {
        Some(anchor) => format!("<a href=\"{anchor}\">{name}</a>"),
        None => name,
    }
}

pub fn rule_link(model: &Model, rule: RuleId) -> String {
    format!("<code>{}</code>", link(model, rule))
}
