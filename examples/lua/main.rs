//! Checks the syntax of Lua 5.4 files: `cargo run --release --example lua -- [--ast] [--tree] FILE...`

mod ast;
#[path = "../common/mod.rs"]
mod common;
mod grammar;

use common::checker::{self, Language};
use common::source::OtherBytes;
use grammar::Lua;
use std::fmt::Debug;
use std::process::ExitCode;

impl Language for Lua {
    const NAME: &str = "lua";
    // A Lua string is bytes, in whatever encoding the file has.
    const OTHER_BYTES: OtherBytes = OtherBytes::Keep;

    type Kind = Self;

    fn parse(text: &str) -> Result<impl Debug, llk::Error> {
        Self::parse_chunk(without_hash_line(text))
    }

    fn recover(text: &str) -> Option<impl Debug> {
        Self::recover_chunk(without_hash_line(text)).value
    }

    fn tree(text: &str) -> llk::Tree<'_, Self> {
        Self::tree_chunk(without_hash_line(text))
    }

    fn fault(token: &str) -> Option<&'static str> {
        let fault = match token.as_bytes() {
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => "malformed number",
            [b'"' | b'\'', ..] => "invalid escape in a string",
            _ => return None,
        };
        Self::parse_chunk(&format!("return {token}")).is_err().then_some(fault)
    }
}

/// The grammar knows a `#!` line, but Lua's loader drops any first line that starts with `#`.
fn without_hash_line(text: &str) -> &str {
    if text.starts_with('#') && !text.starts_with("#!") {
        text.trim_start_matches(|character| !matches!(character, '\n' | '\r'))
    } else {
        text
    }
}

fn main() -> ExitCode {
    checker::main::<Lua>()
}
