//! Nesting has a limit and lists have none. Nothing overflows a 2 MiB thread.

use std::hint::black_box;

use llk::ErrorKind;

use crate::{nested, on_small_stack};

const MILLION: usize = 1_000_000;

/// The greatest depth up to `limit` at which `parse` succeeds. One more must be `TooDeep`.
fn deepest<T>(limit: usize, parse: impl Fn(usize) -> Result<T, llk::Error>) -> usize {
    let depths: Vec<_> = (0..=limit).collect();
    let first_refused = depths.partition_point(|&depth| parse(depth).is_ok());
    assert_eq!(parse(first_refused).err().map(|error| error.kind()), Some(ErrorKind::TooDeep));
    first_refused - 1
}

llk::grammar! {
    grammar Nest;
    pub array -> usize = "[" items:array* "]" { 1 + items.iter().sum::<usize>() };
    pub sum -> usize = l:sum "+" r:product { l + r } | product;
    product -> usize = l:product "*" r:factor { l * r } | factor;
    factor -> usize = atom;
    atom -> usize = "1" { 1 } | "(" sum ")";
    pub e -> usize
        = #[left(1)] l:e "+" r:e { l + r }
        | #[prec(2)] "-" e
        | #[right(3)] l:e "^" r:e { l + r }
        | #[prec(4)] n:e "!" { n + 1 }
        | "(" e ")"
        | "1" { 1 };
}

#[test]
fn a_bracket_costs_about_one_level_however_many_rules_lie_between() {
    on_small_stack(|| {
        let depths = [
            deepest(999, |depth| Nest::parse_array(&nested("[", "[]", "]", depth))),
            deepest(999, |depth| Nest::parse_sum(&nested("(", "1", ")", depth))),
            deepest(999, |depth| Nest::parse_sum(&nested("1+1*(", "1", ")", depth))),
            deepest(999, |depth| Nest::parse_e(&nested("(", "1", ")", depth))),
        ];
        assert!(depths.iter().all(|depth| (250..=257).contains(depth)), "{depths:?}");
    });
}

#[test]
fn so_does_a_waiting_operator() {
    on_small_stack(|| {
        let depths =
            ["-", "1^"].map(|open| deepest(999, |depth| Nest::parse_e(&nested(open, "1", "", depth))));
        assert!(depths.iter().all(|depth| (250..=257).contains(depth)), "{depths:?}");
    });
}

#[test]
fn too_deep_points_into_the_nest_and_a_tree_has_no_such_limit() {
    on_small_stack(|| {
        let error = Nest::parse_array(&"[".repeat(MILLION)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::TooDeep);
        assert!((250..=258).contains(&error.span().start), "{error}");

        let input = nested("[", "", "]", 100_000);
        let tree = Nest::tree_array(&input);
        assert!(tree.errors().is_empty());
        assert_eq!(tree.left_parse().len(), 100_000);
    });
}

#[test]
fn depth_is_given_back() {
    on_small_stack(|| {
        let input = format!("[{}]", nested("[", "", "]", 200).repeat(100));
        assert_eq!(Nest::parse_array(&input).unwrap(), 20_001);
        assert_eq!(Nest::parse_e(&("--(1^1)+".repeat(1000) + "1")).unwrap(), 2001);
    });
}

#[test]
fn max_depth_moves_the_limit() {
    llk::grammar! {
        #![max_depth = 10]
        grammar Low;
        pub s = "(" s ")" | ();
    }
    llk::grammar! {
        #![max_depth = 1000]
        grammar High;
        pub s = "(" s ")" | ();
    }
    on_small_stack(|| {
        assert!((9..=11).contains(&deepest(99, |depth| Low::parse_s(&nested("(", "", ")", depth)))));
        assert!((999..=1001).contains(&deepest(9999, |depth| High::parse_s(&nested("(", "", ")", depth)))));
    });
}

#[test]
fn huge_values_meet_the_stack_guard_before_the_end_of_the_stack() {
    type Huge = [u8; 16 << 10];
    llk::grammar! {
        grammar G;
        huge -> Huge = "x" { black_box([1; 16 << 10]) };
        pub s -> Huge = l:huge "(" r:s ")" { black_box([l, r])[1] } | "." huge;
        pub e -> Huge = #[right(1)] l:e "^" r:e { black_box([l, r])[1] } | huge;
    }
    on_small_stack(|| {
        let brackets = deepest(255, |depth| G::parse_s(&nested("x(", ".x", ")", depth)));
        let operators = deepest(999, |depth| G::parse_e(&nested("x^", "x", "", depth)));
        assert!((2..64).contains(&brackets), "{brackets}");
        assert!(operators >= 2, "{operators}");
    });
}

llk::grammar! {
    grammar List;
    pub star -> usize = xs:"x"* { xs.len() };
    pub separated -> usize = xs:"x" ++ "," { xs.len() };
    pub left -> usize = n:left "x" { n + 1 } | () { 0 };
    pub left_mutual -> usize = n:left_other "x" { n + 1 } | () { 0 };
    left_other -> usize = n:left_mutual "," { n + 1 };
    pub right = "x" right | ();
    pub right_pending -> usize = "x" n:right_pending { n + 1 } | () { 0 };
    pub textbook -> usize = "x" n:rest { n + 1 };
    rest -> usize = "," textbook | () { 0 };
    pub unfactored -> usize = "x" "," n:unfactored { n + 1 } | "x" { 1 };
    pub optional_tail -> usize = "x" n:("," optional_tail)? { n.unwrap_or(0) + 1 };
    pub group_tail -> usize = "x" n:("," group_tail | zero) { n + 1 };
    zero -> usize = () { 0 };
    pub operators -> usize
        = #[left(1)] l:operators "," r:operators { l + r }
        | #[prec(2)] n:operators "!" { n + 1 }
        | "x" { 1 };
}

#[test]
fn repetition_and_left_recursion_take_any_length() {
    on_small_stack(|| {
        let (plain, separated) = ("x".repeat(MILLION), "x,".repeat(MILLION - 1) + "x");
        assert_eq!(List::parse_star(&plain).unwrap(), MILLION);
        assert_eq!(List::parse_separated(&separated).unwrap(), MILLION);
        assert_eq!(List::parse_left(&plain).unwrap(), MILLION);
        assert_eq!(List::parse_left_mutual(&",x".repeat(MILLION / 2)).unwrap(), MILLION);
        assert_eq!(List::parse_operators(&separated).unwrap(), MILLION);
        assert_eq!(List::parse_operators(&nested("", "x", "!", MILLION - 1)).unwrap(), MILLION);
    });
}

#[test]
fn so_does_recursion_in_last_position() {
    on_small_stack(|| {
        let (plain, separated) = ("x".repeat(MILLION), "x,".repeat(MILLION - 1) + "x");
        List::parse_right(&plain).unwrap();
        assert_eq!(List::parse_right_pending(&plain).unwrap(), MILLION);
        for parse in
            [List::parse_textbook, List::parse_unfactored, List::parse_optional_tail, List::parse_group_tail]
        {
            assert_eq!(parse(&separated).unwrap(), MILLION);
        }
    });
}

#[test]
fn an_error_at_the_end_of_a_long_list_is_exact() {
    on_small_stack(|| {
        let input = "x,".repeat(MILLION / 10) + ",";
        for parse in [List::parse_separated, List::parse_textbook, List::parse_operators] {
            let error = parse(&input).unwrap_err();
            assert_eq!((error.span().end, error.expected()), (input.len(), &[r#""x""#][..]));
        }
    });
}

#[test]
fn actions_that_wait_in_mutual_recursion_run_innermost_first() {
    llk::grammar! {
        grammar G;
        token DIGIT = r"[0-9]";
        pub a -> Vec<u8> = d:digit mut rest:b { rest.push(d); rest } | "." { Vec::new() };
        b -> Vec<u8> = s:@span "+" rest:c { assert_eq!(s.len(), 3 * rest.1.len() + 3); rest.1 };
        c -> (char, Vec<u8>) = mark:("!" | "?") rest:a { (mark.parse()?, rest) };
        digit -> u8 = d:DIGIT { d.parse()? };
    }
    on_small_stack(|| {
        let digits = G::parse_a(&("1+!2+?3+!".repeat(MILLION / 9) + ".")).unwrap();
        assert!(digits == [3, 2, 1].repeat(MILLION / 9));
    });
}

#[test]
fn an_else_if_chain_is_a_list() {
    llk::grammar! {
        grammar G;
        skip " ";
        pub braced -> usize = "if" block n:("else" otherwise)? { 1 + n.unwrap_or(0) };
        otherwise -> usize = braced | block { 0 };
        block = "{" braced* "}";
        pub dangling -> usize = "if" dangling #[prefer] n:("else" dangling)? { 1 + n.unwrap_or(0) } | "x" { 0 };
    }
    on_small_stack(|| {
        let count = MILLION / 10;
        assert_eq!(G::parse_braced(&("if { if {} } else ".repeat(count) + "{}")).unwrap(), count);
        assert_eq!(G::parse_dangling(&("if x else ".repeat(count) + "x")).unwrap(), count);
        assert_eq!(G::parse_dangling(&"if ".repeat(count)).unwrap_err().kind(), ErrorKind::TooDeep);
        let depth = deepest(999, |depth| G::parse_braced(&nested("if {} else {", "if {}", "}", depth)));
        assert!((250..=257).contains(&depth), "{depth}");
    });
}

#[test]
fn a_large_rule_with_large_values_nests_in_a_debug_build() {
    type Large = [u64; 25];
    fn deeper(mut value: Large) -> Large {
        value[0] += 1;
        value
    }
    llk::grammar! {
        grammar G;
        pub s -> Large
            = "a" _:e s:s { deeper(s) } | "b" e e s:s { deeper(s) } | "c" e e e s:s { deeper(s) }
            | "d" _:e l:e r:s { deeper(l.max(r)) } | "e" l:e _:e r:s { deeper(l.max(r)) }
            | "f" l:e m:e r:s { deeper(l.max(m).max(r)) } | "g" l:e m:e r:s { deeper(l.min(m).max(r)) }
            | "{" s:s "}" { deeper(s) }
            | e;
        e -> Large = "x" { [0; 25] };
    }
    on_small_stack(|| assert_eq!(G::parse_s(&nested("{", "x", "}", 250)).unwrap()[0], 250));
}

#[test]
fn huge_values_meet_the_stack_limit_between_two_levels() {
    type Huge = [u8; 32 << 10];
    llk::grammar! {
        grammar G;
        pub e -> Huge
            = #[left(1)] e "+" _:e | #[left(1)] e "-" _:e
            | #[left(2)] e "*" _:e | #[left(2)] e "/" _:e
            | #[right(3)] e "^" _:e
            | #[prec(4)] "-" e
            | "(" e ")"
            | "[" all:e ++ "," "]" { all[0] }
            | "x" { [1; 32 << 10] };
    }
    on_small_stack(|| {
        for (open, close) in [("(", ")"), ("x+x*(", ")"), ("x+x*x^(", ")"), ("x+x*[", "]")] {
            let error = G::parse_e(&nested(open, "x", close, 100)).err();
            assert_eq!(error.map(|error| error.kind()), Some(ErrorKind::TooDeep), "{open}");
        }
    });
}

#[test]
fn max_stack_keeps_the_parser_inside_a_small_thread() {
    llk::grammar! {
        #![max_stack = 32768]
        #![max_depth = 100000]
        grammar G;
        pub s -> [u64; 20] = "(" mut inner:s ")" { inner[0] += 1; black_box(inner) } | "x" { [0; 20] };
    }
    let small = std::thread::Builder::new().stack_size(96 << 10);
    let search = || deepest(99_999, |depth| G::parse_s(&nested("(", "x", ")", depth)));
    let depth = small.spawn(search).unwrap().join().unwrap();
    assert!((10..32768 / 160).contains(&depth), "{depth}");
}
