//! Tokens at run time, from a generated lexer or an outside one.

mod lexeme;
mod state;

pub use lexeme::{Kind, Lexeme, Lexer, Recording, Source, kind, text_start};
pub use state::LexState;
