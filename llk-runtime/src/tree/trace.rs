//! The steps of the textbook's expand-and-match parser, read off a tree. So they follow the grammar as
//! written, whatever was rewritten.

use super::Node;
use super::node::Content;
use crate::error::{Byte, Escaped, Quoted, units};
use crate::input::{Input, Text};
use crate::machine::Role;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::{self, Display};

/// The most characters shown of a stack, an input or a right-hand side.
const WIDEST: usize = 40;

const HEADINGS: [&str; 3] = ["stack", "input", "action"];

pub(super) struct Trace<'tree, K, T: ?Sized>(pub Node<'tree, K, T>);

impl<K: Copy, T: Text + ?Sized> Display for Trace<'_, K, T> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let (mut stacks, mut inputs) = (HEADINGS[0].len(), HEADINGS[1].len());
        self.steps(|stack, input, _| {
            (stacks, inputs) = (stacks.max(stack.chars().count()), inputs.max(input.chars().count()));
            Ok(())
        })?;
        let [stack, input, action] = HEADINGS;
        write!(formatter, "{stack:stacks$} | {input:inputs$} | {action}")?;
        self.steps(|stack, input, action| write!(formatter, "\n{stack:stacks$} | {input:inputs$} | {action}"))
    }
}

impl<K: Copy, T: Text + ?Sized> Trace<'_, K, T> {
    /// Calls `row` with the stack, top first, the remaining input and the action of each step.
    fn steps(&self, mut row: impl FnMut(&str, &str, &str) -> fmt::Result) -> fmt::Result {
        let is_dropped =
            |node: &Node<K, T>| matches!(node.content(), Content::Leaf(leaf) if leaf.role() == Role::Dropped);
        let is_missing = |node: &Node<K, T>| node.is_error() && !is_dropped(node) && node.span().is_empty();
        let tokens: Vec<_> = self.0.leaves().filter(|leaf| !leaf.is_skipped() && !is_missing(leaf)).collect();
        let (mut stack, mut input) = (Vec::from([self.0]), tokens.as_slice());
        loop {
            let symbols = line(stack.iter().rev().map(Node::name).chain(["$"]).map(Input::Text));
            let words = input.iter().map(|token| {
                if token.span().is_empty() { Input::Text(token.name()) } else { token.text().as_input() }
            });
            let words = line(words.chain([Input::Text("$")]));
            let action = if let Some(dropped) = input.first().filter(|token| is_dropped(token)) {
                input = &input[1..];
                format!("skip {}", Quoted(dropped.text().as_input()))
            } else if let Some(top) = stack.pop() {
                if let Content::Branch(branch) = top.content() {
                    let rest = stack.len();
                    stack.extend(top.children().filter(|child| !child.is_skipped() && !is_dropped(child)));
                    let side = if stack.len() == rest {
                        "()".into()
                    } else {
                        line(stack[rest..].iter().map(Node::name).map(Input::Text))
                    };
                    stack[rest..].reverse();
                    format!(
                        "expand {}: {} = {side}",
                        top.syntax.tables.number(branch.alternative),
                        top.name()
                    )
                } else {
                    input = &input[usize::from(!is_missing(&top))..];
                    format!("{} {}", if top.is_error() { "assume" } else { "match" }, top.name())
                }
            } else {
                return row(&symbols, &words, "accept");
            };
            row(&symbols, &words, &action)?;
        }
    }
}

/// The words with blanks between, cut to fit.
fn line<'a>(words: impl Iterator<Item = Input<'a>>) -> String {
    let spelled = |unit: Result<char, u8>| {
        unit.map_or_else(|byte| Byte(byte).to_string().chars().collect(), |it| Vec::from([it]))
    };
    let mut characters =
        words.flat_map(|word| [Ok(' ')].into_iter().chain(units(word))).skip(1).flat_map(spelled);
    let mut text: String = characters.by_ref().take(WIDEST).collect();
    if characters.next().is_some() {
        text.pop();
        text.push('…');
    }
    Escaped(&text).to_string()
}
