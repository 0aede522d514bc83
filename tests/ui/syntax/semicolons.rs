llk::grammar! {
    grammar Semicolons;

    pub start = first second third fourth NUMBER
    first = "a"

    /// A comment on the next rule.
    second -> u8 = "b" { 2 }
    third = "c"
    token NUMBER = r"[0-9]+";
    fourth = "d" fifth = "e";
    last = "f"
}

fn main() {
    let _ = Semicolons::parse_start("");
}
