//! `#[cfg]` on the parts of a grammar. `test` holds here, and `any()` never does.

llk::grammar! {
    grammar Dialect;

    #[cfg(test)] skip " ";
    #[cfg(any())] skip "_";
    #[cfg(not(test))] token NAME = r"[A-Z]+";
    #[cfg(test)] token NAME = r"[a-z]+";
    #[cfg(any())] mode unused { token MISSING = "?" => no_such_function; }
    #[cfg(all(test, not(any())))] #[push(quoted)] token "<";
    #[cfg(test)]
    mode quoted {
        #[cfg(any())] token TEXT = "never";
        #[cfg(test)] token TEXT = r"[^>]+";
        #[pop] token ">";
    }

    pub item -> u8
        = #[cfg(any())] NAME { ambiguous_and_unknown() }
        | NAME { #[cfg(any())] return Ok(9); 1 }
        | #[cfg(test)] #[cfg(any())] "both" missing_rule
        | #[cfg(test)] "<" TEXT ">" { 2 }
        | ("1" | #[cfg(any())] "2" | #[cfg(test)] "3") level { 3 }
        | level;
    #[cfg(test)] level -> u8 = "+" { 4 };
    #[cfg(not(test))] level -> NoSuchType = "-";
    #[cfg(any())] pub absent = "x";
}

#[test]
fn only_what_is_left_is_checked_and_parsed() {
    let values = [" a ", "< _ >", "1+", "3+", "+"].map(|input| Dialect::parse_item(input).ok());
    assert_eq!(values, [Some(1), Some(2), Some(3), Some(3), Some(4)]);
    assert!(["_a", "A", "2+", "-"].iter().all(|input| Dialect::parse_item(input).is_err()));
    assert_eq!(Dialect::tree_item("+").left_parse(), [4, 5]);
}

#[test]
fn it_works_in_a_function_in_a_macro_and_on_outside_tokens() {
    macro_rules! signs {
        ($($condition:meta => $sign:literal $pattern:pat),*) => {
            llk::grammar! {
                grammar Signs(base: usize);
                extern char { $(#[cfg($condition)] $sign = $pattern;)* }
                pub count -> usize = all:($(| #[cfg($condition)] $sign)*)* { base + all.len() };
            }
        };
    }
    signs!(test => "+" '+', any() => "-" '-', all() => "*" '*');
    let count = |input: &str| {
        Signs::parse_count(input, input.char_indices().map(|(at, sign)| (Ok::<_, ()>(sign), at..at + 1)), 10)
    };
    assert_eq!((count("+*").ok(), count("+-").ok()), (Some(12), None));
}
