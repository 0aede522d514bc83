//! Seeded random grammars, some with precedence or `#[prefer]` added.

use std::fmt;

use fastrand::Rng;
use llk_core::grammar::{AltId, Associativity, Fixity, Grammar, Precedence, PreferId, RuleKind};
use llk_core::settings::Settings;
use llk_support::Id;

use oracle::bridge::to_core;
use oracle::ebnf::{Atom, Ebnf, Element, Suffix};
use oracle::random;

const MAX_PREFERS: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    Plain,
    Pieces,
    Precedence,
    Prefer,
}

pub struct Sample {
    pub seed: u64,
    pub ebnf: Ebnf,
    pub core: Grammar,
    pub settings: Settings,
}

impl Sample {
    pub fn new(family: Family, seed: u64) -> Self {
        let mut rng = Rng::with_seed(!seed);
        let is_plain = family == Family::Plain || (family != Family::Pieces && rng.bool());
        let mut ebnf = if is_plain { Ebnf::from(&random::bnf(seed)) } else { random::ebnf(seed) };
        if family == Family::Precedence {
            add_operators(&mut ebnf, &mut rng);
        }
        let mut core = to_core(&ebnf);
        match family {
            Family::Plain | Family::Pieces => {}
            Family::Precedence => add_precedence(&mut core, &mut rng),
            Family::Prefer => add_prefers(&mut core, &mut rng),
        }
        let strict = family != Family::Precedence && rng.u32(..4) == 0;
        Self { seed, ebnf, core, settings: Settings { k: rng.usize(1..=4), strict, scans: false } }
    }
}

/// To the last rule, mostly with tokens of their own.
fn add_operators(ebnf: &mut Ebnf, rng: &mut Rng) {
    let once = |atom| Element { atom, suffix: Suffix::Once };
    let rule = ebnf.rules.len() - 1;
    for name in ["+", "*", "<"].into_iter().take(rng.usize(1..=3)) {
        ebnf.tokens.push(name.to_owned());
        let token = if rng.u32(..3) == 0 { rng.usize(..ebnf.tokens.len()) } else { ebnf.tokens.len() - 1 };
        let (operand, operator) = (once(Atom::Rule(rule)), once(Atom::Token(token)));
        ebnf.rules[rule].alternatives.push(match rng.u32(..4) {
            0 => vec![operator, operand],
            1 => vec![operand, operator],
            _ => vec![operand.clone(), operator, operand],
        });
    }
}

/// To the last written rule. One operator in twelve goes without.
fn add_precedence(core: &mut Grammar, rng: &mut Rng) {
    let kinds = [Associativity::Left, Associativity::Right, Associativity::Nonassoc];
    let levels = [(); 4].map(|()| kinds[rng.usize(..3)]);
    let rule = core.rules.values().rfind(|rule| rule.kind == RuleKind::Written).unwrap();
    for alt in rule.alts.clone() {
        let (level, fixity) = (rng.usize(..4), core.fixity(alt, core.alts[alt].rule));
        if fixity != Fixity::Primary && rng.u32(..12) > 0 {
            let associativity = (fixity == Fixity::Infix).then_some(levels[level]);
            core.alts[alt].precedence = Some(Precedence { level: level as u32, associativity });
        }
    }
}

fn add_prefers(core: &mut Grammar, rng: &mut Rng) {
    let markable = |rule: &llk_core::grammar::Rule| match rule.kind {
        RuleKind::Written | RuleKind::Group => rule.alts.clone(),
        RuleKind::Optional => vec![rule.alts[0]],
        RuleKind::List => vec![rule.alts[1]],
        RuleKind::Exclusion => Vec::new(),
    };
    let markable: Vec<AltId> = core.rules.values().flat_map(markable).collect();
    for number in 0..rng.usize(1..=MAX_PREFERS) {
        core.alts[markable[rng.usize(..markable.len())]].prefer = Some(PreferId::new(number));
    }
}

impl fmt::Display for Sample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "seed {}, {:?}\n{}", self.seed, self.settings, self.ebnf)?;
        for alt in self.core.alts.values().filter(|alt| alt.prefer.is_some() || alt.precedence.is_some()) {
            let symbols: Vec<_> = alt.symbols.iter().map(|&symbol| self.core.name(symbol)).collect();
            let (rule, symbols) = (&self.core.rules[alt.rule].name, symbols.join(" "));
            writeln!(f, "{rule} = {symbols}: {:?} {:?}", alt.precedence, alt.prefer)?;
        }
        Ok(())
    }
}
