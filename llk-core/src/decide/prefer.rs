//! Settles a clash by `#[prefer]`: of the paths that are open to the token, the lowest in rank is
//! ruled out, and then the next, until lookahead can make the choice among the rest.
//!
//! ```text
//! stmt = "if" stmt #[prefer] ("else" stmt)? | "x";
//! ```
//!
//! On `"else"`, the path that takes the option has passed a mark and the empty one has not, so the empty one goes.
//! Once a choice has been put off, a path stands for several readings, whose marks may lie behind it or ahead.
//! Those behind are in its [`Claim`]s. Those ahead are found by following the path up to the token.

use crate::ascent::{Claim, Rank};
use crate::grammar::{Grammar, PreferId, Symbol, TokenId};
use crate::lookahead::Sets;
use crate::program::{PathId, ProcId, ProcKind, Productions, Site, Step};
use llk_support::{FastMap, FastSet, Id, IdVec, Sort};

pub(crate) struct Preferences<'a> {
    pub grammar: &'a Grammar,
    pub productions: &'a Productions,
    pub sets: &'a Sets,
    pub claims: &'a FastMap<ProcId, IdVec<PathId, Vec<Claim>>>,
}

/// What is left of a choice once its lowest paths are ruled out.
pub(crate) struct Narrowed {
    pub paths: Vec<PathId>,
    /// The marks that made the difference.
    pub by: Vec<PreferId>,
}

impl Preferences<'_> {
    pub fn open_paths(&self, proc: ProcId, token: TokenId) -> Vec<PathId> {
        let paths = self.productions.of_paths[proc].ids();
        paths
            .filter(|&path| self.sets.lookahead_of_path(self.productions, proc, path).contains(token))
            .collect()
    }

    /// `None` if no path is below the others.
    pub fn narrow(&self, proc: ProcId, token: TokenId, paths: &[PathId]) -> Option<Narrowed> {
        let claims = |path| self.claims_on(proc, path, token);
        self.by_precedence(proc, token)
            .or_else(|| drop_lowest(paths, |path| claims(path).max_by_key(|claim| claim.rank)))
            .or_else(|| self.by_marks_ahead(proc, token, paths, &[]))
            .or_else(|| drop_lowest(paths, |path| claims(path).min_by_key(|claim| claim.rank)))
            .or_else(|| self.by_marks_ahead(proc, token, paths, &self.left_recursive_marks()))
    }

    /// Such an alternative can come after each path, and yet take the token on only one.
    fn left_recursive_marks(&self) -> Vec<PreferId> {
        let alts = self.grammar.alts.values();
        alts.filter_map(|alt| alt.prefer.filter(|_| alt.symbols.first() == Some(&Symbol::Rule(alt.rule))))
            .collect()
    }

    /// After an operand, an operator that the operand has not taken ends it, as in yacc.
    fn by_precedence(&self, proc: ProcId, token: TokenId) -> Option<Narrowed> {
        let (program, sets) = (&self.productions.program, self.sets);
        let is_operator = |steps: &[Step]| match steps {
            [tail @ Step::Call(_), rest @ ..] => {
                sets.first_of(&[*tail]).0.contains(token) && !sets.lookahead_of(proc, rest).contains(token)
            }
            _ => false,
        };
        let mut longer = program.procs[proc].paths.values().skip(1);
        (program.after_operands.contains(&proc) && longer.all(|path| is_operator(&path.steps)))
            .then(|| Narrowed { paths: vec![PathId::new(0)], by: Vec::new() })
    }

    /// Among equals, the one path wins that passes all the marks of the others on its way to the token, and more.
    /// A mark that has begun on all paths does not count, unless it is one of `anew`.
    fn by_marks_ahead(
        &self,
        proc: ProcId,
        token: TokenId,
        paths: &[PathId],
        anew: &[PreferId],
    ) -> Option<Narrowed> {
        self.grammar.alts.values().any(|alt| alt.prefer.is_some()).then_some(())?;
        let begun: Vec<Vec<PreferId>> = paths.iter().map(|&path| self.marks_begun(proc, path)).collect();
        let telling = |&path: &PathId| {
            let mut marks = self.marks_ahead(proc, path, token);
            marks.retain(|mark| anew.contains(mark) || !begun.iter().all(|marks| marks.contains(mark)));
            marks
        };
        let marks: Vec<Vec<PreferId>> = paths.iter().map(telling).collect();
        let (most, winner) = marks.iter().zip(paths).max_by_key(|(marks, _)| marks.len())?;
        let outdone = marks
            .iter()
            .filter(|other| other.len() < most.len() && other.iter().all(|mark| most.contains(mark)));
        let by =
            most.iter().copied().filter(|mark| !marks.iter().all(|other| other.contains(mark))).collect();
        (outdone.count() + 1 == paths.len()).then_some(Narrowed { paths: vec![*winner], by })
    }

    /// The marks of the alternatives that some reading on the path is in already.
    fn marks_begun(&self, proc: ProcId, path: PathId) -> Vec<PreferId> {
        let (program, sets) = (&self.productions.program, self.sets);
        // Each place says how many values lie above those that were there at the choice.
        let start = |&(proc, path): &(ProcId, PathId)| (Site { proc, path, step: 0 }, 0_usize, true);
        let mut waiting: Vec<_> = self.productions.of_paths[proc][path].iter().map(start).collect();
        let (mut marks, mut seen) = (Vec::new(), FastSet::default());
        while let Some((site, mut above, is_outermost)) = waiting.pop() {
            if !seen.insert((site, above, is_outermost)) {
                continue;
            }
            for &step in program.steps_from(site) {
                let (taken, under, _) = program.effect(self.grammar, step);
                let is_begun = taken.len() + under > above;
                match step {
                    Step::Reduce { alt, .. } if is_begun => marks.extend(self.grammar.alts[alt].prefer),
                    Step::Call(callee) if is_begun => {
                        let paths = program.procs[callee].paths.ids();
                        waiting
                            .extend(paths.map(|path| (Site { proc: callee, path, step: 0 }, above, false)));
                    }
                    _ => {}
                }
                above = if is_begun { under.min(above) } else { above + 1 - taken.len() };
            }
            if is_outermost && program.procs[site.proc].kind == ProcKind::Part {
                waiting.extend(sets.returns[site.proc].iter().map(|&site| (site, 0, true)));
            }
        }
        marks
    }

    fn marks_ahead(&self, proc: ProcId, path: PathId, token: TokenId) -> Vec<PreferId> {
        let (program, sets) = (&self.productions.program, self.sets);
        let start = |(proc, path)| Site { proc, path, step: 0 };
        // Each place says whether its procedure's caller is unknown.
        let mut waiting: Vec<_> =
            self.productions.of_paths[proc][path].iter().map(|&it| (start(it), true)).collect();
        let (mut marks, mut seen) = (Vec::new(), FastSet::default());
        while let Some((site, is_outermost)) = waiting.pop() {
            let (steps, (first, is_nullable)) =
                (program.steps_from(site), sets.first_of(program.steps_from(site)));
            let goes_on = is_nullable && sets.follow[site.proc].contains(token);
            if !(first.contains(token) || goes_on) || !seen.insert((site, is_outermost)) {
                continue;
            }
            if site.step == 0 {
                let (proc, path) = self.productions.source(site.proc, site.path);
                marks.extend(self.claims_on(proc, path, token).flat_map(|claim| &claim.marks));
            }
            let mut is_before_token = true;
            for &step in steps {
                if let Step::Reduce { alt, .. } = step {
                    marks.extend(self.grammar.alts[alt].prefer);
                }
                if let Some(callee) = step.callee().filter(|_| is_before_token) {
                    waiting
                        .extend(program.procs[callee].paths.ids().map(|path| (start((callee, path)), false)));
                }
                is_before_token &= sets.is_nullable(&[step]);
            }
            if goes_on && is_outermost && program.procs[site.proc].kind == ProcKind::Part {
                waiting.extend(sets.returns[site.proc].iter().map(|&site| (site, true)));
            }
        }
        marks.order();
        marks.dedup();
        marks
    }

    fn claims_on(&self, proc: ProcId, path: PathId, token: TokenId) -> impl Iterator<Item = &Claim> {
        self.claims
            .get(&proc)
            .into_iter()
            .flat_map(move |paths| &paths[path])
            .filter(move |claim| claim.tokens.contains(token))
    }
}

/// Rules out the paths for which `reading` gives the lowest rank, unless that is all of them.
fn drop_lowest<'a>(paths: &[PathId], reading: impl Fn(PathId) -> Option<&'a Claim>) -> Option<Narrowed> {
    let rank = |path: PathId| reading(path).map_or(Rank::default(), |claim| claim.rank);
    let lowest = paths.iter().map(|&path| rank(path)).min()?;
    let (lost, left): (Vec<PathId>, Vec<PathId>) = paths.iter().partition(|&&path| rank(path) == lowest);
    let is_shared = |mark: &PreferId| {
        lost.iter().filter_map(|&path| reading(path)).any(|claim| claim.marks.contains(mark))
    };
    let marks = left.iter().filter_map(|&path| reading(path)).flat_map(|claim| claim.marks.iter().copied());
    let by = marks.filter(|mark| !is_shared(mark)).collect();
    (!left.is_empty()).then_some(Narrowed { paths: left, by })
}
