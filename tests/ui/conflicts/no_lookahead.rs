llk::grammar! {
    #![k = 4] grammar Lambdas;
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
    #![k = 4] grammar Upsert;

    pub insert = "from" "t" ("on" "(" names ")")? ("on" "(" keys ")" "do")?;
    names = name+;
    keys = "n"+;
    name = "n";
}

llk::grammar! {
    #![k = 8]
    grammar TooHardToAdvise;

    pub s = b | "b" a "d" | ();
    a = "a" "d" | "b"+ | "c" a ** a "b";
    b = "c" ("c" | a b ++ s) ** (a "b"*);
}

fn main() {}
