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
    assert_eq!(Numbers::parse_list("", 1).unwrap(), [0; 0]);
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

#[test]
fn a_fragment_in_a_type_keeps_its_grouping() {
    struct Wide<const N: usize>;
    macro_rules! typed {
        ($n:expr, $shift:expr, $negative:literal, $object:ty, $bound:path, $life:lifetime, $array:ty) => {
            llk::grammar! {
                grammar Typed<$life, T: $bound>(object: &$life $object, bytes: [u8; $n * 2], item: &T)
                where [u8; $n * 2]: $bound;
                pub array -> [u8; $n * 2] = "a" { bytes };
                pub nested -> Option<($array, [u8; 2 * $n])> = "n" { Some(([[0; 2]; 3], bytes)) };
                pub copies -> [u8; 6] = sized<one>;
                sized<E> -> [E; $n * 2] = e:E { [e; $n * 2] };
                one -> u8 = "1" { 1 };
                pub argument -> (Wide<$n>, Wide<$shift>, Wide<{ $n * 2 }>) = "w" { (Wide::<3>, Wide::<4>, Wide::<6>) };
                pub method -> [u8; $negative.pow(2) as usize] = "m" { [0; 4] };
                pub object -> &$life $object = "o" { let _ = format!("{item:?}"); object };
            }
        };
    }
    typed!(1 + 2, 1 << 2, -2i32, dyn std::fmt::Debug + Send, std::fmt::Debug, 'a, [[u8; 2]; 1 + 2]);
    assert_eq!(Typed::parse_array("a", &1, [7; 6], &()).unwrap(), [7; 6]);
    let (Wide::<3>, Wide::<4>, Wide::<6>) = Typed::parse_argument("w", &1, [7; 6], &()).unwrap();
    assert_eq!(Typed::parse_copies("1", &1, [7; 6], &()).unwrap(), [1; 6]);
    assert_eq!(format!("{:?}", Typed::parse_object("o", &1, [7; 6], &()).unwrap()), "1");
}

#[test]
fn a_fragment_in_a_pattern_keeps_its_grouping() {
    macro_rules! classes {
        ($limit:expr, $few:pat, $low:literal, $high:expr, $variant:path, $guard:expr) => {
            llk::grammar! {
                grammar Classes;
                extern Option<i32> {
                    FEW -> Option<i32> = t @ $few;
                    NEGATIVE = $variant($low..=$high);
                    SMALL = Some(n) if n < $limit * 10;
                    NEVER = _ if !$guard;
                    LARGE = _;
                }
                pub class -> i32 = t:FEW { t.unwrap() } | NEGATIVE { -1 } | SMALL { 10 } | NEVER { 0 } | LARGE { 99 };
            }
        };
    }
    classes!(1 + 2, Some(1) | Some(2), -9, -1, Some, 1 > 2 || 1 < 2);
    let class = |number| Classes::parse_class("x", [(Ok::<_, ()>(Some(number)), 0..1)]).unwrap();
    assert_eq!([2, -5, 29, 30].map(class), [2, -1, 10, 99]);
}

#[test]
fn a_fragment_that_holds_a_choice_is_one_element() {
    macro_rules! signed {
        ($signs:pat, $digits:expr, $list:ty, $skip:expr, $name:literal, $mode:ident, $setting:meta, $mark:meta) => {
            llk::grammar! {
                #![$setting]
                grammar Signed;
                skip $skip;
                #[name = $name] #[push($mode)] token "0";
                pub sum -> String = #[$mark] l:sum sign:$signs r:sum { format!("({l}{sign}{r})") } | n:$list { n.concat() };
                digit -> &str = $digits;
                some<T> -> Vec<T> = T+;
            }
        };
    }
    signed!("+" | "-", "0" | "1", some<digit>, r"\s+", "zero", main, k = 1, left(1));
    assert_eq!(Signed::parse_sum("1 + 10 - 0").unwrap(), "((1+10)-0)");
    assert_eq!(Signed::tree_sum("1").left_parse(), [2, 5, 4]);
}
