llk::grammar! {
    grammar Types;

    pub ty = "int" | array;
    array = ty "[]"?;
}

llk::grammar! {
    grammar Itself;

    pub a = a | "x";
}

fn main() {}
