llk::grammar! {
    grammar Direct;

    pub p = "x"? p "y" | "z";
}

llk::grammar! {
    grammar Indirect;

    pub decl = field ";" | "z";
    field = modifiers (decl "." | "f");
    modifiers = "pub"*;
}

llk::grammar! {
    grammar AlwaysEmpty;

    pub sum = here sum "+" "n" | "n";
    here = @span;
}

fn main() {}
