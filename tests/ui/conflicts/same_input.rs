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

llk::grammar! {
    grammar Neighbours;

    pub s = a "c"* (a | "b")? a ** "," ";";
    a = "a";
}

llk::grammar! {
    grammar EmptyAlready;

    pub call = "f" "(" args? ")" | "[" ("n"?) ** "," "]";
    args = "n" ** ",";
}

llk::grammar! {
    grammar PreferHasAPrice;

    pub dots = "."? "."+;
}

llk::grammar! {
    grammar EmptyTwice;

    pub s = "(" (blank | ()) ")";
    blank = ();
}

fn main() {}
