//! Rules with parameters.

use std::ops::Range;

use crate::{failure, unexpected};

llk::grammar! {
    grammar G;
    skip " ";
    token NUM = r"[0-9]+";
    token ID = r"[a-z]+";

    list<T> -> Vec<T> = T ** ",";
    between<Open, T, Close> -> T = _:Open T _:Close;
    pair<K, V> -> (K, V) = K ":" V;
    spanned<T> -> (T, Range<usize>) = value:T span:@span { (value, span) };
    or_default<T> -> T = value:T? { let value: Option<T> = value; value.unwrap_or_default() };
    reversed<T> -> Vec<T> = first:T mut rest:reversed<T> { rest.push(first); rest } | () { Vec::new() };
    table<V> -> Vec<(&'input str, V)> = between<"{", list<pair<ID, V>>, "}">;

    number -> u32 = n:NUM { n.parse()? };
    pub two_uses -> (Vec<u32>, Vec<&'input str>) = list<number> ";" list<ID>;
    pub nested -> Vec<(&'input str, Vec<u32>)> = table<between<"[", list<number>, "]">>;
    pub elements -> Vec<(Option<&'input str>, Vec<u32>)> = list<pair<("+" | "-")?, number+>>;
    pub places -> Vec<(u32, Range<usize>)> = spanned<number>*;
    pub defaults -> (u32, &'input str) = or_default<number> "," or_default<ID>;
    pub backwards -> Vec<u32> = reversed<number>;
}

#[test]
fn each_use_has_its_own_type() {
    assert_eq!(G::parse_two_uses("1, 2; a").unwrap(), (vec![1, 2], vec!["a"]));
    assert_eq!(failure(G::parse_two_uses("1, a")), unexpected(3..4, "NUM"));
}

#[test]
fn templates_use_templates() {
    assert_eq!(G::parse_nested("{a: [1, 2], b: []}").unwrap(), [("a", vec![1, 2]), ("b", vec![])]);
    assert_eq!(G::parse_backwards("1 2 3").unwrap(), [3, 2, 1]);
}

#[test]
fn an_argument_is_any_element() {
    assert_eq!(G::parse_elements("-: 1 2, : 3").unwrap(), [(Some("-"), vec![1, 2]), (None, vec![3])]);
}

#[test]
fn in_an_action_a_parameter_is_the_arguments_type() {
    assert_eq!(G::parse_defaults(",").unwrap(), (0, ""));
    assert_eq!(G::parse_defaults("7, a").unwrap(), (7, "a"));
    assert_eq!(G::parse_places("1  23").unwrap(), [(1, 0..1), (23, 3..5)]);
}

#[test]
fn the_uses_of_a_template_share_a_kind_and_their_numbers() {
    let tree = G::tree_two_uses("1;a");
    let kinds: Vec<_> = tree.root().children().map(|child| child.kind()).collect();
    assert_eq!(kinds, [Some(G::List), None, Some(G::List)]);
    assert_eq!(tree.left_parse(), [10, 1, 9, 1]);
}
