//! What several test programs need to run examples and to compile grammars.
#![allow(dead_code, reason = "each test program uses a part")]

pub mod compile;
pub mod run;
