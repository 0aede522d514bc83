llk::grammar! {
    grammar Definitions;

    use std::fmt;
    tokne NUMBER = r"[0-9]+";

    pub start = textbook yacc bnf peg lalrpop called keyword pest NUMBER;
    textbook -> "a" start | "b";
    yacc : "a" | "b";
    bnf ::= "a" | "b";
    <angled> ::= "a";
    peg <- "a";
    lalrpop: u8 = "a" { 1 };
    called(depth: u8) = "a";
    rule keyword() -> u8 = "a" { 1 };
    pest = { "a" ~ "b" }
}

llk::grammar! {
    grammar Braces() for str {
        pub rule start() = "a"
    }
}

fn main() {}
