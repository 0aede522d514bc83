llk::grammar! {
    grammar Calls;

    pub expr = #[left(1)] expr "+" expr | call | "n";
    call = expr "(" ")";
}

llk::grammar! {
    grammar InAGroup;

    pub e = #[prec(1)] e "!" | (e ".")? "n";
}

fn main() {}
