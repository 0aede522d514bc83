//! Messages quote the grammar as it is spelled, and their advice leads to the grammar that was meant.

use super::errors;

/// Some message for these rules holds each of the parts.
#[track_caller]
fn says(rules: &str, parts: &[&str]) {
    let errors = errors(&format!("#![k = 4] grammar G; token ID = r\"[A-Z]+\"; {rules};"));
    assert!(errors.iter().any(|error| parts.iter().all(|part| error.contains(part))), "{errors:#?}");
}

#[track_caller]
fn compiles(rules: &str) {
    assert_eq!(errors(&format!("grammar G; token ID = r\"[A-Z]+\"; {rules};")), [""; 0]);
}

#[test]
fn a_list_keeps_its_suffix_beside_the_other_form() {
    says("pub s = ID* 'x' | ID+ 'x'", &["`s = ID* 'x'`", "`s = ID+ 'x'`"]);
    says("pub s = ID+ 'x' | ID* 'x'", &["`s = ID* 'x'`", "`s = ID+ 'x'`"]);
    says("pub s = 'a' ID* ';' | 'b' ID+ ID?", &["before `ID+`"]);
    says("pub s = 'a' ID+ ';' | 'b' ID* ID?", &["as `ID*`"]);
    says("pub s = 'a' ID ** ',' ';' | 'b' ID ++ ',' (',' ID)?", &["before `ID ++ ','`"]);
}

#[test]
fn a_long_option_is_not_taken_for_a_list() {
    says(&format!("pub s = ({})?", "ID? ".repeat(60)), &["remove the `?`"]);
}

#[test]
fn lists_that_differ_are_named() {
    says("pub s = ID ++ '.' | ID ('.' ID)* '('", &["spell the lists `ID ++ '.'` and `('.' ID)*` alike"]);
    says("pub s = (ID _:ID)* '1' | (_:ID ID)* '2'", &["lists `(ID _:ID)*` and `(_:ID ID)*` alike"]);
    says("pub s = (ID+ '=')+ | ID ++ ID", &["lists `ID+` and `ID ++ ID` alike"]);
    says("pub s = (ID ++ ',' '=')+ | ID (',' ID)*", &["lists `ID ++ ','` and `(',' ID)*` alike"]);
    says("pub s = ID '.' ID ++ '.' | ID ++ '.' '('", &["start `ID ++ '.'` at different tokens"]);
    compiles("pub s = ID '.' ID ++ '.' | ID ('.' ID ++ '.')? '('");
}

#[test]
fn the_longer_reading_is_preferred() {
    for operator in ["'i' | 'i' 'n'", "'i' 'n' | 'i'"] {
        says(&format!("pub e = #[prec(1)] 'n' e | #[left(2)] e ({operator}) e | ID"), &["before `'i' 'n'`"]);
    }
    says("pub e = ID op f; op = 'i' | is_not; is_not = 'i' 'n'; f = 'n'? ID", &["before `is_not`"]);
}

#[test]
fn an_else_is_kept_while_precedence_is_missing() {
    says(
        "pub e = 'i' e 't' e | 'i' e 't' e 'e' e | #[left(2)] e '+' e | ID",
        &["before `'i' e 't' e 'e' e`"],
    );
    compiles(
        "pub e = #[prec(1)] 'i' e 't' e | #[prefer] #[prec(1)] 'i' e 't' e 'e' e | #[left(2)] e '+' e | ID",
    );
}

#[test]
fn an_operator_with_an_optional_end_is_told_to_split() {
    for (operator, end) in [("'i' e ('e' e)?", "('e' e)?"), ("'r' e?", "e?"), ("'r' e '!'?", "'!'?")] {
        let rules = format!("pub e = #[prec(1)] {operator} | #[left(2)] e '+' e | ID");
        says(&rules, &[&format!("past `{end}`: write two alternatives")]);
    }
    says("pub e = #[prec(1)] '(' e ')' '!'? | ID", &["help: remove it"]);
    compiles("pub e = #[prec(1)] 'r' e | 'r' | #[left(2)] e '+' e | ID");
}

#[test]
fn a_missing_extern_token_is_spelled_like_the_others() {
    for (pattern, advice) in [("Tok::L", "Tok::…"), ("lex::Tok::L(Kind::A)", "lex::Tok::…"), ("b'('", "…")]
    {
        let errors = errors(&format!("grammar G; extern Tok {{ \"(\" = {pattern}; }} pub s = \"(\" \")\";"));
        assert!(errors.concat().contains(&format!("add `\")\" = {advice};`")), "{errors:#?}");
    }
}

#[test]
fn a_high_k_does_not_hide_conflicts_behind_the_work_limit() {
    let a: String = (0..30).map(|n| format!("| \"t{n}\" a?")).collect();
    let b: String = (0..30).map(|n| format!("| \"t{n}\" b* \"t{n}\"")).collect();
    let grammar = format!("#![k = 16] grammar G; pub s = a* 'x' | b* 'y'; a = {a}; b = {b};");
    let mut report = Default::default();
    let source = crate::syntax::parse(grammar.parse().unwrap(), &mut report);
    let model = crate::lower::lower(source, &mut report).unwrap().model;
    assert!(llk_core::analysis::analyze(&model.grammar, model.settings).is_err());
    let errors = errors(&grammar).concat();
    assert!(errors.contains("is ambiguous") && !errors.contains("work limit"), "{errors}");
}

#[test]
fn a_conflict_that_goes_with_an_ambiguity_is_named_in_its_message() {
    let rules = |prefer: &str| {
        format!(
            "#![k = 3] grammar G; pub s = 'd' c 'a' 'c' | 'b' 'd' c 'a' | (); a = 'c' c 'd' | ();
             b = 'c' 'd' a | {prefer} (); c = 'c' s 'c' 'b' | b b 'a' | 'a' c;"
        )
    };
    let found = errors(&rules(""));
    let [only] = &found[..] else { panic!("{found:#?}") };
    assert!(
        only.contains("before `()`") && only.contains("also settles a conflict at `c = b b 'a'`"),
        "{only}"
    );
    assert_eq!(errors(&rules("#[prefer]")), [""; 0]);
}

#[test]
fn an_exclusion_is_advised_with_all_the_sequences_that_it_needs() {
    let rules = |exclusion: &str| {
        format!(
            "pub s = block | function | {exclusion} e ';'?; block = '{{' s? '}}'; function = 'a' 'f' block;
             e = '{{' '}}' | 'a' 'f' block | 'a' | ID"
        )
    };
    says(&rules(""), &["put `!('{' | 'a' 'f')` at the start of `s = e ';'?`"]);
    compiles(&rules("!('{' | 'a' 'f')"));
}

#[test]
fn an_exclusion_is_advised_after_the_shorter_reading() {
    says("pub s = 'i' s | 'i' s 'e' s | 'x'", &["put `!'e'` at the end of `s = 'i' s`"]);
    compiles("pub s = 'i' s !'e' | 'i' s 'e' s | 'x'");
    says("pub s = 'i' s e | 'x'; e = 'e' s | ()", &["put `!'e'` in place of the `()` of `e = ()`"]);
    compiles("pub s = 'i' s e | 'x'; e = 'e' s | !'e'");
    says("pub s = ID+ ID* ';'", &["put `!ID` after `ID+` in"]);
    compiles("pub s = ID+ !ID ID* ';'");
}

#[test]
fn no_exclusion_is_advised_that_leaves_an_alternative_nothing() {
    let errors = errors("grammar G; pub s = a | b; a = 'x' c; b = 'x' c ';'?; c = 'y' | 'z';").concat();
    assert!(errors.contains("is ambiguous") && !errors.contains("put `!"), "{errors}");
}

#[test]
fn an_exclusion_is_advised_for_a_contextual_token_too() {
    let grammar = |end: &str| format!("#![contextual] grammar G; pub s = 'i' s {end} | 'i' s 'e' s | 'x';");
    assert!(errors(&grammar("")).concat().contains("put `!'e'` at the end of `s = 'i' s`"));
    assert_eq!(errors(&grammar("!'e'")), [""; 0]);
}

#[test]
fn marks_that_would_lose_inputs_one_by_one_are_advised_together() {
    let rules = |mark: &str| {
        format!(
            "pub e = #[prec(1)] e '?' | #[left(2)] e '+' e | t;
             t = '.' | {mark} t '[' ']' '?' | t '[' ']' | {mark} t '[' e ']' '?' | t '[' e ']'"
        )
    };
    says(&rules(""), &["before `t '[' ']' '?'` and `t '[' e ']' '?'` (line 2) to take the first"]);
    compiles(&rules("#[prefer]"));
}
