//! `#[switch]`, and modes that inherit.

#[test]
fn switch_replaces_the_mode_and_leaves_the_stack_alone() {
    llk::grammar! {
        #![max_depth = 1]
        grammar Tags;
        token TEXT = r"[^<]+";
        #[push(name)] token "<";
        mode name { #[switch(attributes)] token NAME = r"[a-z]+"; }
        mode attributes { skip " "; token FLAG = r"[a-z]+"; #[switch(name)] token "|"; #[pop] token ">"; }
        pub page -> Vec<(&str, Vec<&str>)> = tags:(_:TEXT? "<" (NAME FLAG*) ++ "|" ">")* { tags.concat() };
    }
    let input = "x<a b c|d>y z<e>";
    assert_eq!(Tags::parse_page(input).unwrap(), [("a", vec!["b", "c"]), ("d", vec![]), ("e", vec![])]);
    assert!(Tags::tree_page(input).errors().is_empty());
}

llk::grammar! {
    grammar Nested;
    skip " ";
    token WORD = r"[a-z]+";
    token NUMBER = r"[0-9]+";
    #[push(inner)] token "(";
    mode inner: main {
        #[push(innermost)] token "(";
        #[pop] token ")";
        token NUMBER = r"[0-9a-f]+h";
        token SHORT = r"[a-z]{2}";
    }
    mode innermost: inner { token NUMBER = r"#+"; }

    pub items -> String = all:item* { all.concat() };
    item -> &str = WORD { "w" } | NUMBER { "n" } | SHORT { "s" } | "if" { "k" } | "nil" { "k" } | "(" { "(" } | ")" { ")" };
}

#[test]
fn a_mode_has_the_tokens_and_skips_of_those_outside_it() {
    assert_eq!(Nested::parse_items("abc 1 (abc nil (abc ab nil ##) 1fh) 2").unwrap(), "wn(wk(wskn)n)n");
}

#[test]
fn its_own_declarations_replace_those_of_their_name_and_win_ties() {
    assert_eq!(Nested::parse_items("ab if (ab if abc)").unwrap(), "wk(ssw)");
    assert!(Nested::parse_items("(1)").is_err() && Nested::parse_items("((1h))").is_err());
}
