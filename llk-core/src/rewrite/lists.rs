//! Turns each list, which the grammar holds as a left-recursive piece, into a first item and a loop:
//!
//! ```text
//! list = item {list.1} | list "," item {list.2}        list         = item {list.1} list'1
//!                                                      list'1(list) = "," item {list.2} list'1 | ()
//! ```
//!
//! In this form the first item is an ordinary step, so `x+ | x y` has a common prefix, and the choice of one more
//! item is an ordinary choice.

use crate::grammar::{Grammar, RuleKind, Symbol};
use crate::program::{Path, Proc, ProcId, ProcKind, Program, Step};

pub fn loop_lists(grammar: &Grammar, program: &mut Program) {
    for (list, _) in grammar.rules.iter().filter(|(_, rule)| rule.kind == RuleKind::List) {
        let (own, again) = (Step::Call(ProcId::of(list)), Step::Call(program.procs.next_id()));
        let (mut first, mut more) = (Vec::new(), Vec::new());
        for Path { steps, .. } in program.procs[ProcId::of(list)].paths.values() {
            match steps.strip_prefix(&[own]) {
                Some(rest) => more.push(Path::new([rest, &[again]].concat())),
                None => first.push(Path::new([steps, &[again][..]].concat())),
            }
        }
        more.push(Path::new(Vec::new()));
        program.procs[ProcId::of(list)].paths = first.into();
        program.procs.push(Proc::new(ProcKind::Part, vec![Symbol::Rule(list)], list, more));
    }
}
