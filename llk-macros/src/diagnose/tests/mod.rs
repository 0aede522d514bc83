//! Messages for whole grammars, real and terrible. `tests/ui` has the wording of each.

mod advice;
mod architecture;
mod causes;
mod manual;
mod modes;
mod random;

use crate::expand::expand;
use crate::report::Severity;

fn errors(grammar: &str) -> Vec<String> {
    messages(grammar, Severity::Error)
}

fn messages(grammar: &str, level: Severity) -> Vec<String> {
    let (_, report) = expand(grammar.parse().unwrap());
    let found = report.diagnostics().iter().filter(|diagnostic| diagnostic.level == level);
    found.map(|diagnostic| diagnostic.message.clone()).collect()
}

fn page(name: &str) -> String {
    let path = format!("{}/../docs/{name}.md", env!("CARGO_MANIFEST_DIR"));
    std::fs::read_to_string(path).unwrap().replace("\r\n", "\n")
}

/// The language and the text of each of a page's blocks of code.
fn blocks(page: &str) -> Vec<(&str, &str)> {
    page.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap()).collect()
}

/// The grammar in a block of code, on the same lines.
fn grammar_in(code: &str) -> &str {
    code.strip_prefix("llk::grammar! {").and_then(|rest| rest.strip_suffix("}\n")).expect(code)
}

/// What stands inside the example's `grammar! { … }`.
fn example(name: &str) -> String {
    let path = format!("{}/../examples/{name}/grammar.rs", env!("CARGO_MANIFEST_DIR"));
    let file = std::fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    file.split_once("grammar! {").unwrap().1.split_once("\n}\n").unwrap().0.to_owned()
}

/// The grammar without each of the attributes that start like this, in turn.
fn without_each(grammar: &str, start: &str) -> Vec<String> {
    let without = |(at, _)| [&grammar[..at], grammar[at..].split_once(']').unwrap().1].concat();
    grammar.match_indices(start).map(without).collect()
}

fn the_ambiguity(grammar: &str) -> String {
    let mut errors = errors(grammar);
    assert_eq!(errors.len(), 1, "{errors:#?}");
    let message = errors.remove(0);
    println!("{message}");
    assert!(message.contains("is ambiguous") && message.lines().count() <= 8, "{message}");
    message
}

#[test]
fn lua_without_its_prefer_shows_a_call_that_could_be_a_statement() {
    let [grammar] = &without_each(&example("lua"), "#[prefer]")[..] else { panic!("Lua has one") };
    let message = the_ambiguity(grammar);
    assert!(message.contains(r#"input: NAME STRING • "(" NAME ")" STRING"#), "{message}");
    assert!(message.contains("put `#[prefer]` before `prefixexp args` to take the first"), "{message}");
}

#[test]
fn lua_without_a_precedence_shows_that_operator() {
    let lua = example("lua");
    let grammars = ["#[left(", "#[right(", "#[prec("].map(|start| without_each(&lua, start)).concat();
    assert_eq!(grammars.len(), 12);
    for grammar in grammars {
        let message = the_ambiguity(&grammar);
        assert!(
            message.contains("has no precedence") && message.contains(r#"input: "return" "#),
            "{message}"
        );
    }
}

#[test]
fn sql_without_its_prefers_is_told_to_put_each_back() {
    let sql = example("sql");
    let errors = errors(&format!("#![k = 4] {}", sql.replace("#[prefer]", "")));
    assert_eq!(errors.len(), sql.matches("#[prefer]").count(), "{errors:#?}");
    assert!(errors.iter().all(|error| error.contains("put `#[prefer]`")), "{errors:#?}");
}

#[test]
fn an_operator_with_an_optional_start_is_no_separate_mistake() {
    let message = the_ambiguity(r#"grammar G; pub e = e "not"? "in" e | "-" e | e "!" | "n";"#);
    assert!(message.contains("give each operator of `e` a precedence"), "{message}");
}

#[test]
fn a_list_is_never_told_to_take_precedence() {
    let errors = errors(
        r#"#![k = 2] grammar G; pub s = () | b a ++ a | s; a = "d" | a ** s;
           b = b ++ "a" "d" "d"? | () | a+ "c" ** s;"#,
    );
    assert!(!errors.is_empty() && !errors.concat().contains("operator of `b ++"), "{errors:#?}");
}

#[test]
fn a_prefer_that_would_cancel_another_is_not_advised() {
    let message = the_ambiguity("#![k = 1] #![strict] grammar G; pub s = ('c' | 'd')? 'd'+ | #[prefer] 'c';");
    assert!(!message.contains("#[prefer]"), "{message}");
}

#[test]
fn a_hundred_operators_are_one_mistake() {
    let operators: String = (0..100).map(|n| format!("e \"o{n}\" e | ")).collect();
    let message = &errors(&format!("grammar G; pub e = {operators} \"n\";"))[..];
    assert!(matches!(message, [only] if only.contains("and so on for 95 more")), "{message:#?}");
}

#[test]
fn a_terrible_grammar_gets_twenty_messages() {
    let starts: String = (0..300).map(|n| format!("| \"k{n}\" r{n} ")).collect();
    let rules: String = (0..300).map(|n| format!("r{n} = \"a\" r{n} \"b\"? | \"c\";")).collect();
    let errors = errors(&format!("grammar G; pub s = {starts}; {rules}"));
    assert_eq!(errors.len(), 20);
    assert!(errors.iter().all(|error| error.contains("is ambiguous")));
    assert!(errors[19].ends_with("more conflicts than one build explains"));
}

#[test]
fn inputs_of_exponential_length_are_not_shown() {
    let rules: String = (0..60).map(|n| format!("r{n} = r{0} r{0};", n + 1)).collect();
    let errors = errors(&format!("grammar G; pub s = r0 t; t = \"x\" | \"x\"; {rules} r60 = \"a\";"));
    assert!(matches!(&errors[..], [only] if only.starts_with("conflict in `t`")), "{errors:#?}");
}

#[test]
fn a_token_counts_once_for_each_mode() {
    let tokens: String = (0..150).map(|n| format!("token \"t{n}\";")).collect();
    let modes: String = (0..150).map(|n| format!("mode m{n} {{ {tokens} }}")).collect();
    let errors = errors(&format!("grammar G; {modes} pub s = 'x';"));
    assert!(matches!(&errors[..], [only] if only.contains("at most 20000 tokens")), "{errors:#?}");
}

#[test]
fn names_stay_text() {
    let message = the_ambiguity("grammar G; pub s = \"\u{1b}[2J\u{202e}\n\" | \"\u{1b}[2J\u{202e}\n\";");
    assert!(
        !message.contains(['\u{1b}', '\u{202e}']) && message.contains(r"\u{1b}[2J\u{202e}\n"),
        "{message}"
    );
}
