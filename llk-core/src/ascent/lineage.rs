//! Traces a conflict back to the choices where its two readings were still apart.
//!
//! ```text
//! stmt = target "=" e | e;      target = ID | "(" target ++ "," ")";      e = ID | "(" e ++ "," ")" | …
//! ```
//!
//! Put off, this fails at an `ID` inside brackets, where a scan cannot know what it is nested in. One reading
//! came there through the calls of `target`, the other through those of `e`. So wherever such calls meet, a scan
//! may choose between them, and all else is put off as before.

use super::item::Item;
use super::rules::Rules;
use crate::program::{Site, Step};

/// For each of two readings in conflict: in order, where it stands, and the calls that it is inside of.
#[derive(Clone, PartialEq, Eq)]
pub struct Lineages(pub(super) [Vec<Site>; 2]);

impl Lineages {
    /// For each of the two, whether one of the items leads there once it has read the tokens before it.
    pub(super) fn led_to_by(&self, rules: &Rules, items: &[Item]) -> [bool; 2] {
        let past_tokens = |site: &Site| {
            let steps = rules.program.steps_from(*site).iter();
            let tokens = steps.take_while(|step| matches!(step, Step::Match(_))).count();
            Site { step: site.step + tokens as u32, ..*site }
        };
        let sites = || items.iter().filter_map(|item| item.frames.last()).map(past_tokens);
        self.0.each_ref().map(|lineage| sites().any(|site| lineage.binary_search(&site).is_ok()))
    }
}
