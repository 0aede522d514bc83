//! Turns procedures into instructions.

use super::cheapest::{self, Cheapest, CheapestWay, CheapestWays};
use super::choice::{self, OpenPaths};
use super::tested::{self, StepId};
use crate::analysis::{Analysis, Preference};
use crate::grammar::{AltId, Grammar, TokenId};
use crate::program::{End, ExitId, Path, PathId, Power, Proc, ProcId, ProcKind, Step};
use llk_format::machine::{OPCODE_BITS, Opcode};
use llk_support::{FastMap, Id, IdVec};

/// Appends the entry points' addresses, and then all code that they reach.
pub fn write(grammar: &Grammar, analysis: &Analysis, tested: &[Vec<TokenId>], words: &mut Vec<u32>) {
    let (program, reachable) = (&analysis.program, &analysis.sets.reachable);
    let mut preferences = IdVec::filled(Vec::new(), program.procs.len());
    for preference in &analysis.preferences {
        preferences[preference.proc].push(preference);
    }
    let ways = cheapest::find(&analysis.productions, reachable);

    let starts = words.len();
    words.resize(starts + program.starts.len(), 0);
    let mut writer = CodeWriter::new(grammar, analysis, words);
    writer.tests = tested::places(grammar, analysis, tested);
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

struct CodeWriter<'a> {
    grammar: &'a Grammar,
    analysis: &'a Analysis,
    words: &'a mut Vec<u32>,
    /// The calls whose operands are still to fill in.
    calls: Vec<UnlinkedCall>,
    /// The same for those of aimed ways, each with its exit.
    aims: Vec<(u32, ProcId)>,
    rows: FastMap<Vec<(TokenId, u16)>, (u32, u32)>,
    fail: u32,
    tests: FastMap<StepId, Vec<u32>>,
}

struct UnlinkedCall {
    at: u32,
    callee: ProcId,
    bound: Option<Power>,
}

impl<'a> CodeWriter<'a> {
    fn new(grammar: &'a Grammar, analysis: &'a Analysis, words: &'a mut Vec<u32>) -> Self {
        let fail = words.len() as u32;
        words.push(Opcode::Fail as u32);
        Self {
            grammar,
            analysis,
            words,
            calls: Vec::new(),
            aims: Vec::new(),
            rows: FastMap::default(),
            fail,
            tests: FastMap::default(),
        }
    }

    fn here(&self) -> u32 {
        self.words.len() as u32
    }

    fn push(&mut self, op: Opcode, operand: u32) {
        self.words.push(op.with(operand));
    }

    fn set_operand(&mut self, at: u32, operand: u32) {
        self.words[at as usize] |= operand << OPCODE_BITS;
    }

    fn procedure(&mut self, id: ProcId, cheapest: Cheapest, preferences: &[&Preference]) {
        let proc = &self.analysis.program.procs[id];
        if proc.paths.len() == 1 && (matches!(cheapest, Cheapest::Path(_)) || proc.kind == ProcKind::Start) {
            return proc.paths.iter().for_each(|(path, body)| self.path(proc, body, &mut (id, path, 0)));
        }

        let choice = OpenPaths::new(self.analysis, id, preferences);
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
        self.push(Opcode::Choose, 0);
        self.words.resize(self.words.len() + 3 + outcomes.len(), 0);
        let paths = self.paths(id, proc);
        let default = choice.default.map_or(self.fail, |path| paths[path]);
        let cheapest = match cheapest {
            Cheapest::Path(path) => paths[path],
            Cheapest::Aimed(exit) => self.aim(Opcode::Jump, exit),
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
    fn paths(&mut self, id: ProcId, proc: &Proc) -> IdVec<PathId, u32> {
        let mut addresses = IdVec::new();
        let mut exits = Vec::new();
        for (number, path) in proc.paths.iter() {
            let address = self.here();
            addresses.push(address);
            if let Some(power) = path.power {
                self.push(Opcode::Operator, power.0.into());
                exits.push(self.words.len());
                self.words.push(0);
            } else if proc.kind == ProcKind::Tail {
                exits.drain(..).for_each(|exit| self.words[exit] = address);
                self.push(Opcode::Leave, 0);
            }
            self.path(proc, path, &mut (id, number, 0));
        }
        addresses
    }

    fn path(&mut self, proc: &Proc, path: &Path, next: &mut StepId) {
        let steps = &path.steps;
        let last_read = steps.iter().rposition(|step| !matches!(step, Step::Reduce { .. }));
        for (at, &step) in steps.iter().enumerate() {
            for sequence in self.tests.get(next).cloned().unwrap_or_default() {
                self.push(Opcode::Test, sequence);
            }
            next.2 += 1;
            let (callee, bound) = match step {
                Step::Match(TokenId::END) => return self.push(Opcode::Accept, 0),
                Step::Match(token) => {
                    self.push(Opcode::Match, token.index() as u32);
                    continue;
                }
                Step::Reduce { alt, under } => {
                    self.reduce(alt, self.grammar.alts[alt].symbols.len(), under);
                    continue;
                }
                Step::Call(callee) => (callee, self.bound_of_call(proc, callee)),
                Step::Operand { climb, bound, .. } => (climb, Some(bound)),
            };
            self.calls.push(UnlinkedCall { at: self.here(), callee, bound });
            if at + 1 == steps.len() && hands_exit_on(&path.end) {
                return self.push(Opcode::Jump, 0);
            }
            let is_last = Some(at) == last_read
                && path.end == End::Return(ExitId::first())
                && (next.2..)
                    .zip(&steps[at + 1..])
                    .all(|(later, _)| !self.tests.contains_key(&(next.0, next.1, later)));
            self.push(if is_last { Opcode::LastCall } else { Opcode::Call }, 0);
        }
        match &path.end {
            End::Return(exit) => self.push(Opcode::Return, exit.index() as u32),
            End::Cases(cases) => {
                let jumps = self.here();
                cases.ids().for_each(|_| self.push(Opcode::Jump, 0));
                for (jump, case) in (jumps..).zip(cases.values()) {
                    self.set_operand(jump, self.here());
                    self.path(proc, case, next);
                }
            }
        }
    }

    /// Writes a call of, or a jump to, the aimed way to an exit, and returns its address.
    fn aim(&mut self, op: Opcode, exit: ProcId) -> u32 {
        self.aims.push((self.here(), exit));
        self.push(op, 0);
        self.here() - 1
    }

    /// Writes those that are needed.
    fn aimed_ways(&mut self, ways: &CheapestWays) {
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

    fn aimed_way(&mut self, ways: &CheapestWays, exit: ProcId) {
        let Analysis { program, productions, .. } = self.analysis;
        let way_to = |exit| ways.to_exits[exit].expect("a way calls only exits that have one");
        let number = |exit| {
            productions.of_exits[way_to(exit).proc].values().take_while(|&&other| other != exit).count()
        };
        for &step in &productions.program.procs[exit].paths[way_to(exit).production].steps {
            match step {
                Step::Match(token) => self.push(Opcode::Match, token.index() as u32),
                Step::Reduce { alt, under } => self.reduce(alt, self.grammar.alts[alt].symbols.len(), under),
                Step::Operand { climb, bound, .. } => {
                    self.calls.push(UnlinkedCall { at: self.here(), callee: climb, bound: Some(bound) });
                    self.push(Opcode::Call, 0);
                }
                Step::Call(inner) => {
                    let CheapestWay { proc: callee, is_own, .. } = way_to(inner);
                    if is_own {
                        let bound = self.bound_of_call(&program.procs[way_to(exit).proc], callee);
                        self.calls.push(UnlinkedCall { at: self.here(), callee, bound });
                        self.push(Opcode::Call, 0);
                    } else {
                        self.aim(Opcode::Call, inner);
                    }
                    (0..number(inner)).for_each(|_| self.push(Opcode::Fail, 0));
                }
            }
        }
        self.push(Opcode::Return, number(exit) as u32);
    }

    fn reduce(&mut self, alt: AltId, symbols: usize, under: u32) {
        self.push(
            if self.grammar.is_written(alt) { Opcode::Node } else { Opcode::Merge },
            alt.index() as u32,
        );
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
        self.push(Opcode::Match, TokenId::END.index() as u32);
        self.reduce(self.grammar.rules[proc.output()].alts[0], proc.inputs.len() + 1, 0);
        self.push(Opcode::Return, 0);
        address
    }

    fn fork(&mut self, open: &[PathId], addresses: &IdVec<PathId, u32>) -> u32 {
        if let &[only] = open {
            return addresses[only];
        }
        let address = self.here();
        self.push(Opcode::Fork, open.len() as u32);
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
        for UnlinkedCall { at, callee, bound } in std::mem::take(&mut self.calls) {
            let target = bound.map_or(addresses[callee], |bound| {
                *stubs.entry((callee, bound)).or_insert_with(|| {
                    let stub = self.here();
                    self.push(Opcode::Bound, bound.0.into());
                    self.push(Opcode::Jump, addresses[callee]);
                    stub
                })
            });
            self.set_operand(at, target);
        }
    }
}
