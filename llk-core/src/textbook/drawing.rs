//! A rule as a railroad diagram.

use super::{Grammar, Rule, Symbol};
use crate::diagram::{self, Track};

impl Grammar {
    /// The rule's railroad diagram: one `<svg>` element that needs no style sheet and is drawn in
    /// the colour of the text around it. Needs the feature `diagrams`.
    pub fn diagram(&self, rule: Rule) -> String {
        let station = |&symbol: &Symbol| match symbol {
            Symbol::Terminal(_) => Track::Token(self.name(symbol).to_owned()),
            Symbol::Rule(_) => Track::Rule { name: self.name(symbol).to_owned(), link: None },
        };
        let line = |&production| Track::Sequence(self.body(production).iter().map(station).collect());
        diagram::svg(self.name(rule), &Track::Choice(self.productions_of(rule).iter().map(line).collect()))
    }
}
