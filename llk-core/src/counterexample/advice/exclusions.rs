//! Finds an exclusion that settles an ambiguity, by forbidding one reading the tokens that the other takes.
//!
//! ```text
//! stmt = block | function | !("{" | "async" "function") expr ";";
//! stmt = "if" e stmt "else" stmt | "if" e stmt !"else";
//! ```
//!
//! One example shows one sequence. The conflicts that are left with it show the next.

use super::Advice;
use super::trial::{Adviser, Inputs};
use crate::check::Use;
use crate::counterexample::causes::Case;
use crate::counterexample::{Example, ParserAction, WayTaken};
use crate::grammar::{Grammar, RuleKind, Symbol, TokenId};
use crate::limits::WORK_LIMIT;
use crate::rewrite::emptied_entries;
use llk_support::Budget;

/// Each may cost a trial, and more would not be advice to follow.
const MOST_SEQUENCES: usize = 6;

impl Adviser<'_> {
    /// If it can, it leaves the same reading as a `#[prefer]` among the `earlier` advice.
    pub fn exclusion(&mut self, case: &Case, earlier: &[Advice], is_alone: bool) -> Option<Advice> {
        let example = case.ambiguity()?;
        let first = match *earlier {
            [] => usize::from(example.is_second_longer()),
            [Advice::Prefer { reading, .. }] => reading,
            _ => return None,
        };
        [first, 1 - first]
            .into_iter()
            .find_map(|reading| self.exclusion_for(case, example, reading, is_alone))
    }

    fn exclusion_for(
        &mut self,
        case: &Case,
        example: &Example,
        reading: usize,
        is_alone: bool,
    ) -> Option<Advice> {
        let loser = &example.choices[1 - reading];
        let (at, first) = self.place(example, reading)?;
        let mut excluded = vec![first];
        while excluded.len() <= MOST_SEQUENCES {
            let changed = with_exclusion(self.grammar, at, &excluded);
            if !can_match(&changed, at) {
                return None;
            }
            let inputs = Inputs { kept: &example.readings[reading], probes: &case.probes };
            let trial = self.attempt(&changed, self.settings, Some(inputs))?;
            if self.settles(&trial, case) {
                // What it rules out may depend on how the defects are mended.
                let is_sure = trial.ruled_out.is_none() || self.defects == 0;
                let advice = Advice::Exclude { at, excluded, reading, ruled_out: trial.ruled_out };
                return Some(advice).filter(|_| is_sure && (trial.compiles || !is_alone));
            }
            let is_loser = |it: &WayTaken| (it.alt, it.action) == (loser.alt, loser.action);
            let sequence = |left: &Example| {
                let (_, sequence) = self.place(left, 1 - left.choices.iter().position(is_loser)?)?;
                Some(sequence).filter(|it| !excluded.contains(it))
            };
            let next = trial.examples_of(case).find_map(sequence)?;
            excluded.push(next);
        }
        None
    }

    /// Where the other reading must be stopped for this one to be left, and at which tokens.
    fn place(&self, example: &Example, reading: usize) -> Option<(Use, Vec<TokenId>)> {
        let (winner, loser) = (&example.choices[reading], &example.choices[1 - reading]);
        let end = |side: usize| example.readings[side].end_of(example.choices[side].alt, example.chosen_at);
        let (alt, symbols) = (loser.alt, &self.grammar.alts[loser.alt].symbols);
        let is_list = self.grammar.rules[self.grammar.alts[alt].rule].kind == RuleKind::List;
        let (at, offset) = match (loser.action, &loser.route[..]) {
            (ParserAction::Takes, []) if self.grammar.alts[winner.alt].symbols.starts_with(symbols) => {
                (Use { alt, position: symbols.len() }, end(1 - reading).unwrap_or(example.chosen_at))
            }
            (ParserAction::Takes, []) => (Use { alt, position: 0 }, example.chosen_at),
            (ParserAction::Ends, [list, ..]) if is_list => {
                (Use { position: list.position + 1, ..*list }, example.chosen_at)
            }
            _ => return None,
        };
        let mut sequence = example.readings[reading].phrase_at(offset);
        // After an end, a second token would only make the parser look further for the same thing.
        sequence.truncate(if at.position == 0 { self.settings.k } else { 1 });
        Some((at, sequence)).filter(|(_, sequence)| !sequence.is_empty())
    }
}

/// The grammar with an exclusion written before the symbol `at`.
pub fn with_exclusion(grammar: &Grammar, at: Use, excluded: &[Vec<TokenId>]) -> Grammar {
    let mut changed = grammar.clone();
    let exclusion = changed.add_exclusion("!", excluded.to_vec());
    changed.alts[at.alt].symbols.insert(at.position, Symbol::Rule(exclusion));
    changed
}

/// Whether the alternative still has an input. Advice to exclude all of it would be advice to delete it.
fn can_match(grammar: &Grammar, at: Use) -> bool {
    let mut alone = grammar.clone();
    let entry = alone.add_rule("", RuleKind::Written);
    alone.rules[entry].is_entry = true;
    alone.add_alt(entry, grammar.alts[at.alt].symbols.clone());
    !emptied_entries(&alone, &mut Budget::new(WORK_LIMIT / 100)).contains(&entry)
}
