//! Which path `#[prefer]` picks.
//!
//! Rewriting only ever opens the call at the head of a path, so each reduce in a path belongs to an
//! alternative that has begun. A path is marked by the marked alternatives among those.

use crate::grammar::{AltId, Grammar, PreferId, TokenId};
use crate::lookahead::Sets;
use crate::program::{Path, PathId, ProcId, ProcKind, Program, Step};
use crate::support::{FastMap, Id, Sort};

pub(crate) enum Pick {
    /// The path, and the marks that made the difference.
    Path(PathId, Vec<PreferId>),
    /// Some paths have marks, but none outdoes the rest.
    Tie,
    Unmarked,
}

/// Picks the one path open to `token` that has all the marks of the others and more.
pub(crate) fn preferred(
    grammar: &Grammar,
    program: &Program,
    sets: &Sets,
    proc: ProcId,
    token: TokenId,
) -> Pick {
    let mut marks =
        Marks { grammar, program, sets, token, ahead: FastMap::default(), certain: FastMap::default() };
    let candidates: Vec<_> = (program.procs[proc].paths.iter())
        .filter(|(_, path)| sets.lookahead_of(proc, &path.steps).contains(token))
        .map(|(id, path)| (id, marks.of_steps(&path.steps, true)))
        .collect();
    let most = candidates.iter().max_by_key(|(_, marks)| marks.len());
    let Some((path, most)) = most.filter(|(_, most)| !most.is_empty()) else { return Pick::Unmarked };
    let is_outdone =
        |marks: &[AltId]| marks.len() < most.len() && marks.iter().all(|mark| most.contains(mark));
    let mut rivals = candidates.iter().filter(|(other, _)| other != path);
    let is_everywhere = |mark: &&AltId| candidates.iter().all(|(_, marks)| marks.contains(mark));
    let by = most.iter().filter(|mark| !is_everywhere(mark)).filter_map(|&mark| grammar.alts[mark].prefer);
    if rivals.all(|(_, marks)| is_outdone(marks)) { Pick::Path(*path, by.collect()) } else { Pick::Tie }
}

/// After an operand, an operator that the operand has not taken ends it, as in yacc.
pub(crate) fn by_precedence(program: &Program, sets: &Sets, proc: ProcId, token: TokenId) -> Option<Pick> {
    let is_operator = |path: &Path| match &path.steps[..] {
        [tail @ Step::Call(_), rest @ ..] => {
            sets.first_of(&[*tail]).0.contains(token) && !sets.lookahead_of(proc, rest).contains(token)
        }
        _ => false,
    };
    let mut longer = program.procs[proc].paths.values().skip(1);
    (program.after_operands.contains(&proc) && longer.all(is_operator))
        .then(|| Pick::Path(PathId::new(0), Vec::new()))
}

struct Marks<'a> {
    grammar: &'a Grammar,
    program: &'a Program,
    sets: &'a Sets,
    token: TokenId,
    /// For a part that comes before the token: the marks of its paths that begin with the token.
    ahead: FastMap<ProcId, Vec<AltId>>,
    /// For a later part: the marks that all its paths have.
    certain: FastMap<ProcId, Vec<AltId>>,
}

impl Marks<'_> {
    fn of_steps(&mut self, steps: &[Step], mut before_token: bool) -> Vec<AltId> {
        let mut marks = Vec::new();
        for &step in steps {
            match step {
                Step::Reduce { alt, .. } => marks.extend(self.grammar.alts[alt].prefer.map(|_| alt)),
                Step::Call(part) if self.program.procs[part].kind == ProcKind::Part => {
                    marks.extend(self.certain_in(part));
                    if before_token {
                        marks.extend(self.ahead_in(part));
                    }
                }
                _ => {}
            }
            before_token &= self.sets.is_nullable(&[step]);
        }
        marks.order();
        marks.dedup();
        marks
    }

    fn ahead_in(&mut self, part: ProcId) -> Vec<AltId> {
        if let Some(known) = self.ahead.get(&part) {
            return known.clone();
        }
        let mut marks = Vec::new();
        for path in self.program.procs[part].paths.values() {
            if self.sets.first_of(&path.steps).0.contains(self.token) {
                marks.extend(self.of_steps(&path.steps, true));
            }
        }
        self.ahead.insert(part, marks.clone());
        marks
    }

    fn certain_in(&mut self, part: ProcId) -> Vec<AltId> {
        if let Some(known) = self.certain.get(&part) {
            return known.clone();
        }
        // Parts form loops, so begin with every mark and strike out until nothing changes.
        let all: Vec<AltId> =
            self.grammar.alts.ids().filter(|&alt| self.grammar.alts[alt].prefer.is_some()).collect();
        let (mut fresh, mut waiting) = (Vec::new(), vec![part]);
        while let Some(part) = waiting.pop() {
            if !self.certain.contains_key(&part) {
                self.certain.insert(part, all.clone());
                fresh.push(part);
                let callees = self.program.procs[part].steps().filter_map(Step::runs);
                waiting.extend(callees.filter(|&callee| self.program.procs[callee].kind == ProcKind::Part));
            }
        }
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for &part in fresh.iter().rev() {
                for path in self.program.procs[part].paths.values() {
                    let here = self.of_steps(&path.steps, false);
                    let marks = self.certain.entry(part).or_default();
                    has_changed |= marks.extract_if(.., |mark| !here.contains(mark)).count() > 0;
                }
            }
        }
        self.certain[&part].clone()
    }
}
