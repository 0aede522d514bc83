//! The removal of left recursion by ordered substitution, within each group of rules that can begin
//! with each other.

use super::draft::Workspace;
use super::empty;
use crate::textbook::{Grammar, Rule, Symbol, TooLarge};

const SUBJECT: &str = "the grammar without left recursion";

pub fn remove(grammar: &Grammar) -> Result<Grammar, TooLarge> {
    // The method is sure to work only on a proper grammar, but what it gives otherwise reads better.
    let plain = substitute_in_order(grammar)?;
    if plain.has_left_recursion() {
        substitute_in_order(&empty::proper(grammar, SUBJECT)?)
    } else {
        Ok(plain)
    }
}

fn substitute_in_order(grammar: &Grammar) -> Result<Grammar, TooLarge> {
    let mut draft = Workspace::new(grammar, SUBJECT);
    for cycle in &grammar.facts.left_cycles {
        for (at, &rule) in cycle.iter().enumerate() {
            for &earlier in &cycle[..at] {
                substitute(&mut draft, rule, earlier)?;
            }
            remove_direct(&mut draft, rule)?;
        }
    }
    Ok(draft.finish())
}

/// Expands `earlier` wherever it begins a body of `rule`.
fn substitute(draft: &mut Workspace<'_>, rule: Rule, earlier: Rule) -> Result<(), TooLarge> {
    for body in draft.take(rule) {
        draft.work.spend(1)?;
        let Some(rest) = body.strip_prefix(&[earlier.into()]) else {
            draft.bodies[rule.0].push(body);
            continue;
        };
        for beginning in draft.bodies[earlier.0].clone() {
            let expanded = draft.body(&[&beginning, rest])?;
            draft.bodies[rule.0].push(expanded);
        }
    }
    Ok(())
}

fn remove_direct(draft: &mut Workspace<'_>, rule: Rule) -> Result<(), TooLarge> {
    let own = [Symbol::from(rule)];
    draft.bodies[rule.0].retain(|body| *body != own);
    if !draft.bodies[rule.0].iter().any(|body| body.starts_with(&own)) {
        return Ok(());
    }
    let tail = draft.add_primed(rule);
    for body in draft.take(rule) {
        let (head, rest) = body.strip_prefix(&own).map_or((rule, &body[..]), |rest| (tail, rest));
        let body = draft.body(&[rest, &[tail.into()]])?;
        draft.bodies[head.0].push(body);
    }
    draft.bodies[tail.0].push(Vec::new());
    Ok(())
}
