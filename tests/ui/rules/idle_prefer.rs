#![deny(warnings)]

llk::grammar! {
    grammar Statements;

    pub stmt = "if" stmt #[prefer] ("else" stmt)? "end" | "x";

    #[allow(unused)]
    pub allowed = #[prefer] "a"? "b";
}

fn main() {}
