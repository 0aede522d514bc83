//! The user's names and the expansion's do not meet.

#[test]
#[allow(dead_code)]
fn local_names_may_clash_with_anything() {
    struct Result;
    enum Option {}
    struct Vec;
    struct Box;
    struct Error;
    struct Ok;
    struct Err;
    struct Some;
    struct None;
    struct Range;
    trait Debug {}
    trait Iterator {}
    trait IntoIterator {}
    mod core {}
    mod std {}
    mod alloc {}
    mod llk {}
    #[derive(Debug, PartialEq)]
    struct T(usize);

    ::llk::grammar! {
        grammar Clash(input: usize, tokens: usize);

        skip " ";
        token WORD = r"[a-z]+";

        pub r#type -> T
            = input:input pos:token? state:mode* { T(input + pos.unwrap_or(0) + state.len() + tokens) };
        input -> usize = w:WORD { w.len() * input };
        token -> usize = "=" skip { "100".parse::<usize>()? };
        skip = grammar;
        mode = "!";
        grammar = "?";
    }

    assert_eq!(Clash::parse_type("abc = ? ! !", 10, 1000).unwrap(), T(1132));
    assert_eq!(Clash::tree_type("abc").root().kind(), ::core::option::Option::Some(Clash::Type));
}

#[test]
fn two_grammars_share_a_scope_and_its_local_types() {
    #[derive(Debug, PartialEq)]
    struct Local(u8);
    llk::grammar! {
        grammar First;
        pub start -> Local = "a" { Local(1) };
    }
    llk::grammar! {
        grammar Second;
        pub start -> Local = "b" rest:@text { First::parse_start(&rest.replace('b', "a"))? };
    }
    assert_eq!(Second::parse_start("b").unwrap(), Local(1));
}

#[test]
fn a_parameter_may_be_named_like_its_arguments_type_or_a_label() {
    #[derive(Debug, Default, PartialEq)]
    struct Item<'a>(&'a str);
    llk::grammar! {
        grammar Shadow;
        pub start -> (Vec<Item<'_>>, Option<u8>) = padded<item> first<digit>;
        item -> Item<'_> = text:"i" { Item(text) };
        digit -> u8 = "1" { 1 };
        padded<Item> -> Vec<Item> = mut items:Item* { items.push(Item::default()); items };
        first<item> -> Option<item> = item:item* { let all: Vec<item> = item; all.first().copied() };
    }
    assert_eq!(Shadow::parse_start("i11").unwrap(), (vec![Item("i"), Item("")], Some(1)));
}

#[test]
fn the_header_takes_attributes() {
    llk::grammar! {
        #[derive(Debug, PartialOrd, Ord)]
        #[repr(u8)]
        grammar Derived;
        pub(crate) first = second;
        second = "x";
    }
    llk::grammar! {
        #[cfg(any())]
        grammar Derived;
        pub first -> Missing = "x";
    }
    assert!(Derived::First < Derived::Second);
    assert!(Derived::parse_first("x").is_ok());
}
