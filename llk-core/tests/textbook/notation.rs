//! Reading what people type, and writing what reads back.

use llk_core::textbook::{Grammar, Symbol};

use crate::{files, read};

/// Each body with its rules in `<>`, whatever `Display` would make of it.
fn bodies(grammar: &Grammar) -> String {
    let show = |&symbol: &Symbol| match symbol {
        Symbol::Terminal(_) => grammar.name(symbol).to_owned(),
        Symbol::Rule(_) => format!("<{}>", grammar.name(symbol)),
    };
    let body = |production| grammar.body(production).iter().map(show).collect::<Vec<_>>().join(" ");
    grammar.productions().map(body).collect::<Vec<_>>().join(" / ")
}

#[test]
fn the_files_read_as_written_and_raise_no_doubt() {
    for text in files() {
        let grammar = read(&text);
        assert_eq!(grammar.to_string(), text);
        assert_eq!(grammar.notes(), [], "{text}");
    }
}

#[test]
fn spellings_of_one_grammar_agree() {
    for text in [
        "S → a A a a | b A b a\nA → b | λ",
        "S ::= a A a a | b A b a\nA ::= b | eps",
        "S -> aAaa | bAba\nA -> b | epsilon",
        "S->aAaa|bAba\nA->b|ϵ",
        "S -> aAaa | bA b a\nA -> b | ε",
        "\u{feff}// two rules\r\nS -> a A a a\r\n\r\n  | b A b a // last\r\nA -> b\r\nA -> ε\r\n",
        "S\t->\u{a0}a A a a | b A b a\rA ->\r | b\r | ε",
        "<S> ::= \"a\" <A> 'a' “a” | \"b\"<A>\"b\"\"a\"\n<A> ::= ‘b’ | \"\"",
        "<S>::=a<A>a a|b<A>b a\n<A>::=b|<empty>",
        "S -> a A a a ∣ b A b a\nA -> b |",
    ] {
        assert_eq!(read(text).to_string(), "S -> a A a a | b A b a\nA -> b | ε\n", "{text}");
    }
}

#[test]
fn words_are_split_only_for_a_reason() {
    for (text, expected) in [
        ("S -> a", "a"),
        ("S → aSb | ε", "a <S> b / "),
        ("S -> ab | ac", "a b / a c"),
        ("S -> 0S1 | 01", "0 <S> 1 / 0 1"),
        ("S -> (S)S | ()", "( <S> ) <S> / ( )"),
        ("S -> AB\nA -> ab\nB -> cd", "<A> <B> / a b / c d"),
        ("S -> A B\nA -> aA | ab\nB -> b", "<A> <B> / a <A> / a b / b"),
        ("S -> S1S2\nS1 -> a\nS2 -> b", "<S1> <S2> / a / b"),
        ("S -> iEtSS' | a\nS’ -> eS | ε\nE -> b", "i <E> t <S> <S'> / a / e <S> /  / b"),
        ("E -> TE′\nE' -> +TE' | ε\nT -> (E) | id", "<T> <E'> / + <T> <E'> /  / ( <E> ) / id"),
        ("E -> E + T | T\nT -> (E) | id", "<E> + <T> / <T> / ( <E> ) / id"),
        ("E->E+E|E<=E|num|ID", "<E> + <E> / <E> <= <E> / num / ID"),
        ("S -> id:=E\nE -> 1", "id := <E> / 1"),
        ("expr -> expr-term | term\nterm -> (expr) | terms", "<expr> - <term> / <term> / ( <expr> ) / terms"),
        ("S -> yes | no", "yes / no"),
        ("S -> Stop | Go", "Stop / Go"),
        ("E -> TRUE | FALSE", "TRUE / FALSE"),
        ("S -> If E Then S Else S | Skip\nE -> b", "If <E> Then <S> Else <S> / Skip / b"),
        ("S -> SELECT A AS A\nA -> ab", "SELECT <A> AS <A> / ab"),
        ("stmt -> begin stmt end-stmt | x", "begin <stmt> end-stmt / x"),
        ("E -> E < E | E > E | E || E | E <-> E | a", "<E> < <E> / <E> > <E> / <E> || <E> / <E> <-> <E> / a"),
        ("<if> ::= if <else part>\n<else part> ::= <id>", "if <else part> / id"),
        ("<t> ::= <t> -> <t> | o", "<t> -> <t> / o"),
        (r#"S -> "S" "|" "ε" "//" "\" '"' "a\"b" " " S | " x ""#, r#"S | ε // \ " a"b   <S> / " x ""#),
    ] {
        assert_eq!(bodies(&read(text)), expected, "{text}");
    }
}

#[test]
fn a_guess_gets_a_note() {
    for (text, expected) in [
        ("S -> aSb | c", "line 1: read as several symbols: `aSb` as `a S b`"),
        ("S -> a\n | bc", "line 2: read letter by letter"),
        ("S -> a aS | b", "read as one terminal (blanks would make several symbols): `aS`"),
        ("S -> a B", "for want of a rule: `B`"),
        ("S -> aSB | aS | b", "for want of a rule: `B`"),
        ("<s> ::= <t>", "for want of a rule: `<t>`"),
        ("<s> ::= a s", "the rule of that name"),
        ("S -> <S>S | ε", "read as a rule"),
        ("S -> a | | b", "read as ε"),
        ("S -> a S | ∈", "the empty string is"),
        ("D -> 0 | ... | 9", "not as a range"),
        ("<e> ::= <t> { \"+\" <t> }\n<t> ::= \"x\"", "not as EBNF: `{`"),
        ("list -> item*\nitem -> x", "not as EBNF: `*`"),
        ("S -> a A ;\nA -> b | c ;", "ends every rule"),
        ("S -> a / b", "separated by `|`"),
        ("S -> a # the start", "a comment starts with"),
    ] {
        let notes: Vec<String> = read(text).notes().iter().map(ToString::to_string).collect();
        assert!(notes.iter().any(|note| note.contains(expected)), "{text}: {notes:?}");
    }
}

#[test]
fn a_malformed_line_gets_its_number_and_cause() {
    for (text, line, cause) in [
        ("// nothing\n", None, "there is no rule"),
        ("S -> a\r\n\r\nA = b", Some(3), "has no arrow"),
        ("# title\nS -> a", Some(1), "a comment starts with `//`"),
        ("| a", Some(1), "none has begun"),
        ("S -> a\n-> b", Some(2), "name is missing"),
        ("1. S -> a", Some(1), "one name must stand before `->`, not `1. S`"),
        ("\"S\" -> a", Some(1), "cannot be the name"),
        ("S -> a A A -> b", Some(1), "a second `->`"),
        ("S->aA,A->b", Some(1), "a second `->`"),
        ("S -> a\nA -> \"b", Some(2), "never closed"),
        ("E -> λ x . E | x", Some(1), "beside other symbols"),
        ("S -> a\u{200b}b", Some(1), "U+200B"),
        ("S -> \"\u{1b}[2J\"", Some(1), "U+001B from `\"\\u{1b}[2J\"`"),
        ("\nS -> a S", Some(2), "`S` derives no input"),
    ] {
        let error = text.parse::<Grammar>().unwrap_err();
        assert_eq!(error.line(), line, "{text}");
        assert!(error.to_string().contains(cause), "{text}: {error}");
    }
}

#[test]
fn whatever_reads_is_written_so_that_it_reads_back() {
    const PIECES: &str = "S A E' expr <A> <x y> a b id ab + ( ) < > | || \" ' \\ ε λ eps - -> → // é 0 1 _ “ ” ’ \
        \"a\" \"S\" \"aS\" \"ab\" '\"' \"|\" \"->\" \"<a\" \"b>\" \"\\\\\" \"ε\" \"'\"";
    let pieces: Vec<&str> =
        PIECES.split(' ').chain([" "; 12]).chain([" | "; 4]).chain(["<x y>", "\"x y\""]).collect();
    let mut random = fastrand::Rng::with_seed(7);
    let mut readable = 0;
    for _ in 0..2500 {
        let mut text = String::new();
        for _ in 0..random.usize(1..4) {
            text += ["S", "A", "E'", "expr", "<x y>", "<A>", "a+"][random.usize(..7)];
            text += " -> ";
            text.extend((0..random.usize(..7)).map(|_| pieces[random.usize(..pieces.len())]));
            text += "\n";
        }
        let Ok(grammar) = text.parse::<Grammar>() else { continue };
        readable += 1;
        for grammar in
            [grammar.greibach().ok(), grammar.rewritten().unwrap(), Some(grammar)].into_iter().flatten()
        {
            let again = grammar.to_string().parse().map(|again| bodies(&again));
            assert_eq!(again, Ok(bodies(&grammar)), "{text}\n{grammar}");
        }
    }
    assert!(readable > 600, "{readable}");
}

#[test]
fn inputs_may_drop_blanks_where_one_reading_is_left() {
    let grammar = read("S -> id + ( ) = == \"a b\" <name>");
    let names = |text| {
        let input = grammar.read_input(text).map_err(|error| error.to_string())?;
        Ok::<_, String>(input.iter().map(|&terminal| grammar.name(terminal)).collect::<Vec<_>>().join(","))
    };
    assert_eq!(names(" id+(id) == 'a b' <name>").unwrap(), "id,+,(,id,),==,a b,name");
    assert_eq!(names("").unwrap(), "");
    assert_eq!(names("ε").unwrap(), "");
    assert_eq!(names("id x").unwrap_err(), "`x` is not a terminal of the grammar");
    assert_eq!(names("id==").unwrap_err(), "`id==` has several readings; put blanks in it");
}
