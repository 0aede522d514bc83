//! What may stand after the `!` of an exclusion.

use proc_macro2::Span;

use super::ast::{Alternative, Atom, Binding, Element};
use super::cursor::{Mistake, Parsed};

/// The token sequences of `"a"` or `("a" | "b" "c")`.
pub fn sequences(atom: Atom) -> Parsed<Vec<Vec<Atom>>> {
    let Atom::Group { alternatives, .. } = atom else { return Ok(vec![vec![token(atom)?]]) };
    let plain = |element: Element| match (&element.binding, &element.suffix, element.prefer) {
        (Binding::None, None, None) => token(element.atom),
        _ => Err(not_tokens(element.span)),
    };
    let sequence = |alternative: Alternative| match alternative.prefer {
        Some(prefer) => Err(not_tokens(prefer.span)),
        None => alternative.elements.into_iter().map(plain).collect(),
    };
    alternatives.into_iter().map(sequence).collect()
}

pub fn not_a_value(span: Span) -> Mistake {
    Mistake::new(span, "an exclusion reads nothing and has no value, so it takes no label and no suffix")
        .help("to repeat it with what follows, put both in a group, as in `(!\"end\" word)*`")
}

fn token(atom: Atom) -> Parsed<Atom> {
    match &atom {
        Atom::Literal(_) => Ok(atom),
        Atom::Use { arguments, .. } if arguments.is_empty() => Ok(atom),
        _ => Err(not_tokens(atom.span())),
    }
}

fn not_tokens(span: Span) -> Mistake {
    Mistake::new(span, "an exclusion holds only sequences of tokens")
        .help("spell each one out, as in `!(\"{\" | \"async\" \"function\")`")
}
