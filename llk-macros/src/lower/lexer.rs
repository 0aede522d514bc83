//! The lexer's description: modes and patterns, or the arms of `extern`.

use llk_core::grammar::TokenId;
use llk_support::FastMap;
use proc_macro2::Span;

use super::fragments::Fragments;
use super::names::Names;
use super::{tokens, types};
use crate::limits;
use crate::model::{
    ExternArm, ExternLexer, LexerKind, ModeSwitch, Model, OwnLexer, PatternInfo, PatternText, TokenInfo,
};
use crate::report::{Report, line_of};
use crate::spelling::{in_quotes, nearest};
use crate::syntax::ast::{ArmToken, Extern, Name, Source, Switch, Text, TextStyle, TokenItem};

/// The mode of top-level tokens and of undeclared literals.
pub const MAIN: &str = "main";

pub fn describe(source: &Source, names: &Names, model: &Model, report: &mut Report) -> LexerKind {
    match source.externs.first() {
        Some(block) => LexerKind::Extern(outside(block, source, names, model, report)),
        None => LexerKind::Own(own(source, names, model, report)),
    }
}

/// The pattern of a literal in the mode `main`.
pub fn literal_pattern(token: TokenId, text: &Text, source: &Source) -> PatternInfo {
    let ignore_case = source.settings.ignore_case.is_some();
    let pattern = PatternText::Literal { text: text.bytes().to_vec(), ignore_case };
    PatternInfo {
        token,
        mode: 0,
        text: pattern,
        switch: None,
        scanner: None,
        is_contextual: source.settings.contextual.is_some(),
        rank: 0,
        brackets: 0,
        name: None,
        variant: None,
        shown: in_quotes(text.bytes(), source.settings.unit()),
        allow_unused: source.allow_unused,
        span: text.span,
    }
}

fn own(source: &Source, names: &Names, model: &Model, report: &mut Report) -> OwnLexer {
    let mode_names = mode_names(source, report);
    let index_of = |name: &Name| mode_names.iter().position(|known| *known == name.text);
    let resolve = |name: &Name, report: &mut Report| {
        if index_of(name).is_none()
            && !source.passed_over.contains(&name.text)
            && mode_names.len() < limits::MODES
        {
            report.error(name.span(), unknown_mode(name, &mode_names));
        }
        index_of(name)
    };
    let start_mode = source.settings.start_mode.as_ref().and_then(|name| resolve(name, report)).unwrap_or(0);
    let given_names = source
        .tokens
        .iter()
        .rev()
        .filter_map(|item| Some((&*item.name.as_ref()?.text, &*item.attributes.shown.as_ref()?.value)))
        .collect();
    let mut fragments = Fragments::new(source, report);
    let (mut patterns, mut declared) = (Vec::new(), FastMap::default());
    for (item, token) in source.tokens.iter().zip(&names.item_tokens) {
        let switch = match &item.attributes.switch {
            Some(Switch::Push(name)) => resolve(name, report).map(ModeSwitch::Push),
            Some(Switch::To(name)) => resolve(name, report).map(ModeSwitch::To),
            Some(Switch::Pop) => Some(ModeSwitch::Pop),
            None => None,
        };
        let mode = item.mode.map_or(Some(0), |index| index_of(&source.modes[index].name));
        let (Some(token), Some(text), Some(mode)) = (*token, &item.pattern, mode) else { continue };
        if !is_new_in_mode(item, mode, &mut declared, names, report) {
            continue;
        }
        let mut pattern = PatternInfo {
            mode,
            switch,
            scanner: item.scanner.clone(),
            is_contextual: !item.is_skip
                && item.attributes.contextual.or(source.settings.contextual).is_some(),
            name: item.name.as_ref().map(|name| name.text.clone()),
            shown: shown(item, &model.tokens[token], &given_names),
            allow_unused: source.allow_unused || item.attributes.allow_unused,
            ..literal_pattern(token, text, source)
        };
        if text.style == TextStyle::Raw {
            let Some(regex) = fragments.expand(text, report) else { continue };
            pattern.text = PatternText::Regex(regex);
        } else if looks_like_regex(&text.value) && !item.attributes.allow_unused && !source.allow_unused {
            report.warning(text.span, plain_regex(text));
        }
        patterns.push(pattern);
    }
    fragments.warn_of_unused(report);
    OwnLexer { patterns, mode_names, start_mode, layout: None }
}

/// What messages call the token where this declaration of it holds. `given_names` has each `#[name]`,
/// by the name of its token.
fn shown(item: &TokenItem, token: &TokenInfo, given_names: &FastMap<&str, &str>) -> String {
    let (Some(name), None) = (&item.name, &item.attributes.shown) else {
        return item.attributes.shown.as_ref().map_or(&token.shown, |given| &given.value).clone();
    };
    match (given_names.get(name.text.as_str()), &token.literal) {
        (Some(&given), _) => given.to_owned(),
        (None, Some(_)) => token.shown.clone(),
        (None, None) => name.text.clone(),
    }
}

fn mode_names(source: &Source, report: &mut Report) -> Vec<String> {
    let mut names = vec![MAIN.to_owned()];
    for (index, mode) in source.modes.iter().enumerate() {
        let name = &mode.name.text;
        if index == limits::MODES {
            report.error(mode.name.span(), format!("the grammar has more than {} modes", limits::MODES));
            break;
        } else if let Some(first) = source.modes[..index].iter().find(|first| first.name.text == *name) {
            let line = line_of(first.name.span());
            let message =
                format!("the mode `{name}` is already declared on line {line}\nhelp: join the two blocks");
            report.error(mode.name.span(), message);
        } else if name != MAIN {
            names.push(name.clone());
        }
    }
    names
}

pub fn unknown_mode(name: &Name, known: &[String]) -> String {
    let advice = match nearest(&name.text, known.iter().map(String::as_str)) {
        Some(near) => format!("did you mean `{near}`?"),
        None => format!("declare it: `mode {} {{ token …; }}`", name.text),
    };
    format!("unknown mode `{}`\nhelp: {advice}", name.text)
}

/// What may be declared only once in a mode.
#[derive(PartialEq, Eq, Hash)]
enum Declared {
    Name(String),
    Literal(Vec<u8>),
}

fn is_new_in_mode(
    item: &TokenItem,
    mode: usize,
    declared: &mut FastMap<(usize, Declared), Span>,
    names: &Names,
    report: &mut Report,
) -> bool {
    let name =
        item.name.as_ref().map(|name| (Declared::Name(name.text.clone()), name.text.clone(), name.span()));
    let literal = tokens::literal_of(item)
        .map(|text| (Declared::Literal(names.literal_key(text)), text.spelled(), text.span));
    for (key, spelled, span) in name.into_iter().chain(literal) {
        let advice = match key {
            Declared::Name(_) => "rename one, or join the two patterns in one regex with `|`",
            Declared::Literal(_) => "remove one; rules may use a literal's name or its text",
        };
        if let Some(first) = declared.insert((mode, key), span) {
            report.error(
                span,
                format!("`{spelled}` is already declared on line {}\nhelp: {advice}", line_of(first)),
            );
            return false;
        }
    }
    true
}

/// Whether the text holds a class such as `\d` or `[a-z]`, or a repetition such as `[ab]+` or `.*`.
fn looks_like_regex(text: &str) -> bool {
    let has_class_escape = ["\\s", "\\d", "\\w", "\\p{"].iter().any(|escape| {
        // `\section` and `\date` are commands of some languages.
        let is_whole = |(at, _)| escape.ends_with('{') || !text[at + 2..].starts_with(char::is_alphabetic);
        text.match_indices(escape).any(is_whole)
    });
    let brackets = text.split_once('[').and_then(|(_, rest)| rest.split_once(']'));
    let has_class = brackets.is_some_and(|(inside, after)| {
        let is_range =
            |three: &[u8]| three[1] == b'-' && three[0].is_ascii_alphanumeric() && three[0] < three[2];
        let is_repeated = !inside.is_empty() && after.starts_with(['+', '*']);
        is_repeated
            || inside.starts_with('^')
            || inside.starts_with(' ')
            || inside.as_bytes().windows(3).any(is_range)
    });
    let repeats = |sign| {
        text.strip_suffix(sign).is_some_and(|rest: &str| {
            rest.len() > 1 && rest.ends_with('.') && !rest.ends_with("..")
                || !rest.is_empty() && rest.trim().is_empty()
        })
    };
    has_class_escape || has_class || repeats('+') || repeats('*')
}

fn plain_regex(text: &Text) -> String {
    format!(
        "{} looks like a regex, but a plain string matches only that very text\n\
         help: write a regex as a raw string, `r\"…\"`; \
         if the text is meant, put `#[allow(unused)]` before the item",
        text.spelled()
    )
}

fn outside(
    block: &Extern,
    source: &Source,
    names: &Names,
    model: &Model,
    report: &mut Report,
) -> ExternLexer {
    if let Some(second) = source.externs.get(1) {
        report.error(second.span, "a grammar has only one `extern` block\nhelp: join the two".to_owned());
    }
    check_no_own_lexer(block, source, report);
    let (mut arms, mut declared) = (Vec::new(), FastMap::default());
    for arm in &block.arms {
        let Some(token) = tokens::of_arm(arm, names) else { continue };
        let span = match &arm.token {
            ArmToken::Named(name) => name.span(),
            ArmToken::Literal(text) => text.span,
        };
        if let Some(first) = declared.insert(token, span) {
            let message = format!(
                "`{}` is already declared on line {}\nhelp: join the two patterns with `|`",
                model.grammar.tokens[token].name,
                line_of(first)
            );
            report.error(span, message);
        }
        arms.push(ExternArm { token, pattern: arm.pattern.clone(), binding: arm.binding.clone() });
    }
    ExternLexer { ty: types::written(&block.ty), error: block.error.as_ref().map(types::written), arms }
}

fn check_no_own_lexer(block: &Extern, source: &Source, report: &mut Report) {
    let settings = &source.settings;
    let item = source.tokens.iter().find(|item| item.mode.is_none());
    let parts = [
        settings.ignore_case.map(|span| (span, "#![ignore_case]")),
        settings.contextual.map(|span| (span, "#![contextual]")),
        settings.start_mode.as_ref().map(|mode| (mode.span(), "#![start_mode]")),
        item.map(|item| (item.span, if item.is_skip { "skip" } else { "token" })),
        source.fragments.first().map(|fragment| (fragment.name.span(), "fragment")),
        source.modes.first().map(|mode| (mode.name.span(), "mode")),
    ];
    for (span, what) in parts.into_iter().flatten() {
        let message = format!(
            "`{what}` is for the generated lexer, which `extern` on line {} replaces\n\
             help: leave this to your own lexer, or remove the `extern` block",
            line_of(block.span)
        );
        report.error(span, message);
    }
}

#[cfg(test)]
mod tests {
    use super::looks_like_regex;

    #[test]
    fn tells_regexes_from_operators() {
        for regex in [r"\s+", r"\d", "[0-9]+", "[a-z]", "[ \t]", "[ab]*", r"\p{L}", "#.*", " +", "\"[^\"]*\""]
        {
            assert!(looks_like_regex(regex), "{regex}");
        }
        for text in
            ["[", "[]", "[[", "]]>", "<![CDATA[", ".*", "+", "++", "/*", "\\", "\\n", r"\section", "[]*", " "]
        {
            assert!(!looks_like_regex(text), "{text}");
        }
    }
}
