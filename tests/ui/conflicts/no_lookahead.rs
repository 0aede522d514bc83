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

fn main() {}
