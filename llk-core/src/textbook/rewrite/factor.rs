//! Factoring: the bodies of a rule that begin alike become one, with a new rule where they differ.

use super::draft::{Body, Workspace};
use crate::textbook::{Grammar, Rule, Symbol, TooLarge};
use llk_support::{FastMap, FastSet};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sides {
    Left,
    Both,
}

pub fn factor(grammar: &Grammar, sides: Sides) -> Result<Option<Grammar>, TooLarge> {
    let mut draft = Workspace::new(grammar, "the factored grammar");
    let mut changed = false;
    let mut rule = Rule(0);
    while rule.0 < draft.bodies.len() {
        let bodies = draft.take(rule);
        let groups = by_first_symbol(&bodies);
        changed |= groups.len() < bodies.len();
        for group in groups {
            let body = merge(&mut draft, rule, &group, sides)?;
            draft.bodies[rule.0].push(body);
        }
        rule.0 += 1;
    }
    Ok(changed.then(|| draft.finish()))
}

/// Repeated bodies count once.
fn by_first_symbol(bodies: &[Body]) -> Vec<Vec<&[Symbol]>> {
    let mut groups: Vec<Vec<&[Symbol]>> = Vec::new();
    let (mut places, mut seen) = (FastMap::default(), FastSet::default());
    for body in bodies.iter().filter(|&body| seen.insert(body)) {
        let place = *places.entry(body.first()).or_insert(groups.len());
        groups.resize(groups.len().max(place + 1), Vec::new());
        groups[place].push(body);
    }
    groups
}

fn merge(draft: &mut Workspace<'_>, rule: Rule, group: &[&[Symbol]], sides: Sides) -> Result<Body, TooLarge> {
    let model = group[0];
    if group.len() == 1 {
        return Ok(model.to_vec());
    }
    let shortest = group.iter().map(|body| body.len()).min().unwrap_or(0);
    let prefix = (0..shortest).take_while(|&at| group.iter().all(|body| body[at] == model[at])).count();

    // Where the rests need more factoring, cutting off their ends could cost lookahead.
    let mut seen = FastSet::default();
    let keeps_suffix = sides == Sides::Both && group.iter().all(|body| seen.insert(body.get(prefix)));
    let is_shared =
        |&back: &usize| group.iter().all(|body| body[body.len() - back] == model[model.len() - back]);
    let suffix = if keeps_suffix { (1..=shortest - prefix).take_while(is_shared).count() } else { 0 };

    let middle = match sides {
        Sides::Left => draft.add_primed(rule),
        Sides::Both => draft.add_rule("X", rule),
    };
    for body in group {
        let body = draft.body(&[&body[prefix..body.len() - suffix]])?;
        draft.bodies[middle.0].push(body);
    }
    draft.body(&[&model[..prefix], &[middle.into()], &model[model.len() - suffix..]])
}
