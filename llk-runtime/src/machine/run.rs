//! The fast loop, which follows the one path that the input takes.

use super::explore::Frame;
use super::tables::{LOWEST, Op};
use super::turns::Replay;
use super::{Address, Alternative, Explorer, HOLE, Leaves, Thread};
use crate::lex::kind;
use alloc::vec::Vec;

/// Hears of each token and each reduce, in order.
pub(crate) trait Observer {
    /// Without reduces, a call in last position is a jump.
    const REDUCES: bool;

    fn token(&mut self, _leaf: usize) {}

    /// The `symbols` values below the top `under` become one. `next` is the leaf of the next token.
    fn node(&mut self, _alternative: Alternative, _symbols: usize, _under: usize, _next: usize) {}

    /// Likewise, but they make no node.
    fn merge(&mut self, _alternative: Alternative, _symbols: usize, _under: usize, _next: usize) {}
}

/// Only recognises.
impl Observer for () {
    const REDUCES: bool = false;
}

/// Reduces that wait for a last call to return. They are kept off the machine's stack, so that
/// looking ahead never has to pass a long list's worth of them.
struct Waiting {
    at: Address,
    depth: u32,
}

/// Reads the tokens before the leaf `stop`, which may lie past the end, and returns the state after
/// them. On failure it returns a leaf, at or before the error, that is safe to use as `stop`.
pub(crate) fn run<O: Observer>(
    explorer: &mut Explorer,
    entry: usize,
    leaves: &Leaves,
    stop: usize,
    observer: &mut O,
) -> Result<Thread, usize> {
    let tables = explorer.tables;
    let (mut pc, mut bound) = (tables.start(entry), LOWEST);
    let mut stack: Vec<Frame> = Vec::new();
    // The frames below this have stayed as they are since the explorer last saw them.
    let mut unchanged = 0;
    let mut waiting: Vec<Waiting> = Vec::new();
    let mut replay = Replay::default();
    let (mut token, mut leaf) = leaves.token_from(0);

    while leaf < stop {
        loop {
            match tables.op(pc) {
                Op::Match(wanted) if token == wanted || token == HOLE => break,
                Op::Choose { row } => pc = tables.choose(pc, row, token),
                Op::Call(callee) => {
                    stack.push(Frame { pc: pc + 1, bound });
                    pc = callee;
                }
                Op::LastCall(callee) => {
                    if O::REDUCES {
                        waiting.push(Waiting { at: pc + 1, depth: stack.len() as u32 });
                    }
                    pc = callee;
                }
                Op::Jump(target) => pc = target,
                Op::Return { exit } => match waiting.last() {
                    Some(&Waiting { at, depth }) if O::REDUCES && depth as usize == stack.len() => {
                        waiting.pop();
                        pc = at;
                    }
                    _ => {
                        Frame { pc, bound } = stack.pop().ok_or(leaf)?;
                        pc += exit;
                        unchanged = unchanged.min(stack.len());
                    }
                },
                Op::Node(alternative) => {
                    let (symbols, under) = tables.reduced(pc);
                    observer.node(alternative, symbols, under, leaf);
                    pc += 2;
                }
                Op::Merge(alternative) => {
                    let (symbols, under) = tables.reduced(pc);
                    observer.merge(alternative, symbols, under, leaf);
                    pc += 2;
                }
                Op::Fork { paths } => {
                    if replay.is_empty() {
                        let thread = explorer.adopt(stack, unchanged, Frame { pc, bound });
                        explorer.decide(thread, leaves, leaf, &mut replay).ok_or(leaf)?;
                        stack = explorer.release();
                        unchanged = stack.len();
                    }
                    pc = tables.word(pc + paths - replay.next());
                }
                Op::Operator(power) if power > bound => pc += 2,
                Op::Operator(power) if power < bound => pc = tables.word(pc + 1),
                Op::Leave | Op::Test(_) => pc += 1,
                Op::Bound(new) => (pc, bound) = (pc + 1, new),
                Op::Accept if token == kind::END => return Ok(explorer.adopt(stack, 0, Frame { pc, bound })),
                Op::Match(_) | Op::Operator(_) | Op::Accept | Op::Fail => return Err(leaf),
            }
        }
        observer.token(leaf);
        pc += 1;
        (token, leaf) = leaves.token_from(leaf + 1);
    }
    Ok(explorer.adopt(stack, 0, Frame { pc, bound }))
}
