//! What the construction knew when it made each procedure. That is needed only if a conflict is left.

use super::build::{Draft, DraftId, Listener, Next};
use super::item::{Item, Origin};
use super::lineage::Lineages;
use super::readings::readings;
use crate::grammar::PreferId;
use crate::program::{PathId, ProcId, Site};
use crate::scan::Readings;
use llk_support::{FastSet, Id, IdVec, Sort, graph};

pub struct History {
    pub(super) drafts: IdVec<DraftId, Draft>,
    pub(super) of_procs: IdVec<ProcId, Option<DraftId>>,
}

/// What has led to some procedures since a rule was last called as it is.
#[derive(Default)]
pub struct Blame {
    /// The calls that were opened because lookahead fell short.
    pub calls: FastSet<Site>,
    /// The marks of the readings that were open.
    pub marks: FastSet<PreferId>,
}

impl History {
    /// The readings on each path of a choice, as places in the program that the construction began with.
    pub fn readings(&self, proc: ProcId) -> Readings {
        let Some(draft) = self.of_procs[proc].map(|draft| &self.drafts[draft]) else {
            return Readings::default();
        };
        readings(draft.paths.iter().map(|path| &path.items[..]), &draft.waiting)
    }

    /// Of the readings on two paths of a choice.
    pub fn lineages(&self, proc: ProcId, paths: [PathId; 2]) -> Option<Lineages> {
        let id = self.of_procs[proc]?;
        Some(Lineages(paths.map(|path| self.lineage(id, &self.drafts[id].paths[path.index()].items))))
    }

    fn lineage(&self, choice: DraftId, items: &[Item]) -> Vec<Site> {
        let mut sites: Vec<Site> = items.iter().flat_map(|item| item.frames.clone()).collect();
        let (mut seen, mut unvisited) = (FastSet::default(), Vec::new());
        // Adds the items that wait for `origins`, and gives the origins for which only a caller can wait.
        let mut climb = |origins: Vec<Origin>, waiting: &[(Origin, Item)]| {
            let (mut origins, mut seen, mut exits) = (origins, FastSet::default(), Vec::new());
            while let Some(origin) = origins.pop() {
                if !seen.insert(origin) {
                    continue;
                }
                let known = origins.len();
                for (_, waiter) in waiting.iter().filter(|(awaited, _)| *awaited == origin) {
                    sites.extend(waiter.frames.iter().copied());
                    origins.push(waiter.origin);
                }
                exits.extend((origins.len() == known).then_some(origin));
            }
            exits
        };
        let exits = climb(items.iter().map(|item| item.origin).collect(), &self.drafts[choice].waiting);
        unvisited.extend(exits.into_iter().map(|exit| (choice, exit)));
        while let Some((id, exit)) = unvisited.pop() {
            if !seen.insert((id, exit)) {
                continue;
            }
            for listener in &self.drafts[id].listeners {
                match listener {
                    Listener::Jumper(earlier) => unvisited.push((*earlier, exit)),
                    Listener::Caller { id, base, waiting, .. } => {
                        let exits = climb(vec![Origin { depth: exit.depth + base, ..exit }], waiting);
                        unvisited.extend(exits.into_iter().map(|exit| (*id, exit)));
                    }
                }
            }
        }
        sites.order();
        sites.dedup();
        sites
    }

    pub fn blame(&self, procs: impl Iterator<Item = ProcId>) -> Blame {
        let mut earlier = IdVec::filled(Vec::new(), self.drafts.len());
        for (id, draft) in self.drafts.iter() {
            draft.paths.iter().flat_map(|path| path.next.drafts()).for_each(|later| earlier[later].push(id));
        }
        let is_before = graph::reachable(&earlier, procs.filter_map(|proc| self.of_procs[proc]));
        let mut blame = Blame::default();
        for (_, draft) in self.drafts.iter().filter(|&(id, _)| is_before[id]) {
            blame.calls.extend(draft.opened.iter().copied());
            blame.marks.extend(
                draft
                    .paths
                    .iter()
                    .flat_map(|path| &path.claims)
                    .flat_map(|claim| claim.marks.iter().copied()),
            );
        }
        blame
    }
}

impl Next {
    pub fn drafts(&self) -> Vec<DraftId> {
        match self {
            Self::Return(_) => Vec::new(),
            Self::Jump(target) => vec![*target],
            Self::Call { callee, cases } => cases.iter().chain([callee]).copied().collect(),
        }
    }
}
