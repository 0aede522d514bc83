//! Calls the `regex-syntax` crate, and turns its errors into faults.

use super::{Fault, Unit};
use regex_syntax::ast::{self, Ast};
use regex_syntax::hir::{self, Hir};

pub fn parse(source: &str) -> Result<Ast, Fault> {
    ast::parse::Parser::new().parse(source).map_err(|error| match error.kind() {
        ast::ErrorKind::UnsupportedLookAround => Fault::LookAround,
        cause => bad_regex(cause, error.span()),
    })
}

pub fn translate(source: &str, ast: &Ast, unit: Unit) -> Result<Hir, Fault> {
    let is_text = unit == Unit::Character;
    let mut translator = hir::translate::TranslatorBuilder::new().unicode(is_text).utf8(is_text).build();
    translator.translate(source, ast).map_err(|error| match error.kind() {
        hir::ErrorKind::InvalidUtf8 => Fault::SplitsCharacter,
        cause => bad_regex(cause, error.span()),
    })
}

fn bad_regex(cause: &dyn ToString, span: &ast::Span) -> Fault {
    Fault::BadRegex { cause: cause.to_string(), part: span.start.offset..span.end.offset }
}
