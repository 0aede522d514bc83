//! Operations on one sequence of steps.

use crate::grammar::{Grammar, Symbol};
use crate::program::{Program, Step};
use crate::support::Sort;

/// Whether the step only builds a piece's value. Nobody can tell when that happens.
pub(super) fn is_silent(grammar: &Grammar, step: Step) -> bool {
    matches!(step, Step::Reduce { alt, .. } if !grammar.is_written(alt))
}

/// The place of the first step that is not silent.
pub(super) fn lead(grammar: &Grammar, steps: &[Step]) -> Option<usize> {
    steps.iter().position(|&step| !is_silent(grammar, step))
}

/// The same steps with the lead first, by putting off the silent reduces before it. `None` if it
/// needs their values.
pub(super) fn lead_first(grammar: &Grammar, program: &Program, steps: &[Step]) -> Option<Vec<Step>> {
    let at = lead(grammar, steps)?;
    let taken = match steps[at] {
        Step::Match(_) | Step::Operand { .. } => 0,
        Step::Call(callee) => program.procs[callee].inputs.len(),
        Step::Reduce { alt, .. } => grammar.alts[alt].symbols.len(),
    };
    let mut moved = steps.to_vec();
    moved[..=at].rotate_right(1);
    for step in &mut moved[1..=at] {
        if let Step::Reduce { under, .. } = step {
            *under = under.checked_sub(taken as u32)? + 1;
        }
    }
    Some(moved)
}

/// The symbols on the value stack after `steps`, if it held `stack` before.
pub(super) fn stack_after(
    grammar: &Grammar,
    program: &Program,
    stack: &[Symbol],
    steps: &[Step],
) -> Vec<Symbol> {
    let mut stack = stack.to_vec();
    for &step in steps {
        let (taken, under, made) = match step {
            Step::Match(token) => (0, 0, Symbol::Token(token)),
            Step::Call(callee) | Step::Operand { climb: callee, .. } => {
                (program.procs[callee].inputs.len(), 0, Symbol::Rule(program.procs[callee].output))
            }
            Step::Reduce { alt, under } => {
                (grammar.alts[alt].symbols.len(), under as usize, Symbol::Rule(grammar.alts[alt].rule))
            }
        };
        let end = stack.len() - under;
        stack.splice(end - taken..end, [made]);
    }
    stack
}

/// How often the most frequent of `items` occurs.
pub(super) fn most_repeats<T: Ord>(items: impl Iterator<Item = T>) -> usize {
    let mut items: Vec<T> = items.collect();
    items.order();
    items.chunk_by(|a, b| a == b).map(<[T]>::len).max().unwrap_or(0)
}
