//! Decides the finished program: `#[prefer]` settles what it can, and what is left is a conflict.

use super::{Analysis, Conflict, Overrun, Preference, Summary};
use crate::decide::{Clash, Copies, Decider, Pick, by_precedence, preferred};
use crate::grammar::Grammar;
use crate::lookahead::{Sets, Terms};
use crate::program::{ProcId, Program};
use crate::support::{Budget, IdVec};

pub(super) fn conclude(
    grammar: &Grammar,
    program: Program,
    sets: Sets,
    k: usize,
    budget: &mut Budget,
) -> Result<Analysis, Overrun> {
    let overrun = |proc: ProcId| Overrun { rule: program.procs[proc].output };
    let has_marks = grammar.alts.values().any(|alt| alt.prefer.is_some());
    let mut decider = Decider::new(Terms::new(&program, &sets, budget), k);
    let mut summaries: IdVec<_, Summary> = IdVec::filled(Summary::default(), grammar.rules.len());
    let (mut drafts, mut conflicts, mut preferences) = (IdVec::new(), Vec::new(), Vec::new());
    for (id, proc) in program.procs.iter() {
        if !sets.reachable[id] || proc.paths.len() < 2 {
            drafts.push(None);
            continue;
        }
        let mut draft = decider.decide(id).map_err(|_| overrun(id))?;
        for clash in std::mem::take(&mut draft.clashes) {
            let token = clash.string[0];
            let marked =
                || if has_marks { preferred(grammar, &program, &sets, id, token) } else { Pick::Unmarked };
            match by_precedence(&program, &sets, id, token).unwrap_or_else(marked) {
                Pick::Path(path, by) => {
                    draft.take(token, path, program.token_count);
                    preferences.push(Preference { proc: id, token, path, by });
                }
                pick => record(&mut conflicts, id, clash, matches!(pick, Pick::Tie)),
            }
        }
        let summary = &mut summaries[proc.output];
        summary.lookahead = summary.lookahead.max(draft.lookahead);
        summary.needs_context |= draft.needs_context();
        drafts.push(Some(draft));
    }
    let copies = if conflicts.is_empty() {
        Copies::new(&mut decider, &drafts).map_err(overrun)?
    } else {
        Copies::default()
    };
    Ok(Analysis { program, sets, conflicts, preferences, copies, summaries })
}

/// Two paths make one conflict, on however many tokens.
fn record(conflicts: &mut Vec<Conflict>, proc: ProcId, clash: Clash, is_tie: bool) {
    let Clash { string, paths, context, .. } = clash;
    let mut here = conflicts.iter_mut().rev().take_while(|conflict| conflict.proc == proc);
    match here.find(|conflict| conflict.paths == paths) {
        Some(conflict) => {
            conflict.tokens.push(string[0]);
            conflict.is_tie |= is_tie;
        }
        None => conflicts.push(Conflict {
            proc,
            paths,
            tokens: vec![string[0]],
            lookahead: string,
            context,
            is_tie,
        }),
    }
}
