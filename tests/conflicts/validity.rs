//! Plain checks that a reading is one: by the rules, by precedence and by `#[prefer]`.

use std::cmp::Ordering;

use llk_core::analysis::Analysis;
use llk_core::grammar::{AltId, Associativity, Fixity, Grammar, RuleId, Symbol, TokenId};
use llk_core::program::Step;

pub struct Derivation {
    alt: AltId,
    /// One for each rule among the alternative's symbols.
    children: Vec<Derivation>,
}

impl Derivation {
    /// Follows a left parse, and adds the tokens that it derives to `input`.
    pub fn new(
        grammar: &Grammar,
        rule: RuleId,
        left_parse: &mut dyn Iterator<Item = AltId>,
        input: &mut Vec<Symbol>,
    ) -> Self {
        let alt = left_parse.next().expect("the left parse is too short");
        assert_eq!(grammar.alts[alt].rule, rule);
        let mut children = Vec::new();
        for &symbol in &grammar.alts[alt].symbols {
            match symbol {
                Symbol::Token(_) => input.push(symbol),
                Symbol::Rule(rule) => children.push(Self::new(grammar, rule, left_parse, input)),
            }
        }
        Self { alt, children }
    }

    /// Whether every two operators that meet at an operand share it out as yacc would.
    pub fn obeys_precedence(&self, grammar: &Grammar) -> bool {
        let right_edge = |from| std::iter::successors(from, |node: &&Self| node.last_operand(grammar));
        let left_edge = |from| std::iter::successors(from, |node: &&Self| node.first_operand(grammar));
        let binds = |before: &Self, after: &Self, side| {
            grouping(grammar, before.alt, after.alt).is_none_or(|grouping| grouping == side)
        };
        let mut before =
            right_edge(self.first_operand(grammar)).filter(|it| it.last_operand(grammar).is_some());
        let mut after =
            left_edge(self.last_operand(grammar)).filter(|it| it.first_operand(grammar).is_some());
        before.all(|before| binds(before, self, Associativity::Left))
            && after.all(|after| binds(self, after, Associativity::Right))
            && self.children.iter().all(|child| child.obeys_precedence(grammar))
    }

    fn first_operand(&self, grammar: &Grammar) -> Option<&Self> {
        self.children.first().filter(|_| {
            matches!(grammar.fixity(self.alt, grammar.alts[self.alt].rule), Fixity::Infix | Fixity::Postfix)
        })
    }

    fn last_operand(&self, grammar: &Grammar) -> Option<&Self> {
        self.children.last().filter(|_| {
            matches!(grammar.fixity(self.alt, grammar.alts[self.alt].rule), Fixity::Infix | Fixity::Prefix)
        })
    }
}

/// The side that gets the operand between two operators; `None` if the attributes do not say.
fn grouping(grammar: &Grammar, before: AltId, after: AltId) -> Option<Associativity> {
    let level = grammar.alts[before].precedence?.level;
    match level.cmp(&grammar.alts[after].precedence?.level) {
        Ordering::Greater => Some(Associativity::Left),
        Ordering::Less => Some(Associativity::Right),
        Ordering::Equal => {
            let siblings = &grammar.rules[grammar.alts[before].rule].alts;
            let all = siblings.iter().filter_map(|&alt| grammar.alts[alt].precedence);
            all.filter(|precedence| precedence.level == level).find_map(|precedence| precedence.associativity)
        }
    }
}

/// In how many ways, up to two, the steps match `input` and its end when preferences are obeyed.
/// The last step is the next.
pub fn runs(analysis: &Analysis, steps: &[Step], input: &[TokenId]) -> usize {
    let Some((&step, rest)) = steps.split_last() else { return usize::from(input.is_empty()) };
    match (step, step.callee(), input) {
        (Step::Match(token), _, [next, input @ ..]) if token == *next => runs(analysis, rest, input),
        (Step::Reduce { .. }, _, _) => runs(analysis, rest, input),
        (_, Some(proc), [next, ..]) => {
            let is_open = |path| {
                let (proc, path) = analysis.productions.source(proc, path);
                analysis
                    .preferences
                    .iter()
                    .all(|it| (it.proc, it.token) != (proc, *next) || it.paths.contains(&path))
            };
            let mut found = 0;
            for (id, path) in analysis.productions.program.procs[proc].paths.iter() {
                if found < 2 && is_open(id) {
                    let steps: Vec<_> = rest.iter().chain(path.steps.iter().rev()).copied().collect();
                    found += runs(analysis, &steps, input);
                }
            }
            found.min(2)
        }
        _ => 0,
    }
}
