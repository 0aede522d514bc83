//! Four rewrites that need no lookahead. None changes the grammar's language, or the order
//! of its reduces. They leave the program that [`ascent`](crate::ascent) starts from.

mod exclusions;
mod left_recursion;
mod lists;
mod precedence;
mod strata;
#[cfg(test)]
mod tests;

pub use exclusions::{Obstacle, apply_exclusions, emptied_entries};
pub use left_recursion::wrap_left_recursion;
pub use lists::loop_lists;
pub use precedence::apply_precedence;

use crate::grammar::{Grammar, RuleId};
use crate::program::Program;
use llk_support::Budget;

/// Gives the program, and the rules that are left-recursive. On failure, the rule at which the budget ran out.
pub fn rewrite(grammar: &Grammar, budget: &mut Budget) -> Result<(Program, Vec<RuleId>), RuleId> {
    let mut unclimbable = Vec::new();
    loop {
        let mut program = Program::as_written(grammar);
        apply_precedence(grammar, &mut program, &unclimbable);
        loop_lists(grammar, &mut program);
        match apply_exclusions(grammar, &mut program, budget) {
            Ok(()) => {
                let left_recursive = wrap_left_recursion(grammar, &mut program);
                return Ok((program, left_recursive));
            }
            Err(Obstacle::Climbing(host)) => unclimbable.push(host),
            Err(Obstacle::TooLarge(rule)) => return Err(rule),
        }
    }
}
