//! Token sets chosen to reach every shape of generated code, on random texts.

agrees! {
    tokens_that_their_first_byte_settles
    skips { BLANK = r"[ \t\r\n]+"; }
    tokens {
        OPEN = "["; SIGN = r"[*+]"; TRUE = "true"; ARROW = "=>";
        NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
        STRING = r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;
        DOT = "."; CHAR = r"'[^']'";
    }
    pieces [" ", "\n ", "[", "+", "true", "tru", "=>", "-", "0", "17", ".", "e", "\"", "\"é😀 text\"", "\\n", "\\u00e9", "'é'", "'"]
}

agrees! {
    keywords_comments_and_operators
    skips { BLANK = r"\s+"; LINE = r"//[^\n]*"; BLOCK = r"/\*([^*]|\*+[^*/])*\*+/"; }
    tokens {
        IF = "if"; IN = "in"; INT = "int"; WILD = "_"; FIFTEEN = "abcdefghijklmno"; SIXTEEN = "abcdefghijklmnop";
        LONGER = "abcdefghijklmnopq"; BANG = "if!"; NAME = r"[a-zA-Z_\x00][a-zA-Z0-9_\x00]*";
        SLASH = "/"; STAR = "*"; DOT = "."; DOTS = "..."; NUMBER = r"[0-9]+(_+[0-9]+)*";
    }
    pieces [" ", "\u{a0}", "\n", "/", "*", "/*", "*/", "if", "in", "t", "I", "_", "!", "\0", "abcdefghijklmno", "p", "q", ".", "1", "é"]
}

agrees! {
    keywords_in_any_case_beside_ascii_names
    #[ignore_case]
    skips { BLANK = " "; }
    tokens {
        AS = "as"; ASK = "ask"; KEY = "key"; SUMMER = "été"; LONG = "current_timestamp"; AT = "@k"; NE = "<>";
        BRACE = "a{"; NAME = r"[a-zA-Z_\[{][a-zA-Z_\[{]*";
    }
    pieces [" ", " ", "a", "A", "s", "S", "ſ", "k", "K", "\u{212a}", "eY", "ÉTé", "Current_TimeStamp", "@", "<>", "[", "{"]
}

agrees! {
    unicode_names
    skips { BLANK = r"(\s|#.*)+"; }
    tokens {
        LET = "let"; SELECT = r"(?i)select"; LAMBDA = "λ"; ARROW = "→"; GREEK = r"\p{Greek}+";
        NAME = r"\p{XID_Start}\p{XID_Continue}*"; WORD = r"\$\w+"; FACE = r"[😀-🙏]";
    }
    pieces [" ", "\u{2003}", "\n", "#", "let", "SeLect", "ſelect", "λ", "→", "β", "я", "名", "\u{301}", "$", "1", "😀", "\u{10ffff}"]
}

agrees! {
    long_attempts_that_fail
    skips {}
    tokens {
        X = "x"; E = "é"; RUN = r"x*y"; TRIPLES = r"([xé]{3})+z"; MANY = r"([xé]{11})+w"; OPEN = "<"; TAG = r"<[^>]*>";
    }
    pieces ["x", "x", "x", "xx", "é", "é", "y", "z", "w", "<", ">"]
}

agrees! {
    loops_with_several_entries
    skips { GAP = r" |-+ "; }
    tokens {
        INDENTED = r" +!"; TAIL = r"[ab]*a[ab]{8}"; A = "a"; B = "b"; TURNS = r"(c(dc)*d?|d(cd)*c?)e";
        ODD = r"[02468ACEGIK][02468ACEGIKé]*"; REST = r"%(?s).*"; DEEP = r"=[0-9]{30}";
    }
    pieces [" ", "- ", "!", "a", "b", "abba", "cde", "dcde", "cd", "e", "0", "AK", "é", "%", "=", "012345678901234"]
}
