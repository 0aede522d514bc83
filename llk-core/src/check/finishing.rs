//! A rule can finish if it derives some string of tokens, and is nullable if it derives the empty one.

use super::{Defect, Findings, Use, from_first_written, rules_used};
use crate::grammar::{AltId, Grammar, RuleId, Symbol};
use llk_support::{FastMap, IdVec, graph};

/// Which rules can match nothing.
pub fn nullable(grammar: &Grammar) -> IdVec<RuleId, bool> {
    let holds_no_token = |symbols: &[Symbol]| symbols.iter().all(|symbol| matches!(symbol, Symbol::Rule(_)));
    Closure::new(grammar, holds_no_token).holds
}

pub(super) fn check(grammar: &Grammar, found: &mut Findings) {
    let mut finishing = Closure::new(grammar, |_| true);
    let stuck_on = |rule: RuleId| {
        let used = grammar.rules[rule].alts.iter().flat_map(|&alt| rules_used(grammar, alt));
        used.map(|(_, used)| used).filter(|&used| !finishing.holds[rule] && !finishing.holds[used]).collect()
    };
    // Callees come first and then count as mended, so a rule that only depends on one is not blamed.
    for members in graph::components(&grammar.rules.ids().map(stuck_on).collect()).members {
        let stuck: Vec<RuleId> = members.into_iter().filter(|&rule| !finishing.holds[rule]).collect();
        let Some(&first) = stuck.first() else { continue };
        let needs_itself = |&rule: &RuleId| {
            let mut alts = grammar.rules[rule].alts.iter();
            alts.all(|&alt| grammar.alts[alt].symbols.contains(&Symbol::Rule(rule)))
        };
        let start = stuck.iter().copied().find(needs_itself).unwrap_or(first);
        let chain = from_first_written(grammar, endless_chain(grammar, &finishing.holds, start));
        let rule = chain.first().map_or(start, |link| link.user(grammar));
        found.defects.push(Defect::NeverFinishes { rule, chain });
        for rule in stuck {
            found.blamed[rule] = true;
            finishing.add(rule);
        }
    }
}

/// Follows rules that cannot finish until one comes again. Empty if a rule has no alternative.
fn endless_chain(grammar: &Grammar, finishes: &IdVec<RuleId, bool>, mut rule: RuleId) -> Vec<Use> {
    let (mut chain, mut seen) = (Vec::new(), FastMap::default());
    while !seen.contains_key(&rule) {
        seen.insert(rule, chain.len());
        // An alternative that names its own rule is to blame only if all do.
        let recurs = |&&alt: &&AltId| grammar.alts[alt].symbols.contains(&Symbol::Rule(rule));
        let Some(&alt) = grammar.rules[rule].alts.iter().min_by_key(recurs) else { return Vec::new() };
        let stuck = rules_used(grammar, alt).filter(|&(_, used)| !finishes[used]);
        let Some((link, used)) = stuck.min_by_key(|&(_, used)| used != rule) else { return Vec::new() };
        chain.push(link);
        rule = used;
    }
    chain.split_off(seen[&rule])
}

/// The least set that holds a rule once it holds all the rules in one of its eligible alternatives.
struct Closure<'g> {
    grammar: &'g Grammar,
    holds: IdVec<RuleId, bool>,
    users: IdVec<RuleId, Vec<AltId>>,
    missing: IdVec<AltId, usize>,
}

impl<'g> Closure<'g> {
    fn new(grammar: &'g Grammar, is_eligible: impl Fn(&[Symbol]) -> bool) -> Self {
        let mut closure = Self {
            grammar,
            holds: IdVec::filled(false, grammar.rules.len()),
            users: IdVec::filled(Vec::new(), grammar.rules.len()),
            missing: IdVec::filled(0, grammar.alts.len()),
        };
        let mut ready = Vec::new();
        for (id, alt) in grammar.alts.iter().filter(|(_, alt)| is_eligible(&alt.symbols)) {
            for (_, used) in rules_used(grammar, id) {
                closure.users[used].push(id);
                closure.missing[id] += 1;
            }
            if closure.missing[id] == 0 {
                ready.push(alt.rule);
            }
        }
        ready.into_iter().for_each(|rule| closure.add(rule));
        closure
    }

    fn add(&mut self, rule: RuleId) {
        let mut waiting = vec![rule];
        while let Some(rule) = waiting.pop() {
            if std::mem::replace(&mut self.holds[rule], true) {
                continue;
            }
            for &alt in &self.users[rule] {
                self.missing[alt] -= 1;
                if self.missing[alt] == 0 {
                    waiting.push(self.grammar.alts[alt].rule);
                }
            }
        }
    }
}
