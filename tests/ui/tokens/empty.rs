llk::grammar! {
    grammar Empty;
    skip r"\s*";
    token DIGITS = r"[0-9]*";
    token NONE = r"a[b&&c]";
    pub all = DIGITS NONE;
}

fn main() {}
