llk::grammar! {
    grammar Tokens;

    token NO_EQUALS r"a+";
    token NO_PATTERN = ;
    token r"unnamed";
    token TYPED -> u8 = r"[0-9]";
    token TWO = "b" | "c";
    token EMPTY = "";
    token BYTES = b"d";
    token SUFFIXED = "e"i;
    token SCANNED = r"f" => |_, _| None;
    pub token PUBLIC = "g";
    token UNENDED = r"h+"
    mode bare;
    mode inner {
        item = "x";
    }

    pub start = NO_EQUALS NO_PATTERN TYPED TWO EMPTY BYTES SUFFIXED SCANNED PUBLIC UNENDED;
}

fn main() {}
