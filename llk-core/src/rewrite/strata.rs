//! Writes precedence out as plain procedures, one for each pair of neighbours that an expression can have.
//!
//! An operand stands between the bound of the operator on its left and the power of the one on its right.
//! Its outermost operator must be one that neither of them would take an operand away from:
//!
//! ```text
//! e[left, right] = e[left, power] "+" e[bound, right]     if power > left and bound > right
//!                | "-" e[bound, right]                    if bound > right
//!                | e[left, power] "!"                     if power > left
//! ```

use crate::grammar::{AltId, Fixity, Grammar, RuleId, Symbol};
use crate::operators::{Operators, Power};
use crate::program::{Path, Proc, ProcId, ProcKind, Program, Step};
use llk_support::{FastMap, FastSet};

/// A host or one of its operator rules, with the bound on its left and the power on its right.
type Stratum = (RuleId, Power, Power);

pub(super) fn stratify(grammar: &Grammar, operators: &Operators, program: &mut Program, host: RuleId) {
    let mut strengths = FastMap::default();
    for level in operators.levels(host) {
        level.members.iter().for_each(|member| _ = strengths.insert(member.alt, (level.power, level.bound)));
    }
    let vias = operators.members(host).iter().flat_map(|member| member.via.iter().copied()).collect();
    let mut strata = Strata {
        grammar,
        operators,
        program,
        host,
        strengths,
        vias,
        ids: FastMap::default(),
        unfilled: Vec::new(),
    };
    for rule in grammar.rules.ids().filter(|&rule| operators.host(rule) == host) {
        let whole = (rule, Power::LOWEST, Power::LOWEST);
        strata.ids.insert(whole, ProcId::of(rule));
        strata.unfilled.push(whole);
    }
    while let Some(stratum) = strata.unfilled.pop() {
        let paths =
            grammar.rules[stratum.0].alts.iter().filter_map(|&alt| strata.path(alt, stratum)).collect();
        strata.program.procs[strata.ids[&stratum]].paths = paths;
    }
}

struct Strata<'a> {
    grammar: &'a Grammar,
    operators: &'a Operators<'a>,
    program: &'a mut Program,
    host: RuleId,
    /// Each operator's power and bound.
    strengths: FastMap<AltId, (Power, Power)>,
    /// The alternatives that are just an operator rule.
    vias: FastSet<AltId>,
    ids: FastMap<Stratum, ProcId>,
    unfilled: Vec<Stratum>,
}

impl Strata<'_> {
    fn path(&mut self, alt: AltId, (_, left, right): Stratum) -> Option<Path> {
        let (mut steps, symbols) = (Step::of_alt(self.grammar, alt), &self.grammar.alts[alt].symbols);
        if let (true, &[Symbol::Rule(guest)]) = (self.vias.contains(&alt), &symbols[..]) {
            let mut members = self.operators.members(self.host).iter();
            members
                .any(|member| member.via.contains(&alt) && self.fits(member.alt, left, right))
                .then_some(())?;
            steps[0] = self.call((guest, left, right));
        } else if let Some(&(power, bound)) = self.strengths.get(&alt) {
            let [first, last] = self.grammar.ends(alt).filter(|_| self.fits(alt, left, right))?;
            if let Fixity::Infix | Fixity::Postfix = self.operators.fixity(alt) {
                steps[first] = self.operand(left, power);
            }
            if let Fixity::Infix | Fixity::Prefix = self.operators.fixity(alt) {
                steps[last] = self.operand(bound, right);
            }
        }
        Some(Path::new(steps))
    }

    fn fits(&self, alt: AltId, left: Power, right: Power) -> bool {
        self.strengths.get(&alt).is_none_or(|&(power, bound)| match self.operators.fixity(alt) {
            Fixity::Primary => true,
            Fixity::Prefix => bound > right,
            Fixity::Postfix => power > left,
            Fixity::Infix => power > left && bound > right,
        })
    }

    /// The weaker neighbour matters only if a unary operator can lead to something weaker than the other.
    fn operand(&mut self, left: Power, right: Power) -> Step {
        let has_loose = |fixity: Fixity, limit: Power| {
            let mut members = self
                .operators
                .members(self.host)
                .iter()
                .filter(|member| self.operators.fixity(member.alt) == fixity);
            members.any(|member| self.strengths[&member.alt].0.0 <= limit.0 + 1)
        };
        let stratum = match left < right {
            true if !has_loose(Fixity::Postfix, right) => (self.host, Power::LOWEST, right),
            false if left > right && !has_loose(Fixity::Prefix, left) => (self.host, left, Power::LOWEST),
            _ => (self.host, left, right),
        };
        self.call(stratum)
    }

    fn call(&mut self, stratum: Stratum) -> Step {
        Step::Call(*self.ids.entry(stratum).or_insert_with(|| {
            self.unfilled.push(stratum);
            self.program.procs.push(Proc::new(ProcKind::Part, Vec::new(), stratum.0, []))
        }))
    }
}
