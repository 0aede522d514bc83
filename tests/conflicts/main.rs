//! What the macro says of grammars that it rejects is true.

#[path = "../oracle/mod.rs"]
mod oracle;

mod random;
mod samples;
mod validity;
