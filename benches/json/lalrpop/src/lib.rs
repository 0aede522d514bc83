//! lalrpop (table-driven LR(1), its default) over the shared logos lexer.
use ast::Value;
use logos::Logos;
use tokens::Token;

lalrpop_util::lalrpop_mod!(json);

pub fn parse(input: &str) -> Option<Value<'_>> {
    run(input).ok()
}

fn run(input: &str) -> Result<Value<'_>, lalrpop_util::ParseError<usize, Token, usize>> {
    let tokens = Token::lexer(input.as_bytes()).spanned().map(|(t, at)| match t {
        Ok(t) => Ok((at.start, t, at.end)),
        Err(()) => Err(at.start),
    });
    json::JsonParser::new().parse(input, tokens)
}
