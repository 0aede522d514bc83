llk::grammar! {
    grammar Calc;
    token NUM = r"[0-9]+";

    pub expr
        = #[left(1)] expr "+" expr
        | expr "*" expr
        | NUM;
}

llk::grammar! {
    grammar Unary;

    pub e = #[left(1)] e "+" e | "-" e | e "!" | "n";
}

llk::grammar! {
    grammar OnlyPrefixes;

    pub e = #[prec(1)] "-" e | "!" e | "n";
}

fn main() {}
