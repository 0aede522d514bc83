//! Follows every open path at once, a token at a time.
//!
//! A [`Thread`] is one way to have read the input so far. It rests just after a token, before any
//! choice that the next one would make, so the threads that are alive say exactly what may come next.
//! They share the machine's stack and keep what they push in linked cells, so they are free to copy.
//!
//! A choice may stay open for any distance, and in `(a = (b = (c = …` each bracket doubles the threads. But
//! they differ only in what lies lower on their stacks. So threads at one place in the code are joined into
//! one with both stacks, as in a GLL parser, and part again when that one returns.

use super::shortcuts::{ReturnPoint, Shortcuts};
use super::tables::{LOWEST, Op, Power};
use super::turns::{Replay, Turn, TurnId, Turns};
use super::{Address, HOLE, Leaves, Tables};
use crate::lex::{Kind, kind};
use alloc::vec::Vec;
use core::mem;

/// No operator loop has been left since the last token.
const NO_CEILING: Power = Power::MAX;

/// Threads are joined only where there are more than this. Most choices never have as many.
const MANY_THREADS: usize = 8;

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
    turn: TurnId,
    /// The later tokens of excluded sequences that are tested for here. It is the same for all threads.
    pub(super) tested: u32,
}

/// Something on top of the stack `below`.
#[derive(Clone, Copy)]
struct Cell {
    top: Top,
    below: u32,
    /// Two stacks are joined, here or further down.
    is_joined: bool,
    fingerprint: u64,
}

#[derive(Clone, Copy)]
enum Top {
    Frame(Frame),
    /// Nothing: the stack is either `below` or `other`. The turns are those of their threads.
    Join {
        other: u32,
        turns: [TurnId; 2],
    },
}

pub(crate) struct Explorer {
    pub(super) tables: Tables,
    shared: Vec<Frame>,
    cells: Vec<Cell>,
    turns: Turns,
    shortcuts: Shortcuts,
    /// The threads that forks have split off, each with its ceiling.
    forked: Vec<(Thread, Power)>,
    spare: [Vec<Thread>; 2],
    /// If it is set, threads run every reduce, and note each instruction among their turns after this one.
    history_since: Option<TurnId>,
    /// No fork may be decided by this leaf or a later one.
    pub(super) horizon: usize,
    /// If it is set, a thread reads nothing, and succeeds where an exclusion of this sequence stands.
    pub(super) sought: Option<u32>,
    /// Whether the grammar excludes a sequence with a contextual token.
    has_tests: bool,
}

impl Explorer {
    pub fn new(tables: &Tables) -> Self {
        Self {
            tables: *tables,
            shared: Vec::new(),
            cells: Vec::new(),
            turns: Turns::default(),
            shortcuts: Shortcuts::default(),
            forked: Vec::new(),
            spare: Default::default(),
            history_since: None,
            horizon: usize::MAX,
            sought: None,
            has_tests: tables.sequences().next().is_some(),
        }
    }

    /// The thread before the first token. Forgets all others.
    pub fn start(&mut self, entry: usize) -> Thread {
        self.adopt(Vec::new(), 0, Frame { pc: self.tables.start(entry), bound: LOWEST })
    }

    /// The thread at `frame` on top of `stack`, whose first `unchanged` frames are those of the shared
    /// stack before. Forgets all others.
    pub(super) fn adopt(&mut self, stack: Vec<Frame>, unchanged: usize, frame: Frame) -> Thread {
        debug_assert!(unchanged <= stack.len());
        self.shared = stack;
        self.cells.clear();
        self.turns.forget_after(TurnId::default());
        self.shortcuts.keep_up_to(unchanged);
        Thread { frame, stack: self.shared.len() as u32, turn: TurnId::default(), tested: 0 }
    }

    /// Hands the shared stack back.
    pub(super) fn release(&mut self) -> Vec<Frame> {
        mem::take(&mut self.shared)
    }

    /// Makes the thread's stack the shared one, which frees the cells. Forgets all other threads. It does
    /// nothing for a thread that stands for several.
    pub fn commit(&mut self, thread: Thread) -> Thread {
        if self.is_joined(thread.stack) {
            return thread;
        }
        let (mut own, mut below) = (Vec::new(), thread.stack);
        while let Some(&Cell { top: Top::Frame(frame), below: next, .. }) = self.cell(below) {
            own.push(frame);
            below = next;
        }
        let mut stack = self.release();
        stack.truncate(below as usize);
        stack.extend(own.into_iter().rev());
        Thread { tested: thread.tested, ..self.adopt(stack, below as usize, thread.frame) }
    }

    /// Reads on from a fork until one thread is left, and records its turns. `None` if all fail, or if
    /// that takes the horizon.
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
            if leaf >= self.horizon {
                return None;
            }
            next.clear();
            self.step(&alive, token, &mut next);
            mem::swap(&mut alive, &mut next);
            if alive.len() <= 1 && !alive.iter().any(|thread| self.is_joined(thread.stack))
                || token == kind::END
            {
                break;
            }
            leaf += 1;
        }
        self.turns.replay(alive.first()?.turn, replay);
        self.spare = [alive, next];
        Some(())
    }

    /// Adds to `out` what becomes of the threads once they have read `token`, and says whether there is
    /// any. Only the first thread that can reads a [`HOLE`].
    pub fn step(&mut self, threads: &[Thread], token: Kind, out: &mut Vec<Thread>) -> bool {
        let tested =
            if self.has_tests && self.sought.is_none() { self.tested_after(threads, token) } else { 0 };
        let before = (out.len(), self.cells.len(), self.turns.latest());
        for &thread in threads {
            let mut next = Some((Thread { tested, ..thread }, NO_CEILING));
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
            self.turns.forget_after(before.2);
        } else if out.len() - before.0 > MANY_THREADS && self.history_since.is_none() {
            self.join_alike(out, before.0);
        }
        out.len() > before.0
    }

    /// Leaves in `threads` what becomes of them once they have read all the tokens.
    pub(super) fn read_all(&mut self, threads: &mut Vec<Thread>, tokens: impl Iterator<Item = Kind>) {
        let mut next = Vec::new();
        for token in tokens {
            next.clear();
            self.step(threads, token, &mut next);
            mem::swap(threads, &mut next);
        }
    }

    pub fn accepts(&mut self, threads: &[Thread], token: Kind) -> bool {
        let (cells, turns) = (self.cells.len(), self.turns.latest());
        let mut out = mem::take(&mut self.spare[0]);
        out.clear();
        let accepts = self.step(threads, token, &mut out);
        self.spare[0] = out;
        self.cells.truncate(cells);
        self.turns.forget_after(turns);
        accepts
    }

    /// The tokens that some thread can read, the end among them.
    pub fn next_tokens(&mut self, threads: &[Thread]) -> Vec<Kind> {
        let tables = self.tables;
        tables.tokens_and_end().filter(|&token| self.accepts(threads, token)).collect()
    }

    /// Lets `probe` make threads that have a [`history`](Self::history), and then forgets them.
    pub(super) fn with_history<T>(&mut self, probe: impl FnOnce(&mut Self) -> T) -> T {
        let (cells, turns) = (self.cells.len(), self.turns.latest());
        let kept = self.history_since.replace(turns);
        let result = probe(self);
        self.history_since = kept;
        self.cells.truncate(cells);
        self.turns.forget_after(turns);
        result
    }

    /// The instructions that the thread has run within [`with_history`](Self::with_history), last first.
    pub(super) fn history(&self, thread: Thread) -> impl Iterator<Item = Address> {
        self.turns.history(thread.turn, self.history_since.unwrap_or(self.turns.latest()))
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
        let Thread { frame: Frame { mut pc, mut bound }, mut stack, mut turn, tested } = thread;
        loop {
            if self.history_since.is_some() {
                turn = self.turns.add(turn, Turn::Ran(pc));
            }
            match tables.op(pc) {
                Op::Match(wanted) if token == wanted || token == HOLE => {
                    let after = Thread { frame: Frame { pc: pc + 1, bound }, stack, turn, tested };
                    return self.sought.is_none().then_some(after);
                }
                Op::Choose { row } => pc = tables.choose(pc, row, token),
                Op::Call(callee) => {
                    stack = self.push(stack, Frame { pc: pc + 1, bound });
                    pc = callee;
                }
                Op::LastCall(callee) if self.history_since.is_some() => {
                    stack = self.push(stack, Frame { pc: pc + 1, bound });
                    pc = callee;
                }
                Op::LastCall(target) | Op::Jump(target) => pc = target,
                Op::Return { mut exit } => {
                    if let Some(&Cell { top, below, .. }) = self.cell(stack) {
                        stack = below;
                        match top {
                            Top::Frame(frame) => (pc, bound) = (frame.pc + exit, frame.bound),
                            // Each returns again, from its own stack.
                            Top::Join { other, turns: [own, others] } => {
                                if token != HOLE {
                                    let turn = self.turns.add(turn, Turn::Parted(others));
                                    self.forked.push((
                                        Thread { frame: Frame { pc, bound }, stack: other, turn, tested },
                                        ceiling,
                                    ));
                                }
                                turn = self.turns.add(turn, Turn::Parted(own));
                            }
                        }
                        continue;
                    }
                    if let Some((place, forks)) =
                        self.shortcuts.pass((token, self.sought), ReturnPoint { depth: stack, ceiling, exit })
                    {
                        ReturnPoint { depth: stack, ceiling, exit } = place;
                        turn = self.turns.add(turn, Turn::Took { path: 0, forks });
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
                            let turn = self.turns.add(turn, Turn::Took { path, forks: 1 });
                            self.forked.push((
                                Thread { frame: Frame { pc: target, bound }, stack, turn, tested },
                                ceiling,
                            ));
                            self.shortcuts.end_walk();
                        }
                    }
                    self.shortcuts.count_fork();
                    turn = self.turns.add(turn, Turn::Took { path: 0, forks: 1 });
                    pc = tables.word(pc + paths);
                }
                Op::Operator(power) if power > bound && power < ceiling => pc += 2,
                Op::Operator(power) if power < bound => pc = tables.word(pc + 1),
                Op::Leave => {
                    ceiling = if bound == LOWEST { NO_CEILING } else { ceiling.min(bound) };
                    pc += 1;
                }
                Op::Bound(new) => (pc, bound) = (pc + 1, new),
                Op::Test(sequence) if self.sought == Some(sequence) => return Some(thread),
                Op::Test(_) => pc += 1,
                Op::Accept if token == kind::END && self.sought.is_none() => {
                    return Some(Thread { frame: Frame { pc, bound }, stack, turn, tested });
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
        let (is_joined, fingerprint) = (self.is_joined(below), self.mix(below, frame));
        self.add(Cell { top: Top::Frame(frame), below, is_joined, fingerprint })
    }

    fn add(&mut self, cell: Cell) -> u32 {
        self.cells.push(cell);
        (self.shared.len() + self.cells.len()) as u32
    }

    fn is_joined(&self, stack: u32) -> bool {
        self.cell(stack).is_some_and(|cell| cell.is_joined)
    }

    /// Of the threads from `first` on, joins each to an earlier one at the same place in the code.
    #[cold]
    fn join_alike(&mut self, threads: &mut Vec<Thread>, first: usize) {
        for thread @ Thread { frame, stack: other, turn, .. } in threads.split_off(first) {
            let Some(alike) = threads[first..].iter_mut().find(|thread| thread.frame == frame) else {
                threads.push(thread);
                continue;
            };
            let fingerprint = self.mix(alike.stack, frame).wrapping_add(self.mix(other, frame));
            let top = Top::Join { other, turns: [alike.turn, turn] };
            alike.stack = self.add(Cell { top, below: alike.stack, is_joined: true, fingerprint });
            alike.turn = self.turns.add(TurnId::default(), Turn::Joined);
        }
    }
}
