//! Turns procedures into instructions.

use super::cheapest::{self, Cheapest, Way, Ways};
use super::choice::{self, Choice};
use crate::analysis::{Analysis, Preference};
use crate::grammar::{AltId, Grammar, TokenId};
use crate::program::{End, ExitId, Path, PathId, Power, Proc, ProcId, ProcKind, Step};
use crate::support::{FastMap, Id, IdVec};

/// The low four bits of an instruction. Its operand fills the others, and some have more words.
#[derive(Clone, Copy)]
pub enum Op {
    /// Operand: a token.
    Match,
    /// Operand: the address of a [`choice::row`]. Then the row's length less one, and the addresses
    /// that its values select. Value 0 is for other tokens, and 1 is the cheapest way to finish.
    Choose,
    /// Operand: an address.
    Call,
    /// A call after which only reduces are left.
    LastCall,
    Jump,
    /// Operand: the exit, which is the number of words to pass over after the call. A call of a
    /// procedure with several exits is followed by a `Jump` for each.
    Return,
    /// A written alternative's reduce. Operand: the alternative. Then its number of symbols, and in the
    /// upper half of that word the number of values above them.
    Node,
    /// The same for a piece.
    Merge,
    /// Operand: a number of paths that only more lookahead tells apart. Then their addresses.
    Fork,
    /// Begins an operator's path. Operand: its power. Then the address of the tail's empty path.
    Operator,
    /// Begins a tail's empty path.
    Leave,
    /// Operand: the new bound.
    Bound,
    Accept,
    Fail,
}

/// Appends the entry points' addresses, and then all code that they reach.
pub fn write(grammar: &Grammar, analysis: &Analysis, words: &mut Vec<u32>) {
    let (program, reachable) = (&analysis.program, &analysis.sets.reachable);
    let mut preferences = IdVec::filled(Vec::new(), program.procs.len());
    for preference in &analysis.preferences {
        preferences[preference.proc].push(preference);
    }
    let ways = cheapest::find(&analysis.productions, reachable);

    let starts = words.len();
    words.resize(starts + program.starts.len(), 0);
    let mut writer = Writer::new(grammar, analysis, words);
    let mut addresses = IdVec::filled(0, program.procs.len());
    for proc in program.procs.ids().filter(|&proc| reachable[proc]) {
        addresses[proc] = writer.here();
        writer.procedure(proc, ways.of_procs[proc], &preferences[proc]);
    }
    writer.aimed_ways(&ways);
    writer.link(&addresses);
    for (entry, &start) in program.starts.iter().enumerate() {
        words[starts + entry] = addresses[start];
    }
}

/// Whether a path that ends with a call returns by the exit of the same number as its callee.
fn hands_exit_on(end: &End) -> bool {
    match end {
        End::Return(exit) => *exit == ExitId::first(),
        End::Cases(cases) => {
            cases.iter().all(|(exit, case)| case.steps.is_empty() && case.end == End::Return(exit))
        }
    }
}

struct Writer<'a> {
    grammar: &'a Grammar,
    analysis: &'a Analysis,
    words: &'a mut Vec<u32>,
    /// The calls whose operands are still to fill in.
    calls: Vec<Call>,
    /// The same for those of aimed ways, each with its exit.
    aims: Vec<(u32, ProcId)>,
    rows: FastMap<Vec<(TokenId, u16)>, (u32, u32)>,
    fail: u32,
}

struct Call {
    at: u32,
    callee: ProcId,
    bound: Option<Power>,
}

impl<'a> Writer<'a> {
    fn new(grammar: &'a Grammar, analysis: &'a Analysis, words: &'a mut Vec<u32>) -> Self {
        let fail = words.len() as u32;
        words.push(Op::Fail as u32);
        Self { grammar, analysis, words, calls: Vec::new(), aims: Vec::new(), rows: FastMap::default(), fail }
    }

    fn here(&self) -> u32 {
        self.words.len() as u32
    }

    fn push(&mut self, op: Op, operand: u32) {
        self.words.push(operand << 4 | op as u32);
    }

    fn set_operand(&mut self, at: u32, operand: u32) {
        self.words[at as usize] |= operand << 4;
    }

    fn procedure(&mut self, id: ProcId, cheapest: Cheapest, preferences: &[&Preference]) {
        let proc = &self.analysis.program.procs[id];
        if proc.paths.len() == 1 && (matches!(cheapest, Cheapest::Path(_)) || proc.kind == ProcKind::Start) {
            return proc.paths.values().for_each(|path| self.path(proc, path));
        }

        let choice = Choice::new(self.analysis, id, preferences);
        let mut outcomes: Vec<&[PathId]> = Vec::new();
        let mut values: FastMap<&[PathId], u16> = FastMap::default();
        let mut cells = Vec::with_capacity(choice.open.len());
        for &(token, ref paths) in &choice.open {
            let value = *values.entry(paths).or_insert_with(|| {
                outcomes.push(paths);
                outcomes.len() as u16 + 1
            });
            cells.push((token, value));
        }

        let start = self.here();
        self.push(Op::Choose, 0);
        self.words.resize(self.words.len() + 3 + outcomes.len(), 0);
        let paths = self.paths(proc);
        let default = choice.default.map_or(self.fail, |path| paths[path]);
        let cheapest = match cheapest {
            Cheapest::Path(path) => paths[path],
            Cheapest::Aimed(exit) => self.aim(Op::Jump, exit),
            Cheapest::TooLong => self.stand_in(proc),
        };
        let targets: Vec<u32> = outcomes.into_iter().map(|open| self.fork(open, &paths)).collect();
        let (row, mask) = self.row(cells);
        self.set_operand(start, row);
        for (at, word) in (start as usize + 1..).zip([mask, default, cheapest].into_iter().chain(targets)) {
            self.words[at] = word;
        }
    }

    /// Writes all paths and returns their addresses.
    fn paths(&mut self, proc: &Proc) -> IdVec<PathId, u32> {
        let mut addresses = IdVec::new();
        let mut exits = Vec::new();
        for path in proc.paths.values() {
            let address = self.here();
            addresses.push(address);
            if let Some(power) = path.power {
                self.push(Op::Operator, power.0.into());
                exits.push(self.words.len());
                self.words.push(0);
            } else if proc.kind == ProcKind::Tail {
                exits.drain(..).for_each(|exit| self.words[exit] = address);
                self.push(Op::Leave, 0);
            }
            self.path(proc, path);
        }
        addresses
    }

    fn path(&mut self, proc: &Proc, path: &Path) {
        let steps = &path.steps;
        let last_read = steps.iter().rposition(|step| !matches!(step, Step::Reduce { .. }));
        for (at, &step) in steps.iter().enumerate() {
            let (callee, bound) = match step {
                Step::Match(TokenId::END) => return self.push(Op::Accept, 0),
                Step::Match(token) => {
                    self.push(Op::Match, token.index() as u32);
                    continue;
                }
                Step::Reduce { alt, under } => {
                    self.reduce(alt, self.grammar.alts[alt].symbols.len(), under);
                    continue;
                }
                Step::Call(callee) => (callee, self.bound_of_call(proc, callee)),
                Step::Operand { climb, bound, .. } => (climb, Some(bound)),
            };
            self.calls.push(Call { at: self.here(), callee, bound });
            if at + 1 == steps.len() && hands_exit_on(&path.end) {
                return self.push(Op::Jump, 0);
            }
            let is_last = Some(at) == last_read && path.end == End::Return(ExitId::first());
            self.push(if is_last { Op::LastCall } else { Op::Call }, 0);
        }
        match &path.end {
            End::Return(exit) => self.push(Op::Return, exit.index() as u32),
            End::Cases(cases) => {
                let jumps = self.here();
                cases.ids().for_each(|_| self.push(Op::Jump, 0));
                for (jump, case) in (jumps..).zip(cases.values()) {
                    self.set_operand(jump, self.here());
                    self.path(proc, case);
                }
            }
        }
    }

    /// Writes a call of, or a jump to, the aimed way to an exit, and returns its address.
    fn aim(&mut self, op: Op, exit: ProcId) -> u32 {
        self.aims.push((self.here(), exit));
        self.push(op, 0);
        self.here() - 1
    }

    /// Writes those that are needed.
    fn aimed_ways(&mut self, ways: &Ways) {
        let mut addresses = FastMap::default();
        while let Some((at, exit)) = self.aims.pop() {
            let here = self.here();
            let address = *addresses.entry(exit).or_insert(here);
            self.set_operand(at, address);
            if address == here {
                self.aimed_way(ways, exit);
            }
        }
    }

    fn aimed_way(&mut self, ways: &Ways, exit: ProcId) {
        let Analysis { program, productions, .. } = self.analysis;
        let way_to = |exit| ways.to_exits[exit].expect("a way calls only exits that have one");
        let number = |exit| {
            productions.of_exits[way_to(exit).proc].values().take_while(|&&other| other != exit).count()
        };
        for &step in &productions.program.procs[exit].paths[way_to(exit).production].steps {
            match step {
                Step::Match(token) => self.push(Op::Match, token.index() as u32),
                Step::Reduce { alt, under } => self.reduce(alt, self.grammar.alts[alt].symbols.len(), under),
                Step::Operand { climb, bound, .. } => {
                    self.calls.push(Call { at: self.here(), callee: climb, bound: Some(bound) });
                    self.push(Op::Call, 0);
                }
                Step::Call(inner) => {
                    let Way { proc: callee, is_own, .. } = way_to(inner);
                    if is_own {
                        let bound = self.bound_of_call(&program.procs[way_to(exit).proc], callee);
                        self.calls.push(Call { at: self.here(), callee, bound });
                        self.push(Op::Call, 0);
                    } else {
                        self.aim(Op::Call, inner);
                    }
                    (0..number(inner)).for_each(|_| self.push(Op::Fail, 0));
                }
            }
        }
        self.push(Op::Return, number(exit) as u32);
    }

    fn reduce(&mut self, alt: AltId, symbols: usize, under: u32) {
        self.push(if self.grammar.is_written(alt) { Op::Node } else { Op::Merge }, alt.index() as u32);
        self.words.push(under << 16 | symbols as u32);
    }

    /// The bound that a plain call sets, if it does not hand on the caller's.
    fn bound_of_call(&self, caller: &Proc, callee: ProcId) -> Option<Power> {
        let callee = &self.analysis.program.procs[callee];
        let climbs = matches!(caller.kind, ProcKind::Climb { .. } | ProcKind::Tail);
        match callee.kind {
            ProcKind::Tail if climbs && caller.output() == callee.output() => None,
            ProcKind::Tail | ProcKind::Climb { .. } => Some(Power::LOWEST),
            ProcKind::Start | ProcKind::Rule | ProcKind::Part => None,
        }
    }

    /// Writes a path on which one missing token stands for all that `proc` would read.
    fn stand_in(&mut self, proc: &Proc) -> u32 {
        let address = self.here();
        self.push(Op::Match, TokenId::END.index() as u32);
        self.reduce(self.grammar.rules[proc.output()].alts[0], proc.inputs.len() + 1, 0);
        self.push(Op::Return, 0);
        address
    }

    fn fork(&mut self, open: &[PathId], addresses: &IdVec<PathId, u32>) -> u32 {
        if let &[only] = open {
            return addresses[only];
        }
        let address = self.here();
        self.push(Op::Fork, open.len() as u32);
        self.words.extend(open.iter().map(|&path| addresses[path]));
        address
    }

    /// The address and the mask of a row. Equal rows are written once.
    fn row(&mut self, cells: Vec<(TokenId, u16)>) -> (u32, u32) {
        *self.rows.entry(cells).or_insert_with_key(|cells| {
            let (address, row) = (self.words.len(), choice::row(cells));
            self.words.extend_from_slice(&row);
            (address as u32, row.len() as u32 - 1)
        })
    }

    /// A call that sets a bound goes through a stub, so that the caller's bound is saved first.
    fn link(mut self, addresses: &IdVec<ProcId, u32>) {
        let mut stubs = FastMap::default();
        for Call { at, callee, bound } in std::mem::take(&mut self.calls) {
            let target = bound.map_or(addresses[callee], |bound| {
                *stubs.entry((callee, bound)).or_insert_with(|| {
                    let stub = self.here();
                    self.push(Op::Bound, bound.0.into());
                    self.push(Op::Jump, addresses[callee]);
                    stub
                })
            });
            self.set_operand(at, target);
        }
    }
}
