llk::grammar! {
    grammar Words;

    pub text = word*;
    word = "a"? "b"?;
}

llk::grammar! {
    grammar Separated;

    pub row = ("x"?) ++ (","?);
}

fn main() {}
