llk::grammar! {
    grammar Bad;
    token OPEN = r"a(b";
    token RANGE = r"[9-0]+";
    token CLASS = r"\p{Gothick}";
    token AGAIN = r"(a)\1";
    token BYTES = r#"(?-u)"[^"]*""#;
    pub all = OPEN RANGE CLASS AGAIN BYTES;
}

fn main() {}
