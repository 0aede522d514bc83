//! A program as a plain grammar: its paths without their reduces, and what `#[prefer]` rules out.

use crate::analysis::Preference;
use crate::counterexample::guarded::Guarded;
use crate::grammar::{RuleKind, TokenId};
use crate::lookahead::Sets;
use crate::program::{CallSite, PathId, ProcId, ProcKind, Productions, Program, Site, Step};
use llk_support::define_id;
use llk_support::{FastMap, FastSet, Id, IdVec, Sort};

/// Guards and placeholders count as this many tokens, so inputs avoid them where they can.
const ADDED_TOKEN_COST: u32 = 10;

/// The most that the program's size times the square of the number of classes may be. Past it all
/// tokens share one class, and an input that a preference rules out is dropped only once it is whole.
const MAX_CLASS_WORK: usize = 2_000_000;

define_id! {
    /// Tokens that every preference treats alike.
    pub Class
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Item {
    Token(TokenId),
    Proc(ProcId),
}

/// The item at `index` of a path, which is a procedure.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Call {
    pub proc: ProcId,
    pub path: PathId,
    pub index: usize,
}

pub struct Flat<'a> {
    pub guarded: &'a Guarded,
    pub productions: &'a Productions,
    /// That of the productions.
    pub program: &'a Program,
    pub sets: &'a Sets,
    /// Empty for a procedure that is never reached.
    pub paths: IdVec<ProcId, IdVec<PathId, Vec<Item>>>,
    pub calls_of: IdVec<ProcId, Vec<Call>>,
    pub class_of: IdVec<TokenId, Class>,
    /// One token of each class; `None` for that of the tokens which no preference names.
    pub classes: IdVec<Class, Option<TokenId>>,
    /// By the procedures and paths of the parser.
    preferred: FastMap<(ProcId, TokenId), &'a [PathId]>,
    nonassoc: FastSet<(ProcId, PathId)>,
}

impl Class {
    pub fn plain() -> Self {
        Self::new(0)
    }
}

impl<'a> Flat<'a> {
    pub fn new(
        guarded: &'a Guarded,
        productions: &'a Productions,
        sets: &'a Sets,
        preferences: &'a [Preference],
    ) -> Self {
        let program = &productions.program;
        let mut flat = Self {
            guarded,
            productions,
            program,
            sets,
            paths: IdVec::filled(IdVec::new(), program.procs.len()),
            calls_of: IdVec::filled(Vec::new(), program.procs.len()),
            class_of: IdVec::filled(Class::plain(), program.token_count),
            classes: vec![None].into(),
            preferred: preferences.iter().map(|it| ((it.proc, it.token), &it.paths[..])).collect(),
            nonassoc: nonassoc_paths(program),
        };
        let mut size = 0;
        for (proc, body) in program.procs.iter().filter(|&(proc, _)| sets.reachable[proc]) {
            for (path, steps) in body.paths.iter() {
                let mut items = Vec::new();
                for &step in &steps.steps {
                    if let Step::Match(token) = step {
                        items.push(Item::Token(token));
                    } else if let Some(callee) = step.callee() {
                        flat.calls_of[callee].push(Call { proc, path, index: items.len() });
                        items.push(Item::Proc(callee));
                    }
                }
                size += items.len() + 1;
                flat.paths[proc].push(items);
            }
        }
        flat.classify(preferences, size);
        flat
    }

    fn classify(&mut self, preferences: &[Preference], size: usize) {
        let mut effects: FastMap<TokenId, Vec<(ProcId, &[PathId])>> = FastMap::default();
        for preference in preferences {
            effects.entry(preference.token).or_default().push((preference.proc, &preference.paths));
        }
        let mut alike: FastMap<Vec<(ProcId, &[PathId])>, Vec<TokenId>> = FastMap::default();
        for (token, mut effect) in effects.into_sorted() {
            effect.order();
            alike.entry(effect).or_default().push(token);
        }
        if size.saturating_mul(alike.len() * alike.len()) <= MAX_CLASS_WORK {
            for (_, tokens) in alike.into_sorted() {
                let class = self.classes.push(Some(tokens[0]));
                tokens.into_iter().for_each(|token| self.class_of[token] = class);
            }
        }
    }

    pub fn cost(&self, token: TokenId) -> u32 {
        if self.guarded.is_added(token) { ADDED_TOKEN_COST } else { 1 }
    }

    pub fn before(&self, call: Call) -> &[Item] {
        &self.paths[call.proc][call.path][..call.index]
    }

    pub fn after(&self, call: Call) -> &[Item] {
        &self.paths[call.proc][call.path][call.index + 1..]
    }

    /// Whether the preferences leave `path` open when `next` comes.
    pub fn allows(&self, proc: ProcId, path: PathId, next: TokenId) -> bool {
        self.preferred.is_empty() || {
            let (proc, path) = self.productions.source(proc, path);
            self.preferred.get(&(proc, next)).is_none_or(|left| left.contains(&path))
        }
    }

    /// The parser's step that makes the call. Two runs that have not parted are at the same one.
    pub fn site_of(&self, call: Call) -> CallSite {
        let steps = self.program.procs[call.proc].paths[call.path].steps.iter().enumerate();
        let mut reads = steps.filter(|(_, step)| !matches!(step, Step::Reduce { .. }));
        let step = reads.nth(call.index).map_or(0, |(at, _)| at) as u32 + 1;
        self.productions.call_before(Site { proc: call.proc, path: call.path, step })
    }

    pub fn allows_class(&self, proc: ProcId, path: PathId, next: Class) -> bool {
        self.classes[next].is_none_or(|token| self.allows(proc, path, token))
    }

    /// Whether `token` can come next when `proc` has `items` left.
    pub fn can_see(&self, proc: ProcId, items: &[Item], token: TokenId) -> bool {
        for &item in items {
            match item {
                Item::Token(first) => return first == token,
                Item::Proc(callee) if self.sets.first[callee].contains(token) => return true,
                Item::Proc(callee) if !self.sets.nullable[callee] => return false,
                Item::Proc(_) => {}
            }
        }
        self.sets.follow[proc].contains(token)
    }

    pub fn is_nonassoc(&self, proc: ProcId, path: PathId) -> bool {
        !self.nonassoc.is_empty() && self.nonassoc.contains(&(proc, path))
    }

    pub fn is_start(&self, proc: ProcId) -> bool {
        self.program.procs[proc].kind == ProcKind::Start
    }

    pub fn is_piece(&self, proc: ProcId) -> bool {
        self.guarded.grammar.rules[self.program.procs[proc].output()].kind != RuleKind::Written
    }

    /// The calls by which written rules come to run `piece`, directly or through other pieces.
    pub fn uses_of(&self, piece: ProcId) -> Vec<CallSite> {
        let (mut uses, mut seen, mut waiting) = (Vec::new(), FastSet::default(), vec![piece]);
        while let Some(proc) = waiting.pop() {
            if seen.insert(proc) {
                for &call in &self.calls_of[proc] {
                    if self.is_piece(call.proc) {
                        waiting.push(call.proc)
                    } else {
                        uses.push(self.site_of(call))
                    }
                }
            }
        }
        uses.order();
        uses.dedup();
        uses
    }
}

/// The paths of operator loops whose power is also some operand's bound.
fn nonassoc_paths(program: &Program) -> FastSet<(ProcId, PathId)> {
    let mut found = FastSet::default();
    for step in program.procs.values().flat_map(|proc| proc.steps()) {
        let Step::Operand { climb, bound, .. } = step else { continue };
        let ProcKind::Climb { tail, .. } = program.procs[climb].kind else { continue };
        let paths = program.procs[tail].paths.iter();
        found.extend(paths.filter(|(_, path)| path.power == Some(bound)).map(|(path, _)| (tail, path)));
    }
    found
}
