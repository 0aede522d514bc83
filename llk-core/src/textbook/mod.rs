//! The LL(k) constructions as a textbook gives them, with every set and table spelled out.
//!
//! ```
//! use llk_core::textbook::{Grammar, Sets, Table};
//!
//! let grammar: Grammar = "S -> a A a a | b A b a \n A -> b | ε".parse()?;
//! assert_eq!(grammar.least_k(4)?, Some(2));
//! assert_eq!(grammar.least_strong_k(4)?, Some(3));
//!
//! let sets = Sets::new(&grammar, 2)?;
//! assert!(Table::strong(&sets).has_conflict());
//!
//! let trace = Table::full(&sets)?.run(&grammar.read_input("b b a")?)?;
//! let left_parse: Vec<usize> = trace.left_parse().map(|production| production.number()).collect();
//! assert_eq!(left_parse, [2, 4]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | To get | Use |
//! | --- | --- |
//! | a grammar, its nullable rules, its least k | [`Grammar`] |
//! | FIRST<sub>k</sub>, FOLLOW<sub>k</sub> and lookahead sets | [`Sets`], [`FirstRounds`] |
//! | the strong table, or the full tables T0, T1, … | [`Table`] |
//! | the LL(1) table of stack operations | [`StackTable`] |
//! | pushdown automata | [`Automaton`] |
//! | rewritten grammars | [`Grammar::rewritten`], [`Grammar::greibach`] and their neighbours |
//!
//! A production that no derivation of a whole input uses is *useless*. It adds to no FOLLOW set,
//! has an empty lookahead set, and so causes no conflict.
//!
//! Each construction counts its steps and gives up with [`TooLarge`] at a fixed limit. A [`Rule`],
//! [`Terminal`] or [`Production`] is an index into one grammar, and another may panic on it.

#![deny(missing_docs)]

mod automaton;
#[cfg(feature = "diagrams")]
mod drawing;
mod facts;
mod grammar;
mod least;
mod limit;
mod notation;
mod rewrite;
mod rounds;
mod search;
mod sets;
mod stack_table;
mod table;
mod trace;
mod words;

pub use automaton::{Automaton, Transition};
pub use grammar::{Grammar, Production, Rule, Symbol, Terminal};
pub use limit::{MAX_K, TooLarge};
pub use notation::{Note, ReadError};
pub use rounds::FirstRounds;
pub use sets::Sets;
pub use stack_table::{Operation, StackCell, StackTable};
pub use table::{Choice, Conflict, Row, Table};
pub use trace::{Action, StackSymbol, Step, Trace};
pub use words::{Word, WordSet};

#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
struct Readme;
