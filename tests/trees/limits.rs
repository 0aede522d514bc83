//! Deep, long and noisy input. Work that was quadratic would not finish here.

use crate::grammars::{Data, Page, Query};
use std::fmt::Write;

const DEPTH: usize = 50_000;

/// Counts what is written to it.
struct Length(usize);

impl Write for Length {
    fn write_str(&mut self, text: &str) -> std::fmt::Result {
        self.0 += text.len();
        Ok(())
    }
}

#[test]
fn nothing_recurses() {
    let test = || {
        let input = "[".repeat(DEPTH) + &"]".repeat(DEPTH);
        let tree = Data::tree_value(&input);
        assert_eq!(tree.errors(), []);
        assert_eq!(tree.root().descendants().count(), 3 * DEPTH);
        assert_eq!(tree.node_at(DEPTH).unwrap().ancestors().count(), DEPTH + 1);
        assert_eq!(tree.expected_at(DEPTH + 1), [r#"",""#, r#""]""#]);
        let mut length = Length(0);
        write!(length, "{tree}").unwrap();
        assert!(length.0 < 3 * DEPTH * 200);

        let input = "[".repeat(5000);
        let mut length = Length(0);
        write!(length, "{}", Data::tree_value(&input).trace()).unwrap();
        assert!(length.0 < 3 * input.len() * 200);
    };
    std::thread::Builder::new().stack_size(64 << 10).spawn(test).unwrap().join().unwrap();
}

#[test]
fn all_that_is_open_is_closed_with_one_error() {
    let input = "[".repeat(DEPTH);
    let tree = Data::tree_value(&input);
    assert_eq!(tree.errors().len(), 1);
    assert_eq!(tree.root().leaves().filter(|leaf| leaf.assumed() == Some(r#""]""#)).count(), DEPTH);
}

#[test]
fn the_mode_stack_of_a_tree_has_no_limit() {
    let input = "{`".repeat(1000) + &"`}".repeat(1000);
    assert_eq!(Page::tree_page(&input).errors(), []);
}

#[test]
fn looking_ahead_under_many_operators_is_linear() {
    // Each `.` takes two tokens to decide, and might belong to any of the operators that wait.
    let input = format!("{}a{} not like b", "-".repeat(DEPTH), ".b".repeat(DEPTH));
    let tree = Query::tree_expr(&input);
    assert_eq!(tree.errors(), []);
    assert_eq!(tree.left_parse(), [vec![5], vec![8; DEPTH], vec![10; DEPTH], vec![13; 2]].concat());
}

#[test]
fn shortcuts_through_the_stack_follow_its_changes() {
    let operand = |depth| format!("{}a.b.*", "-".repeat(depth));
    let depths = [200, 70, 130, 31, 32, 33, 200];
    let input = depths.map(|depth| format!("{} not in {}", operand(depth), operand(100))).join(" not like ");
    crate::invariants::check(&Query::tree_expr(&input), &input, None);

    let twice = format!("{input} not in a");
    let error = Query::tree_expr(&twice).errors()[0].clone();
    assert_eq!((error.span().start, error.expected()), (input.len() + 5, &[r#""like""#][..]));
}

#[test]
fn noise_gives_a_tree() {
    let mut random = fastrand::Rng::with_seed(1);
    let input: String = (0..500_000).map(|_| random.choice(*b"[]{},:1 \"\n?").unwrap() as char).collect();
    for input in [format!("[{input}"), format!("[{}", "?:".repeat(100_000))] {
        let tree = Data::tree_value(&input);
        assert!((1..=100).contains(&tree.errors().len()));
        assert_eq!(tree.root().leaves().map(|leaf| leaf.text()).collect::<String>(), input);
    }
}
