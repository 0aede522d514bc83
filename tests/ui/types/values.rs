llk::grammar! {
    grammar Values;

    token NUMBER = r"[0-9]+";

    pub start = "1" action | "2" fallible | "3" default | "4" tuple | "5" nothing | "6" used | "7" unused
        | "8" untyped | "9" zero<default> zero<action>;
    action -> u32 = n:NUMBER { n };
    fallible -> u32 = n:NUMBER { n.parse::<i64>()? };
    default -> u32 = "(" NUMBER ")";
    tuple -> u32 = action "," action;
    nothing -> u32 = "(" ")";
    used -> u32 = value:(action | "[" NUMBER "]") { value };
    unused -> u32 = (action | "[" NUMBER "]") { 0 };
    untyped = NUMBER { 1 };
    zero<T> -> T = T { T::zero() };
}

fn main() {}
