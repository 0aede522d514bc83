//! Elements, their values, and the default value of a sequence.

use std::ops::Range;

use crate::{ends_early, failure, unexpected};

#[test]
fn tokens_give_slices_of_the_input() {
    llk::grammar! {
        grammar G;
        skip " ";
        token WORD = r"[a-z]+";
        token ELSE = "else";
        pub s -> [&'input str; 5] = a:"if" b:'+' c:WORD d:ELSE e:"else" { [a, b, c, d, e] };
    }
    let input = "if + iffy else else";
    let texts = G::parse_s(input).unwrap();
    assert_eq!(texts, ["if", "+", "iffy", "else", "else"]);
    assert_eq!(texts.map(|text| text.as_ptr().addr() - input.as_ptr().addr()), [0, 3, 5, 10, 15]);
}

#[test]
fn a_literal_in_any_case_gives_the_text_as_typed() {
    llk::grammar! {
        #![ignore_case]
        grammar G;
        token LOWER = r"_[a-z]";
        pub s -> Vec<&'input str> = ("select" | LOWER)*;
    }
    assert_eq!(G::parse_s("SeLeCt_aselect").unwrap(), ["SeLeCt", "_a", "select"]);
    assert_eq!(G::parse_s("_A").unwrap_err().kind(), llk::ErrorKind::InvalidToken);
}

#[test]
fn suffixes_give_options_and_vectors() {
    llk::grammar! {
        grammar G;
        token DIGIT = r"[0-9]";
        n -> u8 = d:DIGIT { d.parse()? };
        pub optional -> Option<u8> = n?;
        pub star -> Vec<u8> = n*;
        pub plus -> Vec<u8> = n+;
        pub separated -> Vec<u8> = n ** ",";
        pub separated_plus -> Vec<u8> = n ++ ("," | ";" ";");
        pub spaced -> Vec<u8> = n * * ",";
        pub trailing -> Vec<u8> = n ++ "," _:","?;
    }
    assert_eq!(G::parse_optional("").unwrap(), None);
    assert_eq!(G::parse_optional("1").unwrap(), Some(1));
    assert_eq!(failure(G::parse_optional("12")), unexpected(1..2, "end of input"));
    assert_eq!(G::parse_star("").unwrap(), [0; 0]);
    assert_eq!(G::parse_star("123").unwrap(), [1, 2, 3]);
    assert_eq!(G::parse_plus("12").unwrap(), [1, 2]);
    assert_eq!(failure(G::parse_plus("")), ends_early(0, "DIGIT"));
    assert_eq!(G::parse_separated("").unwrap(), [0; 0]);
    assert_eq!(G::parse_separated("1,2").unwrap(), [1, 2]);
    assert_eq!(failure(G::parse_separated("1,")), ends_early(2, "DIGIT"));
    assert_eq!(G::parse_separated_plus("1,2;;3").unwrap(), [1, 2, 3]);
    assert_eq!(failure(G::parse_separated_plus("")), ends_early(0, "DIGIT"));
    assert_eq!(G::parse_spaced("1,2").unwrap(), [1, 2]);
    assert_eq!(G::parse_trailing("1,2,").unwrap(), [1, 2]);
    assert_eq!(G::parse_trailing("1,2").unwrap(), [1, 2]);
}

#[test]
fn default_values_leave_out_elements_by_their_spelling() {
    llk::grammar! {
        grammar G;
        token DIGIT = r"[0-9]";
        token LET = "let";
        n -> u8 = d:DIGIT { d.parse()? };
        untyped = n;
        unit -> () = "u" {};
        pub one -> u8 = "(" () n untyped _:n ")";
        pub several -> (u8, &'input str, u8) = n "," DIGIT n;
        pub lone_literal -> &'input str = "+" | "-";
        pub two_literals -> () = "+" "-";
        pub named_literal -> (&'input str, u8) = LET n "let";
        pub typed_unit -> ((), u8) = unit n;
        pub suffixed_literal -> (Option<&'input str>, u8) = "-"? n;
        pub suffixed_untyped -> Vec<()> = untyped*;
        pub pairs -> Vec<(u8, u8)> = (n "=" n)*;
        pub signed -> Vec<(&'input str, u8)> = (("+" | "-") n)*;
        pub dropped_in_group -> Vec<u8> = (_:DIGIT n | "-" n)*;
        pub empty_group -> Option<()> = ("+" "-")?;
    }
    assert_eq!(G::parse_one("(123)").unwrap(), 1);
    assert_eq!(G::parse_several("1,23").unwrap(), (1, "2", 3));
    assert_eq!(G::parse_lone_literal("-").unwrap(), "-");
    G::parse_two_literals("+-").unwrap();
    assert_eq!(G::parse_named_literal("let1let").unwrap(), ("let", 1));
    assert_eq!(G::parse_typed_unit("u1").unwrap(), ((), 1));
    assert_eq!(G::parse_suffixed_literal("-1").unwrap(), (Some("-"), 1));
    assert_eq!(G::parse_suffixed_untyped("12").unwrap().len(), 2);
    assert_eq!(G::parse_pairs("1=23=4").unwrap(), [(1, 2), (3, 4)]);
    assert_eq!(G::parse_signed("+1-2").unwrap(), [("+", 1), ("-", 2)]);
    assert_eq!(G::parse_dropped_in_group("12-3").unwrap(), [2, 3]);
    assert_eq!(G::parse_empty_group("+-").unwrap(), Some(()));
}

#[test]
fn an_unused_group_may_mix_types() {
    llk::grammar! {
        grammar G;
        number -> u8 = "1" { 1 };
        flag -> bool = "t" { true };
        pub untyped = (number | flag | "x" | "y" number flag)* ";";
        pub unlabelled -> u8 = (number | flag) n:number { n };
        pub dropped -> u8 = _:(number | flag)? "," number;
    }
    G::parse_untyped("x;").unwrap();
    assert_eq!(G::parse_unlabelled("t1").unwrap(), 1);
    assert_eq!(G::parse_dropped("t,1").unwrap(), 1);
}

#[test]
fn labels_bind_the_whole_element() {
    llk::grammar! {
        grammar G;
        token DIGIT = r"[0-9]";
        pub s -> Vec<&'input str> = mut list:DIGIT* ";" last:DIGIT? nothing:() {
            let () = nothing;
            list.reverse();
            list.extend(last);
            list
        };
    }
    assert_eq!(G::parse_s("12;3").unwrap(), ["2", "1", "3"]);
}

#[test]
fn span_and_text_cover_the_alternative_wherever_they_stand() {
    llk::grammar! {
        grammar G;
        skip r"\s+";
        pub s -> (Range<usize>, &'input str) = "[" part "]";
        part -> (Range<usize>, &'input str) = span:@span "a"? text:@text "b"* { (span, text) };
        pub empty -> (Range<usize>, &'input str) = part;
    }
    assert_eq!(G::parse_s("[ a  b b ]").unwrap(), (2..8, "a  b b"));
    assert_eq!(G::parse_s("[  b ]").unwrap(), (3..4, "b"));
    assert_eq!(G::parse_s(" [   ]").unwrap(), (2..2, ""), "empty, at the end of the token before");
    assert_eq!(G::parse_empty("  ").unwrap(), (0..0, ""));
}

#[test]
fn words_of_the_language_are_good_rule_names() {
    llk::grammar! {
        grammar G;
        pub grammar -> u8 = | token | skip | mode | r#type;
        token -> u8 = "t" { 1 };
        skip -> u8 = "s" { 2 };
        mode -> u8 = "m" { 3 };
        pub r#type -> u8 = "y" { 4 };
    }
    assert_eq!(["t", "s", "m", "y"].map(|input| G::parse_grammar(input).unwrap()), [1, 2, 3, 4]);
    assert_eq!(G::parse_type("y").unwrap(), 4);
    assert_eq!(G::tree_type("y").root().kind(), Some(G::Type));
}
