//! Grammars made by `macro_rules!`, whose fragments arrive in invisible groups and without spacing.

macro_rules! list_of {
    (
        $(#[$attribute:meta])* $visibility:vis $name:ident, k = $k:expr, $regex:literal => $scanner:path,
        $separator:expr, $label:ident -> $ty:ty $action:block, $first:tt $second:tt
    ) => {
        llk::grammar! {
            #![k = $k]
            $(#[$attribute])*
            $visibility grammar $name(offset: $ty);
            token ITEM = $regex => $scanner;
            pub list -> Vec<$ty> = shifted $first $second $separator;
            shifted -> $ty = value:item { value + offset };
            $visibility item -> $ty = $label:ITEM $action;
        }
    };
}

mod scanners {
    pub fn nothing_more(_: &str, _: &str) -> Option<usize> {
        Some(0)
    }
}

list_of! {
    /// Numbers.
    pub Numbers, k = 1, r"[0-9]+" => scanners::nothing_more, ",", digits -> u32 { digits.parse()? }, * *
}
list_of!(Lengths, k = 2, r"[a-z]+" => scanners::nothing_more, ';', word -> usize { word.len() }, + +);

#[test]
fn fragments_of_every_kind_pass_through() {
    assert_eq!(Numbers::parse_list("1,20", 1).unwrap(), [2, 21]);
    assert_eq!(Numbers::parse_list("", 1).unwrap(), []);
    assert_eq!(Numbers::parse_item("7", 1).unwrap(), 7);
    assert_eq!(Lengths::parse_list("ab;c", 0).unwrap(), [2, 1]);
    assert!(Lengths::parse_list("", 0).is_err());
}

#[test]
fn repetitions_make_alternatives_and_patterns() {
    macro_rules! operators {
        ($token:ty, $number:pat, $($level:literal $sign:literal $pattern:pat => $apply:expr),*) => {
            llk::grammar! {
                grammar Operators;
                extern $token {
                    NUMBER -> i32 = $number;
                    $($sign = $pattern;)*
                }
                pub expr -> i32 = $(| #[left($level)] l:expr $sign r:expr { $apply(l, r) })* | NUMBER;
            }
        };
    }
    operators! {
        Result<i32, char>, Ok(number),
        1 "+" Err('+') => i32::wrapping_add,
        2 "*" Err('*') => i32::wrapping_mul
    }

    let tokens = [Ok(1), Err('+'), Ok(2), Err('*'), Ok(3)].into_iter().zip(0..);
    let tokens = tokens.map(|(token, at)| (Ok::<_, ()>(token), at..at + 1));
    assert_eq!(Operators::parse_expr("1+2*3", tokens).unwrap(), 7);
}
