//! A large grammar: one language of expressions under many kinds of statement.

/// Ten alternatives and two keywords.
const SHARED: &str = r##"
    skip r"\s+";
    token NAME = r"[a-zA-Z_][a-zA-Z0-9_]*";
    token NUMBER = r"[0-9]+";
    token STRING = r#""[^"]*""#;

    pub program -> Vec<Node<'input>> = statement*;

    expr -> Node<'input>
        = #[left(1)] l:expr "+" r:expr { Node::List(vec![l, r]) }
        | #[left(2)] l:expr "*" r:expr { Node::List(vec![l, r]) }
        | #[prec(3)] "-" e:expr { Node::List(vec![e]) }
        | "(" expr ")"
        | text:NAME { Node::Leaf(text) }
        | text:NUMBER { Node::Leaf(text) }
        | text:STRING { Node::Leaf(text) }
        | text:"true" { Node::Leaf(text) }
        | text:"false" { Node::Leaf(text) };
"##;

/// Nine alternatives and two keywords, for the statement with the number `$`. One more calls it.
const STATEMENT: &str = r#"
    statement_$ -> Node<'input>
        = "FIRST" name:NAME body:body_$ ";" { Node::List(vec![Node::Leaf(name), body]) }
        | "SECOND" options:option_$ ++ "," ";" { Node::List(options) };
    body_$ -> Node<'input>
        = "=" expr
        | "{" inner:statement* "}" { Node::List(inner) }
        | "(" options:option_$ ** "," ")" { Node::List(options) }
        | "SECOND" value:expr? { Node::List(value.into_iter().collect()) };
    option_$ -> Node<'input>
        = name:NAME { Node::Leaf(name) }
        | name:NAME "=" value:expr { Node::List(vec![Node::Leaf(name), value]) }
        | "FIRST" text:STRING { Node::Leaf(text) };
"#;

/// The source of a library whose grammar has this many alternatives, a multiple of ten, and a
/// fifth as many keywords.
pub fn source(alternatives: usize) -> String {
    let (mut rng, count) = (fastrand::Rng::with_seed(1), alternatives / 10 - 1);
    let mut keywords = std::collections::BTreeSet::new();
    let mut keyword = || loop {
        let word: String = (0..rng.usize(4..11)).map(|_| rng.lowercase()).collect();
        if keywords.insert(word.clone()) {
            return word;
        }
    };
    let statement = |n: usize| {
        STATEMENT.replace('$', &n.to_string()).replace("FIRST", &keyword()).replace("SECOND", &keyword())
    };
    let statements: String = (0..count).map(statement).collect();
    let choice = (0..count).map(|n| format!("statement_{n}")).collect::<Vec<_>>().join(" | ");
    format!(
        "pub enum Node<'a> {{ Leaf(&'a str), List(Vec<Node<'a>>) }}\n\
         llk::grammar! {{\n    pub grammar Large;\n{SHARED}\n    statement -> Node<'input> = {choice};\n{statements}}}\n"
    )
}
