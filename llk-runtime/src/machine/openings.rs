//! Finds the rules with `#[name]` that could begin at the next token.
//!
//! The code cannot tell. In `stat = ID "=" e | e ";"` the `ID` is matched once for both, before it is
//! known whether an `e` has begun. What rewriting does keep is the reduces. So the threads are given a
//! sample input of the rule and one more token, and the rule could begin if one of them then reduces by it,
//! from the sample's first token on.

use super::records::NamedRule;
use super::tables::Op;
use super::{Explorer, Thread};
use crate::lex::Kind;
use alloc::vec::Vec;
use core::mem;

pub(super) type FindNamedRules = fn(&mut Explorer, &[Thread], &mut Vec<Kind>) -> Vec<&'static str>;

/// Returns the names of the rules, and takes their first tokens out of `next`, the tokens that can come.
/// A rule is left out if those that can begin with it leave it no token.
pub(super) fn named_rules(
    explorer: &mut Explorer,
    threads: &[Thread],
    next: &mut Vec<Kind>,
) -> Vec<&'static str> {
    let tables = explorer.tables;
    let mut names = Vec::new();
    for rule in tables.named_rules() {
        let is_next = |first: Option<Kind>| first.is_some_and(|first| next.contains(&first));
        let mut samples = rule.samples(&tables).filter(|sample| is_next(sample.clone().next()));
        if samples.any(|sample| explorer.with_history(|explorer| reads_as(explorer, threads, sample, rule))) {
            names.push(rule.name(&tables));
            next.retain(|&token| rule.samples(&tables).all(|mut sample| sample.next() != Some(token)));
        }
    }
    names
}

fn reads_as(
    explorer: &mut Explorer,
    threads: &[Thread],
    sample: impl Iterator<Item = Kind>,
    rule: NamedRule,
) -> bool {
    let (mut threads, mut after) = (threads.to_vec(), Vec::new());
    explorer.read_all(&mut threads, sample);
    let tables = explorer.tables;
    tables.tokens_and_end().any(|token| {
        after.clear();
        explorer.step(&threads, token, &mut after);
        after.iter().any(|&thread| has_reduced(explorer, thread, rule))
    })
}

/// Where a value on the stack begins.
#[derive(Clone, Copy, PartialEq)]
enum Start {
    /// It holds no token.
    Nowhere,
    AtSample,
    Elsewhere,
}

/// Whether the thread's history has a reduce by the rule that begins at the first token read.
fn has_reduced(explorer: &Explorer, thread: Thread, rule: NamedRule) -> bool {
    let tables = &explorer.tables;
    let history: Vec<_> = explorer.history(thread).collect();
    // Only the top of the stack is known. All below begins elsewhere.
    let mut values: Vec<Start> = Vec::new();
    let (mut calls, mut next_token) = (0_usize, Start::AtSample);
    for &at in history.iter().rev() {
        match tables.op(at) {
            Op::Match(_) => values.push(mem::replace(&mut next_token, Start::Elsewhere)),
            Op::Call(_) | Op::LastCall(_) => calls += 1,
            // The reduces that waited since before the history are not in it.
            Op::Return { .. } if calls == 0 => values.clear(),
            Op::Return { .. } => calls -= 1,
            Op::Node(alternative) | Op::Merge(alternative) => {
                let (symbols, under) = tables.reduced(at);
                while values.len() < symbols + under {
                    values.insert(0, Start::Elsewhere);
                }
                let first = values.len() - under - symbols;
                let start = values.drain(first..first + symbols).find(|&start| start != Start::Nowhere);
                if start == Some(Start::AtSample) && tables.named_rule_of(alternative) == Some(rule) {
                    return true;
                }
                values.insert(first, start.unwrap_or(Start::Nowhere));
            }
            _ => {}
        }
    }
    false
}
