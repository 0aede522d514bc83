//! What holds for the tree of any input.

use crate::grammars::{Data, Outline, Page, Query, outline_tokens};
use llk::{Node, Tree, WalkEvent};

/// Checks a tree against its input, against what `parse_…` gave, and each way to walk it against the others.
pub fn check<K: Copy>(tree: &Tree<K>, input: &str, parsed: Option<llk::Error>) {
    let root = tree.root();
    assert_eq!(root.leaves().map(|leaf| leaf.text()).collect::<String>(), input);
    assert_eq!((root.span(), root.parent()), (0..input.len(), None));

    let errors = tree.errors();
    assert_eq!(errors.first(), parsed.as_ref(), "{input:?}");
    assert!(errors.is_sorted_by_key(|error| error.span().start), "{input:?}");
    assert!(errors.iter().all(|error| error.repair().is_some() && input.get(error.span()).is_some()));
    assert_eq!(root.leaves().any(|leaf| leaf.is_error()), !errors.is_empty(), "{input:?}");

    let mut open: Vec<(Node<K>, Vec<Node<K>>)> = Vec::new();
    for event in root.walk() {
        match event {
            WalkEvent::Enter(node) => {
                assert!(node.ancestors().skip(1).eq(open.iter().rev().map(|(ancestor, _)| *ancestor)));
                if let Some((_, siblings)) = open.last_mut() {
                    assert_eq!(node.prev_sibling(), siblings.last().copied(), "{input:?}");
                    siblings.push(node);
                }
                open.push((node, Vec::new()));
            }
            WalkEvent::Leave(node) => {
                let (entered, children) = open.pop().unwrap();
                assert!(node == entered && node.children().eq(children.iter().copied()));
                check_children(node, &children, input);
            }
        }
    }
    for leaf in root.leaves() {
        assert!(leaf.span().all(|offset| tree.node_at(offset) == Some(leaf)), "{input:?}");
    }
    assert_eq!(tree.node_at(input.len()), None);
    assert_eq!(tree.left_parse().len(), root.descendants().filter(Node::is_rule).count());
}

fn check_children<K: Copy>(node: Node<K>, children: &[Node<K>], input: &str) {
    let end = children.iter().fold(node.span().start, |end, child| {
        assert_eq!(child.span().start, end, "{input:?}");
        child.span().end
    });
    assert!(!node.is_rule() || end == node.span().end, "{input:?}");
    let mut ends = children.first().into_iter().chain(children.last());
    assert!(node.parent().is_none() || !ends.any(Node::is_skipped), "{input:?}");
}

pub fn noise(words: &[&str], mut test: impl FnMut(&str)) {
    let mut random = fastrand::Rng::with_seed(7);
    for _ in 0..250 {
        let length = random.usize(..16);
        test(&(0..length).map(|_| words[random.usize(..words.len())]).collect::<String>());
    }
}

#[test]
fn any_text_gives_a_tree() {
    let words = ["[", "[", "]", "{", "}", ",", ":", "1", "\"a\"", "\"", " ", "\r\n", "#c\n", "é", "\u{feff}"];
    noise(&words, |input| check(&Data::tree_value(input), input, Data::parse_value(input).err()));
}

#[test]
fn with_precedence_and_lookahead() {
    let words = [
        "a", "b ", "if ", "then ", "else ", "=", "!", "not in ", "not ", "like ", "+", "-", "^", ".", "*",
        "(", ")",
    ];
    noise(&words, |input| check(&Query::tree_statement(input), input, Query::parse_statement(input).err()));
}

#[test]
fn with_modes_and_scanner_functions() {
    let words = ["{", "}", "}", "`", "a", " ", "(", ")", "(!", "{a}", "é"];
    noise(&words, |input| check(&Page::tree_page(input), input, Page::parse_page(input).err()));
}

#[test]
fn with_outside_tokens() {
    noise(&["a", "b ", ":", ":>", ">", "<", "<", " ", "?", "é"], |input| {
        let parsed = Outline::parse_items(input, outline_tokens(input));
        check(&Outline::tree_items(input, outline_tokens(input)), input, parsed.err());
    });
}
