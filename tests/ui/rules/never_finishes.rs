llk::grammar! {
    grammar List;

    pub file = "[" items "]";
    items = "x" "," items;
}

llk::grammar! {
    grammar Nested;

    pub expr = term+;
    term = factor "*" term | factor;
    factor = "(" expr ")";
}

fn main() {}
