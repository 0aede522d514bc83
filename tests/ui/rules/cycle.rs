llk::grammar! {
    grammar Types;

    pub ty = "int" | array;
    array = ty "[]"?;
}

llk::grammar! {
    grammar Itself;

    pub a = a | "x";
}

llk::grammar! {
    grammar Long;

    pub a = b | "x";
    b = c;
    c = d;
    d = e;
    e = f;
    f = g;
    g = h;
    h = a;
}

fn main() {}
