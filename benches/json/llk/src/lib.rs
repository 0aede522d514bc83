//! llk, with the grammar of the `json` example as it stands.
#![forbid(unsafe_code)]
use ::ast;

#[path = "../../../../examples/json/grammar.rs"]
mod grammar;

pub use grammar::Json;

pub fn parse(input: &str) -> Option<ast::Value<'_>> {
    Json::parse_value(input).ok()
}
