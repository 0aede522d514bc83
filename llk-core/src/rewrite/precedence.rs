//! Puts each rule with precedence in its flat form, `prefix* primary (postfix | infix prefix* primary)*`.

use crate::grammar::{AltId, Associativity, Fixity, Grammar, RuleId, Symbol};
use crate::program::{Path, Power, Proc, ProcId, ProcKind, Program, Step};
use crate::support::Id;
use std::collections::BTreeMap;

pub(crate) fn flatten_precedence(grammar: &Grammar, program: &mut Program) {
    for rule in grammar.rules.ids().filter(|&rule| grammar.uses_precedence(rule)) {
        flatten(grammar, program, rule);
    }
}

fn flatten(grammar: &Grammar, program: &mut Program, rule: RuleId) {
    let alts = &grammar.rules[rule].alts;
    let mut levels: BTreeMap<u32, Vec<AltId>> = BTreeMap::new();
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
    for (rank, level) in levels.values().enumerate() {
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
            let steps = vec![Step::Call(operator), Step::Call(tail)];
            program.procs[tail].paths.push(Path { steps, power: Some(Power(power)) });
        }
    }
    program.procs[tail].paths.push(Path::new(Vec::new()));
    let path = Path::new(vec![Step::Call(head), Step::Call(tail)]);
    program.procs[climb] = Proc::new(ProcKind::Climb { head, tail }, Vec::new(), rule, [path]);
}
