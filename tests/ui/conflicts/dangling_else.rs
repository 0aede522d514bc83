llk::grammar! {
    grammar Statements;
    token ID = r"[a-z]+";

    pub stmt = "if" ID "then" stmt ("else" stmt)? | "x";
}

llk::grammar! {
    grammar TwoAlternatives;
    token ID = r"[a-z]+";

    pub stmt
        = "if" ID "then" stmt
        | "if" ID "then" stmt "else" stmt
        | "x";
}

llk::grammar! {
    grammar Enclosing;

    pub s = "if" s ("else" s)? ("finally" s)? | "x";
}

fn main() {}
