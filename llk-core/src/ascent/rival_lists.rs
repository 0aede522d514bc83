//! A list's value can wait while a rival reading reads the same symbols, as in `x+ y | x x z`. But the
//! items wait on the stack, whose shape is fixed at compile time. So where the rival can keep in step
//! for any number of items, as in `x+ y | x x+ z`, the two must part.

use super::item::{Item, Value, count_shared, start_of_last};
use super::rules::{CallRole, Rules};
use crate::grammar::Symbol;
use crate::limits::cost;
use crate::program::{Site, Step};
use llk_support::define_id;
use llk_support::{Budget, Exhausted, FastMap, FastSet, Id, IdVec, graph};

define_id!(PairId);

/// If some reading cannot keep its list waiting: the items that have that list, and the others.
pub(super) fn parting(
    rules: &Rules,
    items: &[Item],
    budget: &mut Budget,
) -> Result<Option<[Vec<Item>; 2]>, Exhausted> {
    let has_late_list = |item: &&Item| {
        item.values.iter().any(|&it| matches!(it, Value::Late(alt) if rules.is_list_item(alt)))
    };
    for item in items.iter().filter(has_late_list) {
        for (frame, depth, list) in late_lists(rules, item) {
            let (with, without): (Vec<Item>, Vec<Item>) =
                items.iter().cloned().partition(|it| holds(it, depth, list));
            for rival in &without {
                if keeps_in_step(rules, &item.frames[frame..], &rival.frames, budget)? {
                    return Ok(Some([with, without]));
                }
            }
        }
    }
    Ok(None)
}

/// The lists that the item is in and whose values wait: each one's frame, its depth and its value.
fn late_lists<'a>(rules: &Rules, item: &'a Item) -> Vec<(usize, usize, &'a [Value])> {
    let (mut found, mut held) = (Vec::new(), 0);
    for (frame, &site) in item.frames.iter().enumerate().rev() {
        let proc = &rules.program.procs[site.proc];
        let done = &proc.paths[site.path].steps[..site.step as usize];
        held += done.iter().fold(proc.inputs.len(), |count, &step| count + 1 - rules.taken_by(step));
        if rules.is_list_loop(site.proc)
            || matches!(rules.step_at(site), Some(Step::Call(it)) if rules.is_list_loop(it))
        {
            let end = item.start_of_last(rules, held - 1);
            let start = start_of_last(rules, &item.values[..end], 1);
            if item.values[end - 1] != Value::Shared {
                found.push((
                    frame,
                    item.origin.depth + count_shared(&item.values[..start]),
                    &item.values[start..end],
                ));
            }
        }
    }
    found
}

fn holds(item: &Item, depth: usize, list: &[Value]) -> bool {
    (0..item.values.len()).any(|at| {
        item.values[at..].starts_with(list) && item.origin.depth + count_shared(&item.values[..at]) == depth
    })
}

/// Whether the two can read the same symbols for ever, while the first goes round the list of its first frame.
fn keeps_in_step(
    rules: &Rules,
    list: &[Site],
    rival: &[Site],
    budget: &mut Budget,
) -> Result<bool, Exhausted> {
    let mut pairs: IdVec<PairId, [Vec<Site>; 2]> = vec![[list.to_vec(), rival.to_vec()]].into();
    let mut ids: FastMap<[Vec<Site>; 2], PairId> =
        FastMap::from_iter([([list.to_vec(), rival.to_vec()], PairId::new(0))]);
    let (mut edges, mut rounds) = (IdVec::<PairId, Vec<PairId>>::new(), Vec::new());
    while edges.len() < pairs.len() {
        let (from, mut successors) = (edges.next_id(), Vec::new());
        let (own, others) = (reads(rules, &pairs[from][0], false), reads(rules, &pairs[from][1], true));
        budget.spend(cost::LIST_PAIR * (own.len() + others.len()))?;
        for read in own {
            for other in others.iter().filter(|other| other.symbol == read.symbol) {
                let pair = [read.after.clone(), other.after.clone()];
                let to = *ids.entry(pair).or_insert_with_key(|pair| pairs.push(pair.clone()));
                successors.push(to);
                rounds.extend(read.goes_round.then_some((from, to)));
            }
        }
        edges.push(successors);
    }
    let component = graph::components(&edges).of;
    Ok(rounds.iter().any(|&(from, to)| component[from] == component[to]))
}

struct Read {
    symbol: Symbol,
    after: Vec<Site>,
    /// It began another item of the list in the first frame.
    goes_round: bool,
}

/// The symbols that can be read next from these frames, with no action before. If it `descends`,
/// also the first ones of the rules that it calls.
fn reads(rules: &Rules, frames: &[Site], descends: bool) -> Vec<Read> {
    let (mut found, mut seen, mut waiting) = (Vec::new(), FastSet::default(), vec![(frames.to_vec(), false)]);
    let passed = |mut frames: Vec<Site>| {
        frames.last_mut().into_iter().for_each(|site| site.step += 1);
        frames
    };
    while let Some((mut frames, goes_round)) = waiting.pop() {
        let Some(&site) = frames.last().filter(|_| seen.insert((frames.clone(), goes_round))) else {
            continue;
        };
        let starts =
            |proc| rules.program.procs[proc].paths.ids().map(move |path| Site { proc, path, step: 0 });
        match rules.step_at(site) {
            None => waiting.push((passed(frames[..frames.len() - 1].to_vec()), goes_round)),
            Some(Step::Reduce { alt, .. }) if rules.may_wait(alt) => {
                waiting.push((passed(frames), goes_round))
            }
            Some(Step::Call(callee)) if rules.roles[callee] == CallRole::Embedded => {
                let goes_round = goes_round || (frames.len() == 1 && rules.is_list_loop(callee));
                frames.pop_if(|site| rules.step_at(Site { step: site.step + 1, ..*site }).is_none());
                waiting.extend(starts(callee).map(|start| ([&frames[..], &[start]].concat(), goes_round)));
            }
            Some(step) if matches!(step, Step::Reduce { .. }) || rules.taken_by(step) > 0 => {}
            Some(step) => {
                if let (Step::Call(callee), true) = (step, descends) {
                    waiting.extend(starts(callee).map(|start| (vec![start], false)));
                }
                found.push(Read { symbol: rules.made_by(step), after: passed(frames), goes_round });
            }
        }
    }
    found
}
