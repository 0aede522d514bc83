//! Greibach normal form by left corners, which stays polynomial where substitution does not.
//!
//! In a proper grammar, let `A_B` be what is left of an A, and is not empty, once a B has begun it:
//!
//! ```text
//! A   -> t β A_C    for each C -> t β
//! A_B -> β A_C      for each C -> D β, where β is not empty and D ⇒* B
//! ```
//!
//! Where A ⇒* C there is also the same body without `A_C`. A rule at the start of β is then expanded
//! once by the first line, and each later terminal gets a rule of its own.

use super::draft::{Body, Workspace};
use super::empty;
use crate::textbook::{Grammar, Rule, Symbol, Terminal, TooLarge};
use llk_support::{FastMap, FastSet};

const SUBJECT: &str = "the Greibach normal form";

pub fn normalize(grammar: &Grammar) -> Result<Grammar, TooLarge> {
    let grammar = &empty::proper(grammar, SUBJECT)?;
    let mut builder =
        Builder { grammar, draft: Workspace::new(grammar, SUBJECT), stand_ins: FastMap::default() };
    builder.draft.bodies.iter_mut().for_each(|bodies| bodies.retain(Vec::is_empty));

    // A rule that only ever begins a body needs no form of its own, unless it begins a β.
    let mut is_needed = vec![false; grammar.rules().len()];
    is_needed[grammar.start().0] = true;
    for symbol in grammar.productions().flat_map(|production| grammar.body(production).iter().skip(1)) {
        if let Some(rule) = symbol.rule() {
            is_needed[rule.0] = true;
        }
    }
    for rule in grammar.rules().filter(|rule| is_needed[rule.0]) {
        builder.split_by_corners(rule)?;
    }
    builder.expand_rests()?;
    builder.replace_terminals();
    Ok(builder.draft.finish())
}

struct Builder<'g> {
    grammar: &'g Grammar,
    draft: Workspace<'g>,
    stand_ins: FastMap<Terminal, Rule>,
}

impl Builder<'_> {
    /// `rule` and those that can begin it, by productions of at most `longest` symbols.
    fn corners(&mut self, rule: Rule, longest: usize) -> Result<Vec<Rule>, TooLarge> {
        let (mut found, mut seen, mut at) = (vec![rule], FastSet::from_iter([rule]), 0);
        while let Some(&corner) = found.get(at) {
            let productions = self.grammar.productions_of(corner);
            self.draft.work.spend(productions.len())?;
            let bodies =
                productions.iter().map(|&p| self.grammar.body(p)).filter(|body| body.len() <= longest);
            found.extend(bodies.filter_map(|body| body.first()?.rule()).filter(|&next| seen.insert(next)));
            at += 1;
        }
        Ok(found)
    }

    /// Writes the bodies of A and of each `A_B`.
    fn split_by_corners(&mut self, rule: Rule) -> Result<(), TooLarge> {
        let grammar = self.grammar;
        // Each C with a β, and the B that it continues, or none if it begins with a terminal.
        let mut steps: Vec<(Option<Rule>, &[Symbol], Rule)> = Vec::new();
        for corner in self.corners(rule, usize::MAX)? {
            for &production in grammar.productions_of(corner) {
                match grammar.body(production) {
                    [] | [Symbol::Rule(_)] => {}
                    [Symbol::Rule(first), rest @ ..] => {
                        steps.extend(
                            self.corners(*first, 1)?.into_iter().map(|begun| (Some(begun), rest, corner)),
                        );
                    }
                    body => steps.push((None, body, corner)),
                }
            }
        }
        let mut rests = FastMap::default();
        for begun in steps.iter().filter_map(|step| step.0) {
            let name = || format!("{}_{}", grammar.name(rule), grammar.name(begun));
            rests.entry(begun).or_insert_with(|| self.draft.add_rule(&name(), rule));
        }
        let whole: FastSet<Rule> = self.corners(rule, 1)?.into_iter().collect();
        let empty = self.draft.take(rule);
        for (begun, symbols, corner) in steps {
            let head = begun.map_or(rule, |begun| rests[&begun]);
            if let Some(&rest) = rests.get(&corner) {
                let body = self.draft.body(&[symbols, &[rest.into()]])?;
                self.draft.bodies[head.0].push(body);
            }
            if whole.contains(&corner) {
                let body = self.draft.body(&[symbols])?;
                self.draft.bodies[head.0].push(body);
            }
        }
        self.draft.bodies[rule.0].extend(empty);
        Ok(())
    }

    fn expand_rests(&mut self) -> Result<(), TooLarge> {
        for rest in (self.grammar.rules().len()..self.draft.bodies.len()).map(Rule) {
            for body in self.draft.take(rest) {
                let Symbol::Rule(first) = body[0] else {
                    self.draft.bodies[rest.0].push(body);
                    continue;
                };
                for beginning in self.draft.bodies[first.0].clone() {
                    let expanded = self.draft.body(&[&beginning, &body[1..]])?;
                    self.draft.bodies[rest.0].push(expanded);
                }
            }
        }
        Ok(())
    }

    fn replace_terminals(&mut self) {
        for rule in (0..self.draft.bodies.len()).map(Rule) {
            let mut bodies: Vec<Body> = self.draft.take(rule);
            for symbol in bodies.iter_mut().flat_map(|body| body.iter_mut().skip(1)) {
                if let Symbol::Terminal(terminal) = *symbol {
                    *symbol = self.stand_in(terminal).into();
                }
            }
            self.draft.bodies[rule.0] = bodies;
        }
    }

    /// The rule `B -> b`, listed last.
    fn stand_in(&mut self, terminal: Terminal) -> Rule {
        *self.stand_ins.entry(terminal).or_insert_with(|| {
            let text = self.grammar.name(terminal);
            let is_word = text.chars().all(|c| c.is_ascii_lowercase());
            let name = if is_word { text.to_ascii_uppercase() } else { "X".to_owned() };
            let rule = self.draft.add_rule(&name, Rule(self.grammar.rules().len() - 1));
            self.draft.bodies[rule.0].push(vec![terminal.into()]);
            rule
        })
    }
}
