use super::{Defect, Use, check};
use crate::grammar::{Associativity, Grammar, Precedence, RuleKind, Symbol};
use crate::settings::Settings;
use llk_support::Id;

/// One line for each rule. Capitals are rules, from `A` on; `?` and `+` are suffixes; `<`, `>` and
/// `!` with a digit are `left`, `right` and `prec`; other letters are tokens.
fn grammar(lines: &[&str]) -> Grammar {
    let mut grammar = Grammar::new();
    let tokens: Vec<_> = ('a'..='z').map(|name| grammar.add_token(name)).collect();
    let rules: Vec<_> =
        ('A'..).zip(lines).map(|(name, _)| grammar.add_rule(name, RuleKind::Written)).collect();
    grammar.rules[rules[0]].is_entry = true;
    for (&rule, line) in rules.iter().zip(lines) {
        for text in line.split('|') {
            let (mut symbols, mut associativity, mut precedence) = (Vec::new(), None, None);
            for letter in text.bytes() {
                match letter {
                    b'a'..=b'z' => symbols.push(Symbol::Token(tokens[usize::from(letter - b'a')])),
                    b'A'..=b'Z' => symbols.push(Symbol::Rule(rules[usize::from(letter - b'A')])),
                    b'?' | b'+' => {
                        let item = symbols.pop().unwrap();
                        symbols.push(Symbol::Rule(match letter {
                            b'?' => grammar.add_optional("?", item, None),
                            _ => grammar.add_list("+", item, None, None),
                        }));
                    }
                    b'<' => associativity = Some(Associativity::Left),
                    b'>' => associativity = Some(Associativity::Right),
                    b'0'..=b'9' => precedence = Some(Precedence { level: letter.into(), associativity }),
                    _ => {}
                }
            }
            let alt = grammar.add_alt(rule, symbols);
            grammar.alts[alt].precedence = precedence;
        }
    }
    grammar
}

/// Each defect's kind, and the rules of its chain.
fn defects(lines: &[&str], strict: bool) -> Vec<String> {
    let grammar = grammar(lines);
    let names = |chain: &[Use]| chain.iter().map(|link| &*grammar.rules[link.user(&grammar)].name).collect();
    let describe = |defect: &Defect| {
        let rules: String = match defect {
            Defect::NeverFinishes { chain, .. }
            | Defect::Cycle { chain }
            | Defect::HiddenLeftRecursion { chain }
            | Defect::LeftRecursion { chain }
            | Defect::IndirectOperator { chain } => names(chain),
            _ => grammar.rules[defect.rule(&grammar)].name.clone(),
        };
        format!("{} {rules}", format!("{defect:?}").split(' ').next().unwrap())
    };
    check(&grammar, Settings { k: 1, strict, scans: false }).iter().map(describe).collect()
}

#[test]
fn sound_grammars_pass() {
    assert!(defects(&["Aa | B", "Ab | c+"], false).is_empty());
    assert!(defects(&["<1 AaA | !1 bA | !1 Ac | >2 AdA | eAe | f"], false).is_empty());
    assert!(defects(&["a+ A | b", "Bb | c"], true).is_empty());
}

#[test]
fn only_the_cause_never_finishes() {
    assert_eq!(defects(&["B+ a", "bC", "cB"], false), ["NeverFinishes BC"]);
    assert_eq!(defects(&["B+", "CaB | C", "bAc"], false), ["NeverFinishes A+BC"]);
    assert_eq!(defects(&["aB", "bB | cBA"], false), ["NeverFinishes B"]);
    assert_eq!(defects(&["aAB", "Bb"], true), ["NeverFinishes B", "NeverFinishes A"]);
}

#[test]
fn recursion_is_reported_once_by_its_worst_kind() {
    assert_eq!(defects(&["B+", "b?"], true), ["EmptyRepetition +"]);
    assert_eq!(defects(&["B | a", "b? A c? | Bd"], true), ["Cycle AB"]);
    assert_eq!(defects(&["A+ | a"], false), ["Cycle A+"]);
    assert_eq!(defects(&["x? A y | z"], true), ["HiddenLeftRecursion A"]);
    assert_eq!(defects(&["Ba | a", "Ab"], true), ["LeftRecursion AB"]);
    assert_eq!(defects(&["Bc", "<1 BaB | Ad | b"], false), ["IndirectOperator BA"]);
    assert_eq!(defects(&["Bc", "<1 BaB | A | b"], false), ["MissingPrecedence A"]);
}

#[test]
fn attributes_must_order_all_operators() {
    assert_eq!(defects(&["<1 aA | !2 AbA | c"], false), ["MisfitAttribute A"; 2]);
    assert_eq!(defects(&["Aa | !1 b"], false), ["MisfitAttribute A"]);
    assert_eq!(defects(&["<1 AaA | >1 AbA | >1 AcA | d"], false), ["MixedAssociativity A"]);
    assert_eq!(defects(&["!1 aA | !1 Ab | c"], false), ["UnorderedUnary A"]);
    assert_eq!(defects(&["<1 AaA | AbA | cA | d"], false), ["MissingPrecedence A"]);
}

#[test]
fn a_long_cycle_needs_no_stack() {
    let mut grammar = Grammar::new();
    let token = Symbol::Token(grammar.add_token("t"));
    let rules: Vec<_> = (0..20_000).map(|_| grammar.add_rule("r", RuleKind::Written)).collect();
    for &rule in &rules {
        grammar.add_alt(rule, vec![Symbol::Rule(rules[(rule.index() + 1) % rules.len()])]);
    }
    grammar.add_alt(rules[0], vec![token]);
    let found = check(&grammar, Settings { k: 1, strict: false, scans: false });
    assert!(matches!(&found[..], [Defect::Cycle { chain }] if chain.len() == rules.len()));
}
