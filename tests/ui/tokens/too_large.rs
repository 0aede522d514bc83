llk::grammar! {
    grammar Long;
    token BLOCK = r"([0-9]{1000}\n){1000}";
    pub all = BLOCK;
}

llk::grammar! {
    grammar Doubling;
    token NAME = r"[c-z]+";
    token TAIL = r"[ab]*a[ab]{20}";
    pub all = NAME TAIL;
}

fn main() {}
