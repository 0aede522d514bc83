//! What an `llk::Error` says, and how it fits other crates.

use crate::grammars::{Data, Outline, Page, Query, outline_tokens};
use llk::ErrorKind;
use std::error::Error;
use std::num::ParseIntError;

fn error(input: &str) -> llk::Error {
    Data::parse_value(input).unwrap_err()
}

#[test]
fn an_error_is_one_pointer_and_borrows_nothing() {
    fn is_portable<T: Error + Clone + Send + Sync + 'static>() -> usize {
        size_of::<T>()
    }
    assert_eq!(is_portable::<llk::Error>(), size_of::<usize>());
}

#[test]
fn each_kind_has_its_place_and_message() {
    for (input, kind, span, message) in [
        ("[1, 2 3]", ErrorKind::UnexpectedToken, 6..7, r#"1:7: expected "," or "]", found "3""#),
        ("1 2", ErrorKind::UnexpectedToken, 2..3, r#"1:3: expected end of input, found "2""#),
        ("[1 ", ErrorKind::UnexpectedEnd, 3..3, r#"1:4: expected "," or "]", found end of input"#),
        (
            "",
            ErrorKind::UnexpectedEnd,
            0..0,
            r#"1:1: expected "[", "{", NUM or a string, found end of input"#,
        ),
        ("[1é]", ErrorKind::InvalidToken, 2..4, r#"1:3: invalid character "é"; expected "," or "]""#),
        ("{\"ab", ErrorKind::InvalidToken, 1..4, r#"1:2: unfinished token "\"ab"; expected "}" or a string"#),
    ] {
        let error = error(input);
        assert_eq!((error.kind(), error.span(), error.to_string().as_str()), (kind, span, message));
        assert!(error.source().is_none() && error.repair().is_none());
    }
}

#[test]
fn the_expected_set_is_exact_past_choices_of_two_tokens() {
    let expected = |input| Query::parse_statement(input).unwrap_err().expected().join(" ");
    assert_eq!(expected("a )"), r#""+" "." "=" "^" "not" end of input"#);
    assert_eq!(expected("a . )"), r#""*" ID"#);
    assert_eq!(expected("a not )"), r#""in" "like""#);
    assert_eq!(expected("if a then (b) )"), r#""+" "." "^" "else" "not" end of input"#);
}

#[test]
fn a_nonassociative_operator_is_not_expected_twice() {
    for input in ["a not in b not in c", "a not in b + -c not in d"] {
        let error = Query::parse_expr(input).unwrap_err();
        assert_eq!(error.span().start, input.rfind("in").unwrap());
        assert_eq!(error.expected(), [r#""like""#]);
    }
    assert_eq!(Query::tree_expr("a not in ! b not in c").errors(), []);
}

#[test]
fn every_kind_of_line_end_counts_once() {
    for (input, line, column) in [
        ("[1,\n\n 2 3]", 3, 4),
        ("[1,\r\n\r\n 2 3]", 3, 4),
        ("[1,\r\r 2 3]", 3, 4),
        ("[1,\n\r 2 3]", 3, 4),
        ("[\r", 2, 1),
        ("\u{feff}[2 3]", 1, 4),
        ("\u{feff}", 1, 1),
        ("[\"日本\"\t3]", 1, 7),
    ] {
        let error = error(input);
        assert_eq!((error.line(), error.column()), (line, column), "{input:?}");
    }
    for line_end in ["\n", "\r\n", "\r", " \r\n"] {
        assert_eq!(error(&format!("{}?", line_end.repeat(1000))).line(), 1001);
    }
}

#[test]
fn a_message_is_one_short_line() {
    let input = format!("1 \"\u{1b}[2J\u{202e}{}\"", "é".repeat(10_000));
    let shown = format!(r#""\"\u{{1b}}[2J\u{{202e}}{}"…"#, "é".repeat(26));
    assert_eq!(error(&input).message(), format!("expected end of input, found {shown}"));

    llk::grammar! {
        grammar Loud;
        pub any = "x" { if true { return Err("a\nb\u{7}".repeat(1000).into()) } };
    }
    let message = Loud::parse_any("x").unwrap_err().to_string();
    assert!(message.starts_with(r"1:1: a\nb\u{7}a") && message.ends_with('…') && message.len() < 1000);
}

#[test]
fn faults_of_a_lexer_name_their_cause() {
    let fault = |input: &str| Page::parse_page(input).map_err(|error| (error.kind(), error.to_string()));
    let unfinished = r#"1:4: unfinished token "(b}"; expected "}""#;
    assert_eq!(fault("{a (b}"), Err((ErrorKind::InvalidToken, unfinished.into())));
    let bad_length = r#"1:4: the scanner function returned an impossible length after "(""#;
    assert_eq!(fault("{a (!)}"), Err((ErrorKind::InvalidToken, bad_length.into())));
    assert_eq!(fault(&"{`".repeat(20)).unwrap_err().0, ErrorKind::TooDeep);
}

#[test]
fn outside_tokens_give_exact_errors() {
    let message = |input| Outline::parse_items(input, outline_tokens(input)).unwrap_err().to_string();
    assert_eq!(message("a: >b ? c<"), r#"1:7: invalid token "?": "stray ?"; expected ":", DEDENT or WORD"#);
    assert_eq!(message("a: >b <<"), "1:8: expected WORD or end of input, found DEDENT");
}

#[test]
fn an_actions_error_is_the_source() {
    let error = Data::parse_byte(" <256> ").unwrap_err();
    assert_eq!((error.kind(), error.span(), error.expected()), (ErrorKind::Action, 1..6, &[][..]));
    let cause = "256".parse::<u8>().unwrap_err();
    assert_eq!(error.to_string(), format!("1:2: {cause}"));
    assert_eq!(error.source().unwrap().downcast_ref::<ParseIntError>(), Some(&cause));
}

#[test]
fn the_question_mark_reaches_anyhow_and_thiserror() {
    #[derive(Debug, thiserror::Error)]
    #[error("bad setting")]
    struct SettingError(#[from] llk::Error);

    fn setting(input: &str) -> Result<u8, SettingError> {
        Ok(Data::parse_byte(input)?)
    }
    fn load(input: &str) -> anyhow::Result<u8> {
        Ok(setting(input)? + Data::parse_byte("<1>")?)
    }

    assert_eq!(load("<2>").unwrap(), 3);
    let report = load("<999>").unwrap_err();
    let chain: Vec<_> = report.chain().collect();
    assert!(chain[0].is::<SettingError>() && chain[1].is::<llk::Error>() && chain[2].is::<ParseIntError>());
}

#[cfg(feature = "miette")]
#[test]
fn miette_gets_the_span_and_the_repair() {
    let input = "[1, 2 33]";
    let report = miette::Report::new(Data::tree_value(input).errors()[0].clone()).with_source_code(input);
    let mut text = String::new();
    miette::NarratableReportHandler::new().render_report(&mut text, report.as_ref()).unwrap();
    assert!(text.contains("label at line 1, columns 7 to 8: unexpected token"), "{text}");
    assert!(text.contains(r#"help: assumed "," before "33""#), "{text}");
}

#[cfg(feature = "miette")]
#[test]
fn miette_labels_the_end_and_counts_columns_alike() {
    use miette::Diagnostic;

    let narrate = |report: &miette::Report| {
        let mut text = String::new();
        miette::NarratableReportHandler::new().render_report(&mut text, report.as_ref()).unwrap();
        text
    };
    for input in ["[1, 22", "[1, 22\n", "[1, 22 # more\r\n\r\n"] {
        let error = Data::parse_value(input).unwrap_err();
        let text = narrate(&miette::Report::new(error).with_source_code(input));
        assert!(text.contains("line 1, columns 5 to 6: the input ends after this"), "{text}");
    }
    for input in ["", "[1", "[1\n", "\u{feff}", "\u{feff}[1 2]", "[\r\n\"é\" 2]", "[\r\r1 2]"] {
        let error = Data::parse_value(input).unwrap_err();
        let report = error.report("a.json", input);
        // This is what the graphical handler's heading shows, and it draws only labels that have text above.
        let label = report.labels().unwrap().next().unwrap();
        let place = report.source_code().unwrap().read_span(label.inner(), 0, 0).unwrap();
        assert_eq!((place.line() + 1, place.column() + 1), (error.line(), error.column()), "{input:?}");
        assert!(place.name() == Some("a.json") && !place.data().is_empty(), "{input:?}");
        assert!(narrate(&report).contains(&format!("label at line {}", error.line())), "{input:?}");
    }
    assert!(Data::parse_value("").unwrap_err().labels().is_some());
}
