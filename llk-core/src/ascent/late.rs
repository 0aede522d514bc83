//! A reduce without an action of its own waits while the readings disagree on it, and is done, under
//! the values read since, once all that are left agree.

use super::item::{Item, Origin, Value, count_shared};
use super::rules::Rules;
use super::state::State;
use crate::grammar::{AltId, Symbol};
use crate::program::Step;
use llk_support::FastSet;

/// A late reduce whose symbols are all on the stack, and the depth at which they end.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Ready {
    alt: AltId,
    end: usize,
}

impl State {
    /// Does the late reduces that all readings agree on. Unless that `is_due`, one that would overtake
    /// the action of an `#[inline]` rule waits on.
    pub fn reduce_common(&mut self, rules: &Rules, steps: &mut Vec<Step>, is_due: bool) {
        let is_late = |item: &Item| item.values.iter().any(|&value| value != Value::Shared);
        if !self.items().any(is_late) {
            return;
        }
        self.forget_unneeded();
        while let Some((ready, inner)) = self.next_common(rules, is_due) {
            let (Ready { alt, end }, arity) = (ready, rules.arity(ready.alt));
            steps.push(Step::Reduce { alt, under: (self.stack.len() - end) as u32 });
            self.stack.splice(end - arity..end, [Symbol::Rule(rules.grammar.alts[alt].rule)]);
            let shift = |origin: &mut Origin| {
                origin.depth = if inner.contains(origin) { origin.depth + 1 - arity } else { origin.depth }
            };
            let update = |item: &mut Item| match place(rules, item, ready) {
                Some(at) => _ = item.values.splice(at - arity..=at, [Value::Shared]),
                None => shift(&mut item.origin),
            };
            self.active.iter_mut().for_each(update);
            for (awaited, waiter) in self.waiting.iter_mut().filter(|(awaited, _)| inner.contains(awaited)) {
                shift(awaited);
                update(waiter);
            }
        }
    }

    /// Also gives the origins that lie above it on the stack.
    fn next_common(&self, rules: &Rules, is_due: bool) -> Option<(Ready, FastSet<Origin>)> {
        let mut tried = Vec::new();
        for item in self.items() {
            for ready in (0..item.values.len()).filter_map(|at| ready_at(rules, item, at)) {
                if tried.contains(&ready) {
                    continue;
                }
                tried.push(ready);
                let overtakes =
                    |item: &Item| place(rules, item, ready).is_some_and(|at| overtakes(rules, item, at));
                if let Some(inner) =
                    self.origins_inside(rules, ready).filter(|_| is_due || !self.items().any(overtakes))
                {
                    return Some((ready, inner));
                }
            }
        }
        None
    }

    /// A reading is an active item and a chain of items that wait for it. If each reading has the reduce
    /// in exactly one of these, gives the origins of the items that began after it.
    fn origins_inside(&self, rules: &Rules, ready: Ready) -> Option<FastSet<Origin>> {
        let (mut inner, mut holders) = (FastSet::default(), Vec::new());
        let mut unchecked: Vec<&Item> = self.active.iter().collect();
        while let Some(item) = unchecked.pop() {
            if place(rules, item, ready).is_some() {
                holders.push(item.origin);
            } else if inner.insert(item.origin) {
                let before = unchecked.len();
                unchecked.extend(
                    self.waiting
                        .iter()
                        .filter(|(awaited, _)| *awaited == item.origin)
                        .map(|(_, waiter)| waiter),
                );
                (item.origin.depth >= ready.end && unchecked.len() > before).then_some(())?;
            }
        }
        let is_apart = inner.is_empty()
            || self.origins_above(holders.into_iter()).iter().all(|origin| !inner.contains(origin));
        is_apart.then_some(inner)
    }
}

fn ready_at(rules: &Rules, item: &Item, at: usize) -> Option<Ready> {
    let Value::Late(alt) = item.values[at] else { return None };
    let arity = rules.arity(alt);
    (count_shared(&item.values[at - arity..at]) == arity)
        .then(|| Ready { alt, end: item.origin.depth + count_shared(&item.values[..at]) })
}

fn place(rules: &Rules, item: &Item, ready: Ready) -> Option<usize> {
    (0..item.values.len()).find(|&at| ready_at(rules, item, at) == Some(ready))
}

/// Whether the late reduce at `at` is an `#[inline]` rule's, behind another. In a list it cannot wait.
fn overtakes(rules: &Rules, item: &Item, at: usize) -> bool {
    let is_inline = |value: &Value| matches!(*value, Value::Late(alt) if rules.is_inline(alt));
    let is_list_item = |value: &Value| matches!(*value, Value::Late(alt) if rules.is_list_item(alt));
    is_inline(&item.values[at])
        && item.values[..at].iter().any(is_inline)
        && !item.values[at..].iter().any(is_list_item)
}
