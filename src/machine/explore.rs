//! Follows every open path at once, a token at a time.
//!
//! A [`Thread`] is one way to have read the input so far. It rests just after a token, before any
//! choice that the next one would make, so the threads that are alive say exactly what may come next.
//! They share the machine's stack and keep what they push in linked cells, so they are free to copy.

use super::shortcuts::{Place, Shortcuts};
use super::tables::{LOWEST, Op, Power};
use super::{Address, HOLE, Leaves, Tables};
use crate::lex::{Kind, kind};
use alloc::vec::Vec;
use core::{iter, mem};

/// No operator loop has been left since the last token.
const NO_CEILING: Power = Power::MAX;

/// Where to go on, and with what bound.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Frame {
    pub pc: Address,
    pub bound: Power,
}

#[derive(Clone, Copy)]
pub(crate) struct Thread {
    frame: Frame,
    /// Up to the length of the shared stack, that many of its frames. Past it, a cell, from 1.
    stack: u32,
    /// Its latest turn, from 1; or 0.
    turn: u32,
}

/// A frame on top of another stack.
struct Cell {
    frame: Frame,
    below: u32,
    fingerprint: u64,
}

/// What a thread did at one or more forks in a row. With no forks, an instruction that it ran.
#[derive(Clone, Copy)]
struct Turn {
    /// Which path it took, counted from the last; or the instruction's address.
    path: u32,
    forks: u32,
    before: u32,
}

/// The turns of the thread that won, last first.
#[derive(Default)]
pub(super) struct Replay(Vec<Turn>);

impl Replay {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The path to take at the next fork, counted from the last.
    pub fn next(&mut self) -> u32 {
        let Some(turn) = self.0.last_mut() else { return 0 };
        let path = turn.path;
        turn.forks -= 1;
        if turn.forks == 0 {
            self.0.pop();
        }
        path
    }
}

pub(crate) struct Explorer {
    pub(super) tables: Tables,
    shared: Vec<Frame>,
    cells: Vec<Cell>,
    turns: Vec<Turn>,
    shortcuts: Shortcuts,
    /// The threads that forks have split off, each with its ceiling.
    forked: Vec<(Thread, Power)>,
    spare: [Vec<Thread>; 2],
    /// Threads run every reduce, and note each instruction among their turns.
    keeps_history: bool,
    /// The leaves before this are all that any fork has been decided by since the start.
    pub horizon: usize,
}

impl Explorer {
    pub fn new(tables: &Tables) -> Self {
        Self {
            tables: *tables,
            shared: Vec::new(),
            cells: Vec::new(),
            turns: Vec::new(),
            shortcuts: Shortcuts::default(),
            forked: Vec::new(),
            spare: Default::default(),
            keeps_history: false,
            horizon: 0,
        }
    }

    /// The thread before the first token. Forgets all others.
    pub fn start(&mut self, entry: usize) -> Thread {
        self.adopt(Vec::new(), 0, Frame { pc: self.tables.start(entry), bound: LOWEST })
    }

    /// The thread at `frame` on top of `stack`, whose first `unchanged` frames are those of the shared
    /// stack before. Forgets all others.
    pub(super) fn adopt(&mut self, stack: Vec<Frame>, unchanged: usize, frame: Frame) -> Thread {
        self.shared = stack;
        self.cells.clear();
        self.turns.clear();
        self.shortcuts.keep_up_to(unchanged);
        Thread { frame, stack: self.shared.len() as u32, turn: 0 }
    }

    /// Hands the shared stack back.
    pub(super) fn release(&mut self) -> Vec<Frame> {
        mem::take(&mut self.shared)
    }

    /// Makes the thread's stack the shared one, which frees the cells. Forgets all other threads.
    pub fn commit(&mut self, thread: Thread) -> Thread {
        let (mut own, mut below) = (Vec::new(), thread.stack);
        while let Some(cell) = self.cell(below) {
            own.push(cell.frame);
            below = cell.below;
        }
        let mut stack = self.release();
        stack.truncate(below as usize);
        stack.extend(own.into_iter().rev());
        self.adopt(stack, below as usize, thread.frame)
    }

    /// Reads on from a fork until one thread is left, and records its turns. `None` if all fail.
    pub(super) fn decide(
        &mut self,
        at: Thread,
        leaves: &Leaves,
        mut leaf: usize,
        replay: &mut Replay,
    ) -> Option<()> {
        let [mut alive, mut next] = mem::take(&mut self.spare);
        alive.clear();
        alive.push(at);
        loop {
            let token;
            (token, leaf) = leaves.token_from(leaf);
            next.clear();
            self.step(&alive, token, &mut next);
            mem::swap(&mut alive, &mut next);
            if alive.len() <= 1 || token == kind::END {
                break;
            }
            leaf += 1;
        }
        let mut turn = alive.first()?.turn;
        self.horizon = self.horizon.max(leaf + 1);
        while turn > 0 {
            let latest = self.turns[turn as usize - 1];
            replay.0.push(latest);
            turn = latest.before;
        }
        self.spare = [alive, next];
        Some(())
    }

    /// Adds to `out` what becomes of the threads once they have read `token`, and says whether there is
    /// any. Only the first thread that can reads a [`HOLE`].
    pub fn step(&mut self, threads: &[Thread], token: Kind, out: &mut Vec<Thread>) -> bool {
        let before = (out.len(), self.cells.len(), self.turns.len());
        for &thread in threads {
            let mut next = Some((thread, NO_CEILING));
            while let Some((thread, ceiling)) = next {
                if let Some(thread) = self.read(thread, ceiling, token) {
                    out.push(thread);
                }
                self.shortcuts.end_walk();
                next = self.forked.pop();
            }
            if token == HOLE && out.len() > before.0 {
                break;
            }
        }
        if out.len() == before.0 {
            self.cells.truncate(before.1);
            self.turns.truncate(before.2);
        }
        out.len() > before.0
    }

    pub fn accepts(&mut self, threads: &[Thread], token: Kind) -> bool {
        let (cells, turns) = (self.cells.len(), self.turns.len());
        let mut out = mem::take(&mut self.spare[0]);
        out.clear();
        let accepts = self.step(threads, token, &mut out);
        self.spare[0] = out;
        self.cells.truncate(cells);
        self.turns.truncate(turns);
        accepts
    }

    /// Whether the lexer must take a contextual token into account after these threads.
    pub fn competes(&mut self, threads: &[Thread], token: Kind) -> bool {
        self.accepts(threads, token)
    }

    /// Lets `probe` make threads that have a [`history`](Self::history), and then forgets them.
    pub(super) fn with_history<T>(&mut self, probe: impl FnOnce(&mut Self) -> T) -> T {
        let (cells, turns) = (self.cells.len(), self.turns.len());
        let kept = mem::replace(&mut self.keeps_history, true);
        let result = probe(self);
        self.keeps_history = kept;
        self.cells.truncate(cells);
        self.turns.truncate(turns);
        result
    }

    /// The instructions that the thread has run within [`with_history`](Self::with_history), last first.
    pub(super) fn history(&self, thread: Thread) -> impl Iterator<Item = Address> {
        let turn = |number: u32| self.turns.get((number as usize).checked_sub(1)?);
        let turns = iter::successors(turn(thread.turn), move |later| turn(later.before));
        turns.filter(|turn| turn.forks == 0).map(|turn| turn.path)
    }

    /// The token that the thread has just read, which tells what a [`HOLE`] stood for.
    pub fn last_token(&self, thread: Thread) -> Kind {
        if let Op::Match(token) = self.tables.op(thread.frame.pc - 1) { token } else { kind::END }
    }

    /// Equal for threads that will act alike on any input, and almost never otherwise.
    pub fn fingerprint(&self, threads: &[Thread]) -> u64 {
        threads.iter().fold(0, |sum: u64, thread| sum.wrapping_add(self.mix(thread.stack, thread.frame)))
    }

    fn mix(&self, stack: u32, frame: Frame) -> u64 {
        const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
        let below = self.cell(stack).map_or((stack as u64).wrapping_mul(ODD), |cell| cell.fingerprint);
        let mixed = (below ^ ((frame.pc as u64) << 16 | frame.bound as u64)).wrapping_mul(ODD);
        (mixed ^ mixed >> 32).wrapping_mul(ODD)
    }

    /// Runs one thread up to and over `token`.
    ///
    /// An operand's loop may always end, but an operator that it could have taken is then lost to the
    /// loops outside it too. So the thread carries a ceiling: the least bound that it has left.
    fn read(&mut self, thread: Thread, mut ceiling: Power, token: Kind) -> Option<Thread> {
        let tables = self.tables;
        let Thread { frame: Frame { mut pc, mut bound }, mut stack, mut turn } = thread;
        loop {
            if self.keeps_history {
                self.turns.push(Turn { path: pc, forks: 0, before: turn });
                turn = self.turns.len() as u32;
            }
            match tables.op(pc) {
                Op::Match(wanted) if token == wanted || token == HOLE => {
                    return Some(Thread { frame: Frame { pc: pc + 1, bound }, stack, turn });
                }
                Op::Choose { row } => pc = tables.choose(pc, row, token),
                Op::Call(callee) => {
                    stack = self.push(stack, Frame { pc: pc + 1, bound });
                    pc = callee;
                }
                Op::LastCall(callee) if self.keeps_history => {
                    stack = self.push(stack, Frame { pc: pc + 1, bound });
                    pc = callee;
                }
                Op::LastCall(target) | Op::Jump(target) => pc = target,
                Op::Return { mut exit } => {
                    if let Some(cell) = self.cell(stack) {
                        (Frame { pc, bound }, stack) = (cell.frame, cell.below);
                        pc += exit;
                        continue;
                    }
                    if let Some((place, forks)) =
                        self.shortcuts.pass(token, Place { depth: stack, ceiling, exit })
                    {
                        Place { depth: stack, ceiling, exit } = place;
                        turn = self.turn(turn, 0, forks);
                    }
                    stack = stack.checked_sub(1)?;
                    Frame { pc, bound } = self.shared[stack as usize];
                    pc += exit;
                }
                Op::Node(_) | Op::Merge(_) => pc += 2,
                Op::Fork { paths } => {
                    for path in 1..paths {
                        let target = tables.word(pc + paths - path);
                        if !matches!(tables.op(target), Op::Operator(power) if power <= bound || power >= ceiling)
                        {
                            let turn = self.turn(turn, path, 1);
                            self.forked
                                .push((Thread { frame: Frame { pc: target, bound }, stack, turn }, ceiling));
                            self.shortcuts.end_walk();
                        }
                    }
                    self.shortcuts.count_fork();
                    turn = self.turn(turn, 0, 1);
                    pc = tables.word(pc + paths);
                }
                Op::Operator(power) if power > bound && power < ceiling => pc += 2,
                Op::Operator(power) if power < bound => pc = tables.word(pc + 1),
                Op::Leave => {
                    ceiling = if bound == LOWEST { NO_CEILING } else { ceiling.min(bound) };
                    pc += 1;
                }
                Op::Bound(new) => (pc, bound) = (pc + 1, new),
                Op::Accept if token == kind::END => {
                    return Some(Thread { frame: Frame { pc, bound }, stack, turn });
                }
                Op::Match(_) | Op::Operator(_) | Op::Accept | Op::Fail => return None,
            }
        }
    }

    #[inline(always)]
    fn cell(&self, stack: u32) -> Option<&Cell> {
        let (stack, shared) = (stack as usize, self.shared.len());
        if stack > shared { Some(&self.cells[stack - shared - 1]) } else { None }
    }

    fn push(&mut self, below: u32, frame: Frame) -> u32 {
        // Each stack has one spelling, or equal threads would differ in fingerprint.
        if self.shared.get(below as usize) == Some(&frame) {
            return below + 1;
        }
        self.cells.push(Cell { frame, below, fingerprint: self.mix(below, frame) });
        (self.shared.len() + self.cells.len()) as u32
    }

    fn turn(&mut self, before: u32, path: u32, forks: u32) -> u32 {
        if forks == 0 {
            return before;
        }
        self.turns.push(Turn { path, forks, before });
        self.turns.len() as u32
    }
}
