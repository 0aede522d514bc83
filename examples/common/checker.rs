//! The command line of `lua`, `python` and `sql`: check files, and print their trees if asked.

use super::layout::lay_out;
use super::output::{fail, print};
use super::source::{self, Cause, OtherBytes, Source, kept_byte};
use clap::{CommandFactory, FromArgMatches, Parser};
use llk::ErrorKind;
use std::fmt::Debug;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

pub trait Language {
    const NAME: &str;
    const OTHER_BYTES: OtherBytes;

    /// The enum that the grammar's header declares.
    type Kind: Copy + 'static;

    fn decode(bytes: &[u8]) -> Result<String, Cause> {
        source::decode(bytes, Self::OTHER_BYTES)
    }

    fn parse(text: &str) -> Result<impl Debug, llk::Error>;

    /// What `--ast` prints of a file with errors.
    fn recover(_text: &str) -> Option<impl Debug> {
        None::<()>
    }

    fn tree(text: &str) -> llk::Tree<'_, Self::Kind>;

    /// What is wrong with a token, if it is one that the grammar declares only to reject it.
    fn fault(token: &str) -> Option<&'static str>;
}

/// Reports every syntax error as PATH:LINE:COLUMN: message, and exits with 1 if there is one.
#[derive(Parser)]
struct Options {
    /// Print the abstract syntax tree; for lua and python, also what can be recovered of a broken file
    #[arg(long)]
    ast: bool,
    /// Print the lossless tree of each file, valid or not
    #[arg(long)]
    tree: bool,
    /// The files to check; `-` is standard input
    #[arg(value_name = "FILE", default_value = "-")]
    files: Vec<PathBuf>,
}

pub fn main<L: Language>() -> ExitCode {
    let matches = Options::command().name(L::NAME).get_matches();
    let options = Options::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let failures = options.files.iter().filter(|path| !check::<L>(path, &options)).count();
    if failures == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

fn check<L: Language>(path: &Path, options: &Options) -> bool {
    let Ok(Source { name, text }) = Source::read_with(path, L::decode).map_err(fail) else {
        return false;
    };
    let mut output = String::new();
    let parsed = L::parse(&text).map(|ast| {
        if options.ast {
            output = lay_out(&ast);
        }
    });
    if options.ast && parsed.is_err() {
        output = L::recover(&text).map(|ast| lay_out(&ast)).unwrap_or_default();
    }
    // A valid file needs only the fast parser. The tree is what goes on past an error.
    if options.tree || parsed.is_err() {
        let tree = L::tree(&text);
        if let Err(first) = &parsed {
            for error in all_errors(first, &tree) {
                fail(format!("{name}:{}", show_kept_bytes::<L>(describe::<L>(error, tree.root().text()))));
            }
        }
        if options.tree {
            output = format!("{output}{tree}\n");
        }
    }
    if options.files.len() > 1 && !output.is_empty() {
        print(format!("==> {name} <==\n"));
    }
    print(show_kept_bytes::<L>(output)) == ExitCode::SUCCESS && parsed.is_ok()
}

/// A tree runs no action and has no nesting limit, so those errors come from the parser alone.
fn all_errors<'a, K: Copy>(first: &'a llk::Error, tree: &'a llk::Tree<'_, K>) -> Vec<&'a llk::Error> {
    let mut errors: Vec<_> = tree.errors().iter().collect();
    if errors.first().is_none_or(|error| (error.kind(), error.span()) != (first.kind(), first.span())) {
        errors.insert(errors.partition_point(|error| error.span().start < first.span().start), first);
    }
    errors
}

fn describe<L: Language>(error: &llk::Error, text: &str) -> String {
    let token = &text[error.span()];
    let cause = match (error.kind(), token.chars().next().and_then(kept_byte)) {
        (ErrorKind::InvalidToken, Some(byte)) if L::OTHER_BYTES == OtherBytes::Keep => {
            Some(format!("byte {byte:#04X} is not UTF-8, and only strings and comments may hold such bytes"))
        }
        (ErrorKind::UnexpectedToken, _) => {
            L::fault(token).map(|fault| format!("{fault}: {}", excerpt(token)))
        }
        _ => None,
    };
    let message = cause.as_deref().unwrap_or(error.message());
    let repair = error.repair().map(|repair| format!("; {repair}")).unwrap_or_default();
    format!("{}:{}: {message}{repair}", error.line(), error.column())
}

fn excerpt(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((cut, _)) => format!("{:?}…", &text[..cut]),
        None => format!("{text:?}"),
    }
}

/// In text escaped as by `{:?}`, turns the stand-in for the byte E9 into `\xE9`.
fn show_kept_bytes<L: Language>(text: String) -> String {
    if L::OTHER_BYTES != OtherBytes::Keep {
        return text;
    }
    let mut shown = String::with_capacity(text.len());
    let mut rest = text.as_str();
    while let Some((before, escape)) = rest.split_once('\\') {
        shown.push_str(before);
        rest = if let Some((byte, after)) = escaped_stand_in(escape) {
            shown.push_str(&format!("\\x{byte:02X}"));
            after
        } else {
            let after = escape.strip_prefix('\\');
            shown.push_str(if after.is_some() { r"\\" } else { r"\" });
            after.unwrap_or(escape)
        };
    }
    shown + rest
}

fn escaped_stand_in(escape: &str) -> Option<(u8, &str)> {
    let (digits, after) = escape.strip_prefix("u{")?.split_once('}')?;
    Some((kept_byte(char::from_u32(u32::from_str_radix(digits, 16).ok()?)?)?, after))
}
