llk::grammar! {
    grammar Calc;
    token NUM = r"[0-9]+";

    pub expr
        = expr "+" expr
        | expr "*" expr
        | "-" expr
        | NUM;
}

llk::grammar! {
    grammar Many;

    pub e = e "|" e | e "&" e | e "<" e | e "+" e | e "*" e | e "?" e ":" e | "-" e | e "!" | "n";
}

llk::grammar! {
    grammar InRulesOfTheirOwn;

    pub expr = sum | product | "n";
    sum = expr "+" expr;
    product = expr "*" expr;
}

llk::grammar! {
    grammar InnerOperand;

    pub e = #[left(1)] e "and" e | #[left(2)] e "between" e "and" e | "n";
}

fn main() {}
