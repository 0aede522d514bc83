use proc_macro2::{TokenStream, TokenTree};

use crate::expand::expand;

/// The page's HTML: the overview, then each rule.
fn page(grammar: &str) -> Vec<String> {
    let (code, report) = expand(format!("(::llk) {grammar}").parse().unwrap());
    assert!(!report.has_errors(), "{:?}", report.diagnostics().first().map(|error| &error.message));
    let mut texts = Vec::new();
    collect(code, &mut texts);
    texts
}

fn collect(code: TokenStream, texts: &mut Vec<String>) {
    for tree in code {
        match tree {
            TokenTree::Group(group) => collect(group.stream(), texts),
            TokenTree::Literal(literal) => {
                if let syn::Lit::Str(text) = syn::Lit::new(literal) {
                    texts.extend(text.value().strip_prefix("\n\n ").map(|html| html.trim_end().to_owned()));
                }
            }
            _ => {}
        }
    }
}

/// What a reader sees of it, leaving out any diagram.
fn visible(html: &str) -> String {
    let html = match (html.find("<svg"), html.rfind("</svg>")) {
        (Some(start), Some(end)) => format!("{}{}", &html[..start], &html[end..]),
        _ => html.to_owned(),
    };
    let text: String =
        html.split('<').map(|part| part.split_once('>').map_or(part, |(_, text)| text)).collect();
    text.replace("&#10;", "\n").replace("&#91;", "[").replace("&lt;", "<").replace("&gt;", ">")
}

#[track_caller]
fn assert_shows(html: &str, expected: &[&str]) {
    let text = visible(html);
    for part in expected {
        assert!(text.contains(part), "{part}\nis not in\n{text}");
    }
}

#[test]
fn a_rule_shows_its_productions_sets_and_rewrites() {
    let page = page(
        r#"grammar G; token N = r"[0-9]+";
        pub sum -> u32 = a:sum "+" b:item { a + b } | item;
        item -> u32 = N { 1 } | "[" _:sum ** "," "]" _:("!" | "?")* _:tail { 0 };
        tail = ":" | ();"#,
    );
    let [overview, sum, item, tail, _] = &page[..] else { panic!("{page:?}") };
    assert_shows(overview, &["Entry points: sum.", "at most 1 token ahead", "left recursion removed"]);
    assert_shows(sum, &["pub sum\n    = sum \"+\" item\n    | item;", "Rewritten: left recursion removed"]);
    assert_shows(sum, &[r#"FIRST: N "[""#, r#""]" or end of input"#]);
    assert_shows(item, &[r#"| "[" sum ** "," "]" ("!" | "?")* tail;"#, "Lookahead: 1 tokenFIRST"]);
    assert_shows(tail, &["| ();", r#"FIRST: ":" (the rule can be empty)"#]);
    assert!(item.contains(r##"<a href="#variant.Sum">sum</a>"##));
    assert_eq!(item.contains("<svg"), cfg!(feature = "diagrams"));
}

#[test]
fn lookahead_counts_the_pieces_and_the_context() {
    let page = page(
        r#"#![strict] grammar G;
        pub s = "p" o "p" | "q" o "q" "p" | "r" t;
        o = "q" | ();
        t = ("x" "x" "y")? "x" "x";"#,
    );
    assert_shows(&page[2], &["Lookahead: 2 tokens and where the rule is used"]);
    assert_shows(&page[3], &["Lookahead: 3 tokensFIRST"]);
}

#[test]
fn a_rule_that_rewriting_dissolves_says_so() {
    let page = page(r#"grammar G; pub s = a "!" | "y"; a = s "+" | "x"; unused = "y" | "y" "y";"#);
    assert_shows(&page[2], &["Lookahead: see the rules that use it", "merged into the rules that use it"]);
    assert_shows(&page[3], &["No entry point uses this rule."]);
    assert!(!page[0].contains("unused"));
}

#[test]
fn a_named_token_shows_its_declarations() {
    let page = page(
        r###"grammar G;
        #[push(inner)] token QUOTE = "\"";
        skip NOTE = r##"(?x) "\#
            <b>"## => rest;
        mode inner { #[pop] token QUOTE = "\""; token TEXT = r"[a-z]+"; }
        pub s = QUOTE TEXT QUOTE;"###,
    );
    let [_, s, quote, note, text] = &page[..] else { panic!("{page:?}") };
    assert_eq!(visible(quote), "token QUOTE = \"\\\"\";\nmode inner { token QUOTE = \"\\\"\"; }");
    assert_eq!(visible(note), "skip NOTE = r#\"(?x) \"\\#\n            <b>\"# => …;");
    assert_eq!(visible(text), r#"mode inner { token TEXT = r"[a-z]+"; }"#);
    assert!(s.contains(r##"<a href="#variant.TEXT">TEXT</a>"##));
}

#[test]
fn attributes_and_templates_read_as_written() {
    let page = page(
        r#"grammar G;
        pub s = "if" list<e> s #[prefer] ("else" s)? | list<"z">;
        e = #[left(1)] e "+" e | #[prec(2)] "-" e | "x";
        list<T> = T ++ ",";"#,
    );
    assert_shows(&page[1], &[r#"= "if" list<e> s #[prefer] ("else" s)?"#]);
    assert_shows(&page[2], &[r#"#[left(1)] e "+" e"#, r#"#[prec(2)] "-" e"#, "ordered by precedence"]);
    assert_shows(&page[3], &[r#"list<e> = e ++ ",";"#]);
}

#[test]
fn literals_stay_text_on_one_line() {
    let page =
        page("grammar G; pub s = \"<script>\" \"```\" \"[a](b)\" \"\n\n    x\" \"&amp;\" \"\u{202e}\";");
    for html in page {
        assert!(!html.contains("<script") && !html.contains(['\n', '\u{202e}']), "{html}");
        assert!(!html.replace("&amp;amp;", "").contains("&amp;"), "{html}");
    }
}

#[test]
fn a_large_grammar_has_a_bounded_page() {
    let rules: Vec<String> = (0..300).map(|n| format!("r{n}")).collect();
    let rule = |(n, name)| format!("{name} = \"k{n}\" (\"a\" | \"b\" | \"c\" | \"d\" | \"e\" any);\n");
    let body: String = rules.iter().enumerate().map(rule).collect();
    let page = page(&format!("grammar G; pub s = any*; any = {}; {body}", rules.join(" | ")));
    assert_shows(&page[3], &[r#"FIRST: "k0"FOLLOW"#, "and 262 more or end of input"]);
    let size: usize = page.iter().map(String::len).sum();
    assert!(size < if cfg!(feature = "diagrams") { 2_000_000 } else { 300_000 }, "{size}");
}
