llk::grammar! {
    grammar Items;
    token ID = r"[a-z]+";

    pub item = call | cast;
    call = ID "(" ID ")";
    cast = ID "(" ID ")" "!"?;
}

llk::grammar! {
    grammar Twice;

    pub answer
        = "yes"
        | "no"
        | "yes"
        | "yes";
}

llk::grammar! {
    grammar InAGroup;

    pub sign = "=" ("+" | "-" | "+" "!"?) "n";
}

llk::grammar! {
    grammar BothEmpty;

    pub flags = "v"? | "q"*;
}

fn main() {}
