#![deny(warnings)]

llk::grammar! {
    grammar Unused(state: u8);

    skip "\\s+";
    token NUMBER = r"[0-9]+";
    token "goto";
    mode string {
        skip r"[a-z]+";
    }

    pub start -> u8 = label:"x" { 1 };
    forgotten = "y";
}

llk::grammar! {
    grammar Allowed;

    #[allow(unused)]
    token "[a-z]";
    #[allow(unused)]
    mode string {
        token TEXT = r"[a-z]+";
    }

    #[allow(unused)]
    pub start -> u8 = label:"x" { 1 };
    #[allow(unused)]
    kept = helper;
    helper = "y";
}

llk::grammar! {
    #[allow(unused)]
    grammar AllAllowed;
    token NUMBER = r"[0-9]+";
    pub start = label:"x" {};
    forgotten = "y";
}

fn main() {}
