llk::grammar! {
    grammar Lambdas;
    token ID = r"[a-z]+";

    pub expr = "(" params ")" "=>" ID | "(" values ")";
    params = param ++ ",";
    values = value ++ ",";
    param = ID;
    value = ID;
}

llk::grammar! {
    grammar Palindromes;

    pub word = "a" word "a" | "b" word "b" | ();
}

llk::grammar! {
    grammar Generics;
    token ID = r"[a-z]+";

    pub expr
        = #[left(1)] expr "<" expr
        | #[prec(2)] expr "<" ty ">" "(" ")"
        | ID;
    ty = ID ("<" ty ">")?;
}

llk::grammar! {
    grammar Upsert;

    pub insert = "from" "t" ("on" "(" names ")")? ("on" "(" keys ")" "do")?;
    names = name+;
    keys = "n"+;
    name = "n";
}

fn main() {}
