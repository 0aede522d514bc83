//! Which path `#[prefer]` picks.
//!
//! Rewriting only ever opens the call at the head of a path, so each reduce in a path belongs to an
//! alternative that has begun. A path is marked by the marked alternatives among those.

use crate::grammar::{Grammar, PreferId, TokenId};
use crate::lookahead::Sets;
use crate::program::{PathId, ProcId, ProcKind, Program, Step};
use crate::support::FastMap;

/// The one path open to `token` that has a mark which some other lacks, and such marks.
pub(crate) fn preferred(
    grammar: &Grammar,
    program: &Program,
    sets: &Sets,
    proc: ProcId,
    token: TokenId,
) -> Option<(PathId, Vec<PreferId>)> {
    let mut marks =
        Marks { grammar, program, sets, token, ahead: FastMap::default(), certain: FastMap::default() };
    let candidates: Vec<_> = (program.procs[proc].paths.iter())
        .filter(|(_, path)| sets.lookahead_of(proc, &path.steps).contains(token))
        .map(|(id, path)| (id, marks.of_steps(&path.steps, true)))
        .collect();
    let is_everywhere = |mark: &PreferId| candidates.iter().all(|(_, marks)| marks.contains(mark));
    let mut marked = (candidates.iter())
        .map(|(path, marks)| {
            (*path, marks.iter().copied().filter(|mark| !is_everywhere(mark)).collect::<Vec<_>>())
        })
        .filter(|(_, marks)| !marks.is_empty());
    marked.next().filter(|_| marked.next().is_none())
}

struct Marks<'a> {
    grammar: &'a Grammar,
    program: &'a Program,
    sets: &'a Sets,
    token: TokenId,
    /// For a part that comes before the token: the marks of its paths that begin with the token.
    ahead: FastMap<ProcId, Vec<PreferId>>,
    /// For a later part: the marks that all its paths have.
    certain: FastMap<ProcId, Vec<PreferId>>,
}

impl Marks<'_> {
    fn of_steps(&mut self, steps: &[Step], mut before_token: bool) -> Vec<PreferId> {
        let mut marks = Vec::new();
        for &step in steps {
            match step {
                Step::Reduce { alt, .. } => marks.extend(self.grammar.alts[alt].prefer),
                Step::Call(part) if self.program.procs[part].kind == ProcKind::Part => {
                    marks.extend(self.of_part(part, false));
                    if before_token {
                        marks.extend(self.of_part(part, true));
                    }
                }
                _ => {}
            }
            before_token &= self.sets.is_nullable(&[step]);
        }
        marks.sort_unstable();
        marks.dedup();
        marks
    }

    fn of_part(&mut self, part: ProcId, before_token: bool) -> Vec<PreferId> {
        if let Some(known) = self.known(before_token).get(&part) {
            return known.clone();
        }
        // A loop comes back to its own part, which then adds nothing.
        self.known(before_token).insert(part, Vec::new());
        let mut marks = Vec::new();
        for (at, path) in self.program.procs[part].paths.values().enumerate() {
            if before_token {
                if self.sets.first_of(&path.steps).0.contains(self.token) {
                    marks.extend(self.of_steps(&path.steps, true));
                }
            } else if at == 0 {
                marks = self.of_steps(&path.steps, false);
            } else if !marks.is_empty() {
                let here = self.of_steps(&path.steps, false);
                marks.retain(|mark| here.contains(mark));
            }
        }
        self.known(before_token).insert(part, marks.clone());
        marks
    }

    fn known(&mut self, before_token: bool) -> &mut FastMap<ProcId, Vec<PreferId>> {
        if before_token { &mut self.ahead } else { &mut self.certain }
    }
}
