//! What the examples share.
#![allow(dead_code, reason = "each example uses a part")]

pub mod checker;
pub mod layout;
pub mod output;
pub mod source;
