//! Tokens at run time, from a generated lexer or an outside one.

mod blocks;
pub mod bytes;
mod contextual;
mod cursor;
mod effect;
mod failures;
mod keywords;
mod layout;
mod lexeme;
mod lexer;
mod open;
mod run;
mod stack;
mod state;
mod table;

pub use contextual::CanTake;
pub use cursor::Cursor;
pub use effect::{Effect, Scanner, ScannerOf, Switch};
pub use keywords::Keywords;
pub use layout::Layout;
pub use lexeme::{Kind, Lexeme, LexerError, Recording, kind};
pub use lexer::{LayoutToken, Lexer, TokenSource};
pub use run::{run_table, run_until, run_while};
pub use state::{Checkpoint, LexState};
pub use table::{LexOutcome, LexTable, UNDECIDED};
