//! What `#[prefer]` needs to know of a way: the rank of its readings, by the token that they read next.

use super::item::{Item, Origin, Rank};
use super::rules::Rules;
use crate::grammar::PreferId;
use crate::lookahead::TokenSet;
use llk_support::FastSet;

/// Some readings that take a path.
#[derive(Clone)]
pub struct Claim {
    /// The higher wins.
    pub rank: Rank,
    /// The marks that they have taken.
    pub marks: Vec<PreferId>,
    /// What they can go on with.
    pub tokens: TokenSet,
}

/// An item has the rank of the best item that waits for it. But where it ends before the next token,
/// only those count that can read that token.
pub(super) fn claims(rules: &Rules, active: &[Item], waiting: &[(Origin, Item)]) -> Vec<Claim> {
    let (mut claims, mut seen) = (Vec::new(), FastSet::default());
    let mut unvisited: Vec<_> = active.iter().map(|item| (item, item, item.first(rules, 0))).collect();
    while let Some((item, ranked, (mut tokens, can_end))) = unvisited.pop() {
        let waiters =
            || waiting.iter().filter(|(awaited, _)| *awaited == item.origin).map(|(_, waiter)| waiter);
        if can_end && waiters().next().is_none() {
            tokens.insert_all(&rules.sets.follow[item.origin.proc]);
        }
        claims.push(Claim { rank: ranked.rank, marks: ranked.marks.clone(), tokens });
        if can_end && seen.insert((item.origin, ranked.rank)) {
            let inherited = waiters().map(|waiter| waiter.rank).filter(|&rank| rank <= item.rank).max();
            let is_heir = |waiter: &Item| Some(waiter.rank) >= inherited && waiter.rank < ranked.rank;
            unvisited.extend(waiters().map(|waiter| {
                (waiter, if is_heir(waiter) { ranked } else { waiter }, waiter.first(rules, 1))
            }));
        }
    }
    claims
}
