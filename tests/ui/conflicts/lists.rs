llk::grammar! {
    grammar Lines;
    token ID = r"[a-z]+";

    pub file = line*;
    line = ID+;
}

llk::grammar! {
    grammar Neighbours;

    pub padded = "_"* "x"? "_"*;
}

llk::grammar! {
    grammar Juxtaposed;

    pub block = expr*;
    expr = #[left(1)] expr "-" expr | #[prec(2)] "-" expr | "n";
}

fn main() {}
