llk::grammar! {
    grammar Shadowed;
    skip r"\s+";
    token NAME = r"\w+";
    token NUMBER = r"[0-9]+";
    token NEWLINE = r"\r?\n";
    token SIGN = r"[+-]";
    pub all = NAME NUMBER NEWLINE SIGN "+" "-";
}

fn main() {}
