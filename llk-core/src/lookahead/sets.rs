//! For one token: FIRST(A) holds the tokens that can begin an A, and FOLLOW(A) those that can come
//! after one in a whole input. A is nullable if it can match nothing.

use super::TokenSet;
use crate::program::{PathId, ProcId, Productions, Program, Site, Step};
use llk_support::{IdVec, graph};

/// Of a program without cases, which may be left-recursive. Unreachable procedures have empty sets.
pub struct Sets {
    pub reachable: IdVec<ProcId, bool>,
    pub nullable: IdVec<ProcId, bool>,
    pub first: IdVec<ProcId, TokenSet>,
    pub follow: IdVec<ProcId, TokenSet>,
    /// For each procedure, the places just after its calls.
    pub returns: IdVec<ProcId, Vec<Site>>,
    token_count: usize,
}

impl Sets {
    pub fn new(program: &Program) -> Self {
        let count = program.procs.len();
        let empty = IdVec::filled(TokenSet::new(program.token_count), count);
        let mut sets = Self {
            reachable: program.reachable(),
            nullable: IdVec::filled(false, count),
            first: empty.clone(),
            follow: empty,
            returns: IdVec::filled(Vec::new(), count),
            token_count: program.token_count,
        };
        let live: Vec<ProcId> = program.procs.ids().filter(|&proc| sets.reachable[proc]).collect();
        sets.find_returns(program, &live);
        sets.find_nullable(program, &live);
        sets.find_first(program, &live);
        sets.find_follow(program, &live);
        sets
    }

    pub fn is_nullable(&self, steps: &[Step]) -> bool {
        steps.iter().all(|&step| match step {
            Step::Match(_) => false,
            _ => step.callee().is_none_or(|callee| self.nullable[callee]),
        })
    }

    /// FIRST of a sequence of steps, and whether it is nullable.
    pub fn first_of(&self, steps: &[Step]) -> (TokenSet, bool) {
        let mut first = TokenSet::new(self.token_count);
        for &step in steps {
            if let Step::Match(token) = step {
                first.insert(token);
                return (first, false);
            }
            if let Some(callee) = step.callee() {
                first.insert_all(&self.first[callee]);
                if !self.nullable[callee] {
                    return (first, false);
                }
            }
        }
        (first, true)
    }

    /// The tokens that can come next when `proc` has `steps` left to do.
    pub fn lookahead_of(&self, proc: ProcId, steps: &[Step]) -> TokenSet {
        let (mut tokens, nullable) = self.first_of(steps);
        if nullable {
            tokens.insert_all(&self.follow[proc]);
        }
        tokens
    }

    /// The tokens that can come next when a parser's `path` is the one to take. These must be the
    /// sets of `productions`.
    pub fn lookahead_of_path(&self, productions: &Productions, proc: ProcId, path: PathId) -> TokenSet {
        let mut tokens = TokenSet::new(self.token_count);
        for (exit, steps) in productions.steps_of(proc, path) {
            tokens.insert_all(&self.lookahead_of(exit, steps));
        }
        tokens
    }

    /// Likewise FIRST of a parser's path, and whether it is nullable.
    pub fn first_of_path(&self, productions: &Productions, proc: ProcId, path: PathId) -> (TokenSet, bool) {
        let (mut tokens, mut is_nullable) = (TokenSet::new(self.token_count), false);
        for (_, steps) in productions.steps_of(proc, path) {
            let (first, nullable) = self.first_of(steps);
            tokens.insert_all(&first);
            is_nullable |= nullable;
        }
        (tokens, is_nullable)
    }

    fn find_returns(&mut self, program: &Program, live: &[ProcId]) {
        for &proc in live {
            for (path, body) in program.procs[proc].paths.iter() {
                for (at, step) in body.steps.iter().enumerate() {
                    if let Some(callee) = step.callee() {
                        self.returns[callee].push(Site { proc, path, step: at as u32 + 1 });
                    }
                }
            }
        }
    }

    fn find_nullable(&mut self, program: &Program, live: &[ProcId]) {
        let paths = |&proc: &ProcId| program.procs[proc].paths.ids().map(move |path| (proc, path));
        let mut waiting: Vec<_> = live.iter().flat_map(paths).collect();
        while let Some((proc, path)) = waiting.pop() {
            if !self.nullable[proc] && self.is_nullable(&program.procs[proc].paths[path].steps) {
                self.nullable[proc] = true;
                waiting.extend(self.returns[proc].iter().map(|site| (site.proc, site.path)));
            }
        }
    }

    fn find_first(&mut self, program: &Program, live: &[ProcId]) {
        let mut includes = IdVec::filled(Vec::new(), program.procs.len());
        for &proc in live {
            for path in program.procs[proc].paths.values() {
                for &step in &path.steps {
                    if let Step::Match(token) = step {
                        self.first[proc].insert(token);
                        break;
                    }
                    if let Some(callee) = step.callee() {
                        includes[proc].push(callee);
                        if !self.nullable[callee] {
                            break;
                        }
                    }
                }
            }
        }
        close(&mut self.first, &includes);
    }

    fn find_follow(&mut self, program: &Program, live: &[ProcId]) {
        let mut includes = IdVec::filled(Vec::new(), program.procs.len());
        for &proc in live {
            for &site in &self.returns[proc] {
                let (first, nullable) = self.first_of(program.steps_from(site));
                self.follow[proc].insert_all(&first);
                if nullable {
                    includes[proc].push(site.proc);
                }
            }
        }
        close(&mut self.follow, &includes);
    }
}

/// Grows each set by all those that it `includes`, directly or not.
fn close(sets: &mut IdVec<ProcId, TokenSet>, includes: &IdVec<ProcId, Vec<ProcId>>) {
    for members in graph::components(includes).members {
        if includes[members[0]].is_empty() {
            continue;
        }
        let mut union = sets[members[0]].clone();
        for &member in &members {
            for &included in &includes[member] {
                union.insert_all(&sets[included]);
            }
        }
        for &member in &members {
            sets[member].insert_all(&union);
        }
    }
}
