//! Literals with a `b` need `#![bytes]`.

use crate::report::Report;
use crate::syntax::ast::{ArmToken, Atom, Source, Text};

/// One cure serves them all, so only one is reported.
pub fn check_literals(source: &Source, report: &mut Report) {
    if source.settings.bytes {
        return;
    }
    let mut first = None;
    let mut note = |text: &Text| first = first.or(text.binary.as_ref().map(|_| text.span));
    source.fragments.iter().filter_map(|fragment| fragment.pattern.as_ref()).for_each(&mut note);
    source.tokens.iter().filter_map(|item| item.pattern.as_ref()).for_each(&mut note);
    for arm in source.externs.iter().flat_map(|block| &block.arms) {
        if let ArmToken::Literal(text) = &arm.token {
            note(text);
        }
    }
    for rule in &source.rules {
        rule.walk(&mut |atom| {
            if let Atom::Literal(text) = atom {
                note(text);
            }
        });
    }
    if let Some(span) = first {
        let message = "this literal is of bytes, but the input is text\n\
                       help: leave out the `b`, or put `#![bytes]` before the header to read `&[u8]`";
        report.error(span, message.to_owned());
    }
}
