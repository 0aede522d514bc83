//! The warning for a token that is wanted in a mode without it.

use super::{errors, messages};
use crate::report::Severity;

const TAGS: &str = "#[push(tag)] token '<'; mode tag { token NAME = r\"[a-z]+\"; #[pop] token '>'; }";

/// The tokens that it names.
fn unreadable(items: &str) -> Vec<String> {
    let grammar = format!("grammar G; {items}");
    assert_eq!(errors(&grammar), [""; 0]);
    let token = |warning: &String| Some(warning.split_once(" can never be read")?.0.replace('`', ""));
    messages(&grammar, Severity::Warning).iter().filter_map(token).collect()
}

#[test]
fn a_token_in_the_wrong_mode_is_named_once() {
    assert_eq!(unreadable(&format!("{TAGS} pub p = '<' NAME (':' NAME | '>' '<' ':') '>';")), ["':'"]);
    assert_eq!(unreadable(&format!("{TAGS} pub p = ':' '<' name ':' '>'; name = NAME;")), ["':'"]);
    assert_eq!(unreadable(&format!("{TAGS} pub p = '<' '>' NAME;")), ["NAME"]);
}

#[test]
fn a_token_that_can_be_read_is_not() {
    for items in [
        format!("{TAGS} pub p = (':' | '<' NAME* '>')*;"),
        format!("{TAGS} pub p = '<'? word; word = NAME '>' | ':';"),
        format!("{TAGS} #[allow(unused)] pub p = '<' NAME ':' '>';"),
        format!("{TAGS} pub p = '<' name '>'; name = NAME; idle = name ':';"),
        "#[push(m)] skip ' '; mode m { token 'b'; #[pop] skip '.'; } pub p = 'a' 'b' 'a';".to_owned(),
        "#[pop] token ')'; #[push(m)] token '('; mode m { token 'b'; } pub p = ')' 'a' '(' 'b';".to_owned(),
        "#[push(m)] token '('; mode m { #[push(m)] token '('; #[pop] token ')'; token 'b'; } \
         pub p = '(' '(' ')' 'b' ')' 'a';"
            .to_owned(),
    ] {
        assert_eq!(unreadable(&items), [""; 0], "{items}");
    }
}
