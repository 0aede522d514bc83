//! Moves closing tokens that were assumed at the end of the input to where the indentation misses them.
//!
//! A block that is never closed takes the closing token of the block around it, and so on outwards, so the
//! error shows only at the end. The search follows that chain back inwards.

use super::lines;
use crate::ErrorKind;
use crate::error::{Escaped, Locator, Quoted};
use crate::lex::TokenSource;
use crate::machine::{Leaf, Leaves, Reader, Role};
use crate::tree::{Syntax, build};
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

/// The most blocks that are followed inwards, each of which costs a pass over it.
const LONGEST_CHAIN: usize = 32;

/// With more tokens missing at the end, none is moved. Each costs a new tree.
const MOST_HOLES: usize = 8;

/// Moves the tokens that are missing at the end, from the first on, while the input is as valid with them moved.
pub(in crate::tree) fn close_by_indentation(syntax: &mut Syntax) -> Option<()> {
    syntax.errors.last().filter(|error| error.kind() == ErrorKind::UnexpectedEnd)?;
    let mut clauses = Vec::new();
    while let Some(clause) = holes_at_the_end(syntax).first().and_then(|&hole| move_back(syntax, hole)) {
        clauses.push(clause);
    }
    clauses.first()?;
    let left = holes_at_the_end(syntax);
    if !left.is_empty() {
        let names =
            left.iter().map(|&hole| format!("{} ", Escaped(syntax.tables.shown(syntax.leaves[hole].kind()))));
        clauses.push(format!("assumed {}at the end", names.collect::<String>()));
    }
    let error = syntax.errors.pop()?.with_repair(clauses.join(", then "));
    syntax.errors.push(error);
    Some(())
}

/// Returns what it did, in words.
fn move_back(syntax: &mut Syntax, hole: usize) -> Option<String> {
    let closer = syntax.leaves[hole].kind();
    syntax.tables.literal(closer)?;
    let last = syntax.leaves.token_before(first_line_outside(syntax, hole)?)?;
    let settled = syntax.errors.iter().rev().nth(1).map_or(0, |error| error.span().end);
    // The line before may end in a separator that belongs to the outer block.
    let mut places = [Some(last), syntax.leaves.token_before(last)].into_iter().flatten();
    let (before, leaves, (branches, elements)) = places.find_map(|before| {
        let role = syntax.leaves[before].role();
        let is_plain = role != Role::Hole
            && syntax.leaves[before].end() < syntax.leaves[hole].end()
            && syntax.leaves.start_of(before) >= settled;
        let leaves = is_plain.then(|| moved(&syntax.leaves, hole, before + 1))?;
        let built = build::branches(syntax.tables, syntax.entry, &leaves).ok()?;
        is_lexed_alike(syntax, &leaves, before + 2).then_some((before, leaves, built))
    })?;

    let text = leaves.text_before(before + 1);
    let position = Locator::new(syntax.input).locate(text.start);
    let (closer, text) =
        (Escaped(syntax.tables.shown(closer)), Quoted(syntax.input.part(text.start..text.end)));
    (syntax.leaves, syntax.branches, syntax.elements) = (leaves, branches, elements);
    Some(format!("assumed {closer} after {text} at {}:{}", position.line, position.column))
}

/// Whether the lexer gives the leaves from `first` on, now that a token before them may have changed its state.
fn is_lexed_alike(syntax: &Syntax, leaves: &Leaves, first: usize) -> bool {
    let Some(lexer) = syntax.lexer.filter(|lexer| lexer.has_state()) else { return true };
    let mut reader = Reader::new(syntax.tables, TokenSource::Own(lexer));
    let mut place = reader.after(syntax.input, &leaves[..first]);
    reader.follow(syntax.input, &mut place, &leaves[first..leaves.end()])
}

/// In order. There are none if there are too many.
fn holes_at_the_end(syntax: &Syntax) -> Vec<usize> {
    let tokens = (0..syntax.leaves.end()).rev().filter(|&leaf| syntax.leaves[leaf].token().is_some());
    let is_missing =
        |&leaf: &usize| syntax.leaves[leaf].role() != Role::Token && syntax.leaves.span(leaf).is_empty();
    let holes = tokens.take_while(is_missing);
    let mut holes: Vec<_> = holes.take(MOST_HOLES + 1).collect();
    holes.reverse();
    if holes.len() > MOST_HOLES { Vec::new() } else { holes }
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
            // Where nothing is indented, the body must have begun on the line of its opener.
            let is_inline =
                syntax.leaves.token_before(line).is_some_and(|last| syntax.parent_of(last) != block);
            return (is_indented || is_inline || indentation(syntax, line) < margin).then_some(line);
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
        && syntax
            .leaves
            .token_before(leaf)
            .is_some_and(|before| lines::first_break(gap_after(before)).is_some())
}

/// Of the line on which the leaf starts.
fn indentation(syntax: &Syntax, leaf: usize) -> usize {
    lines::indentation(&syntax.input, syntax.leaves.start_of(leaf))
}

/// The leaves with the hole as an assumed token before the leaf `place`.
fn moved(leaves: &Leaves, hole: usize, place: usize) -> Leaves {
    let closer =
        [Leaf::new(Role::Assumed, leaves[hole].kind(), leaves.start_of(place)).in_mode(leaves[place].mode())];
    let parts = [&leaves[..place], &closer, &leaves[place..hole], &leaves[hole + 1..leaves.end()]];
    Leaves::ended(parts.concat())
}
