#![deny(deprecated)]

llk::grammar! {
    grammar Literal;
    skip r"\s+";
    pub lines = ("x" "\n")*;
}

llk::grammar! {
    grammar Layout;
    skip r"\s+";
    token NEWLINE = @newline;
    pub lines = ("x" NEWLINE)*;
}

llk::grammar! {
    grammar Sound;
    skip r"[ \t]+";
    skip r"\n";
    #[contextual] token "\n";
    pub lines = ("x" "\n")*;
}

llk::grammar! {
    grammar SharedRule;
    token ID = r"[a-z]+";
    #[push(quoted)] token "<";
    mode quoted { token ID = r"[a-z]+"; token ","; token ";"; #[pop] token ">"; }
    name = ID;
    pub pair = "<" name "," name ">" | name "," name;
    pub list = "<" ID ++ ";" ">" | ID ++ ";";
}

fn main() {}
