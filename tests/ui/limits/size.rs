/// Calls `$then!` with its items doubled once for each digit.
macro_rules! doubled {
    ($then:ident [] $($item:tt)*) => { $then!($($item)*); };
    ($then:ident [$one:tt $($more:tt)*] $($item:tt)*) => { doubled!($then [$($more)*] $($item)* $($item)*); };
}

macro_rules! elements {
    ($($item:tt)*) => { llk::grammar! { grammar Elements; pub start = $($item)*; } };
}
doubled!(elements [1 2 3 4 5 6 7 8 9] "x");

macro_rules! tokens {
    ($($item:tt)*) => { llk::grammar! { grammar Tokens; pub start = "x"; $($item)* } };
}
doubled!(tokens [1 2 3 4 5 6 7 8 9 10 11 12] skip r" +";);

macro_rules! modes {
    ($($item:tt)*) => { llk::grammar! { grammar Modes; pub start = "x"; $($item)* } };
}
doubled!(modes [1 2 3 4 5 6 7 8] mode inner {});

// The arguments come in every order.
llk::grammar! {
    grammar Alternatives;
    pub start = order<"a", "b", "c", "d", "e", "f", "g">;
    order<A, B, C, D, E, F, G> = A | B | C | D | E | F | G | A A | B B
        | "<" order<B, A, C, D, E, F, G> | ">" order<B, C, D, E, F, G, A>;
}

llk::grammar! {
    grammar AllElements;
    pub start = order<"a", "b", "c", "d", "e", "f", "g", "h">;
    order<A, B, C, D, E, F, G, H> = A | "<" order<B, A, C, D, E, F, G, H> | ">" order<B, C, D, E, F, G, H, A>;
}

llk::grammar! {
    grammar Parameters(
        a0: u8, a1: u8, a2: u8, a3: u8, a4: u8, a5: u8, a6: u8, a7: u8, a8: u8, a9: u8, b0: u8,
        b1: u8, b2: u8, b3: u8, b4: u8, b5: u8, b6: u8, b7: u8, b8: u8, b9: u8, c0: u8, c1: u8,
        c2: u8, c3: u8, c4: u8, c5: u8, c6: u8, c7: u8, c8: u8, c9: u8, d0: u8, d1: u8, d2: u8,
    );
    pub start = "x";
    wide<A, B, C, D, E, F, G, H, I, J, K, L, M, N, O, P, Q, R, S, T, U, V, W, X, Y, Z, a, b, c, d, e, f, g> = A;
}

fn main() {}
