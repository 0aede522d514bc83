//! What precedence attributes mean: which alternatives are a rule's operators, and how tightly each binds.
//!
//! ```text
//! e      = binary | #[prec(2)] "-" e | ID;
//! binary = #[left(1)] e "+" e;
//! ```
//!
//! `e` is the *host* of both operators. `binary` is one of its whole alternatives and holds an operator
//! over `e`, so the alternatives of `binary` count as those of `e`.

use crate::grammar::{AltId, Associativity, Fixity, Grammar, RuleId, RuleKind, Symbol};
use llk_support::{FastMap, FastSet, IdVec};

/// How tightly an operator binds, or the bound that an operator must exceed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Power(pub u16);

impl Power {
    /// The bound of an expression that is no operator's operand.
    pub const LOWEST: Self = Self(0);
}

pub struct Operators<'g> {
    grammar: &'g Grammar,
    hosts: IdVec<RuleId, RuleId>,
    /// Empty but for hosts.
    members: IdVec<RuleId, Vec<Member>>,
}

/// An alternative that counts as one of its host's.
#[derive(Clone)]
pub struct Member {
    pub alt: AltId,
    /// The whole alternatives that lead to it from the host, the innermost first.
    pub via: Vec<AltId>,
}

/// The operators that share a number.
pub struct Level {
    pub members: Vec<Member>,
    pub power: Power,
    /// What an operator must exceed to stand in their last operand.
    pub bound: Power,
}

impl<'g> Operators<'g> {
    pub fn new(grammar: &'g Grammar) -> Self {
        let mut operators = Self {
            grammar,
            hosts: grammar.rules.ids().collect(),
            members: IdVec::filled(Vec::new(), grammar.rules.len()),
        };
        let mut is_candidate = IdVec::filled(false, grammar.rules.len());
        for (id, alt) in grammar.alts.iter().filter(|(_, alt)| alt.precedence.is_some()) {
            let ends = grammar.ends(id).into_iter().flatten().map(|at| alt.symbols[at]);
            for symbol in ends.chain([Symbol::Rule(alt.rule)]) {
                if let Symbol::Rule(rule) = symbol {
                    is_candidate[rule] = true;
                }
            }
        }
        for rule in grammar.rules.ids().filter(|&rule| is_candidate[rule]) {
            let members = members(grammar, rule, |alt| grammar.alts[alt].precedence.is_some());
            if members.iter().any(|member| grammar.alts[member.alt].precedence.is_some()) {
                operators.members[rule] = members;
            }
        }
        for host in grammar.rules.ids() {
            for member in operators.members[host].clone().iter().filter(|member| !member.via.is_empty()) {
                for &alt in member.via[..member.via.len() - 1].iter().chain([&member.alt]) {
                    let guest = grammar.alts[alt].rule;
                    (operators.hosts[guest], operators.members[guest]) = (host, Vec::new());
                }
            }
        }
        operators
    }

    /// The rule whose operands the operators of `rule` have: itself, or another that it is an alternative of.
    pub fn host(&self, rule: RuleId) -> RuleId {
        self.hosts[rule]
    }

    pub fn hosts(&self) -> impl Iterator<Item = RuleId> {
        self.members.ids().filter(|&rule| !self.members[rule].is_empty())
    }

    pub fn uses_precedence(&self, rule: RuleId) -> bool {
        !self.members[self.hosts[rule]].is_empty()
    }

    pub fn members(&self, host: RuleId) -> &[Member] {
        &self.members[host]
    }

    pub fn fixity(&self, alt: AltId) -> Fixity {
        self.grammar.fixity(alt, self.hosts[self.grammar.alts[alt].rule])
    }

    /// The loosest first.
    pub fn levels(&self, host: RuleId) -> Vec<Level> {
        let mut by_number: FastMap<u32, Vec<Member>> = FastMap::default();
        for member in &self.members[host] {
            if let Some(precedence) = self.grammar.alts[member.alt].precedence {
                by_number.entry(precedence.level).or_default().push(member.clone());
            }
        }
        let level = |(rank, (_, members)): (usize, (u32, Vec<Member>))| {
            // Powers are even, so that a bound can fall just below one, on it or just above it.
            let power = 2 * (rank as u16 + 1);
            let bound = match members
                .iter()
                .find_map(|member| self.grammar.alts[member.alt].precedence?.associativity)
            {
                Some(Associativity::Right) => power - 1,
                Some(Associativity::Nonassoc) => power,
                Some(Associativity::Left) | None => power + 1,
            };
            Level { members, power: Power(power), bound: Power(bound) }
        };
        by_number.into_sorted().into_iter().enumerate().map(level).collect()
    }
}

/// The alternatives of `host`, with those of each rule that holds an operator over it in place of that
/// rule. An alternative that only ends with `host` makes its rule such a one if it `is_marked`.
pub fn members(grammar: &Grammar, host: RuleId, is_marked: impl Fn(AltId) -> bool) -> Vec<Member> {
    let whole = |alt: AltId| match grammar.alts[alt].symbols[..] {
        [Symbol::Rule(rule)]
            if grammar.alts[alt].precedence.is_none() && grammar.rules[rule].kind == RuleKind::Written =>
        {
            Some(rule)
        }
        _ => None,
    };
    let has_own_operators = |rule: RuleId| {
        grammar.rules[rule].alts.iter().any(|&alt| {
            grammar.alts[alt].precedence.is_some() && grammar.fixity(alt, rule) != Fixity::Primary
        })
    };
    // First every rule that whole alternatives lead to, and then only those on the way to an operator.
    let (mut seen, mut guests) = (FastSet::from_iter([host]), FastSet::default());
    let mut ways: Vec<(RuleId, Option<(AltId, usize)>)> = vec![(host, None)];
    for at in 0.. {
        let Some(&(rule, _)) = ways.get(at) else { break };
        for &alt in &grammar.rules[rule].alts {
            if let Some(inner) = whole(alt) {
                ways.extend(
                    (!has_own_operators(inner) && seen.insert(inner)).then_some((inner, Some((alt, at)))),
                );
            } else if match grammar.fixity(alt, host) {
                Fixity::Primary => false,
                Fixity::Prefix => is_marked(alt),
                Fixity::Postfix | Fixity::Infix => true,
            } {
                let mut way = ways[at].1;
                while let Some((_, outer)) = way.filter(|&(via, _)| guests.insert(via)) {
                    way = ways[outer].1;
                }
            }
        }
    }
    let members_of = |rule: RuleId, via: Vec<AltId>| {
        grammar.rules[rule].alts.iter().rev().map(move |&alt| Member { alt, via: via.clone() })
    };
    let (mut members, mut unvisited) = (Vec::new(), members_of(host, Vec::new()).collect::<Vec<_>>());
    while let Some(member) = unvisited.pop() {
        match whole(member.alt).filter(|_| guests.contains(&member.alt)) {
            Some(guest) => unvisited.extend(members_of(guest, [&[member.alt], &member.via[..]].concat())),
            None => members.push(member),
        }
    }
    members
}
