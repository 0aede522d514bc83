//! What the page says of a named token: its declarations.

use super::html;
use crate::model::{LayoutToken, Model, OwnLexer, PatternInfo, PatternText};
use crate::spelling::as_literal;

/// A longer pattern is cut.
const MAX_PATTERN_CHARS: usize = 1000;

/// `patterns` declare one token, each in another mode.
pub fn declarations(model: &Model, lexer: &OwnLexer, patterns: &[&PatternInfo]) -> String {
    let declaration = |pattern: &&PatternInfo| {
        let keyword = if model.tokens[pattern.token].is_skip { "skip" } else { "token" };
        let name = html::escape(pattern.name.as_ref().unwrap_or(&model.grammar.tokens[pattern.token].name));
        let mark = if pattern.is_contextual { "#[contextual] " } else { "" };
        let scanner = if pattern.scanner.is_some() { " =&gt; …" } else { "" };
        let line = format!("{mark}{keyword} <b>{name}</b> = {}{scanner};", literal(&pattern.text));
        match pattern.mode {
            0 => line,
            mode => format!("mode {} {{ {line} }}", html::escape(&lexer.mode_names[mode])),
        }
    };
    html::code_block(&patterns.iter().map(declaration).collect::<Vec<_>>().join(html::NEW_LINE))
}

/// For `@newline` and its kin.
pub fn of_layout(name: &str, token: LayoutToken) -> String {
    html::code_block(&format!("token <b>{}</b> = @{};", html::escape(name), token.word()))
}

fn literal(text: &PatternText) -> String {
    let written = match text {
        PatternText::Literal { text, .. } => as_literal(text),
        PatternText::Regex(regex) => {
            let hashes_after = |rest: &str| rest.bytes().take_while(|&byte| byte == b'#').count();
            let count = regex.split('"').skip(1).map(|rest| hashes_after(rest) + 1).max().unwrap_or(0);
            format!("r{0}\"{regex}\"{0}", "#".repeat(count))
        }
    };
    let shown: String = written.chars().take(MAX_PATTERN_CHARS).collect();
    let lines: Vec<String> = shown.lines().map(html::escape_line).collect();
    lines.join(html::NEW_LINE) + if shown.len() < written.len() { "…" } else { "" }
}
