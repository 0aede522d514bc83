llk::grammar! {
    grammar Unclosed<T(limit: T);
    pub start = "x";
}

llk::grammar! {
    grammar Defaulted<T = u8>;
    pub start -> T = "x" { T::default() };
}

llk::grammar! {
    grammar Twice<T, T>;
    pub start = "x";
}

llk::grammar! {
    grammar Unnamed<1>;
    pub start = "x";
}

llk::grammar! {
    grammar NoBound<T> where T Clone;
    pub start -> Vec<T> = "x" { Vec::new() };
}

llk::grammar! {
    grammar Opaque;
    pub start -> (impl std::fmt::Debug, u8) = "x" { (1, 2) };
}

llk::grammar! {
    #![max_stack = "1 MiB"]
    grammar Stack;
    pub start = "x";
}

llk::grammar! {
    grammar LexerErrors;
    extern char {
        type Location = usize;
        type Error = String;
        type Error = String;
        "x" = 'x';
    }
    pub start = "x";
}

llk::grammar! {
    grammar Undeclared(name: &'a str);
    pub start -> &'a str = "x" { name };
}

llk::grammar! {
    grammar LateState<T> where T: Clone (item: &T);
    pub start = "x";
}

fn main() {
    let _ = Defaulted::parse_start("x");
}
