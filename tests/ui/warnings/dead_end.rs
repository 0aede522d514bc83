#![deny(deprecated)]

llk::grammar! {
    grammar Pairs;

    pub pair = "(" list "," "x" ")";
    list = #[prefer] list "," list | "x";
}

fn main() {}
