//! One change to the tokens: how it is applied, and how it is told.

use super::Parser;
use crate::error::{Escaped, Quoted};
use crate::lex::{Kind, kind};
use crate::machine::{Leaf, Leaves, Reporter, Role};
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::ops::Range;

/// The most assumed tokens that a description lists in a row.
const LONGEST_LIST: usize = 8;

/// Puts one leaf in place of some, or of none.
#[derive(Clone)]
pub(super) struct Edit {
    pub leaves: Range<usize>,
    pub role: Role,
    pub kind: Kind,
}

impl Edit {
    pub fn assume(leaves: Range<usize>, kind: Kind) -> Self {
        Self { leaves, role: Role::Assumed, kind }
    }

    pub fn drop(leaves: Range<usize>) -> Self {
        Self { leaves, role: Role::Dropped, kind: kind::INVALID }
    }
}

/// The edits must be in order.
pub(super) fn apply(edits: &[Edit], leaves: &Leaves) -> Leaves {
    let mut edited = Vec::with_capacity(leaves.len() + edits.len());
    let mut copied = 0;
    for edit in edits {
        edited.extend_from_slice(&leaves[copied..edit.leaves.start]);
        edited.push(Leaf::new(edit.role, edit.kind, leaves.start_of(edit.leaves.end)));
        copied = edit.leaves.end;
    }
    edited.extend_from_slice(&leaves[copied..leaves.end()]);
    Leaves::ended(edited)
}

/// Says what the edits for the error at the leaf `error` do, and where, if that is before it.
pub(super) fn describe(edits: &[Edit], error: usize, parser: &Parser, reporter: &mut Reporter) -> String {
    let (tables, leaves) = (parser.tables, parser.leaves);
    let name = |kind| match kind != kind::END && tables.knows(kind) {
        true => Escaped(tables.shown(kind)).to_string(),
        false => "…".to_string(),
    };
    let text = |range: Range<usize>| match parser.text(range.clone()) {
        "" => name(leaves[range.start].kind()),
        text => Quoted(text).to_string(),
    };

    let mut clauses = Vec::new();
    for group in edits.chunk_by(|a, b| a.leaves.is_empty() && a.leaves == b.leaves) {
        let edit = &group[0];
        let (next_token, leaf) = leaves.token_from(edit.leaves.start);
        let mut assumed: Vec<String> = group.iter().take(LONGEST_LIST).map(|edit| name(edit.kind)).collect();
        if group.len() > LONGEST_LIST {
            assumed.push(format!("and {} more", group.len() - LONGEST_LIST));
        }
        let assumed = assumed.join(" ");
        let ends_line = parser.breaks_line(edit.leaves.start..leaf);
        let last_of_line = leaves.token_before(leaf).filter(|_| ends_line && edit.leaves.is_empty());
        let place = last_of_line.filter(|_| next_token != kind::END).unwrap_or(leaf);
        let mut clause = match edit.role {
            Role::Dropped => format!("skipped {}", text(edit.leaves.clone())),
            _ if !edit.leaves.is_empty() => {
                format!("assumed {assumed} in place of {}", text(edit.leaves.clone()))
            }
            _ if next_token == kind::END => format!("assumed {assumed} at the end"),
            _ if place < leaf => format!("assumed {assumed} after {}", text(place..place + 1)),
            _ => format!("assumed {assumed} before {}", text(leaf..leaf + 1)),
        };
        if place < error {
            let position = reporter.locate(leaves.start_of(place));
            clause.push_str(&format!(" at {}:{}", position.line, position.column));
        }
        clauses.push(clause);
    }
    clauses.join(", then ")
}
