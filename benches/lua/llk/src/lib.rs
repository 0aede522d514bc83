//! llk, with the grammar and the tree of the `lua` example as they stand.
#![forbid(unsafe_code)]

#[path = "../../../../examples/lua/ast.rs"]
pub mod ast;
#[path = "../../../../examples/lua/grammar.rs"]
mod grammar;

pub use grammar::Lua;

pub fn parse(input: &str) -> Option<ast::Block<'_>> {
    Lua::parse_chunk(input).ok()
}
