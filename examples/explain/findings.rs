//! The analysis that every format starts from.

use anyhow::{Result, anyhow, ensure};
use llk_core::textbook::{Automaton, Grammar, ReadError, Sets, Table, Terminal, TooLarge, Trace};

/// The least k is looked for up to here, or up to a larger `-k`.
const USUAL_MAX_K: usize = 4;
/// The most strings that one part of the output may hold.
pub const MAX_STRINGS: usize = 500_000;

pub struct Verdict {
    pub max_k: usize,
    pub least: Result<Option<usize>, TooLarge>,
    pub least_strong: Result<Option<usize>, TooLarge>,
    is_left_recursive: bool,
}

impl Verdict {
    pub fn new(grammar: &Grammar, k: Option<usize>) -> Self {
        let max_k = k.unwrap_or(0).max(USUAL_MAX_K);
        let least = grammar.least_k(max_k);
        let least_strong =
            if let Ok(Some(_)) = least { grammar.least_strong_k(max_k) } else { least.clone() };
        let is_left_recursive = grammar.rules().any(|rule| grammar.is_left_recursive(rule));
        Self { max_k, least, least_strong, is_left_recursive }
    }

    pub fn least_k(&self) -> Option<usize> {
        self.least.clone().ok().flatten()
    }

    /// What follows "The grammar is".
    pub fn phrase(&self) -> String {
        let max = self.max_k;
        match (&self.least, &self.least_strong) {
            (Err(error), _) => format!("too large for a verdict ({error})"),
            (Ok(None), _) if self.is_left_recursive => "not LL(k) for any k: it is left-recursive".to_owned(),
            (Ok(None), _) => format!("not LL(k) for any k up to {max}"),
            (Ok(Some(0)), _) => "LL(0): no rule has a choice".to_owned(),
            (Ok(Some(k)), Ok(Some(strong))) if k == strong => format!("LL({k}) and strong LL({k})"),
            (Ok(Some(k)), Ok(Some(strong))) => {
                format!("LL({k}) but not strong LL({k}); it is strong LL({strong})")
            }
            (Ok(Some(k)), Ok(None)) => format!("LL({k}) but not strong LL(k) for any k up to {max}"),
            (Ok(Some(k)), Err(_)) => format!("LL({k}), and too large for the strong test"),
        }
    }
}

pub struct Findings<'g> {
    pub grammar: &'g Grammar,
    pub verdict: Verdict,
    pub sets: Sets<'g>,
    pub full: Result<Table, TooLarge>,
    /// A text that is no string of the grammar's terminals is simply not in its language.
    pub input: Option<Result<Vec<Terminal>, ReadError>>,
}

impl<'g> Findings<'g> {
    pub fn new(
        grammar: &'g Grammar,
        verdict: Verdict,
        k: Option<usize>,
        input: Option<&str>,
    ) -> Result<Self> {
        // The sets for k = 0 say nothing, so they come only on request.
        let k = k.or(verdict.least_k().filter(|&k| k > 0)).unwrap_or(1);
        let sets = printable_sets(grammar, k)
            .map_err(|error| anyhow!("{error}\nTry a smaller -k. The grammar is {}.", verdict.phrase()))?;
        let full = Table::full(&sets);
        Ok(Self { grammar, verdict, sets, full, input: input.map(|text| grammar.read_input(text)) })
    }

    /// Whether the grammar is LL(k) for the k of the sets.
    pub fn is_ll(&self) -> Result<bool, TooLarge> {
        match self.verdict.least {
            Ok(least) => Ok(least.is_some_and(|least| least <= self.sets.k())),
            Err(_) => self.grammar.is_ll(self.sets.k()),
        }
    }

    /// Up to two leftmost derivations, whether or not the grammar is LL(k).
    pub fn derivations(&self, input: &[Terminal]) -> Result<Vec<Trace>, TooLarge> {
        Automaton::expand_and_match(self.grammar).run(input)
    }
}

fn printable_sets(grammar: &Grammar, k: usize) -> Result<Sets<'_>> {
    let sets = Sets::new(grammar, k)?;
    let of_rules = grammar.rules().map(|rule| sets.first(rule).len() + sets.follow(rule).len());
    let total: usize = of_rules.chain(grammar.productions().map(|p| sets.lookahead(p).len())).sum();
    ensure!(
        total <= MAX_STRINGS,
        "the sets for k = {k} are too large to print: more than {MAX_STRINGS} strings"
    );
    Ok(sets)
}
