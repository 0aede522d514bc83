//! The mistakes that no lookahead can mend. A grammar without them is fit for
//! [`analyze`](crate::analysis::analyze).

mod finishing;
mod operators;
mod recursion;
#[cfg(test)]
mod tests;

use crate::grammar::{AltId, Grammar, RuleId, Symbol};
use crate::limits::WORK_LIMIT;
use crate::operators::Operators;
use crate::rewrite::emptied_entries;
use crate::settings::Settings;
pub(crate) use finishing::nullable;
use llk_support::{Budget, IdVec, graph};

/// One mistake. A chain is a cycle: each link uses the rule of the next, and the last that of the
/// first. It starts in a written rule.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Defect {
    /// No alternative of `rule` can finish, and no rule that it merely depends on is to blame.
    NeverFinishes { rule: RuleId, chain: Vec<Use> },
    /// Exclusions leave this entry point no input.
    AllExcluded { rule: RuleId },
    /// One more round of this list can match nothing.
    EmptyRepetition { list: RuleId },
    /// A ⇒+ A: all that stands beside each link can be empty.
    Cycle { chain: Vec<Use> },
    /// Left recursion in which some link stands behind symbols that can be empty.
    HiddenLeftRecursion { chain: Vec<Use> },
    /// Left recursion under `strict`.
    LeftRecursion { chain: Vec<Use> },
    /// A rule with precedence, where the chain starts, is left-recursive through others.
    IndirectOperator { chain: Vec<Use> },
    /// An `#[inline]` rule, where the chain starts, would have to be written out inside itself.
    RecursiveInline { chain: Vec<Use> },
    /// The precedence attribute does not fit the alternative's [`Fixity`](crate::grammar::Fixity).
    MisfitAttribute { alt: AltId },
    /// Two infix operators of one level differ in associativity.
    MixedAssociativity { alts: [AltId; 2] },
    /// They share a level that has no infix operator to say which binds first.
    UnorderedUnary { prefix: AltId, postfix: AltId },
    /// The operators without an attribute in one rule that uses precedence.
    MissingPrecedence { alts: Vec<AltId> },
}

/// One symbol of an alternative.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Use {
    pub alt: AltId,
    pub position: usize,
}

/// Finds one defect for each cause, in time nearly linear in the size of the grammar.
pub fn check(grammar: &Grammar, settings: Settings) -> Vec<Defect> {
    let mut found = Findings { defects: Vec::new(), blamed: IdVec::filled(false, grammar.rules.len()) };
    finishing::check(grammar, &mut found);
    let operators = Operators::new(grammar);
    recursion::check(grammar, &operators, settings.strict, &mut found);
    recursion::check_inline(grammar, &operators, &mut found);
    operators::check(grammar, &operators, &mut found);
    if found.defects.is_empty() {
        let emptied = emptied_entries(grammar, &mut Budget::new(WORK_LIMIT));
        found.defects.extend(emptied.into_iter().map(|rule| Defect::AllExcluded { rule }));
    }
    found.defects
}

struct Findings {
    defects: Vec<Defect>,
    /// Rules whose recursion has been reported, and which later checks leave alone.
    blamed: IdVec<RuleId, bool>,
}

impl Defect {
    /// The rule or piece to mend.
    pub fn rule(&self, grammar: &Grammar) -> RuleId {
        let alt = match self {
            Self::NeverFinishes { rule, .. }
            | Self::AllExcluded { rule }
            | Self::EmptyRepetition { list: rule } => return *rule,
            Self::Cycle { chain }
            | Self::HiddenLeftRecursion { chain }
            | Self::LeftRecursion { chain }
            | Self::RecursiveInline { chain }
            | Self::IndirectOperator { chain } => chain[0].alt,
            Self::MisfitAttribute { alt } | Self::UnorderedUnary { prefix: alt, .. } => *alt,
            Self::MixedAssociativity { alts } => alts[0],
            Self::MissingPrecedence { alts } => alts[0],
        };
        grammar.alts[alt].rule
    }
}

impl Use {
    /// The rule in which it stands.
    pub fn user(self, grammar: &Grammar) -> RuleId {
        grammar.alts[self.alt].rule
    }

    pub fn symbol(self, grammar: &Grammar) -> Symbol {
        grammar.alts[self.alt].symbols[self.position]
    }
}

/// The rules among an alternative's symbols, each with its place.
pub fn rules_used(grammar: &Grammar, alt: AltId) -> impl Iterator<Item = (Use, RuleId)> {
    grammar.alts[alt].symbols.iter().enumerate().filter_map(move |(position, &symbol)| match symbol {
        Symbol::Rule(rule) => Some((Use { alt, position }, rule)),
        Symbol::Token(_) => None,
    })
}

/// Which rules and pieces an entry point can come to use.
pub fn reached(grammar: &Grammar) -> IdVec<RuleId, bool> {
    let used = grammar.rules.values().map(|rule| {
        rule.alts.iter().flat_map(|&alt| rules_used(grammar, alt)).map(|(_, used)| used).collect()
    });
    graph::reachable(&used.collect(), grammar.entries())
}

/// Turns a cycle so that it starts at the written alternative that comes first.
fn from_first_written(grammar: &Grammar, mut chain: Vec<Use>) -> Vec<Use> {
    let start = (0..chain.len()).min_by_key(|&at| (!grammar.is_written(chain[at].alt), chain[at].alt));
    chain.rotate_left(start.unwrap_or(0));
    chain
}
