//! Groups conflicts by their cause.
//!
//! One mistake shows as many conflicts of the rewritten program: `e = e "+" e | e "*" e | "n"` has one for
//! each pair of operators. The program's procedures say little about which belong together. So each conflict
//! gets a quick example, which tells the choice as written that it comes from. That is its *subject*.

use super::finder::Finder;
use super::inputs::{Goal, Manner, Seed};
use super::readings::{ParserAction, WayTaken};
use super::{Example, witness};
use crate::analysis::Conflict;
use crate::check::Use;
use crate::grammar::{AltId, RuleId, RuleKind, Symbol};
use crate::limits::steps;
use crate::program::{PathId, ProcId, Step};
use llk_support::{Budget, FastMap, FastSet, Id, Sort};

/// Beyond the pairs that the analysis names: how many paths are paired on one token, and in all.
const MAX_RIVALS: usize = 12;
const MAX_PAIRS: usize = 2_000;

/// What a conflict is about. Conflicts that share a subject have one cause.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Subject {
    /// Whether to take this written alternative or another.
    Alternative(AltId),
    /// A choice among the groups and suffixes of this written alternative.
    Inside(AltId),
    /// Which of two operators gets the operand between them.
    Operators(RuleId),
    /// Where the rules of this left-recursive family end.
    End(RuleId),
}

/// The conflicts of one cause, each with its example.
#[derive(Clone, Default)]
pub struct Group {
    pub subjects: Vec<Subject>,
    pub seeds: Vec<Seed>,
    pub examples: Vec<Example>,
}

pub struct Grouping {
    pub groups: Vec<Group>,
    /// Every conflict was looked at.
    pub is_complete: bool,
}

impl Finder<'_> {
    pub fn group_conflicts(&mut self, k: usize, budget: &mut Budget) -> Grouping {
        budget.lend(steps::GROUPING, |budget| self.group_within(k, budget))
    }

    fn group_within(&mut self, k: usize, budget: &mut Budget) -> Grouping {
        let mut groups = Vec::new();
        for (proc, paths) in self.rivals() {
            let flat = self.stacks.flat;
            let uses = if flat.is_piece(proc) { flat.uses_of(proc) } else { Vec::new() };
            let uses = if uses.len() > 1 { uses.into_iter().map(Some).collect() } else { vec![None] };
            for used_at in uses {
                if budget.spend(100).is_err() {
                    return Grouping { groups, is_complete: false };
                }
                let seed = Seed { proc, paths, used_at };
                let how = (Goal::Agreement(k), Manner::Hasty);
                if let Some(example) = self.search(&[seed], how, steps::QUICK_EXAMPLE, budget).0.found() {
                    let subjects = self.subjects(&example.choices);
                    merge(&mut groups, Group { subjects, seeds: vec![seed], examples: vec![example] });
                }
            }
        }
        for conflict in self
            .analysis
            .conflicts
            .iter()
            .filter(|it| self.analysis.program.after_operands.contains(&it.proc))
        {
            let is_shown =
                groups.iter().flat_map(|group| &group.seeds).any(|seed| seed.proc == conflict.proc);
            let operators = self.operators_of(conflict).filter(|_| !is_shown);
            if let Some(example) = operators.and_then(|operators| witness::nested_operators(self, operators))
            {
                let subjects = self.subjects(&example.choices);
                merge(&mut groups, Group { subjects, seeds: Vec::new(), examples: vec![example] });
            }
        }
        Grouping { groups, is_complete: budget.left() > 0 }
    }

    /// For a conflict after an operand that two operators share: the one that ends there, and the longer.
    fn operators_of(&self, conflict: &Conflict) -> Option<[AltId; 2]> {
        let [shorter, longer] = conflict.paths.map(|path| {
            let steps = &self.analysis.program.procs[conflict.proc].paths[path].steps;
            steps.iter().find_map(|&step| match step {
                Step::Reduce { alt, .. }
                    if self.grammar.alts.values().nth(alt.index())?.precedence.is_some() =>
                {
                    Some(alt)
                }
                _ => None,
            })
        });
        Some([shorter?, longer?])
    }

    /// The pairs of paths to look at. Where more than two clash on a token, the analysis names two.
    fn rivals(&self) -> Vec<(ProcId, [PathId; 2])> {
        let (flat, conflicts) = (self.stacks.flat, &self.analysis.conflicts);
        let mut pairs: Vec<_> = conflicts.iter().map(|conflict| (conflict.proc, conflict.paths)).collect();
        let named = pairs.len();
        for conflict in conflicts.iter().take(MAX_PAIRS) {
            let proc = conflict.proc;
            for &token in &conflict.tokens {
                let room = if pairs.len() < named + MAX_PAIRS { MAX_RIVALS } else { 0 };
                let paths = flat.productions.of_paths[proc].iter().filter(|(_, productions)| {
                    productions.iter().any(|&(exit, path)| {
                        flat.can_see(exit, &flat.paths[exit][path], token) && flat.allows(exit, path, token)
                    })
                });
                let open = paths.map(|(path, _)| path);
                let open: Vec<PathId> = open.take(room).collect();
                for (at, &second) in open.iter().enumerate().filter(|_| open.len() > 2) {
                    pairs.extend(open[..at].iter().map(|&first| (proc, [first, second])));
                }
            }
        }
        let mut seen = FastSet::default();
        pairs.retain(|&(proc, [one, other])| seen.insert((proc, one.min(other), one.max(other))));
        // Each procedure has its turn before any has a second, in case the steps run out.
        let mut turns: FastMap<ProcId, usize> = FastMap::default();
        pairs.order_by(|&(proc, _)| {
            let turn = turns.entry(proc).or_default();
            *turn += 1;
            *turn
        });
        pairs
    }

    pub fn subjects(&self, choices: &[WayTaken; 2]) -> Vec<Subject> {
        let [first, second] = choices;
        if !first.route.is_empty() {
            return vec![Subject::Inside(first.written())];
        }
        if second.action != ParserAction::Ends {
            return vec![Subject::Alternative(first.alt), Subject::Alternative(second.written())];
        }
        let family = self.contrast.family(self.grammar.alts[first.alt].rule);
        let operand = |alt: AltId| self.grammar.alts[alt].symbols.first().copied();
        match (operand(first.alt), second.follower.first()) {
            (Some(Symbol::Rule(rule)), Some(outer))
                if self.grammar.rules[rule].kind == RuleKind::Written
                    && self.opens_operator(*outer)
                    && operand(outer.alt) == operand(first.alt)
                    && self.contrast.family(outer.user(self.grammar)) == family =>
            {
                vec![Subject::Operators(rule)]
            }
            _ => vec![Subject::End(family)],
        }
    }

    /// Whether the symbol can read the first token after its alternative's first symbol.
    fn opens_operator(&self, at: Use) -> bool {
        let can_be_empty = |symbol: &Symbol| matches!(*symbol, Symbol::Rule(rule) if self.nullable[rule]);
        let between = self.grammar.alts[at.alt].symbols.get(1..at.position);
        between.is_some_and(|between| between.iter().all(can_be_empty))
    }
}

pub fn overlap(one: &[Subject], other: &[Subject]) -> bool {
    one.iter().any(|subject| other.contains(subject))
}

/// Adds a group, and joins it with all those that share a subject with it.
fn merge(groups: &mut Vec<Group>, new: Group) {
    let subjects = new.subjects.clone();
    let related: Vec<Group> = groups.extract_if(.., |group| overlap(&group.subjects, &subjects)).collect();
    let joined = related.into_iter().chain([new]).reduce(|mut joined, group| {
        let fresh: Vec<_> = group.subjects.into_iter().filter(|it| !joined.subjects.contains(it)).collect();
        joined.subjects.extend(fresh);
        joined.seeds.extend(group.seeds);
        joined.examples.extend(group.examples);
        joined
    });
    groups.extend(joined);
}
