//! Choices that stay open while others open inside them, so that the machine's threads multiply.

use crate::invariants::{check, noise};

llk::grammar! {
    #![strict]
    #![k = 16]
    grammar Twins;

    pub one = left<two> "l" | right<two> "r";
    two = left<three> "l" | right<three> "r";
    three = left<four> "l" | right<four> "r";
    four = left<five> "l" | right<five> "r";
    five = left<x> "l" | right<x> "r";
    x = ();
    left<T> = "(" T ")";
    right<T> = "(" T ")";
}

#[test]
fn joined_threads_part_into_the_right_tree() {
    for choices in 0..32 {
        let is_right = |level: usize| choices >> level & 1 == 1;
        let closers = (0..5).rev().map(|level| if is_right(level) { ")r" } else { ")l" });
        let input = "(".repeat(5) + &closers.collect::<String>();
        let tree = Twins::tree_one(&input);
        check(&tree, &input, None);
        let sides = tree
            .root()
            .descendants()
            .filter_map(|node| node.kind())
            .filter(|kind| matches!(kind, Twins::Left | Twins::Right));
        assert!(
            sides.eq((0..5).map(|level| if is_right(level) { Twins::Right } else { Twins::Left })),
            "{tree}"
        );
        for end in 0..input.len() {
            let expected: &[&str] = if end < 5 {
                &[r#""(""#]
            } else if end % 2 == 1 {
                &[r#"")""#]
            } else {
                &[r#""l""#, r#""r""#]
            };
            assert_eq!(tree.expected_at(end), expected);
            assert_eq!(Twins::parse_one(&input[..end]).unwrap_err().expected(), expected);
            check(&Twins::tree_one(&input[..end]), &input[..end], Twins::parse_one(&input[..end]).err());
        }
    }
}

#[test]
fn joined_threads_are_repaired() {
    noise(&["((((", "(", ")", ")l", ")r", "l", "?"], |input| {
        check(&Twins::tree_one(input), input, Twins::parse_one(input).err())
    });
}

llk::grammar! {
    #![max_depth = 2000]
    grammar Arrows;

    skip r"\s+";
    token ID = r"[a-z]+";

    pub file -> usize = all:(expr ";")* { all.iter().sum() };
    /// The number of arrows.
    #[name = "an expression"]
    expr -> usize = arrow | atom | _:ID "=" expr;
    arrow -> usize = "(" params:param ** "," ")" "=>" body:expr { params.iter().sum::<usize>() + body + 1 };
    atom -> usize = ID { 0 } | "(" all:expr ++ "," ")" { all.iter().sum() };
    #[name = "a parameter"]
    param -> usize = ID default:("=" expr)? { default.unwrap_or(0) };
}

/// `(a = (a = … x))`, in which every third bracket is an arrow's.
fn nested(depth: usize) -> String {
    let closers = (0..depth).map(|level| if level % 3 == 0 { ") => y" } else { ")" });
    format!("{}x{};", "(a = ".repeat(depth), closers.collect::<String>())
}

fn arrows(tree: &llk::Tree<Arrows>) -> usize {
    tree.root().descendants().filter(|node| node.kind() == Some(Arrows::Arrow)).count()
}

#[test]
fn choices_that_scan_nest_in_linear_time() {
    let input = nested(30_000);
    let tree = Arrows::tree_file(&input);
    assert_eq!((tree.errors().len(), arrows(&tree)), (0, 10_000));

    let cut = &input[..input.len() / 2];
    assert_eq!(Arrows::tree_file(cut).errors().len(), 1);
    let broken = input.replacen('x', "x x", 1);
    let tree = Arrows::tree_file(&broken);
    assert_eq!((tree.errors().len(), arrows(&tree)), (1, 10_000));
}

#[test]
fn an_error_inside_a_scan_is_exact_and_repaired() {
    let names = "a, ".repeat(100);
    for (input, found, value) in [
        (format!("({names}(b)) => c;"), "=>", None),
        (format!("({names}b c) => d; (e) => f;"), "c", Some(2)),
        (format!("({names}b => c;"), "=>", Some(1)),
        (nested(200).replacen('x', "x x", 1), "x", Some(67)),
    ] {
        let error = Arrows::parse_file(&input).unwrap_err();
        assert_eq!(error.span().start, input.rfind(found).unwrap(), "{error}");
        check(&Arrows::tree_file(&input), &input, Some(error));
        let recovered = Arrows::recover_file(&input);
        assert!(recovered.errors.len() == 1 && value.is_none_or(|_| recovered.value == value), "{input}");
    }
}

#[test]
fn what_follows_a_place_does_not_narrow_what_may_come_there() {
    let input = format!("({}b) => c;", "a, ".repeat(100));
    assert_eq!(Arrows::tree_file(&input).expected_at(150), [r#""(""#, "ID"]);
    assert_eq!(Arrows::parse_file("(a, ;").unwrap_err().message(), r#"expected an expression, found ";""#);
}

#[test]
fn any_text_with_arrows_gives_a_sound_tree() {
    noise(&["(a = ", "(a = (b = (c = ", "(", ")", ")", ") => ", "a", ", ", ";", "?"], |input| {
        let (tree, parsed) = (Arrows::tree_file(input), Arrows::parse_file(input));
        assert!(parsed.as_ref().ok().is_none_or(|&count| count == arrows(&tree)));
        check(&tree, input, parsed.err());
    });
}
