//! The `extern` block, which maps the tokens of the user's own lexer.

use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};

use super::ast::{Arm, ArmToken, Extern, Source, TextStyle, Type};
use super::attributes::{self, ItemKind};
use super::cursor::{Cursor, Mistake, Parsed, is_keyword};
use super::{conditional, each_item, recovery, tokens, types};
use crate::report::Report;

const FORM: &str = "write `\"+\" = Token::Plus;` or `NUM -> f64 = Token::Num(n);`";

/// Reads the block from its keyword on.
pub fn block(
    cursor: &mut Cursor,
    allow_unused: bool,
    source: &mut Source,
    report: &mut Report,
) -> Parsed<()> {
    let index = source.externs.len();
    source.externs.push(Extern {
        span: cursor.span(),
        ty: Type::Unknown,
        error: None,
        arms: Vec::new(),
        is_broken: true,
    });
    cursor.at += 1;
    source.externs[index].ty = Type::Written(types::of_value(cursor)?);
    let Some(braces) = cursor.eat_group(Delimiter::Brace) else {
        let form = "write `extern Token { \"+\" = Token::Plus; }`";
        return Err(cursor.expected("the tokens in braces").help(form));
    };
    cursor.eat(";");
    source.externs[index].is_broken = false;
    each_item(&mut Cursor::inside(&braces), source, report, |cursor, source, report| {
        conditional(attributes::outer(cursor), source, report, |attributes, source, report| {
            let mut attributes = attributes::of_item(attributes, ItemKind::ExternToken, report);
            attributes.allow_unused |= allow_unused;
            let block = source.externs.get_mut(index);
            if cursor.word(0) == Some("type") && cursor.word(1).is_some() {
                return error_type(cursor, block.map_or(&mut None, |block| &mut block.error), report);
            }
            let token = token(cursor)?;
            let mut arm = Arm { attributes, token, ty: None, pattern: TokenStream::new(), binding: None };
            let outcome = definition(cursor, &mut arm, report);
            if let Some(block) = block {
                block.arms.push(arm);
            }
            outcome
        })
    });
    Ok(())
}

/// Reads `type Error = …;`.
fn error_type(cursor: &mut Cursor, error: &mut Option<Type>, report: &mut Report) -> Parsed<()> {
    cursor.at += 1;
    let span = cursor.span();
    if !cursor.eat_word("Error") || !cursor.eat("=") {
        return Err(cursor
            .expected("`Error =`")
            .help("only the lexer's error has a type to declare: `type Error = LexError;`"));
    }
    if error.replace(Type::Unknown).is_some() {
        return Err(Mistake::new(span, "the lexer's error is declared twice").help("remove one"));
    }
    *error = Some(Type::Written(types::of_value(cursor)?));
    recovery::semicolon(cursor, "the type", report)
}

fn token(cursor: &mut Cursor) -> Parsed<ArmToken> {
    if tokens::starts_declaration(cursor) {
        return Err(
            Mistake::new(cursor.span(), format!("{} is not used inside `extern`", cursor.found())).help(FORM)
        );
    }
    if let Some(name) = cursor.eat_name() {
        return Ok(ArmToken::Named(name));
    }
    let text = cursor.pattern("a token's name or a literal")?;
    if text.style == TextStyle::Raw {
        return Err(Mistake::new(text.span, "an `extern` token has no regex: your lexer finds it").help(FORM));
    }
    tokens::check_not_empty(&text).map(|()| ArmToken::Literal(text))
}

fn definition(cursor: &mut Cursor, arm: &mut Arm, report: &mut Report) -> Parsed<()> {
    arm.ty = Some(Type::Unknown);
    arm.ty = if cursor.eat("->") { Some(Type::Written(types::of_value(cursor)?)) } else { None };
    if !cursor.is_equals(0) {
        return Err(cursor.expected("`=` and a pattern").help(FORM));
    }
    cursor.at += 1;
    let (start, span) = (cursor.at, cursor.span());
    while !cursor.is_done() && !cursor.is(0, ";") && !cursor.is(0, ",") && !starts_arm(cursor) {
        cursor.at += cursor.fragment(0).unwrap_or(1);
    }
    if cursor.at == start {
        return Err(cursor.expected("a pattern").help(FORM));
    }
    let pattern: TokenStream = cursor.code_since(start).into_iter().collect();
    if arm.ty.is_some() {
        arm.binding = Some(only_binding(pattern.clone(), span)?);
    }
    arm.pattern = pattern;
    recovery::semicolon(cursor, "the pattern", report)
}

fn starts_arm(cursor: &Cursor) -> bool {
    let is_token = cursor.word(0).is_some() || cursor.is_literal(0);
    cursor.is(0, "#") || (is_token && (cursor.is_equals(1) || cursor.is(1, "->")))
}

fn only_binding(pattern: TokenStream, span: Span) -> Parsed<Ident> {
    let mut found = bindings(pattern).into_iter();
    let Some(first) = found.next() else {
        return Err(Mistake::new(span, "this pattern binds nothing, so the token has no value of its type")
            .help("bind the value, as in `Token::Num(n)`, or leave out `-> Type` to get the token's text"));
    };
    match found.find(|other| *other != first) {
        None => Ok(first),
        Some(other) => Err(Mistake::new(span, format!("this pattern binds both `{first}` and `{other}`"))
            .help("a token has one value; write `_` for the rest")),
    }
}

/// The variables of a pattern. As in Rust's own style, a capital marks a constant or a variant.
fn bindings(pattern: TokenStream) -> Vec<Ident> {
    let mut found = Vec::new();
    let mut open = vec![Cursor::new(pattern)];
    while let Some(mut cursor) = open.pop() {
        while !cursor.is_done() && cursor.word(0) != Some("if") {
            if cursor.eat("::") {
                cursor.eat_name();
                continue;
            }
            let is_path_or_field =
                cursor.is(1, ":") || cursor.is(1, "!") || matches!(cursor.peek(1), Some(TokenTree::Group(_)));
            let is_variable =
                |word: &str| word != "_" && !is_keyword(word) && !word.starts_with(char::is_uppercase);
            match cursor.peek(0) {
                Some(TokenTree::Group(group)) => open.push(Cursor::inside(group)),
                Some(TokenTree::Ident(word))
                    if !is_path_or_field && cursor.word(0).is_some_and(is_variable) =>
                {
                    found.push(word.clone());
                }
                _ => {}
            }
            cursor.at += 1;
        }
    }
    found
}
