llk::grammar! {
    grammar Assertions;
    skip r"#.*$";
    token IF = r"if\b";
    token INT = r"[0-9]+(?!\.)";
    pub all = IF INT;
}

fn main() {}
