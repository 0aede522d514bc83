//! A tree as indented text.

use super::node::Content;
use super::{Node, WalkEvent};
use crate::error::InQuotes;
use crate::input::Text;
use crate::lex::kind;
use crate::machine::Role;
use core::fmt;

/// Deeper nodes show their depth as a number, which keeps the text linear in the size of the tree.
const DEEPEST_INDENT: usize = 64;

impl<K: Copy, T: Text + ?Sized> Node<'_, K, T> {
    /// The rule or token as the grammar spells it; for an assumed token, the one assumed.
    pub(super) fn name(&self) -> &'static str {
        let tables = self.syntax.tables;
        match self.content() {
            Content::Branch(branch) => tables.rule_name(branch.alternative),
            Content::Leaf(leaf) => match leaf.role() {
                Role::Skipped if self.kind().is_none() => "(skipped)",
                Role::Dropped => "(error)",
                Role::Hole if leaf.kind() == kind::END => "…",
                _ => tables.token_name(leaf.kind(), leaf.mode()),
            },
        }
    }
}

/// One line: its name, its span, and a leaf's text unless the name says it.
impl<K: Copy, T: Text + ?Sized> fmt::Debug for Node<'_, K, T> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let (name, span, text) = (self.name(), self.span(), self.text().as_input());
        let quoted = InQuotes(text);
        let Content::Leaf(leaf) = self.content() else { return write!(formatter, "{name} {span:?}") };
        match leaf.role() {
            Role::Assumed | Role::Hole if text.is_empty() => write!(formatter, "(missing {name}) {span:?}"),
            Role::Assumed | Role::Hole => write!(formatter, "(error for {name}) {span:?} {quoted}"),
            Role::Token
                if name.strip_prefix('"').and_then(|name| name.strip_suffix('"')).map(str::as_bytes)
                    == Some(&text) =>
            {
                write!(formatter, "{name} {span:?}")
            }
            _ => write!(formatter, "{name} {span:?} {quoted}"),
        }
    }
}

impl<K: Copy, T: Text + ?Sized> fmt::Display for Node<'_, K, T> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let spaces = " ".repeat(2 * DEEPEST_INDENT);
        let mut depth = 0;
        for event in self.walk() {
            let WalkEvent::Enter(node) = event else {
                depth -= 1;
                continue;
            };
            if depth > 0 {
                write!(formatter, "\n{}", &spaces[..2 * DEEPEST_INDENT.min(depth)])?;
            }
            if depth > DEEPEST_INDENT {
                write!(formatter, "[{depth}] ")?;
            }
            write!(formatter, "{node:?}")?;
            depth += 1;
        }
        Ok(())
    }
}
