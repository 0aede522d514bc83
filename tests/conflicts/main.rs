//! What the macro says of grammars that it rejects is true.

mod random;
mod samples;
mod validity;
