//! A grammar in a library without `std`, for targets that have none.
#![no_std]

llk::grammar! {
    #![max_depth = 100000]
    pub grammar Lists;
    skip r"\s+";
    token WORD = r"\w+";
    pub count -> usize = "(" all:count* ")" { all.iter().sum() } | "nil" { 0 } | WORD { 1 };
}

pub fn count(input: &str) -> usize {
    Lists::parse_count(input).unwrap_or_else(|_| Lists::tree_count(input).errors().len())
}
