//! Puts off each choice that lookahead cannot make, for as long as the readings read the same input.
//!
//! ```text
//! cond = "(" cond ")" | num "<" num;
//! num  = "(" num ")" | "n";
//! ```
//!
//! No number of tokens tells whether a `"("` opens a `cond` or a `num`. So the parser reads it for
//! both, and calls a procedure that reads *either* and says which it found. Such a procedure stands
//! for a set of items, as a state of an LR parser does. There are finitely many, so the construction
//! ends, and every LR(1) grammar comes out free of conflicts. This is recursive ascent (Leermakers,
//! 1992), but only from a clash to where the readings part: a rule that all items call stays a plain
//! call, so an LL(k) grammar comes out as recursive descent, with its common prefixes factored and
//! its left recursion as loops.
//!
//! | Module | Job |
//! | --- | --- |
//! | `rules` | What the construction needs to know of each procedure |
//! | `item`, `state` | One reading's place in a rule, and the set of all that are open |
//! | `ways` | The ways on from a state: which calls to open, so that items that read alike move together |
//! | `late` | The reduces that wait while readings disagree on them |
//! | `rival_lists` | Where a list's value cannot wait |
//! | `claims` | The ranks that `#[prefer]` gives to each way |
//! | `build` | Makes a procedure for each state that the entry points lead to |
//! | `assemble` | Joins those into a program |
//! | `history`, `lineage`, `readings` | What a scan needs to know, where a conflict is left |

mod assemble;
mod build;
mod claims;
mod history;
mod item;
mod late;
mod lineage;
mod readings;
mod rival_lists;
mod rules;
mod state;
mod ways;

use crate::grammar::{Grammar, PreferId, RuleId};
use crate::lookahead::{Sets, Terms};
use crate::program::{PathId, ProcId, Program, Site};
use crate::scan::ScanProver;
use build::DraftBuilder;
pub use claims::Claim;
pub use history::{Blame, History};
pub use item::Rank;
pub use lineage::Lineages;
use llk_support::{Budget, FastMap, FastSet, IdVec};
use rules::Rules;
use ways::Overhangs;

pub struct Ascent {
    /// Has no left recursion. A rule that something calls keeps its procedure's id.
    pub program: Program,
    /// For each choice in which a `#[prefer]` has a part, the readings on each path.
    pub claims: FastMap<ProcId, IdVec<PathId, Vec<Claim>>>,
    /// The marks that have won where two readings came to the same place.
    pub used_marks: Vec<PreferId>,
    pub sharing: IdVec<RuleId, Sharing>,
    pub history: History,
}

/// How far a rule's alternatives are read together.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Sharing {
    #[default]
    None,
    /// They begin with the same symbols.
    Prefix,
    /// The rules that they use had to be opened.
    PutOff,
}

/// How far readings are kept together.
#[derive(Clone, Copy)]
pub struct Policy<'a> {
    /// So many tokens decide which calls need to be opened.
    pub k: usize,
    /// No two readings move together.
    pub strict: bool,
    /// Readings part at once where one has taken such a mark and the other has not.
    pub early_marks: &'a [PreferId],
    /// Where readings of two such lineages meet, they part if the scanner can make the choice.
    pub lineages: &'a [Lineages],
    /// These calls stay closed wherever the scanner can make the choice.
    pub scanned_calls: &'a FastSet<Site>,
    pub scanner: &'a ScanProver<'a>,
}

/// On failure, the rule at which the budget ran out.
pub fn put_choices_off(
    grammar: &Grammar,
    program: &Program,
    policy: Policy,
    budget: &mut Budget,
) -> Result<Ascent, RuleId> {
    let sets = Sets::new(program);
    let rules = Rules::new(grammar, program, &sets, policy);
    let mut terms = Terms::new(program, &sets, budget);
    let mut overhangs = Overhangs::new(program);
    // Overhangs only grow, and a grammar has finitely many.
    loop {
        let built = DraftBuilder::new(&rules, &mut terms, &mut overhangs).run()?;
        if !overhangs.reach_a_plain_call() {
            return Ok(assemble::assemble(&rules, built));
        }
    }
}
