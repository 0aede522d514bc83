//! Where putting a choice off has led to a conflict, asks whether a scan can make it sooner.

use super::Opener;
use crate::ascent::item::Item;
use crate::ascent::readings::readings;
use crate::grammar::TokenId;
use crate::lookahead::TermId;
use crate::program::PathId;
use llk_support::{Exhausted, FastMap, FastSet, Id};

impl Opener<'_, '_> {
    /// The items in two parts that a scan tells apart, each with one of two lineages that were in conflict.
    /// Within a part the choice may be one that no scan could make.
    pub(super) fn scanned_sides(&mut self) -> Result<Option<[Vec<Item>; 2]>, Exhausted> {
        let (rules, policy) = (self.rules, self.rules.policy);
        // The items of an opened rule serve all its callers, on either side.
        if policy.lineages.is_empty() || !self.opened.is_empty() {
            return Ok(None);
        }
        let (live, mut tried): (Vec<usize>, _) = (self.live().collect(), FastSet::default());
        let ranks: FastSet<_> =
            live.iter().flat_map(|&at| &self.groups[at].items).map(|it| it.rank).collect();
        if live.len() < 2 || ranks.len() > 1 {
            return Ok(None);
        }
        for lineages in policy.lineages {
            self.terms.budget.spend(live.len())?;
            let leads: Vec<_> =
                live.iter().map(|&at| lineages.led_to_by(rules, &self.groups[at].items)).collect();
            let is_apart = |&own: &usize| {
                leads.iter().any(|it| it[1 - own]) && leads.iter().any(|it| it[own] && !it[1 - own])
            };
            let Some(own) = (0..2).find(is_apart) else { continue };
            // A way that leads to neither stays with the others of its rule.
            let origin = |at: usize| self.groups[at].items[0].origin;
            let rules_of = |side: usize| -> Vec<_> {
                live.iter().zip(&leads).filter(|(_, it)| it[side]).map(|(&at, _)| origin(at)).collect()
            };
            let (own_rules, other_rules) = (rules_of(own), rules_of(1 - own));
            let mut sides = [Vec::new(), Vec::new()];
            for (&at, it) in live.iter().zip(&leads) {
                let is_kin = own_rules.contains(&origin(at)) && !other_rules.contains(&origin(at));
                sides[usize::from((it[own] || is_kin) && !it[1 - own])].push(at);
            }
            if !tried.insert(sides.clone()) {
                continue;
            }
            let [Some(one), Some(other)] = sides.each_ref().map(|side| self.lookahead(side.iter().copied()))
            else {
                continue;
            };
            let tokens = self.terms.common_starts(one, other, policy.k)?.to_vec();
            let open: Vec<_> =
                tokens.into_iter().map(|token| (token, vec![PathId::new(0), PathId::new(1)])).collect();
            let sides: [Vec<Item>; 2] =
                sides.map(|side| side.iter().flat_map(|&at| self.groups[at].items.clone()).collect());
            let readings = readings(sides.iter().map(Vec::as_slice), &self.waiting);
            if !open.is_empty() && policy.scanner.decides(&readings, &open, self.terms.budget)? {
                return Ok(Some(sides));
            }
        }
        Ok(None)
    }

    /// Like [`Terms::clashing`], but for the tokens on which a scan can make the choice. Marks come
    /// before scans, so readings that differ in rank must be put off until they part.
    pub(super) fn clashing_unless_scanned(
        &mut self,
        rivals: &[usize],
        lookaheads: &[TermId],
        is_asked: &[bool],
    ) -> Result<Vec<bool>, Exhausted> {
        let (policy, mut clashes) = (self.rules.policy, vec![false; rivals.len()]);
        let readings = readings(rivals.iter().map(|&at| &self.groups[at].items[..]), &self.waiting);
        let mut by_paths: FastMap<Vec<PathId>, (Vec<TokenId>, Vec<usize>)> = FastMap::default();
        for (token, clashing) in self.terms.clashing_by_token(lookaheads, is_asked, policy.k)? {
            let open = readings
                .of_paths
                .ids()
                .filter(|path| self.terms.first(lookaheads[path.index()]).contains(token));
            let (tokens, calls) = by_paths.entry(open.collect()).or_default();
            tokens.push(token);
            calls.extend(clashing);
        }
        for (paths, (tokens, calls)) in by_paths.into_sorted() {
            let ranks: FastSet<_> = paths
                .iter()
                .flat_map(|path| &self.groups[rivals[path.index()]].items)
                .map(|item| item.rank)
                .collect();
            let open: Vec<_> = tokens.into_iter().map(|token| (token, paths.clone())).collect();
            if ranks.len() > 1 || !policy.scanner.decides(&readings, &open, self.terms.budget)? {
                calls.into_iter().for_each(|call| clashes[call] = true);
            }
        }
        Ok(clashes)
    }
}
