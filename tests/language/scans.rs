//! Choices that look any distance ahead, as direct code runs them.

use std::cell::Cell;

use llk::ErrorKind;

use crate::{ends_early, failure, nested, on_small_stack, unexpected};

thread_local!(static NAMES: Cell<usize> = const { Cell::new(0) });

fn counted(_: &str, _: &str) -> Option<usize> {
    NAMES.set(NAMES.get() + 1);
    Some(0)
}

llk::grammar! {
    grammar Arrows;
    skip " ";
    token ID = r"[a-z]+" => counted;
    token STRING = r"'[^']*'";

    pub all -> Vec<String> = expr ++ ";";
    pub expr -> String
        = "(" params:param ** "," ")" "=>" body:expr { format!("fn({}) {body}", params.join(" ")) }
        | "(" all:expr ++ "," ")" { format!("seq({})", all.join(" ")) }
        | "[" all:expr ** "," "]" { format!("array({})", all.join(" ")) }
        | name:ID "=" value:expr { format!("set({name} {value})") }
        | text:(ID | STRING) { text.to_owned() };
    param -> String
        = name:ID default:("=" expr)? { format!("${name}{}", default.map_or(String::new(), |it| format!(":{it}"))) }
        | "[" all:param ** "," "]" { format!("$({})", all.join(" ")) };
}

#[test]
fn each_side_is_read_by_its_own_rules_at_every_level() {
    for (input, value) in [
        ("(a, b, c, d)", "seq(a b c d)"),
        ("(a, b, c, d) => e", "fn($a $b $c $d) e"),
        (
            "([a, b], c = ([d], e = ')') => (f, g, h)) => ([i, j])",
            "fn($($a $b) $c:fn($($d) $e:')') seq(f g h)) seq(array(i j))",
        ),
        ("([a, b], c = ([d], e = '(') => (f, g, h))", "seq(array(a b) set(c fn($($d) $e:'(') seq(f g h)))"),
    ] {
        assert_eq!(Arrows::parse_expr(input).unwrap(), value);
    }
}

#[test]
fn no_token_is_lexed_twice() {
    let input =
        [nested("(a, b = ", "c", ") => d", 50), nested("(a, b = ", "c", ")", 50), "(a, b, c)".to_owned()]
            .join(";");
    assert_eq!(Arrows::parse_all(&input).unwrap().len(), 3);
    assert_eq!(NAMES.get(), input.bytes().filter(u8::is_ascii_lowercase).count());
}

#[test]
fn the_error_is_exact_however_far_it_lies_from_the_choice() {
    let names = "a, ".repeat(100);
    let end = names.len() + 1;
    assert_eq!(
        failure(Arrows::parse_expr(&format!("({names}'s') => a"))),
        unexpected(end + 5..end + 7, "end of input")
    );
    assert_eq!(
        failure(Arrows::parse_expr(&format!("('s', {names}a) => a"))),
        unexpected(end + 8..end + 10, "end of input")
    );
    assert_eq!(failure(Arrows::parse_expr(&format!("({names}a"))), ends_early(end + 1, r#"")" "," "=""#));
    assert_eq!(
        failure(Arrows::parse_expr(&format!("({names}a]"))),
        unexpected(end + 1..end + 2, r#"")" "," "=""#)
    );
    assert_eq!(Arrows::parse_expr(&format!("({names}?) => a")).unwrap_err().span(), end..end + 1);
}

#[test]
fn an_outside_lexers_values_wait_for_the_scan() {
    llk::grammar! {
        grammar G;
        extern char {
            "(" = '(';
            ")" = ')';
            "!" = '!';
            DIGIT -> char = digit @ '0'..='9';
        }
        pub s -> String = "(" all:loud* ")" "!" { all.concat() } | "(" all:quiet* ")" { all.concat() };
        loud -> String = d:DIGIT { format!("{d}!") } | "(" all:loud* ")" { all.concat() };
        quiet -> String = d:DIGIT { d.to_string() } | "(" all:quiet* ")" { all.concat() };
    }
    let parse = |input: &str| {
        G::parse_s(input, input.char_indices().map(|(at, token)| (Ok::<_, ()>(token), at..at + 1)))
    };
    assert_eq!(
        (parse("(1(23)45)!").unwrap(), parse("(1(23)45)").unwrap()),
        ("1!2!3!4!5!".to_owned(), "12345".to_owned())
    );
    assert_eq!(failure(parse(&format!("({}!", "1".repeat(99)))), unexpected(100..101, r#""(" ")" DIGIT"#));
}

#[test]
fn a_scan_crosses_modes_layout_and_contextual_tokens() {
    llk::grammar! {
        grammar G;
        skip " ";
        token ID = r"[a-z]+";
        #[contextual] token "in";
        #[push(quoted)] token "<";
        mode quoted { token TEXT = r"[^>]+"; #[pop] token ">"; }
        token NEWLINE = @newline;
        token INDENT = @indent;
        token DEDENT = @dedent;

        pub lines -> String = all:line* { all.concat() };
        line -> String
            = t:target ++ "," "in" NEWLINE INDENT body:line+ DEDENT { format!("for{}[{}]", t.len(), body.concat()) }
            | v:value ++ "," NEWLINE { format!("do{};", v.len()) };
        target = ID | "<" TEXT ">" | "(" target ++ "," ")";
        value = ID | "<" TEXT ">" | "(" value ++ "," ")";
    }
    let input = "in, <)\n>, (in,\n b), c in\n  a, <in>, b, in\n  a, b, c in\n    in\nd";
    assert_eq!(G::parse_lines(input).unwrap(), "for4[do4;for3[do1;]]do1;");
    assert!(G::tree_lines(input).errors().is_empty());
}

/// Were each group passed anew, the last would take many minutes.
#[test]
fn a_scan_may_be_of_any_length_and_depth() {
    llk::grammar! {
        grammar Late;
        pub items -> usize = all:plain* "." { all.len() } | all:marked* "!" { all.len() };
        plain = "x" | "(" plain* ")";
        marked = "x" | "(" marked* ")";
    }
    on_small_stack(|| {
        assert_eq!(Late::parse_items(&("x(x)".repeat(100_000) + ".")).unwrap(), 200_000);
        assert_eq!(Late::parse_items(&("x(x)".repeat(100_000) + "!")).unwrap(), 200_000);
        let wide = format!("({})", ["a"; 200_000].join(","));
        assert!(Arrows::parse_expr(&nested("(a = ", &wide, ") => a", 100)).is_ok());
        assert_eq!(Arrows::parse_expr(&"(a = ".repeat(300_000)).unwrap_err().kind(), ErrorKind::TooDeep);
    });
}

#[test]
fn deep_nests_of_scans_give_a_tree_and_an_exact_error() {
    on_small_stack(|| {
        let input = nested("(a = ", "b", ") => a", 200);
        assert!(Arrows::tree_expr(&input).errors().is_empty());
        assert_eq!(Arrows::recover_expr(&input).value, Some(Arrows::parse_expr(&input).unwrap()));
        let cut = &input[..input.len() - 1];
        assert_eq!(Arrows::parse_expr(cut).unwrap_err().span(), cut.len()..cut.len());
    });
}
