//! A grammar while it is being rewritten.

use crate::textbook::limit::Work;
use crate::textbook::notation::can_name_rule;
use crate::textbook::{Grammar, Rule, Symbol, TooLarge};
use llk_support::{FastMap, FastSet};

/// About one step for each symbol written.
const MAX_STEPS: usize = 600_000;

pub type Body = Vec<Symbol>;

pub struct Workspace<'g> {
    source: &'g Grammar,
    pub start: Rule,
    /// For each rule. Those of the source keep their indices.
    pub bodies: Vec<Vec<Body>>,
    names: Vec<String>,
    /// For each rule, the rule of the source that it is listed with.
    places: Vec<Rule>,
    taken: FastSet<String>,
    next_number: FastMap<String, usize>,
    pub work: Work,
}

impl<'g> Workspace<'g> {
    /// Begins with the useful productions. `subject` names the result in a refusal.
    pub fn new(source: &'g Grammar, subject: &str) -> Self {
        let bodies =
            |rule| source.useful_of(rule).map(|production| source.body(production).to_vec()).collect();
        Self {
            source,
            start: source.start(),
            bodies: source.rules().map(bodies).collect(),
            names: source.rule_names.clone(),
            places: source.rules().collect(),
            taken: source.rule_names.iter().chain(&source.terminal_names).cloned().collect(),
            next_number: FastMap::default(),
            work: Work::new(subject, MAX_STEPS),
        }
    }

    /// Adds a rule to be listed after `parent`, with a number after its name if that is taken.
    pub fn add_rule(&mut self, name: &str, parent: Rule) -> Rule {
        let name = if can_name_rule(name) { name } else { "X" };
        let number = self.next_number.entry(name.to_owned()).or_default();
        let mut fresh = name.to_owned();
        while !self.taken.insert(fresh.clone()) {
            *number += 1;
            fresh = format!("{name}{number}");
        }
        self.names.push(fresh);
        self.places.push(self.places[parent.0]);
        self.bodies.push(Vec::new());
        Rule(self.names.len() - 1)
    }

    /// Adds `A'`, `A''` or else `A1`, for a parent that is or comes from `A`.
    pub fn add_primed(&mut self, parent: Rule) -> Rule {
        let base = self.source.name(self.places[parent.0]);
        let primed =
            [format!("{base}'"), format!("{base}''")].into_iter().find(|name| !self.taken.contains(name));
        self.add_rule(primed.as_deref().unwrap_or(base), parent)
    }

    /// Joins the parts into a body, and pays for it.
    pub fn body(&mut self, parts: &[&[Symbol]]) -> Result<Body, TooLarge> {
        self.work.spend(parts.iter().map(|part| part.len()).sum::<usize>() + 2)?;
        Ok(parts.concat())
    }

    pub fn take(&mut self, rule: Rule) -> Vec<Body> {
        std::mem::take(&mut self.bodies[rule.0])
    }

    /// The grammar, without useless or repeated productions.
    pub fn finish(self) -> Grammar {
        let grammar = self.build(|_| true);
        if grammar.productions().all(|production| grammar.is_useful(production))
            && grammar.rules().all(|rule| !grammar.productions_of(rule).is_empty())
        {
            return grammar;
        }
        let trimmed = Workspace::new(&grammar, "");
        trimmed.build(|rule| !trimmed.bodies[rule.0].is_empty())
    }

    fn build(&self, keep: impl Fn(Rule) -> bool) -> Grammar {
        let mut order: Vec<Rule> = (0..self.names.len()).map(Rule).filter(|&rule| keep(rule)).collect();
        order.sort_by_key(|&rule| (rule != self.start, self.places[rule.0]));
        let mut renamed = vec![self.start; self.names.len()];
        for (index, rule) in order.iter().enumerate() {
            renamed[rule.0] = Rule(index);
        }
        let rename = |&symbol: &Symbol| symbol.rule().map_or(symbol, |rule| renamed[rule.0].into());
        let mut productions = Vec::new();
        for rule in &order {
            let mut seen = FastSet::default();
            for body in self.bodies[rule.0].iter().filter(|&body| seen.insert(body)) {
                productions.push((renamed[rule.0], body.iter().map(rename).collect()));
            }
        }
        let names = order.iter().map(|rule| self.names[rule.0].clone()).collect();
        Grammar::new(self.source.terminal_names.clone(), names, productions)
    }
}
