//! Picks the symbols that count against the nesting limit in `recover_…`.
//!
//! That uses no stack, but the values that it builds are dropped by recursion. It sees the grammar
//! as written, so this is [`nesting`](super::nesting) again on rules: in `e = "(" e ")" | e "!" | "x"`
//! the first `e` counts, and the second makes a list.

use llk_core::grammar::{Alt, AltId, Associativity, Grammar, RuleId, Symbol};
use llk_support::{FastMap, FastSet, Id, IdVec, Sort, graph};

/// Each is an alternative and the index of a symbol in it.
pub fn nesting_symbols(grammar: &Grammar) -> FastSet<(AltId, usize)> {
    let cycles = |pick: &dyn Fn(&Alt, usize) -> bool| {
        let mut edges = IdVec::filled(Vec::new(), grammar.rules.len());
        for (alt, _, used) in uses(grammar).filter(|&(alt, at, _)| pick(&grammar.alts[alt], at)) {
            edges[grammar.alts[alt].rule].push(used);
        }
        graph::components(&edges).of
    };
    let is_last = |alt: &Alt, at: usize| at + 1 == alt.symbols.len();
    let (left, right) = (cycles(&|_, at| at == 0), cycles(&is_last));
    let tails = cycles(&|alt, at| is_last(alt, at) && alt.precedence.is_none());
    let is_list = |alt: &Alt, at: usize| {
        let Symbol::Rule(used) = alt.symbols[at] else { return false };
        at == 0 && left[used] == left[alt.rule]
            || is_last(alt, at) && alt.precedence.is_none() && tails[used] == tails[alt.rule]
    };
    // The rules of one list are one node.
    let (node, all) = (cycles(&is_list), cycles(&|_, _| true));

    let (mut nesting, mut edges) = (FastSet::default(), Vec::new());
    for (id, at, used) in uses(grammar) {
        let alt = &grammar.alts[id];
        if is_list(alt, at) || all[used] != all[alt.rule] {
            continue;
        }
        match alt.precedence.filter(|_| is_last(alt, at) && right[used] == right[alt.rule]) {
            // The right operand of a left-associative operator holds only tighter ones.
            Some(precedence) if precedence.associativity.is_some_and(|it| it != Associativity::Right) => {}
            Some(_) => _ = nesting.insert((id, at)),
            // Those inside brackets come last, so that they are the ones to close a cycle.
            None => edges.push((if at == 0 { 0 } else { 2 - u8::from(is_last(alt, at)) }, id, at, used)),
        }
    }
    edges.order_by(|&(rank, ..)| rank);
    let (mut free, mut closes_cycle) = (IdVec::filled(Vec::new(), grammar.rules.len()), FastMap::default());
    for (_, alt, at, used) in edges {
        let (from, to) = (RuleId::new(node[grammar.alts[alt].rule]), RuleId::new(node[used]));
        let closes = *closes_cycle.entry((from, to)).or_insert_with(|| {
            let closes = graph::reachable(&free, [to])[from];
            free[from].extend((!closes).then_some(to));
            closes
        });
        if closes {
            nesting.insert((alt, at));
        }
    }
    nesting
}

/// Each place where an alternative uses a rule.
fn uses(grammar: &Grammar) -> impl Iterator<Item = (AltId, usize, RuleId)> {
    grammar.alts.iter().flat_map(|(id, alt)| {
        alt.symbols.iter().enumerate().filter_map(move |(at, symbol)| match *symbol {
            Symbol::Rule(used) => Some((id, at, used)),
            Symbol::Token(_) => None,
        })
    })
}
