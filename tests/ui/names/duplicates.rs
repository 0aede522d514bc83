llk::grammar! {
    grammar Duplicates;

    token NUMBER = r"[0-9]+";
    token NUMBER = r"0x[0-9a-f]+";
    token IF = "if";
    token "if";
    skip COMMENT = r"#.*";
    token word = r"[a-z]+";
    token WORD = r"[A-Z]+";
    mode inner {
        token COMMENT = r"--.*";
    }
    mode inner {}

    pub item = NUMBER;
    item = IF;
    word = "w";
    key_value = "k";
    KeyValue = "v";
    self = "s";
}

fn main() {}
