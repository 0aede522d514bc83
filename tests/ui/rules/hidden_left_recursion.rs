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

fn main() {}
