//! The automata of the choices that look any distance ahead, as little-endian numbers.
//!
//! A token has 16 bits: four times its column, plus [`OPENS`] or [`CLOSES`] for a bracket. A state has a row of
//! 32 bits for each column: 0 for no step, `2 * path + 1` to take a path, or `2 * state + 2` to go on.

pub const OPENS: u16 = 1;
pub const CLOSES: u16 = 2;
