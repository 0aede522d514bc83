macro_rules! nested {
    ([] $group:tt $ty:tt) => {
        llk::grammar! {
            grammar Deep;
            pub groups = $group;
            types -> $ty = "x";
        }
    };
    ([$one:tt $($more:tt)*] $group:tt $ty:tt) => {
        nested!([$($more)*] (((($group)))) [[[[$ty; 1]; 1]; 1]; 1]);
    };
}

nested!([1 2 3 4 5 6 7 8 9] "x" u8);

llk::grammar! {
    grammar Doubling;
    pub start = dozen<dozen<dozen<"x">>>;
    dozen<T> -> (T, T, T, T, T, T, T, T, T, T, T, T) = T T T T T T T T T T T T;
}

fn main() {}
