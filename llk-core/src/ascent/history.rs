//! What the construction knew when it made each procedure. That is needed only if a conflict is left.

use super::build::{Draft, DraftId, Next};
use super::readings::readings;
use crate::grammar::PreferId;
use crate::program::{ProcId, Site};
use crate::scan::Readings;
use crate::support::{FastSet, IdVec, graph};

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
