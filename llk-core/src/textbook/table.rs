//! LL(k) tables. A row is a rule A with a follow set L, and chooses `A -> α` on FIRST_k(α) ⊕k L.
//! In the strong table L is FOLLOW_k(A). In the full tables it is local: a B in `A -> β B γ` gets
//! FIRST_k(γ) ⊕k L.

use std::collections::BTreeMap;

use super::trace::Machine;
use super::words::Algebra;
use super::{Action, Production, Rule, Sets, StackSymbol, Symbol, Terminal, TooLarge, Trace, Word, WordSet};
use llk_support::FastMap;

const MAX_ROWS: usize = 20_000;

/// The strong LL(k) table, or the full LL(k) tables T0, T1, … as one row each.
#[derive(Clone, Debug)]
pub struct Table {
    k: usize,
    start: StackSymbol,
    rows: Vec<Row>,
}

/// A rule under one follow set.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Row {
    /// The rule to expand.
    pub rule: Rule,
    /// FOLLOW<sub>k</sub> in the strong table, and the local follow set in a full one.
    pub follow: WordSet,
    /// One for each useful production of the rule.
    pub choices: Vec<Choice>,
}

/// A production, and when a row chooses it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Choice {
    /// The production.
    pub production: Production,
    /// The lookaheads that select it.
    pub lookahead: WordSet,
    /// Its body. In the full tables each rule is replaced with the table for its place.
    pub push: Vec<StackSymbol>,
}

/// The cells of a row that hold the same two or more productions.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Conflict {
    /// The productions that compete.
    pub productions: Vec<Production>,
    /// The lookaheads that select them all.
    pub lookahead: WordSet,
}

impl Table {
    /// The strong LL(k) table: one row for each rule.
    pub fn strong(sets: &Sets<'_>) -> Self {
        let grammar = sets.grammar();
        let choice = |production| Choice {
            production,
            lookahead: sets.lookahead(production).clone(),
            push: grammar.body(production).iter().map(|&symbol| symbol.into()).collect(),
        };
        let row = |rule| Row {
            rule,
            follow: sets.follow(rule).clone(),
            choices: grammar.useful_of(rule).map(choice).collect(),
        };
        Self {
            k: sets.k(),
            start: StackSymbol::Rule(grammar.start()),
            rows: grammar.rules().map(row).collect(),
        }
    }

    /// The full LL(k) tables: one row for each rule and local follow set, in the order found.
    pub fn full(sets: &Sets<'_>) -> Result<Self, TooLarge> {
        let grammar = sets.grammar();
        let mut algebra = Algebra::new("the full LL(k) tables", sets.k());
        let mut found = vec![(grammar.start(), WordSet::epsilon())];
        let mut numbers = FastMap::from_iter([(found[0].clone(), 0)]);
        let mut rows = Vec::new();
        while let Some((rule, follow)) = found.get(rows.len()).cloned() {
            let mut choices = Vec::new();
            for production in grammar.useful_of(rule) {
                let mut push: Vec<StackSymbol> = grammar.body(production).iter().map(|&s| s.into()).collect();
                algebra.work.spend(push.len() + 10)?;
                let places = push.iter_mut().filter(|symbol| matches!(symbol, StackSymbol::Rule(_)));
                for (place, (callee, rest)) in places.zip(&sets.calls[production.0]) {
                    let local_follow = algebra.concat(rest, &follow)?;
                    algebra.work.spend(local_follow.len() + 10)?;
                    let number = numbers.entry((*callee, local_follow)).or_insert_with_key(|context| {
                        found.push(context.clone());
                        found.len() - 1
                    });
                    *place = StackSymbol::Table(*number);
                }
                let lookahead = algebra.concat(&sets.body_first[production.0], &follow)?;
                algebra.work.spend(lookahead.len())?;
                choices.push(Choice { production, lookahead, push });
            }
            if found.len() > MAX_ROWS {
                return Err(algebra.work.refuse(MAX_ROWS, "tables"));
            }
            rows.push(Row { rule, follow, choices });
        }
        Ok(Self { k: sets.k(), start: StackSymbol::Table(0), rows })
    }

    /// The rows.
    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    /// Whether some cell holds more than one production.
    pub fn has_conflict(&self) -> bool {
        self.rows.iter().any(|row| !row.conflicts().is_empty())
    }

    /// Parses an input. The run stops at an empty cell, or at one with a conflict.
    pub fn run(&self, input: &[Terminal]) -> Result<Trace, TooLarge> {
        let mut machine = Machine::new(self.start);
        loop {
            let rest = &input[machine.position..];
            let row = match machine.top() {
                None if rest.is_empty() => return Ok(machine.stop(Action::Accept)),
                Some(StackSymbol::Rule(Rule(row)) | StackSymbol::Table(row)) => &self.rows[row],
                Some(StackSymbol::Terminal(terminal)) if rest.first() == Some(&terminal) => {
                    machine.step::<Symbol>(Action::Match(terminal), &[])?;
                    continue;
                }
                _ => return Ok(machine.stop(Action::Reject)),
            };
            let lookahead = Word::new(rest, self.k);
            let mut cell = row.choices.iter().filter(|choice| choice.lookahead.contains(lookahead));
            match (cell.next(), cell.next()) {
                (Some(choice), None) => machine.step(Action::Expand(choice.production), &choice.push)?,
                (Some(_), Some(_)) => return Ok(machine.stop(Action::Conflict)),
                (None, _) => return Ok(machine.stop(Action::Reject)),
            }
        }
    }
}

impl Row {
    /// The cells that are not empty: each lookahead with the productions that it selects.
    pub fn cells(&self) -> Vec<(Word, Vec<Production>)> {
        let mut entries = Vec::new();
        for choice in &self.choices {
            entries.extend(choice.lookahead.iter().map(|word| (word, choice.production)));
        }
        entries.sort_by_key(|&(word, _)| word);
        let cell = |same: &[(Word, Production)]| (same[0].0, same.iter().map(|entry| entry.1).collect());
        entries.chunk_by(|a, b| a.0 == b.0).map(cell).collect()
    }

    /// The cells with more than one production, grouped by those productions.
    pub fn conflicts(&self) -> Vec<Conflict> {
        if self.choices.len() < 2 {
            return Vec::new();
        }
        let mut groups: BTreeMap<Vec<Production>, Vec<Word>> = BTreeMap::new();
        for (word, productions) in self.cells().into_iter().filter(|(_, productions)| productions.len() > 1) {
            groups.entry(productions).or_default().push(word);
        }
        let conflict = |(productions, words)| Conflict { productions, lookahead: WordSet::new(words) };
        groups.into_iter().map(conflict).collect()
    }
}
