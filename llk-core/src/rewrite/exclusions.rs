//! Writes exclusions into the procedures, so that no later stage has to know of them.
//!
//! An exclusion leaves a *ban*: token sequences that the input must not go on with. Each token shortens
//! the ban or lifts it. A procedure gets a variant for each ban that it starts under, and for each group
//! of bans that it ends with and that its caller must tell apart:
//!
//! ```text
//! s   = "if" s !"else" | "if" s "else" s | "x"
//!
//! s   = "if" s'1 | "if" s'2 | "if" s'1 "else" s | "x"
//! s'1 = "if" s'1 "else" s'1 | "x"                        ends with no ban
//! s'2 = "if" s'1 | "if" s'2 | "if" s'1 "else" s'2        ends with "else" banned
//! ```

use crate::grammar::{Grammar, RuleId, RuleKind, TokenId};
use crate::limits::cost;
use crate::lookahead::{Sets, TokenSet};
use crate::program::{Path, Proc, ProcId, ProcKind, Program, Step};
use llk_support::define_id;
use llk_support::{Budget, Exhausted, FastMap, FastSet, Id, IdVec, Sort};

define_id!(BanId);

pub enum Obstacle {
    /// A ban reaches from one operator or operand of this rule to the next, which climbing cannot follow.
    Climbing(RuleId),
    /// The work limit, in this rule.
    TooLarge(RuleId),
}

/// A procedure, the ban that it starts under, and in order those that it may end with.
type Restricted = (ProcId, BanId, Vec<BanId>);

pub fn apply_exclusions(
    grammar: &Grammar,
    program: &mut Program,
    budget: &mut Budget,
) -> Result<(), Obstacle> {
    if !grammar.has_exclusions() {
        return Ok(());
    }
    let written = program.clone();
    let mut product = Product::new(grammar, &written, budget)?;
    for (proc, body) in written.procs.iter() {
        if let Some(ends) = product.ends.get(&(proc, no_ban())).filter(|ends| !ends.is_empty()) {
            product.ids.insert((proc, no_ban(), ends.clone()), proc);
        } else if body.kind == ProcKind::Start {
            return Err(Obstacle::TooLarge(body.output()));
        }
    }
    product.unfilled = program.starts.iter().map(|&start| (start, no_ban(), vec![no_ban()])).collect();
    let mut filled = FastSet::default();
    while let Some(variant) = product.unfilled.pop() {
        if filled.insert(product.ids[&variant]) {
            product.fill(program, &variant)?;
        }
    }
    Ok(())
}

/// The entry points that exclusions leave no input.
pub fn emptied_entries(grammar: &Grammar, budget: &mut Budget) -> Vec<RuleId> {
    let program = grammar.has_exclusions().then(|| Program::as_written(grammar));
    let Some(Ok(product)) = program.as_ref().map(|program| Product::new(grammar, program, budget)) else {
        return Vec::new();
    };
    let emptied = product.written.starts.iter().filter(|&&start| product.ends[&(start, no_ban())].is_empty());
    emptied.map(|&start| product.written.procs[start].output()).collect()
}

fn no_ban() -> BanId {
    BanId::new(0)
}

struct Product<'a> {
    grammar: &'a Grammar,
    written: &'a Program,
    sets: Sets,
    budget: &'a mut Budget,
    /// In order, and none of them empty.
    bans: IdVec<BanId, Vec<Vec<TokenId>>>,
    ban_ids: FastMap<Vec<Vec<TokenId>>, BanId>,
    /// For a procedure under a ban: in order, the bans that it can end with.
    ends: FastMap<(ProcId, BanId), Vec<BanId>>,
    ids: FastMap<Restricted, ProcId>,
    unfilled: Vec<Restricted>,
}

impl<'a> Product<'a> {
    fn new(grammar: &'a Grammar, written: &'a Program, budget: &'a mut Budget) -> Result<Self, Obstacle> {
        let (ban_ids, ends, ids, unfilled) = Default::default();
        let mut product = Self {
            grammar,
            written,
            sets: Sets::new(written),
            budget,
            bans: IdVec::new(),
            ban_ids,
            ends,
            ids,
            unfilled,
        };
        product.ban(Vec::new());
        product.find_ends()?;
        Ok(product)
    }

    /// The least fixed point, so a variant that cannot finish has no end.
    fn find_ends(&mut self) -> Result<(), Obstacle> {
        let mut unvisited: Vec<_> = self.written.starts.iter().map(|&start| (start, no_ban())).collect();
        let mut callers: FastMap<(ProcId, BanId), FastSet<(ProcId, BanId)>> = FastMap::default();
        while let Some(caller @ (proc, start)) = unvisited.pop() {
            let (body, mut ends) = (&self.written.procs[proc], Vec::new());
            for path in body.paths.values() {
                let mut bans = vec![start];
                for &step in &path.steps {
                    self.budget
                        .spend(cost::EXCLUDED_STEP * bans.len())
                        .map_err(|Exhausted| Obstacle::TooLarge(body.output()))?;
                    for ban in std::mem::take(&mut bans) {
                        let (callee, after) = self.pass(step, ban);
                        if let Some(callee) = callee {
                            unvisited.extend((!callers.contains_key(&callee)).then_some(callee));
                            callers.entry(callee).or_default().insert(caller);
                        }
                        bans.extend(after);
                    }
                    bans.order();
                    bans.dedup();
                }
                ends.extend(bans.into_iter().map(|ban| self.at_end(proc, ban)));
            }
            ends.order();
            ends.dedup();
            if self.ends.insert(caller, ends.clone()).unwrap_or_default() != ends {
                unvisited.extend(callers.get(&caller).into_iter().flat_map(FastSet::iter));
            }
        }
        Ok(())
    }

    /// The bans after a step, and for a call the callee with the ban that concerns it.
    fn pass(&mut self, step: Step, ban: BanId) -> (Option<(ProcId, BanId)>, Vec<BanId>) {
        if let Step::Match(token) = step {
            let rests: Vec<Vec<TokenId>> =
                self.bans[ban].iter().filter_map(|it| Some(it.strip_prefix(&[token])?.to_vec())).collect();
            return (None, if rests.contains(&Vec::new()) { Vec::new() } else { vec![self.ban(rests)] });
        }
        let Some(callee) = step.runs() else { return (None, vec![ban]) };
        let rule = &self.grammar.rules[self.written.procs[callee].output()];
        if rule.kind == RuleKind::Exclusion {
            return (None, vec![self.ban([&self.bans[ban][..], &rule.excluded].concat())]);
        }
        // Lookahead sees an operand as its head, so a rule that is only an operand has no FOLLOW of its own.
        let seen = step.callee().unwrap_or(callee);
        let callee = (callee, self.among(ban, &self.sets.lookahead_of(seen, &[Step::Call(seen)])));
        (Some(callee), self.ends.get(&callee).cloned().unwrap_or_default())
    }

    fn at_end(&mut self, proc: ProcId, ban: BanId) -> BanId {
        let head = if let ProcKind::Climb { head, .. } = self.written.procs[proc].kind { head } else { proc };
        self.among(ban, &self.sets.follow[head].clone())
    }

    /// Without the sequences that cannot come anyway, since they begin with none of `next`.
    fn among(&mut self, ban: BanId, next: &TokenSet) -> BanId {
        self.ban(self.bans[ban].iter().filter(|sequence| next.contains(sequence[0])).cloned().collect())
    }

    fn ban(&mut self, mut sequences: Vec<Vec<TokenId>>) -> BanId {
        sequences.order();
        sequences.dedup();
        *self.ban_ids.entry(sequences).or_insert_with_key(|sequences| self.bans.push(sequences.clone()))
    }

    fn fill(&mut self, program: &mut Program, variant: &Restricted) -> Result<(), Obstacle> {
        let (&(proc, start, ref ends), body) = (variant, &self.written.procs[variant.0]);
        // Only the head of a rule with precedence can take a ban, and none of its parts can leave one.
        let is_climbing = |kind| matches!(kind, ProcKind::Climb { .. } | ProcKind::Tail);
        let follows_operand =
            !body.inputs.is_empty() && self.grammar.rules[body.output()].kind == RuleKind::Written;
        if (follows_operand && start != no_ban())
            || ((follows_operand || is_climbing(body.kind)) && self.ends[&(proc, start)] != [no_ban()])
        {
            return Err(Obstacle::Climbing(body.output()));
        }
        let mut paths = IdVec::new();
        for path in body.paths.values() {
            let ways = self
                .ways(proc, &path.steps, start, ends)
                .map_err(|Exhausted| Obstacle::TooLarge(body.output()))?;
            // The loop's last path and a shared operand's first are known by their places.
            if ways.len() != 1 && (is_climbing(body.kind) || self.written.after_operands.contains(&proc)) {
                return Err(Obstacle::Climbing(body.output()));
            }
            for callees in ways {
                let steps = path
                    .steps
                    .iter()
                    .zip(callees)
                    .map(|(&step, callee)| self.step(program, step, callee))
                    .collect();
                paths.push(Path { steps, ..path.clone() });
            }
        }
        let filled = &mut program.procs[self.ids[variant]];
        if let (ProcKind::Climb { head, .. }, Some(&Step::Call(own))) =
            (&mut filled.kind, paths.values().next().and_then(|it| it.steps.first()))
        {
            *head = own;
        }
        filled.paths = paths;
        Ok(())
    }

    /// Each way through the steps from `start` to one of `ends`, as the variant that each step calls.
    fn ways(
        &mut self,
        proc: ProcId,
        steps: &[Step],
        start: BanId,
        ends: &[BanId],
    ) -> Result<Vec<Vec<Option<Restricted>>>, Exhausted> {
        let mut ways = vec![(Vec::new(), start)];
        for (at, &step) in steps.iter().enumerate() {
            let rest = &steps[at + 1..];
            let (next, is_last) =
                (self.sets.lookahead_of(proc, rest), rest.iter().all(|it| matches!(it, Step::Reduce { .. })));
            for (callees, ban) in std::mem::take(&mut ways) {
                self.budget.spend(cost::EXCLUDED_STEP * (1 + at))?;
                let (callee, bans) = self.pass(step, ban);
                // The bans that the rest cannot tell apart need only one variant.
                let mut groups: FastMap<BanId, Vec<BanId>> = FastMap::default();
                for ban in bans {
                    let own = if is_last { self.at_end(proc, ban) } else { self.among(ban, &next) };
                    if !is_last || ends.contains(&own) {
                        groups.entry(if is_last { ends[0] } else { own }).or_default().push(ban);
                    }
                }
                for (_, bans) in groups.into_sorted() {
                    // One of the group stands for it: only for such bans are the ends of later calls known.
                    let after = bans[0];
                    ways.push((
                        [&callees[..], &[callee.map(|(callee, ban)| (callee, ban, bans))]].concat(),
                        after,
                    ));
                }
            }
        }
        ways.retain(|&(_, ban)| ends.contains(&self.at_end(proc, ban)));
        Ok(ways.into_iter().map(|(callees, _)| callees).collect())
    }

    fn step(&mut self, program: &mut Program, step: Step, callee: Option<Restricted>) -> Step {
        match (step, callee) {
            (Step::Operand { head, bound, .. }, Some(climb)) => {
                let (head, ends) = self.pass(Step::Call(head), climb.1);
                let head = head.map(|(head, ban)| self.id(program, (head, ban, ends)));
                let climb = self.id(program, climb);
                Step::Operand { climb, head: head.unwrap_or(climb), bound }
            }
            (_, Some(callee)) => Step::Call(self.id(program, callee)),
            (Step::Call(exclusion), None) => self.written.procs[exclusion].steps().next().unwrap_or(step),
            (_, None) => step,
        }
    }

    fn id(&mut self, program: &mut Program, variant: Restricted) -> ProcId {
        let written = &self.written.procs[variant.0];
        let kind = if written.kind == ProcKind::Rule { ProcKind::Part } else { written.kind };
        self.unfilled.push(variant.clone());
        *self.ids.entry(variant).or_insert_with(|| program.procs.push(Proc { kind, ..written.clone() }))
    }
}
