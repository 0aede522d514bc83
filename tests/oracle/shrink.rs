//! Makes a failing grammar small enough to read.

use super::ebnf::{Atom, Ebnf, Element, Suffix, change_rules};

/// Simplifies `grammar` step by step for as long as it stays reduced and `fails`.
pub fn shrink(mut grammar: Ebnf, fails: impl Fn(&Ebnf) -> bool) -> Ebnf {
    while let Some(smaller) = simpler(&grammar).into_iter().find(&fails) {
        grammar = smaller;
    }
    grammar
}

/// The reduced grammars that are one step simpler.
pub fn simpler(grammar: &Ebnf) -> Vec<Ebnf> {
    let mut found = Vec::new();
    for (index, rule) in grammar.rules.iter().enumerate() {
        for alternatives in simpler_choices(&rule.alternatives) {
            let mut changed = grammar.clone();
            changed.rules[index].alternatives = alternatives;
            drop_unreachable(&mut changed);
            if changed.expand().is_reduced() {
                found.push(changed);
            }
        }
    }
    found
}

fn simpler_choices(alternatives: &[Vec<Element>]) -> Vec<Vec<Vec<Element>>> {
    let simpler_sequences = |elements: &Vec<Element>| edits(elements, simpler_elements);
    edits(alternatives, simpler_sequences).into_iter().filter(|choice| !choice.is_empty()).collect()
}

fn simpler_elements(element: &Element) -> Vec<Element> {
    let suffixes = match element.suffix {
        Suffix::Once => vec![],
        Suffix::Star(Some(_)) => vec![Suffix::Once, Suffix::Star(None)],
        Suffix::Plus(Some(_)) => vec![Suffix::Once, Suffix::Plus(None)],
        _ => vec![Suffix::Once],
    };
    let atoms = match &element.atom {
        Atom::Token(_) => vec![],
        Atom::Rule(_) => vec![Atom::Token(0)],
        Atom::Group(alternatives) => {
            let inner = alternatives.iter().flatten().map(|inner| inner.atom.clone());
            inner.chain(simpler_choices(alternatives).into_iter().map(Atom::Group)).collect()
        }
    };
    (suffixes.into_iter().map(|suffix| Element { suffix, ..element.clone() }))
        .chain(atoms.into_iter().map(|atom| Element { atom, ..element.clone() }))
        .collect()
}

/// `items` with one item left out or simplified.
fn edits<T: Clone>(items: &[T], simplify: impl Fn(&T) -> Vec<T>) -> Vec<Vec<T>> {
    let with = |index: usize, middle: &[T]| [&items[..index], middle, &items[index + 1..]].concat();
    let mut found: Vec<_> = (0..items.len()).map(|index| with(index, &[])).collect();
    for (index, item) in items.iter().enumerate() {
        found.extend(simplify(item).into_iter().map(|simpler| with(index, &[simpler])));
    }
    found
}

fn drop_unreachable(grammar: &mut Ebnf) {
    let reachable = grammar.expand().reachable();
    let mut kept = reachable.iter();
    grammar.rules.retain(|_| kept.next() == Some(&true));
    for rule in &mut grammar.rules {
        change_rules(&mut rule.alternatives, &|rule| reachable[..rule].iter().filter(|&&kept| kept).count());
    }
}
