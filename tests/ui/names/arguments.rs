llk::grammar! {
    grammar Arguments;

    token NAME = r"[a-z]+";

    pub start = "1" list | "2" pair<NAME> | "3" plain<NAME> | "4" NAME<plain> | "5" nested<NAME>;
    plain = "x";
    list<T> = T*;
    pair<A, B> = A B;
    higher<F> = F<NAME>;
    nested<T> = T | "[" nested<(T "," T)> "]";
}

fn main() {}
