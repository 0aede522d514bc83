llk::grammar! {
    grammar Mistakes;

    fragment DIGITS = r"[0-9]+";
    fragment DIGITS = r"\d+";
    fragment OPEN = r"[a-z";
    fragment LIST = r"\[(?&ITEM)*\]";
    fragment ITEM = r"x|(?&LIST)";

    token NUM = r"(?&DIGIT)";
    token FLOAT = r"(?&NUM)\.";
    token WORD = r"(?&OPEN)+";
    token OTHER = r"(?&OPEN)-(?&LIST)";

    pub all = NUM FLOAT WORD OTHER;
}

llk::grammar! {
    grammar Huge;

    fragment A = r"aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa";
    fragment B = r"(?&A)(?&A)(?&A)(?&A)(?&A)(?&A)(?&A)(?&A)(?&A)(?&A)(?&A)(?&A)";
    fragment C = r"(?&B)(?&B)(?&B)(?&B)(?&B)(?&B)(?&B)(?&B)(?&B)(?&B)(?&B)(?&B)";
    fragment D = r"(?&C)(?&C)(?&C)(?&C)(?&C)(?&C)(?&C)(?&C)(?&C)(?&C)(?&C)(?&C)";
    fragment E = r"(?&D)(?&D)(?&D)(?&D)(?&D)(?&D)(?&D)(?&D)(?&D)(?&D)(?&D)(?&D)";
    token ALL = r"(?&E)(?&E)";

    pub all = ALL;
}

llk::grammar! {
    grammar Unused;

    fragment IDLE = r"a";
    #[allow(unused)]
    fragment KEPT = r"(?&INNER)";
    fragment INNER = r"b";

    pub all = "x";
}

fn main() {}
