//! Moves a closing token that was assumed at the end of the input to where the indentation misses it.
//!
//! A block that is never closed takes the closing token of the block around it, and so on outwards, so the
//! error shows only at the end. The search follows that chain back inwards.

use crate::ErrorKind;
use crate::error::{Escaped, Locator, Quoted};
use crate::machine::{Leaf, Leaves, Role};
use crate::tree::{Syntax, build};
use alloc::format;

/// The most blocks that are followed inwards, each of which costs a pass over it.
const LONGEST_CHAIN: usize = 32;

const TAB_WIDTH: usize = 8;

/// Changes nothing unless one token is missing at the end and the input is as valid with it moved.
pub(in crate::tree) fn close_by_indentation(syntax: &mut Syntax) -> Option<()> {
    let hole = only_hole_at_the_end(syntax)?;
    let last = syntax.leaves.token_before(first_line_outside(syntax, hole)?)?;
    let settled = syntax.errors.iter().rev().nth(1).map_or(0, |error| error.span().end);
    // The line before may end in a separator that belongs to the outer block.
    let mut places = [Some(last), syntax.leaves.token_before(last)].into_iter().flatten();
    let (before, leaves, (branches, elements)) = places.find_map(|before| {
        let is_plain =
            syntax.leaves[before].role() == Role::Token && syntax.leaves.start_of(before) >= settled;
        let leaves = is_plain.then(|| moved(&syntax.leaves, hole, before + 1))?;
        let branches = build::branches(syntax.tables, syntax.entry, &leaves)?;
        Some((before, leaves, branches))
    })?;

    let (closer, span) = (syntax.tables.shown(syntax.leaves[hole].kind()), leaves.span(before));
    let position = Locator::new(syntax.input).locate(span.start);
    let (closer, text) = (Escaped(closer), Quoted(&syntax.input[span]));
    let note = format!("assumed {closer} after {text} at {}:{}", position.line, position.column);
    let error = syntax.errors.pop()?.with_repair(note);
    syntax.errors.push(error);
    (syntax.leaves, syntax.branches, syntax.elements) = (leaves, branches, elements);
    Some(())
}

fn only_hole_at_the_end(syntax: &Syntax) -> Option<usize> {
    syntax.errors.last().filter(|error| error.kind() == ErrorKind::UnexpectedEnd)?;
    let hole = syntax.leaves.token_before(syntax.leaves.end())?;
    let is_hole = |leaf: usize| syntax.leaves[leaf].role() == Role::Hole;
    let is_literal = syntax.tables.shown(syntax.leaves[hole].kind()).starts_with('"');
    (is_literal && is_hole(hole) && !is_hole(syntax.leaves.token_before(hole)?)).then_some(hole)
}

/// The first token of the first line that is in the unclosed block and is not indented like it.
fn first_line_outside(syntax: &Syntax, hole: usize) -> Option<usize> {
    let mut block = syntax.parent_of(hole);
    for _ in 0..LONGEST_CHAIN {
        let branch = syntax.branches[block];
        let (_, opener) = syntax.leaves.token_from(branch.first_leaf as usize);
        let margin = indentation(syntax, opener);
        let lines = (opener + 1..branch.end_leaf as usize).filter(|&leaf| begins_line(syntax, leaf));
        let (mut is_indented, mut is_own) = (false, own_leaves(syntax, block));
        let (line, _) =
            lines.map(|leaf| (leaf, indentation(syntax, leaf))).find(|&(leaf, indentation)| {
                is_indented |= indentation > margin;
                // The block's own tokens, such as `else`, may stand at its margin.
                indentation < margin || indentation == margin && !is_own(leaf)
            })?;
        let owner = syntax.parent_of(line);
        let (_, start) = syntax.leaves.token_from(syntax.branches[owner].first_leaf as usize);
        if owner == block || indentation(syntax, start) <= margin {
            return (is_indented || indentation(syntax, line) < margin).then_some(line);
        }
        block = owner;
    }
    None
}

/// Tells of rising leaves in the branch whether each is its child.
fn own_leaves(syntax: &Syntax, branch: usize) -> impl FnMut(usize) -> bool {
    let mut inside = &syntax.branches[branch + 1..][..syntax.branches[branch].inner as usize];
    move |leaf| {
        while let Some(passed) = inside.first().filter(|child| child.end_leaf as usize <= leaf) {
            inside = &inside[1 + passed.inner as usize..];
        }
        inside.first().is_none_or(|child| child.first_leaf as usize > leaf)
    }
}

fn begins_line(syntax: &Syntax, leaf: usize) -> bool {
    let leaves = &syntax.leaves;
    let gap_after = |before: usize| &syntax.input[leaves[before].end()..leaves.start_of(leaf)];
    leaves[leaf].role() == Role::Token
        && syntax.leaves.token_before(leaf).is_some_and(|before| gap_after(before).contains(['\n', '\r']))
}

/// Of the line on which the leaf starts.
fn indentation(syntax: &Syntax, leaf: usize) -> usize {
    let line = syntax.input[..syntax.leaves.start_of(leaf)].rsplit(['\n', '\r']).next().unwrap_or_default();
    let width = |byte| match byte {
        b' ' => Some(1),
        b'\t' => Some(TAB_WIDTH),
        _ => None,
    };
    line.bytes().map_while(width).sum()
}

/// The leaves with the hole as an assumed token before the leaf `place`.
fn moved(leaves: &Leaves, hole: usize, place: usize) -> Leaves {
    let closer = [Leaf::new(Role::Assumed, leaves[hole].kind(), leaves.start_of(place))];
    let parts = [&leaves[..place], &closer, &leaves[place..hole], &leaves[hole + 1..leaves.end()]];
    Leaves::ended(parts.concat())
}
