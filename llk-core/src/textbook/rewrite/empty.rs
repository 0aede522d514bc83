//! The removal of empty productions and of cycles `A ⇒+ A`.

use super::draft::{Body, Workspace};
use crate::textbook::{Grammar, Rule, Symbol, TooLarge, facts};

/// A body with n nullable symbols has 2^n variants, so one with more than this is cut in two.
const MAX_NULLABLE: usize = 4;

/// The same language without cycles, in which only a start rule that stands in no body is nullable.
pub fn proper(grammar: &Grammar, subject: &str) -> Result<Grammar, TooLarge> {
    Ok(without_cycles(&without_empty(grammar, subject)?, subject))
}

fn without_empty(grammar: &Grammar, subject: &str) -> Result<Grammar, TooLarge> {
    let mut draft = Workspace::new(grammar, subject);
    let mut nullable = grammar.facts.nullable.clone();
    let mut rule = Rule(0);
    while rule.0 < draft.bodies.len() {
        for mut body in draft.take(rule) {
            let optional = optional_places(&body, &nullable);
            if optional.len() > MAX_NULLABLE {
                let rest = body.split_off(optional[MAX_NULLABLE - 1]);
                let tail = draft.add_primed(rule);
                nullable.push(rest.len() == optional.len() - (MAX_NULLABLE - 1));
                draft.work.spend(rest.len())?;
                draft.bodies[tail.0].push(rest);
                body.push(tail.into());
            }
            for variant in variants(&body, &optional_places(&body, &nullable)) {
                draft.work.spend(variant.len())?;
                draft.bodies[rule.0].push(variant);
            }
        }
        rule.0 += 1;
    }

    let start = grammar.start();
    if grammar.is_nullable(start) {
        if draft.bodies.iter().flatten().any(|body| body.contains(&start.into())) {
            draft.start = draft.add_primed(start);
            draft.bodies[draft.start.0].push(vec![start.into()]);
        }
        draft.bodies[draft.start.0].push(Vec::new());
    }
    Ok(draft.finish())
}

fn optional_places(body: &[Symbol], nullable: &[bool]) -> Vec<usize> {
    (0..body.len()).filter(|&at| body[at].rule().is_some_and(|rule| nullable[rule.0])).collect()
}

/// The body with each choice of its `optional` places left out, but never empty.
fn variants(body: &[Symbol], optional: &[usize]) -> Vec<Body> {
    let variant = |omitted: usize| -> Body {
        let is_kept = |at: &usize| optional.binary_search(at).ok().is_none_or(|bit| omitted >> bit & 1 == 0);
        (0..body.len()).filter(is_kept).map(|at| body[at]).collect()
    };
    (0..1 << optional.len()).map(variant).filter(|body| !body.is_empty()).collect()
}

/// Rules that derive each other have one language, so the first of them takes the others' place.
fn without_cycles(grammar: &Grammar, subject: &str) -> Grammar {
    let mut merged: Vec<Rule> = grammar.rules().collect();
    for cycle in facts::cycles(grammar, |p| if grammar.body(p).len() == 1 { grammar.body(p) } else { &[] }) {
        cycle.iter().for_each(|rule| merged[rule.0] = cycle[0]);
    }
    let merge = |symbol: Symbol| symbol.rule().map_or(symbol, |rule| merged[rule.0].into());
    let mut draft = Workspace::new(grammar, subject);
    for rule in grammar.rules() {
        let head = merged[rule.0];
        let bodies = draft.take(rule).into_iter().map(|body| body.into_iter().map(merge).collect::<Body>());
        draft.bodies[head.0].extend(bodies.filter(|body| *body != [head.into()]));
    }
    draft.finish()
}
