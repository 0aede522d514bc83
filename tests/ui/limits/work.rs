// The tokens of an `a` could be those of a `b`, in more ways than the analysis will follow.
macro_rules! look_alikes {
    ($($token:literal)*) => {
        llk::grammar! {
            #![k = 16]
            grammar LookAlikes;

            pub start = a* "x" | b* "y";
            a = $(| $token a?)*;
            b = $(| $token b* $token)*;
        }
    };
}

look_alikes!(
    'a' 'b' 'c' 'd' 'e' 'f' 'g' 'h' 'i' 'j' 'k' 'l' 'm' 'n' 'o' 'p' 'q' 'r' 's' 't' 'u' 'v' 'w'
    'A' 'B' 'C' 'D' 'E' 'F' 'G' 'H' 'I' 'J' 'K' 'L' 'M' 'N' 'O' 'P' 'Q' 'R' 'S' 'T' 'U' 'V' 'W'
);

fn main() {}
