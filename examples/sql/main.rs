//! Checks the syntax of SQLite scripts: `cargo run --release --example sql -- [--ast] [--tree] FILE...`

mod ast;
#[path = "../common/mod.rs"]
mod common;
mod grammar;

use common::checker::{self, Language};
use common::source::OtherBytes;
use grammar::Sql;
use std::fmt::Debug;
use std::process::ExitCode;

impl Language for Sql {
    const NAME: &str = "sql";
    const OTHER_BYTES: OtherBytes = OtherBytes::Refuse;

    type Kind = Self;

    fn parse(text: &str) -> Result<impl Debug, llk::Error> {
        Self::parse_script(text)
    }

    fn tree(text: &str) -> llk::Tree<'_, Self> {
        Self::tree_script(text)
    }

    fn fault(token: &str) -> Option<&'static str> {
        let fault = match token.as_bytes() {
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => "malformed number",
            [b'x' | b'X', b'\'', ..] => "a blob takes pairs of hexadecimal digits",
            _ => return None,
        };
        Self::parse_script(&format!("SELECT {token}")).is_err().then_some(fault)
    }
}

fn main() -> ExitCode {
    checker::main::<Sql>()
}
