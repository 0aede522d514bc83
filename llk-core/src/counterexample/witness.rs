//! Some defects are conflicts by their very shape, so their two readings need no search:
//! they nest the same alternatives in two ways, with the shortest strings everywhere else.

use std::collections::VecDeque;

use super::Example;
use super::finder::Finder;
use super::guarded::Guarded;
use super::inputs::{Call, Class, Flat, Item, Run, Shortest};
use super::readings::{ReplayedReading, replay};
use crate::check::{Defect, Use};
use crate::grammar::{AltId, Associativity, Fixity, Grammar, RuleId};
use crate::limits::steps;
use crate::lookahead::Sets;
use crate::operators::Operators;
use crate::program::{PathId, ProcId, Productions, Program};
use llk_support::{Budget, FastMap, Id};

const MAX_EXAMPLES: usize = 20;
/// How many links of a hidden left recursion are tried.
const MAX_HIDERS: usize = 4;

pub fn add_examples(finder: &mut Finder, k: usize, defects: &mut [(Defect, Option<Example>)]) {
    if defects.is_empty() {
        return;
    }
    let (grammar, guarded) = (finder.grammar, finder.stacks.flat.guarded);
    let mut budget = Budget::new(steps::DEFECT_EXAMPLES);
    with_written_grammar(guarded, |flat, shortest| {
        for (defect, example) in defects.iter_mut().take(MAX_EXAMPLES) {
            let derive_with = |nesting: &[Use], filled| {
                derive(flat, shortest, Operators::new(grammar).host(defect.rule(grammar)), nesting, filled)
            };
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
            let is_sound = |([one, other], fork): &([ReplayedReading; 2], Option<usize>)| {
                fork.is_some() || one.reading.input == other.reading.input
            };
            let Some((pair, fork)) = derived.filter(is_sound) else { continue };
            let is_valid = (finder.analysis.preferences.is_empty() && !grammar.has_exclusions())
                || pair
                    .iter()
                    .all(|it| finder.stacks.accepts(it.reading.entry, &it.tokens, &mut budget) == Ok(true));
            let readings = pair.map(|it| it.reading);
            if is_valid && let Some(choices) = finder.contrast.choices(&readings, None) {
                *example = Some(Example::new(grammar, readings, fork.unwrap_or(choices.1), choices));
            }
        }
    });
}

/// An infix operator that begins a longer one, as in `n like n like n escape n`: the second `like` may
/// stand before the longer operator or inside it. No search finds that, since precedence ends the inner operand.
pub fn nested_operators(finder: &Finder, [shorter, longer]: [AltId; 2]) -> Option<Example> {
    let (grammar, operators) = (finder.grammar, Operators::new(finder.grammar));
    let inside = |alt, position| operand(&operators, grammar, Use { alt, position });
    let nestings = [grammar.alts[shorter].symbols.len() - 1, 0]
        .map(|at| [inside(longer, at), inside(shorter, 0)].concat());
    let host = operators.host(grammar.alts[longer].rule);
    let [one, other] = with_written_grammar(finder.stacks.flat.guarded, |flat, shortest| {
        nestings.map(|nesting| Some(derive(flat, shortest, host, &nesting, None)?.0.reading))
    })?;
    let readings = Some([one?, other?]).filter(|[one, other]| one.input == other.input)?;
    let choices = finder.contrast.choices(&readings, None)?;
    Some(Example::new(grammar, readings, choices.1, choices))
}

fn with_written_grammar<T>(guarded: &Guarded, work: impl FnOnce(&Flat, &Shortest) -> T) -> Option<T> {
    let productions = Productions::new(&Program::as_written(&guarded.grammar));
    let sets = Sets::new(&productions.program);
    let flat = Flat::new(guarded, &productions, &sets, &[]);
    Some(work(&flat, &Shortest::new(&flat, &mut Budget::new(steps::DEFECT_EXAMPLES)).ok()?))
}

/// The way down from an operator's host to one of its operands.
fn operand(operators: &Operators, grammar: &Grammar, at: Use) -> Vec<Use> {
    let member =
        operators.members(operators.host(at.user(grammar))).iter().find(|member| member.alt == at.alt);
    let vias = member.into_iter().flat_map(|member| member.via.iter().rev());
    vias.map(|&alt| Use { alt, position: 0 }).chain([at]).collect()
}

/// Two inputs that go round a left recursion n and n + 1 times and agree for `k` tokens past its start.
fn unrolled(
    grammar: &Grammar,
    chain: &[Use],
    k: usize,
    derive: impl Fn(&[Use]) -> Option<(ReplayedReading, usize)>,
) -> Option<([ReplayedReading; 2], usize)> {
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
    derive: impl Fn(&[Use], Option<usize>) -> Option<(ReplayedReading, usize)>,
) -> Option<[ReplayedReading; 2]> {
    let twice = chain.repeat(2);
    (0..chain.len()).filter(|&link| chain[link].position > 0).take(MAX_HIDERS).find_map(|link| {
        let (outer, inner) = (derive(&twice, Some(link))?.0, derive(&twice, Some(link + chain.len()))?.0);
        (outer.reading.input == inner.reading.input).then_some([outer, inner])
    })
}

/// Two ways down from the defect's rule to itself that leave the same tokens on either side.
fn nestings(grammar: &Grammar, defect: &Defect) -> Option<[Vec<Use>; 2]> {
    let operators = Operators::new(grammar);
    let members = operators.members(operators.host(defect.rule(grammar)));
    let siblings: &Vec<AltId> = &members.iter().map(|member| member.alt).collect();
    let fixity = |alt: AltId| operators.fixity(alt);
    let opens_right = |alt: &AltId| matches!(fixity(*alt), Fixity::Infix | Fixity::Prefix);
    let opens_left = |alt: &AltId| matches!(fixity(*alt), Fixity::Infix | Fixity::Postfix);
    let first_operand = |alt| operand(&operators, grammar, Use { alt, position: 0 });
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
    let before =
        operand(&operators, grammar, Use { alt: before, position: grammar.alts[before].symbols.len() - 1 });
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
) -> Option<(ReplayedReading, usize)> {
    // A chain may start at an operator's own rule, and not at its host.
    let rule = nesting.first().map_or(rule, |link| link.user(&flat.guarded.grammar));
    let outward = |call: &Call| shortest.outside[call.proc].1;
    let mut calls: Vec<Call> = std::iter::successors(shortest.outside[ProcId::of(rule)].1, outward).collect();
    calls.reverse();
    let mut run = Run { start: calls.first()?.proc, paths: Vec::new() };
    for &link in nesting {
        let user = link.user(&flat.guarded.grammar);
        let path = flat.guarded.grammar.rules[user].alts.iter().position(|&alt| alt == link.alt)?;
        calls.push(Call {
            proc: ProcId::of(user),
            path: PathId::new(path),
            index: flat.guarded.position(link),
        });
    }
    let callees = calls.iter().map(|call| flat.paths[call.proc][call.path][call.index]);
    let users = calls[1..].iter().map(|call| call.proc).chain([ProcId::of(rule)]);
    callees.eq(users.map(Item::Proc)).then_some(())?;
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
            (Item::Token(token), Some(call)) if !flat.guarded.is_added(token) => break call,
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
