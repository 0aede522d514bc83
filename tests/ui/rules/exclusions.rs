llk::grammar! {
    #![k = 1]
    grammar Mistakes;

    pub long = !("a" "b") "c";
    pub rule = !long "c";
}

llk::grammar! {
    grammar Nothing;

    pub all = !"a" "a";
}

llk::grammar! {
    #![k = 16]
    #![contextual]
    grammar Long;

    pub a = !("a" "a" "a" "a" "a" "a" "a" "a" "a" "a" "a" "a") "a" "b" "c";
    pub b = !("b" "b" "b" "b" "b" "b" "b" "b" "b" "b" "b" "b") "b";
    pub c = !("c" "c" "c" "c" "c" "c" "c" "c" "c" "c" "c" "c") "c";
}

fn main() {}
