llk::grammar! {
    pub start = "x";
}

llk::grammar! {
    pub start = "x";
    grammar Late;
    grammar Second;
}

llk::grammar! {
    grammar;
}

llk::grammar! {
    grammar Mutable(mut count: usize);
    pub start = "x" { count += 1; };
}

llk::grammar! {
    grammar Twice(depth: u8, depth: u8);
    pub start = "x";
}

llk::grammar! {
    grammar Untyped(depth);
    pub start = "x";
}

llk::grammar! {
    grammar NoSemicolon
    pub start = "x";
}

fn main() {
    let _ = Mutable::parse_start("x", 1);
    let _ = NoSemicolon::parse_start("x");
}
