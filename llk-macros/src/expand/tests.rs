//! The macro on damaged and oversized grammars. `LLK_EDITS` sets the number of edits of each example.

use proc_macro2::{Group, TokenStream, TokenTree};

use super::expand;
use crate::report::{Report, Severity};
use crate::{emit, lower, syntax};

const EXAMPLES: [&str; 6] = ["calc", "json", "logos", "template", "lua", "sql"];

/// What stands inside the example's `grammar! { … }`.
fn example(name: &str) -> TokenStream {
    let path = format!("{}/../examples/{name}/grammar.rs", env!("CARGO_MANIFEST_DIR"));
    let file: TokenStream = std::fs::read_to_string(path).unwrap().parse().unwrap();
    let trees: Vec<TokenTree> = file.into_iter().collect();
    let body = trees.windows(3).find_map(|three| match three {
        [TokenTree::Ident(name), _, TokenTree::Group(body)] if name == "grammar" => Some(body.stream()),
        _ => None,
    });
    body.unwrap()
}

/// Cuts the tokens short, or drops, swaps or copies one; at times inside a bracket.
fn edited(stream: TokenStream, random: &mut fastrand::Rng) -> TokenStream {
    let mut trees: Vec<TokenTree> = stream.into_iter().collect();
    if trees.is_empty() {
        return TokenStream::new();
    }
    let (here, there) = (random.usize(..trees.len()), random.usize(..trees.len()));
    match (&trees[here], random.u8(..8)) {
        (TokenTree::Group(group), 0..6) => {
            trees[here] = Group::new(group.delimiter(), edited(group.stream(), random)).into();
        }
        (_, 0) => trees.truncate(here),
        (_, 1) => trees.swap(here, there),
        (_, 2 | 3) => trees.swap(here, here.saturating_sub(1)),
        (_, 4) => trees.insert(here, trees[there].clone()),
        _ => drop(trees.remove(here)),
    }
    trees.into_iter().collect()
}

fn errors(report: &Report) -> Vec<&str> {
    let errors = report.diagnostics().iter().filter(|diagnostic| diagnostic.level == Severity::Error);
    errors.map(|diagnostic| diagnostic.message.as_str()).collect()
}

fn edits(default: usize) -> usize {
    std::env::var("LLK_EDITS").map_or(default, |count| count.parse().unwrap())
}

#[test]
fn examples_expand_without_a_message_and_always_alike() {
    for name in EXAMPLES {
        let (code, report) = expand(example(name));
        let messages: Vec<&str> = report.diagnostics().iter().map(|found| found.message.as_str()).collect();
        assert_eq!(messages, [""; 0], "{name}");
        // Another thread has other hash seeds and other addresses.
        let again = std::thread::spawn(move || expand(example(name)).0.to_string()).join().unwrap();
        assert!(code.to_string() == again, "{name} expanded to other code");
    }
}

#[test]
fn edited_examples_give_a_parser_or_an_error() {
    for (name, count) in EXAMPLES.into_iter().zip([40, 40, 40, 40, 4, 2]) {
        let (grammar, mut random) = (example(name), fastrand::Rng::with_seed(4));
        for _ in 0..edits(count) {
            let input = edited(grammar.clone(), &mut random);
            let (code, report) = expand(input.clone());
            let code = code.to_string();
            assert_eq!(code.contains("compile_error"), report.has_errors(), "{input}");
            assert_eq!(code.contains("__LLK_TABLES"), !report.has_errors(), "{input}");
        }
    }
}

/// What the examples do not use.
const OTHER_FEATURES: [&str; 2] = [
    r##"
    #![max_stack = 4096]
    pub grammar Own<'a, N: From<u8> + 'a, const C: usize>(seen: &'a mut Vec<N>) where N: Clone, 'input: 'a;
    fragment LETTER = r"[a-z]";
    skip " ";
    skip COMMENT = r"#.*";
    token ID = r"(?&LETTER)+";
    #[contextual] token IN = "in";
    #[contextual] token NEWLINE = @newline;
    token INDENT = @indent;
    token DEDENT = @dedent;
    #[push(inner)] token OPEN = "<";
    mode inner: main { #[switch(last)] token "!"; #[pop] token CLOSE = ">"; }
    mode last: inner { #[cfg(all())] token ID = r"[A-Z]+"; }
    #[name = "a line"]
    pub line -> Cow<str> = name:ID "in" twice<item> NEWLINE (INDENT line+ DEDENT)? { name.into() } | @error t:@text { t.into() };
    item -> N = "<" "!"? ID ">" { 1.into() } | #[cfg(any())] "(" item ")";
    twice<T> -> [T; 2] = a:T b:T { [T::clone(&a), b] };
    "##,
    r##"
    grammar Outside<N>(count: usize) where N: Copy;
    extern Token<N> { type Error = String; "," = Token::Comma; #[cfg(all())] NUMBER -> N = Token::Number(n); }
    pub list -> Vec<N> = NUMBER ++ "," | @error { Vec::new() };
    "##,
];

#[test]
fn edited_grammars_with_the_other_features_give_a_parser_or_an_error() {
    // What rustc would call last, if only the first predicate of each held.
    let decided: TokenStream = "(::llk [true false false false])".parse().unwrap();
    let expand = |input: TokenStream| expand(decided.clone().into_iter().chain(input).collect());
    for grammar in OTHER_FEATURES.map(|text| text.parse::<TokenStream>().unwrap()) {
        let (code, report) = expand(grammar.clone());
        assert!(code.to_string().contains("__LLK_TABLES"), "{:?}", errors(&report));
        let mut random = fastrand::Rng::with_seed(6);
        for _ in 0..edits(150) {
            let input = (0..random.u8(1..4)).fold(grammar.clone(), |input, _| edited(input, &mut random));
            let (code, report) = expand(input.clone());
            assert_eq!(code.to_string().contains("__LLK_TABLES"), !report.has_errors(), "{input}");
        }
    }
}

/// Without the analysis, there is time for more and for worse.
#[test]
fn much_edited_examples_still_lower() {
    for (name, count) in EXAMPLES.into_iter().zip([200, 200, 200, 200, 30, 10]) {
        let (grammar, mut random) = (example(name), fastrand::Rng::with_seed(5));
        for _ in 0..edits(count) {
            let input = (0..random.u8(1..12)).fold(grammar.clone(), |input, _| edited(input, &mut random));
            let mut report = Report::default();
            let source = syntax::parse(input.clone(), &mut report);
            let Some(lower::Lowered { model, .. }) = lower::lower(source, &mut report) else {
                assert!(report.has_errors(), "{input}");
                continue;
            };
            let grammar = &model.grammar;
            let described = (model.tokens.len(), model.rules.len(), model.alts.len());
            assert_eq!(described, (grammar.tokens.len(), grammar.rules.len(), grammar.alts.len()), "{input}");
            assert!(grammar.rules.values().all(|rule| !rule.alts.is_empty()), "{input}");
            assert!(!emit::stubs(&model, &report).is_empty());
        }
    }
}

fn assert_one_error(rules: &str, expected: &str) {
    let (_, report) = expand(format!("grammar G; {rules}").parse().unwrap());
    let errors = errors(&report);
    assert!(matches!(errors[..], [only] if only.contains(expected)), "{expected}: {errors:?}");
}

#[test]
fn deep_nesting_is_refused_before_any_recursion() {
    let nested = |open: &str, inner: &str, close: &str| {
        format!("{}{inner}{}", open.repeat(20_000), close.repeat(20_000))
    };
    assert_one_error(&format!("pub s = {};", nested("(", "'x'", ")")), "nested more than");
    assert_one_error(&format!("pub s = {}; t<T> = T;", nested("t<", "'x'", ">")), "nested more than");
    for (open, close) in
        [("&", ""), ("*const ", ""), ("Vec<", ">"), ("[", "]"), ("fn() -> ", ""), ("<", " as A>::B")]
    {
        assert_one_error(&format!("pub s -> {} = 'x';", nested(open, "u8", close)), "too large or nested");
    }
    assert_one_error(&format!("pub s = t<'x'>; t<T> -> m!{} = T;", nested("(", "T", ")")), "too large");
}

#[test]
fn growth_through_templates_is_refused() {
    let chain = |body: &dyn Fn(usize) -> String| {
        let rules: String = (0..60).map(|level| format!("t{level}<T> = {};", body(level + 1))).collect();
        format!("pub s = t0<X>; token X = 'x'; {rules} t60<T> = T;")
    };
    assert_one_error(&chain(&|next| format!("t{next}<(T 'a')> t{next}<(T 'b')>")), "alternatives");
    assert_one_error(&chain(&|next| format!("t{next}<(T T)>")), "too large");
    assert_one_error("pub s = a<'x'>; a<T> = T | b<T?>; b<U> = 'y' a<U>;", "without end");
}

#[test]
fn a_long_alternative_in_a_template_counts_for_each_use() {
    let uses: String = (0..500).map(|index| format!("| t<\"{index}\">")).collect();
    assert_one_error(&format!("pub s = {uses}; t<T> = {};", "T ".repeat(250)), "100000 elements");
}
