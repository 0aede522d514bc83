//! The grammar's names as HTML.

use llk_core::grammar::{RuleId, Symbol};

use crate::model::Model;
use crate::spelling::unraw;

/// A real one would end the HTML block.
pub const NEW_LINE: &str = "&#10;";
/// A longer name is cut.
const MAX_NAME_CHARS: usize = 60;

/// The name on one line, cut short, with escapes for what has no shape.
pub fn shorten(name: &str) -> String {
    visible(name, MAX_NAME_CHARS)
}

pub fn escape(name: &str) -> String {
    without_markup(&shorten(name))
}

/// As [`escape`], at any length.
pub fn escape_line(line: &str) -> String {
    without_markup(&visible(line, usize::MAX))
}

fn visible(text: &str, max_chars: usize) -> String {
    let mut shown = String::with_capacity(text.len().min(max_chars));
    for (count, c) in text.chars().enumerate() {
        match c {
            _ if count == max_chars => return shown + "…",
            ' '..='~' => shown.push(c),
            _ => shown.extend(c.escape_debug()),
        }
    }
    shown
}

fn without_markup(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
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

pub fn code_block(html: &str) -> String {
    format!("<pre style=\"white-space:pre-wrap;overflow-wrap:anywhere\"><code>{html}</code></pre>")
}

/// Where on the enum's page a written rule or a named token is described.
pub fn anchor(model: &Model, symbol: Symbol) -> Option<String> {
    let variant = match symbol {
        Symbol::Token(token) => model.tokens[token].variant?,
        Symbol::Rule(rule) => model.rules[rule].variant?,
    };
    Some(format!("#variant.{}", unraw(&model.variants[variant].name)))
}

pub fn link(model: &Model, symbol: Symbol) -> String {
    let name = escape(model.grammar.name(symbol));
    match anchor(model, symbol) {
        Some(anchor) => format!("<a href=\"{anchor}\">{name}</a>"),
        None => name,
    }
}

pub fn rule_link(model: &Model, rule: RuleId) -> String {
    format!("<code>{}</code>", link(model, Symbol::Rule(rule)))
}
