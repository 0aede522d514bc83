//! `@newline`, `@indent` and `@dedent`: the modes that have them, and the patterns that they need.

use llk_core::grammar::TokenId;

use super::names::Names;
use super::{lexer, tokens};
use crate::model::{Layout, LayoutToken, LexerKind, Model, PatternInfo, PatternText, TokenInfo};
use crate::report::{Report, line_of};
use crate::syntax::ast::{Source, Text, TextStyle, TokenItem};

struct LayoutDeclaration<'a> {
    item: &'a TokenItem,
    kind: LayoutToken,
    token: TokenId,
    mode: usize,
}

/// `outer_modes` has those that each mode inherits from.
pub fn add(
    source: &Source,
    names: &Names,
    outer_modes: &[Vec<usize>],
    model: &mut Model,
    report: &mut Report,
) {
    let LexerKind::Own(own) = &model.lexer else { return };
    let declarations = declarations(source, names, &own.mode_names, report);
    let first = |kind| declarations.iter().find(|it| it.kind == kind);
    let has = |mode: usize, kind| {
        declarations
            .iter()
            .any(|it| it.kind == kind && (it.mode == mode || outer_modes[mode].contains(&it.mode)))
    };
    let wanted: &[LayoutToken] =
        if declarations.iter().all(|it| it.kind == LayoutToken::Newline) { &[] } else { &LayoutToken::ALL };
    let lack =
        declarations.iter().find_map(|it| Some((it, *wanted.iter().find(|&&kind| !has(it.mode, kind))?)));
    if let (Some((declaration, missing)), false) = (lack, report.has_errors()) {
        let message = format!(
            "indentation needs all of `@newline`, `@indent` and `@dedent`, and `@{0}` is missing here\n\
             help: declare `token {1} = @{0};` beside this",
            missing.word(),
            missing.word().to_uppercase()
        );
        report.error(declaration.item.span, message);
    }
    let Some(newline) = first(LayoutToken::Newline) else { return };
    let modes: Vec<bool> = (0..outer_modes.len()).map(|mode| has(mode, LayoutToken::Newline)).collect();

    let (span, shown) = (newline.item.span, "a line break".to_owned());
    let blank = tokens::add(model, shown.clone(), TokenInfo { is_skip: true, ..tokens::info(shown, span) });
    let LexerKind::Own(own) = &mut model.lexer else { return };
    for pattern in &mut own.patterns {
        // In other modes a bracket is mere text, unless it leads in or out.
        if let PatternText::Literal { text, .. } = &pattern.text
            && (modes[pattern.mode] || pattern.switch.is_some())
            && pattern.scanner.is_none()
            && !model.tokens[pattern.token].is_skip
        {
            pattern.brackets = brackets(text);
        }
    }
    let line_break = lexer::literal_pattern(
        blank,
        &Text { value: "\n".to_owned(), binary: None, style: TextStyle::Plain, span },
        source,
    );
    for mode in (0..modes.len()).filter(|&mode| modes[mode]) {
        own.patterns.push(PatternInfo { mode, rank: usize::MAX, is_contextual: false, ..line_break.clone() });
    }
    own.layout = Some(Layout {
        newline: newline.token,
        is_newline_contextual: newline.item.attributes.contextual.is_some(),
        block_tokens: first(LayoutToken::Indent)
            .zip(first(LayoutToken::Dedent))
            .map(|(a, b)| (a.token, b.token)),
        blank,
        modes,
    });
}

/// Each kind is one token, which is nothing else.
fn declarations<'a>(
    source: &'a Source,
    names: &Names,
    mode_names: &[String],
    report: &mut Report,
) -> Vec<LayoutDeclaration<'a>> {
    let mut found: Vec<LayoutDeclaration> = Vec::new();
    let items = || source.tokens.iter().zip(&names.item_tokens).filter(|(item, _)| !item.is_skip);
    for (item, &token) in items() {
        let mode = item.mode.map_or(Some(0), |index| {
            mode_names.iter().position(|name| *name == source.modes[index].name.text)
        });
        let (Some(kind), Some(token), Some(mode)) = (item.layout, token, mode) else { continue };
        let word = kind.word();
        if let Some(first) = found.iter().find(|it| it.kind == kind && (it.token != token || it.mode == mode))
        {
            let message = format!(
                "`@{word}` is already declared on line {}\nhelp: keep one; another mode may declare it under the same name",
                line_of(first.item.span)
            );
            report.error(item.span, message);
        } else if let Some(first) = found.iter().find(|it| it.token == token && it.kind != kind) {
            report.error(item.span, other_meaning(first.item, first.kind));
        } else {
            found.push(LayoutDeclaration { item, kind, token, mode });
        }
    }
    for (item, token) in items().filter(|(item, _)| item.pattern.is_some()) {
        if let Some(declaration) = found.iter().find(|it| Some(it.token) == *token) {
            report.error(item.span, other_meaning(declaration.item, declaration.kind));
        }
    }
    found
}

fn other_meaning(first: &TokenItem, kind: LayoutToken) -> String {
    format!("this name stands for `@{}` on line {}\nhelp: rename one", kind.word(), line_of(first.span))
}

/// How many more the text opens than it closes: 1 for `(` and for `#[`.
fn brackets(text: &[u8]) -> i8 {
    text.iter().fold(0, |open: i8, byte| match byte {
        b'(' | b'[' | b'{' => open.saturating_add(1),
        b')' | b']' | b'}' => open.saturating_sub(1),
        _ => open,
    })
}
