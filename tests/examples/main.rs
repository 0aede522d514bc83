//! The examples: their grammars in this process, and their command lines in another.

mod command_line;
mod compare_http;
mod compare_lua;
mod compare_python;
mod compare_sql;
mod cpython;
mod edits;
mod files;
mod hostile_text;
mod http_requests;
mod json_files;
mod language_server;
mod limits;
mod lua_syntax;
mod python_syntax;
mod sql_syntax;
#[path = "../support/mod.rs"]
mod support;
mod toml;

use support::run;

#[path = "../../examples/common/mod.rs"]
mod common;

#[path = "../../examples/calc"]
mod calc {
    pub mod grammar;
}

#[path = "../../examples/http"]
mod http {
    mod framing;
    pub mod grammar;
    pub mod requests;
    mod stream;
}

#[path = "../../examples/json"]
mod json {
    pub mod ast;
    pub mod grammar;
}

#[path = "../../examples/logos"]
mod script {
    pub mod ast;
    pub mod grammar;
    pub mod lexer;
}

#[path = "../../examples/lua"]
mod lua {
    pub mod ast;
    pub mod grammar;
}

#[path = "../../examples/python"]
mod python {
    mod actions;
    pub mod ast;
    pub mod coding;
    pub mod grammar;
}

#[path = "../../examples/sql"]
mod sql {
    pub mod ast;
    pub mod grammar;
}

#[path = "../../examples/template"]
mod template {
    pub mod grammar;
    pub mod value;
}

mod fixtures {
    pub const JSON: &str = include_str!("fixtures/stock.json");
    pub const LUA: &str = include_str!("fixtures/sample.lua");
    pub const PYTHON: &str = include_str!("fixtures/sample.py");
    pub const SCRIPT: &str = include_str!("fixtures/countdown.script");
    pub const SQL: &str = include_str!("fixtures/statements.sql");
    pub const TEMPLATE: &str = include_str!("fixtures/letter.txt");

    /// Each without its `;`.
    pub fn sql_statements() -> Vec<&'static str> {
        SQL.lines().filter_map(|line| line.strip_suffix(';')).collect()
    }
}
