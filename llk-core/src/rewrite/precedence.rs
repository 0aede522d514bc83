//! Puts each rule with precedence in its flat form, `prefix* primary (postfix | infix prefix* primary)*`.

use super::steps::stack_after;
use crate::grammar::{AltId, Associativity, Fixity, Grammar, RuleId, Symbol};
use crate::program::{Path, Power, Proc, ProcId, ProcKind, Program, Step};
use crate::support::{FastMap, Id};

pub(crate) fn flatten_precedence(grammar: &Grammar, program: &mut Program) {
    for rule in grammar.rules.ids().filter(|&rule| grammar.uses_precedence(rule)) {
        flatten(grammar, program, rule);
    }
}

fn flatten(grammar: &Grammar, program: &mut Program, rule: RuleId) {
    let alts = &grammar.rules[rule].alts;
    let mut levels: FastMap<u32, Vec<AltId>> = FastMap::default();
    for &alt in alts {
        if let Some(precedence) = grammar.alts[alt].precedence {
            levels.entry(precedence.level).or_default().push(alt);
        }
    }
    let (climb, head) = (ProcId::of(rule), program.procs.next_id());
    let tail = ProcId::new(head.index() + 1);
    let left_operand = || vec![Symbol::Rule(rule)];
    program.procs.push(Proc::new(ProcKind::Part, Vec::new(), rule, []));
    program.procs.push(Proc::new(ProcKind::Tail, left_operand(), rule, []));
    for &alt in alts.iter().filter(|&&alt| grammar.alts[alt].precedence.is_none()) {
        program.procs[head].paths.push(Path::new(Step::of_alt(grammar, alt)));
    }
    for (rank, (_, level)) in levels.into_sorted().iter().enumerate() {
        // Powers are even, so that a bound can fall just below one, on it or just above it.
        let power = 2 * (rank as u16 + 1);
        let bound = match level.iter().find_map(|&alt| grammar.alts[alt].precedence?.associativity) {
            Some(Associativity::Right) => power - 1,
            Some(Associativity::Nonassoc) => power,
            Some(Associativity::Left) | None => power + 1,
        };
        let mut operators = Vec::new();
        for &alt in level {
            let mut steps = Step::of_alt(grammar, alt);
            let fixity = grammar.alts[alt].fixity();
            if let (Fixity::Prefix | Fixity::Infix, [.., operand, _reduce]) = (fixity, &mut steps[..]) {
                *operand = Step::Operand { climb, head, bound: Power(bound) };
            }
            match fixity {
                Fixity::Primary | Fixity::Prefix => _ = program.procs[head].paths.push(Path::new(steps)),
                Fixity::Postfix | Fixity::Infix => operators.push(Path::new(steps.split_off(1))),
            }
        }
        if !operators.is_empty() {
            let operator = program.procs.push(Proc::new(ProcKind::Part, left_operand(), rule, operators));
            share_operands(grammar, program, operator, tail);
            let steps = vec![Step::Call(operator), Step::Call(tail)];
            program.procs[tail].paths.push(Path { steps, power: Some(Power(power)) });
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
        let [before @ .., operand @ Step::Operand { climb, .. }, reduce @ Step::Reduce { .. }] =
            &path.steps[..]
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
        ends.insert(0, Path::new(vec![*reduce]));
        let mut shared = [before, &[*operand]].concat();
        let stack = stack_after(grammar, program, &program.procs[proc].inputs, &shared);
        let part = program.procs.push(Proc::new(ProcKind::Part, stack, program.procs[proc].output, ends));
        program.after_operands.push(part);
        shared.push(Step::Call(part));
        paths[at - 1].steps = shared;
    }
    program.procs[proc].paths = paths.into();
}
