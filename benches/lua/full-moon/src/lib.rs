//! full_moon, set to Lua 5.4. Its tree also keeps comments and blanks.
use full_moon::{LuaVersion, ast::Ast};

pub fn parse(input: &str) -> Option<Ast> {
    full_moon::parse_fallible(input, LuaVersion::lua54()).into_result().ok()
}
