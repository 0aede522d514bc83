//! The examples' grammars, and one way to call both.

#[path = "json"]
#[allow(dead_code)]
mod json {
    pub mod ast;
    pub mod grammar;
}
#[path = "lua"]
#[allow(dead_code)]
mod lua {
    pub mod ast;
    pub mod grammar;
}

pub fn verdict(text: &str, is_lua: bool) -> Result<(), llk::ErrorKind> {
    let parsed = match is_lua {
        true => lua::grammar::Lua::parse_chunk(text).map(drop),
        false => json::grammar::Json::parse_value(text).map(drop),
    };
    parsed.map_err(|error| error.kind())
}

/// The nesting that takes the most stack for each level.
pub fn deep_lua() -> String {
    format!("x = {}1{}", "f{[".repeat(1000), "]=1}".repeat(1000))
}
