llk::grammar! {
    grammar Heads;

    pub unclosed -> Vec<u8 = "x" { vec![] };
    malformed -> Vec u8 = "x";
    no_type -> = "x";
    opaque -> impl Copy = "x";
    pub template<T> = T;
    lifetime<'a> = "x";
    bounded<T: Clone> = T;
    repeated<T, T> = T;
    no_comma<A B> = A B;
    user -> usize = items:unclosed { items.len() };
}

fn main() {
    let _: Vec<u8> = Heads::parse_unclosed("x").unwrap();
}
