//! Limits on a grammar's size, far above real grammars. They bound the macro's recursion and time.

/// Groups and template arguments inside one another; also the nesting of a type.
pub const NESTING: usize = 32;
/// Elements of one alternative.
pub const ELEMENTS: usize = 256;
/// Alternatives in all, counting those of groups, suffixes and each use of a template.
pub const ALTERNATIVES: usize = 20_000;
/// Elements in all, counted likewise.
pub const ALL_ELEMENTS: usize = 100_000;
/// Tokens, literals and skips.
pub const TOKENS: usize = 4_000;
pub const MODES: usize = 200;
/// Parameters of a template, and of the header.
pub const PARAMETERS: usize = 32;
/// Rust tokens in the type of one value.
pub const TYPE_SIZE: usize = 4_000;
/// The largest `#![max_depth]`.
pub const MAX_DEPTH: usize = 1_000_000;
/// The largest `#![max_stack]`, in bytes.
pub const MAX_STACK: usize = u32::MAX as usize;
/// Different predicates of `#[cfg]`. Each takes one of the 128 levels that rustc allows macros.
pub const CONDITIONS: usize = 64;
