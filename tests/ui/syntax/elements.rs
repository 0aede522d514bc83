llk::grammar! {
    grammar Elements;

    pub start = "x";
    regex = r"[0-9]+";
    number = 0;
    empty_literal = "";
    empty_alternative = "x" | ;
    two_suffixes = "x"*?;
    no_separator = "x" **;
    label_in_group = (name:"x")*;
    action_in_group = ("x" { 1 } | "y" { 2 });
    action_in_argument = list<"x" { 1 }>;
    action_in_the_middle = "x" { 1 } "y";
    same_label = a:"x" a:"y" {};
    keyword_label = type:"x" {};
    span_in_group = ("x" @span);
    unknown_place = p:@position {};
    unclosed = list<"x";
    no_argument = list<>;
    unquoted = "x" # "y";
    stray_semicolon = "x";
        | "y";
    list<T> = T*;
}

fn main() {}
