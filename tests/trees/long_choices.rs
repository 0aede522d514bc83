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
