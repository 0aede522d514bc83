//! Checks the syntax of Python 3.13 files: `cargo run --release --example python -- [--ast] [--tree] FILE...`

mod actions;
mod ast;
mod coding;
#[path = "../common/mod.rs"]
mod common;
mod grammar;

use common::checker::{self, Language};
use common::source::{Cause, OtherBytes};
use grammar::Python;
use std::fmt::Debug;
use std::process::ExitCode;

impl Language for Python {
    const NAME: &str = "python";
    const OTHER_BYTES: OtherBytes = OtherBytes::RefuseUtf16Too;

    type Kind = Self;

    fn decode(bytes: &[u8]) -> Result<String, Cause> {
        coding::decode(bytes)
    }

    fn parse(text: &str) -> Result<impl Debug, llk::Error> {
        Self::parse_module(text)
    }

    fn recover(text: &str) -> Option<impl Debug> {
        Self::recover_module(text).value
    }

    fn tree(text: &str) -> llk::Tree<'_, Self> {
        Self::tree_module(text)
    }

    fn fault(token: &str) -> Option<&'static str> {
        let (prefix, quoted) = token.split_at(token.find(['"', '\'']).unwrap_or(token.len()));
        let fault = match quoted {
            _ if token.starts_with(|first: char| first.is_ascii_digit()) => "malformed number",
            _ if prefix.contains(['f', 'F']) || prefix.len() > 2 || quoted.len() < 2 => return None,
            "'''" | "\"\"\"" => "unclosed string",
            _ if prefix.contains(['b', 'B']) && !quoted.is_ascii() => "bytes can hold only ASCII",
            _ => "invalid escape in a string",
        };
        Self::parse_module(token).is_err().then_some(fault)
    }
}

fn main() -> ExitCode {
    checker::main::<Python>()
}
