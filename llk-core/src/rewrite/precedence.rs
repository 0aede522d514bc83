//! Puts each rule with precedence in its flat form, `prefix* primary (postfix | infix prefix* primary)*`,
//! which runs as precedence climbing.
//!
//! ```text
//! e = #[left(1)] e "+" e | #[prec(2)] "-" e | "n";       e    = head tail
//!                                                        head = "n" | "-" operand
//!                                                        tail = "+" operand tail | ()
//! ```
//!
//! The rule as written is ambiguous, and the flat form is not, so lookahead sets are computed on that. How operators
//! group is left to run time: each operand is called with a bound, and its tail takes only operators above it. A
//! rule for each level would cost a call for each level on every operand.

use super::strata::stratify;
use crate::grammar::{Fixity, Grammar, RuleId, Symbol};
use crate::operators::{Level, Member, Operators};
use crate::program::{Path, Proc, ProcId, ProcKind, Program, Step};
use llk_support::{FastSet, Id, IdVec};

/// The rules in `unclimbable` are written out as strata.
pub fn apply_precedence(grammar: &Grammar, program: &mut Program, unclimbable: &[RuleId]) {
    let operators = Operators::new(grammar);
    let has_outside_use = hosts_with_outside_uses(grammar, &operators);
    for host in operators.hosts() {
        let has_exclusion_at_an_end = |Member { alt, .. }: &Member| {
            let written = &grammar.alts[*alt];
            written.precedence.is_some() && grammar.ends(*alt) != Some([0, written.symbols.len() - 1])
        };
        if has_outside_use[host]
            || unclimbable.contains(&host)
            || operators.members(host).iter().any(has_exclusion_at_an_end)
        {
            stratify(grammar, &operators, program, host)
        } else {
            flatten(grammar, &operators, program, host)
        }
    }
}

/// The hosts with an operator rule that is wanted for itself, as `call` is in `stmt = call ";"`. Climbing
/// reads any expression, and cannot be asked for one whose outermost operator is of one kind.
fn hosts_with_outside_uses(grammar: &Grammar, operators: &Operators) -> IdVec<RuleId, bool> {
    let members = operators.hosts().flat_map(|host| operators.members(host));
    let vias: FastSet<_> = members.flat_map(|member| member.via.iter().copied()).collect();
    let symbols = grammar.alts.iter().filter(|(id, _)| !vias.contains(id)).flat_map(|(_, alt)| &alt.symbols);
    let mut found = IdVec::filled(false, grammar.rules.len());
    for symbol in symbols.copied().chain(grammar.entries().map(Symbol::Rule)) {
        if let Symbol::Rule(rule) = symbol {
            found[operators.host(rule)] |= operators.host(rule) != rule;
        }
    }
    found
}

fn flatten(grammar: &Grammar, operators: &Operators, program: &mut Program, rule: RuleId) {
    let steps_of = |Member { alt, via }: &Member| {
        let outer = via.iter().map(|&alt| Step::Reduce { alt, under: 0 });
        Step::of_alt(grammar, *alt).into_iter().chain(outer).collect::<Vec<_>>()
    };
    let (climb, head) = (ProcId::of(rule), program.procs.next_id());
    let tail = ProcId::new(head.index() + 1);
    let left_operand = || vec![Symbol::Rule(rule)];
    program.procs.push(Proc::new(ProcKind::Part, Vec::new(), rule, []));
    program.procs.push(Proc::new(ProcKind::Tail, left_operand(), rule, []));
    for primary in
        operators.members(rule).iter().filter(|member| grammar.alts[member.alt].precedence.is_none())
    {
        program.procs[head].paths.push(Path::new(steps_of(primary)));
    }
    for Level { members, power, bound } in operators.levels(rule) {
        let mut after_operand = Vec::new();
        for member in &members {
            let (mut steps, fixity) = (steps_of(member), operators.fixity(member.alt));
            if let Fixity::Prefix | Fixity::Infix = fixity {
                steps[grammar.alts[member.alt].symbols.len() - 1] = Step::Operand { climb, head, bound };
            }
            match fixity {
                Fixity::Primary | Fixity::Prefix => _ = program.procs[head].paths.push(Path::new(steps)),
                Fixity::Postfix | Fixity::Infix => after_operand.push(Path::new(steps.split_off(1))),
            }
        }
        if !after_operand.is_empty() {
            let operator = program.procs.push(Proc::new(ProcKind::Part, left_operand(), rule, after_operand));
            share_operands(grammar, program, operator, tail);
            let steps = vec![Step::Call(operator), Step::Call(tail)];
            program.procs[tail].paths.push(Path { power: Some(power), ..Path::new(steps) });
        }
    }
    share_operands(grammar, program, head, tail);
    program.procs[tail].paths.push(Path::new(Vec::new()));
    let path = Path::new(vec![Step::Call(head), Step::Call(tail)]);
    program.procs[climb] = Proc::new(ProcKind::Climb { head, tail }, Vec::new(), rule, [path]);
}

/// Factors `"if" e "then" e` with `"if" e "then" e "else" e`. One has an operand where the other has
/// a whole expression, but that is the same as an operand followed by the tail.
fn share_operands(grammar: &Grammar, program: &mut Program, proc: ProcId, tail: ProcId) {
    let mut paths: Vec<Path> = program.procs[proc].paths.values().cloned().collect();
    let mut at = 0;
    while let Some(path) = paths.get(at).cloned() {
        at += 1;
        let reads = path
            .steps
            .iter()
            .rposition(|step| !matches!(step, Step::Reduce { .. }))
            .map_or(0, |last| last + 1);
        let ([before @ .., operand @ Step::Operand { climb, .. }], reduces) = path.steps.split_at(reads)
        else {
            continue;
        };
        let whole = [before, &[Step::Call(*climb)]].concat();
        at -= paths[..at].iter().filter(|other| other.steps.starts_with(&whole)).count();
        let longer = paths.extract_if(.., |other| other.steps.starts_with(&whole));
        let mut ends: Vec<Path> = longer
            .map(|other| Path::new([&[Step::Call(tail)], &other.steps[whole.len()..]].concat()))
            .collect();
        if ends.is_empty() {
            continue;
        }
        ends.insert(0, Path::new(reduces.to_vec()));
        let mut shared = [before, &[*operand]].concat();
        let stack = program.stack_after(grammar, &program.procs[proc].inputs, &shared);
        let part = program.procs.push(Proc::new(ProcKind::Part, stack, program.procs[proc].output(), ends));
        program.after_operands.push(part);
        shared.push(Step::Call(part));
        paths[at - 1].steps = shared;
    }
    program.procs[proc].paths = paths.into();
}
