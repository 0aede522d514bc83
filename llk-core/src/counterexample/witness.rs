//! Some defects are conflicts by their very shape, so their two readings need no search:
//! they nest the same alternatives in two ways, with the shortest strings everywhere else.

use std::collections::VecDeque;

use super::Example;
use super::inputs::{Call, Class, Flat, Item, Run, Shortest};
use super::readings::{Replayed, replay};
use super::survey::Explorer;
use crate::check::{Defect, Use};
use crate::grammar::{AltId, Associativity, Fixity, Grammar, RuleId};
use crate::lookahead::Sets;
use crate::program::{PathId, ProcId, Program};
use crate::support::{Budget, FastMap, Id};

const MAX_EXAMPLES: usize = 20;
/// How many links of a hidden left recursion are tried.
const MAX_HIDERS: usize = 4;
const STEPS: usize = 3_000_000;

pub fn add_examples(explorer: &mut Explorer, k: usize, defects: &mut [(Defect, Option<Example>)]) {
    if defects.is_empty() {
        return;
    }
    let (grammar, mended) = (explorer.grammar, explorer.stacks.flat.mended);
    let program = Program::as_written(&mended.grammar);
    let sets = Sets::new(&program);
    let (flat, mut budget) = (Flat::new(mended, &program, &sets, &[]), Budget::new(STEPS));
    let Ok(shortest) = Shortest::new(&flat, &mut budget) else { return };
    for (defect, example) in defects.iter_mut().take(MAX_EXAMPLES) {
        let derive_with =
            |nesting: &[Use], filled| derive(&flat, &shortest, defect.rule(grammar), nesting, filled);
        let derive = |nesting: &[Use]| derive_with(nesting, None);
        let derived = match &*defect {
            Defect::LeftRecursion { chain } => {
                unrolled(grammar, chain, k, derive).map(|(pair, at)| (pair, Some(at)))
            }
            Defect::HiddenLeftRecursion { chain } => {
                hidden_twice(chain, derive_with).map(|pair| (pair, None))
            }
            _ => nestings(grammar, defect)
                .and_then(|[one, other]| Some(([derive(&one)?.0, derive(&other)?.0], None))),
        };
        // Where a second defect is in the way, the shortest string of a part may not be the empty one.
        let is_sound = |([one, other], fork): &([Replayed; 2], Option<usize>)| {
            fork.is_some() || one.reading.input == other.reading.input
        };
        let Some((pair, fork)) = derived.filter(is_sound) else { continue };
        let is_valid = explorer.analysis.preferences.is_empty()
            || pair
                .iter()
                .all(|it| explorer.stacks.accepts(it.reading.entry, &it.tokens, &mut budget) == Ok(true));
        let readings = pair.map(|it| it.reading);
        if is_valid && let Some(choices) = explorer.contrast.choices(&readings, None) {
            *example = Some(Example::new(grammar, readings, fork.unwrap_or(choices.1), choices));
        }
    }
}

/// Two inputs that go round a left recursion n and n + 1 times and agree for `k` tokens past its start.
fn unrolled(
    grammar: &Grammar,
    chain: &[Use],
    k: usize,
    derive: impl Fn(&[Use]) -> Option<(Replayed, usize)>,
) -> Option<([Replayed; 2], usize)> {
    let associativity = |link: &Use| grammar.alts[link.alt].precedence?.associativity;
    if chain.iter().any(|link| associativity(link) == Some(Associativity::Nonassoc)) {
        return None;
    }
    for rounds in 0..=k {
        let ((fewer, fork), (more, _)) = (derive(&chain.repeat(rounds))?, derive(&chain.repeat(rounds + 1))?);
        let start = fewer.reading.input.get(..fork + k);
        if start.is_some_and(|start| more.reading.input.starts_with(start)) {
            return Some(([fewer, more], fork));
        }
    }
    None
}

/// Goes round twice. What hides the recursion reads a token, in the outer round or in the inner one.
fn hidden_twice(
    chain: &[Use],
    derive: impl Fn(&[Use], Option<usize>) -> Option<(Replayed, usize)>,
) -> Option<[Replayed; 2]> {
    let twice = chain.repeat(2);
    (0..chain.len()).filter(|&link| chain[link].position > 0).take(MAX_HIDERS).find_map(|link| {
        let (outer, inner) = (derive(&twice, Some(link))?.0, derive(&twice, Some(link + chain.len()))?.0);
        (outer.reading.input == inner.reading.input).then_some([outer, inner])
    })
}

/// Two ways down from the defect's rule to itself that leave the same tokens on either side.
fn nestings(grammar: &Grammar, defect: &Defect) -> Option<[Vec<Use>; 2]> {
    let siblings = &grammar.rules[defect.rule(grammar)].alts;
    let fixity = |alt: AltId| grammar.alts[alt].fixity();
    let opens_right = |alt: &AltId| matches!(fixity(*alt), Fixity::Infix | Fixity::Prefix);
    let opens_left = |alt: &AltId| matches!(fixity(*alt), Fixity::Infix | Fixity::Postfix);
    let first_operand = |alt| vec![Use { alt, position: 0 }];
    let (before, after) = match defect {
        Defect::Cycle { chain } => return Some([Vec::new(), chain.clone()]),
        Defect::IndirectOperator { chain } => (siblings.iter().copied().find(opens_right)?, chain.clone()),
        Defect::MissingPrecedence { alts } => {
            let or_any =
                |opens: &dyn Fn(&AltId) -> bool| alts[..1].iter().chain(siblings).copied().find(opens);
            (or_any(&opens_right)?, first_operand(or_any(&opens_left)?))
        }
        _ => return None,
    };
    let before = [Use { alt: before, position: grammar.alts[before].symbols.len() - 1 }];
    Some([[&before[..], &after].concat(), [&after[..], &before].concat()])
}

/// The shortest whole input in which `rule` goes down through `nesting`, and where it starts there.
/// What stands before the link with the index `filled` reads a token, even if it need not.
fn derive(
    flat: &Flat,
    shortest: &Shortest,
    rule: RuleId,
    nesting: &[Use],
    filled: Option<usize>,
) -> Option<(Replayed, usize)> {
    let outward = |call: &Call| shortest.outside[call.proc].1;
    let mut calls: Vec<Call> = std::iter::successors(shortest.outside[ProcId::of(rule)].1, outward).collect();
    calls.reverse();
    let mut run = Run { start: calls.first()?.proc, paths: Vec::new() };
    for &link in nesting {
        let user = link.user(&flat.mended.grammar);
        let path = flat.mended.grammar.rules[user].alts.iter().position(|&alt| alt == link.alt)?;
        calls.push(Call {
            proc: ProcId::of(user),
            path: PathId::new(path),
            index: flat.mended.position(link),
        });
    }
    let spell =
        |items: &[Item], run: &mut Run| shortest.spell(flat, items, [Class::plain(); 2], &mut run.paths);
    let (mut starts, outside) = (vec![0], calls.len() - nesting.len());
    for (depth, &call) in calls.iter().enumerate() {
        run.paths.push(call.path);
        if filled.is_some_and(|link| outside + link == depth) {
            let (index, way) = way_to_token(flat, flat.before(call))?;
            spell(&flat.before(call)[..index], &mut run)?;
            for &inner in &way {
                run.paths.push(inner.path);
                spell(flat.before(inner), &mut run)?;
            }
            way.iter().rev().try_for_each(|&inner| spell(flat.after(inner), &mut run))?;
            spell(&flat.before(call)[index + 1..], &mut run)?;
        } else {
            spell(flat.before(call), &mut run)?;
        }
        starts.push(run.paths.len());
    }
    spell(&[Item::Proc(ProcId::of(rule))], &mut run)?;
    calls.iter().rev().try_for_each(|&call| spell(flat.after(call), &mut run))?;
    let replayed = replay(flat, &run)?;
    let start = replayed.offsets[starts[outside]];
    Some((replayed, start))
}

/// The index of a procedure among `items`, and the fewest calls that lead from it to a token.
fn way_to_token(flat: &Flat, items: &[Item]) -> Option<(usize, Vec<Call>)> {
    let mut called_by: FastMap<ProcId, Option<Call>> = FastMap::default();
    let mut waiting: VecDeque<(Item, Option<Call>)> = items.iter().map(|&item| (item, None)).collect();
    let last = loop {
        match waiting.pop_front()? {
            (Item::Token(token), Some(call)) if !flat.mended.is_added(token) => break call,
            (Item::Proc(proc), call) if !called_by.contains_key(&proc) => {
                called_by.insert(proc, call);
                for (path, inner) in flat.paths[proc].iter() {
                    let places = inner.iter().enumerate();
                    waiting.extend(places.map(|(index, &item)| (item, Some(Call { proc, path, index }))));
                }
            }
            _ => {}
        }
    };
    let mut way: Vec<Call> = std::iter::successors(Some(last), |call| called_by[&call.proc]).collect();
    way.reverse();
    Some((items.iter().position(|&item| item == Item::Proc(way[0].proc))?, way))
}
