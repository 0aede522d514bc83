//! Each error is a true conflict, there is one for each cause, and the advice of a build holds together.

use super::errors;

/// `k` is written out, so that no choice scans.
fn errors_of(rules: &str) -> Vec<String> {
    errors(&format!("#![k = 4] grammar G; token ID = r\"[A-Z]+\"; {rules};"))
}

#[track_caller]
fn the_error(rules: &str) -> String {
    let [only] = errors_of(rules).try_into().unwrap();
    only
}

/// What the first `#[prefer]` of a message is to stand before.
#[track_caller]
fn advised_mark(error: &str) -> &str {
    error.split_once("put `#[prefer]` before `").expect(error).1.split('`').next().unwrap()
}

/// Puts in the first mark that each error advises, all at once. The grammar must then compile.
#[track_caller]
fn follow_marks(rules: &str) -> Vec<String> {
    let marks: Vec<_> = errors_of(rules).iter().map(|error| advised_mark(error).to_owned()).collect();
    let mark = |rules: String, place: &String| rules.replacen(place, &format!("#[prefer] {place}"), 1);
    let marked = marks.iter().fold(rules.to_owned(), mark);
    assert_eq!(errors_of(&marked), [""; 0], "{marked}");
    marks
}

#[test]
fn an_operator_that_extends_another_shows_its_input() {
    let rules = "pub e = #[left(1)] e 'l' e | #[left(1)] e 'l' e 'e' e | 'n'";
    let error = the_error(rules);
    assert!(error.replace("• ", "").contains("input: 'n' 'l' 'n' 'l' 'n' 'e' 'n'"), "{error}");
    assert_eq!(follow_marks(rules), ["e 'l' e 'e' e"]);
}

#[test]
fn both_readings_of_is_not_are_offered_the_longer_first() {
    let rules = "pub e = #[left(2)] e 'i' e | #[left(2)] e 'i' 'n' e | #[prec(1)] 'n' e | ID";
    let error = the_error(rules);
    assert!(error.contains("or put `#[prefer]` before `e 'i' e`"), "{error}");
    assert_eq!(follow_marks(rules), ["e 'i' 'n' e"]);
}

#[test]
fn the_marks_of_one_build_hold_together() {
    let rules = "breaks = () | 'n' | breaks 'n';
        pub f = '{' breaks body '}';
        body = () | s | body 'n' | body 'n' s;
        s = 'x' | 'i' s other;
        other = () | 'e' s";
    assert_eq!(follow_marks(rules).len(), 3);
}

const ARROWS: &str = "pub s = stmt*;
    stmt = 'f' '(' lhs 'o' ID ')' | 'f' '(' e ++ ',' ';' ')';
    e = lhs | lhs '=' e | '(' param ++ ',' ')' '>' e;
    param = ID | '[' param ** ',' ']';
    lhs = ID | '(' e ++ ',' ')' | '[' e ** ',' ']' | 'n' '{' stmt* '}'";

#[test]
fn a_sound_choice_is_not_blamed_for_a_conflict_inside_it() {
    let error = the_error(ARROWS);
    assert!(error.starts_with("conflict in `e`") && error.contains("as `param`"), "{error}");
    assert_eq!(errors(&format!("grammar G; token ID = r\"[A-Z]+\"; {ARROWS};")), [""; 0]);
}

#[test]
fn a_sound_list_is_not_blamed_for_an_ambiguity_in_its_items() {
    let rules = "pub s = '[' (e ',')* e? ']' | '{' (e ';')* e '}'; e = 'i' e | 'i' e 'e' e | '(' s ')' | ID";
    assert_eq!(follow_marks(rules), ["'i' e 'e' e"]);
}

#[test]
fn all_uses_of_a_template_get_one_error_that_advises_inline() {
    let rules = "pub s = '[' list<e> ']' | '{' list<t> '}' | '<' list<p> '>';
        e = '-' e | 'e'; t = '*' t | 't'; p = '&' p | 'p';
        list<T> = items<T> T?;
        items<T> = (T ',')*";
    let error = the_error(rules);
    assert!(error.contains("put `#[inline]` before `items`"), "{error}");
    assert_eq!(errors_of(&rules.replace("items<T> =", "#[inline] items<T> =")), [""; 0]);
}
