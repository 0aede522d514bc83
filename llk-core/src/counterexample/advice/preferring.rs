//! Finds the places where a `#[prefer]` settles a conflict and rules out the fewest inputs.

use super::trial::{Adviser, Inputs, Trial};
use super::{Advice, Mark};
use crate::counterexample::causes::Case;
use crate::counterexample::grouping::{Subject, overlap};
use crate::counterexample::{Example, Reading};
use crate::grammar::PreferId;
use llk_support::{Id, Sort};

impl Adviser<'_> {
    /// If the case `is_alone`, the marks must not bring a new conflict. Also gives what is left in conflict.
    pub fn prefer(
        &mut self,
        case: &Case,
        example: &Example,
        later: &[Case],
        is_alone: bool,
    ) -> (Vec<Advice>, Option<Vec<Subject>>) {
        // Of two operators, either reading may be the one that is meant.
        let offers_both = example.is_ambiguous()
            && example.choices.iter().all(|it| it.operator_length(self.grammar).is_some());
        let in_use = self.advised.alts.values().filter_map(|alt| alt.prefer).max();
        let fresh = PreferId::new(in_use.map_or(0, |prefer| prefer.index() + 1));
        let mut cures = Vec::new();
        // A mark can cost other ambiguities their input, or hold only together with theirs.
        let later: Vec<_> = later.iter().filter_map(|it| Some((it, it.ambiguity()?))).collect();
        let inputs = later.iter().map(|(_, example)| &example.readings[0]);
        let probes: Vec<Reading> = case.probes.iter().chain(inputs).cloned().collect();
        let mut candidates = self.candidates(case, example);
        let rule = |example: &Example| self.grammar.alts[example.choices[0].written()].rule;
        let kin = later.iter().filter(|(_, other)| rule(other) == rule(example));
        let their_marks = kin.filter_map(|(it, other)| self.candidates(it, other).into_iter().next());
        let more: Vec<Mark> = their_marks.flat_map(|(_, marks)| marks).collect();
        if let Some((reading, marks)) =
            candidates.first().filter(|_| example.is_ambiguous() && !more.is_empty())
        {
            candidates.push((*reading, [&marks[..], &more].concat()));
        }
        for (reading, marks) in candidates {
            let mut changed = self.advised.clone();
            marks.iter().for_each(|mark| mark.apply(self.grammar, &mut changed, fresh));
            let inputs = Inputs { kept: &example.readings[reading], probes: &probes };
            let trial = self.attempt(&changed, self.settings, Some(inputs));
            let Some(trial) =
                trial.filter(|trial| self.settles(trial, case) && (trial.compiles || !is_alone))
            else {
                continue;
            };
            let Trial { ruled_out, subjects, .. } = trial;
            // What it rules out may depend on how the defects are guarded.
            if ruled_out.is_some() && self.defects > 0 {
                continue;
            }
            let (is_lossy, undoes) =
                (ruled_out.is_some(), subjects.as_ref().is_some_and(|left| overlap(left, &self.settled)));
            let cost = (undoes, is_lossy, subjects.as_ref().map(Vec::len).filter(|_| is_lossy));
            cures.push((cost, Advice::Prefer { marks, reading, ruled_out }, subjects, changed));
            if !(undoes || is_lossy || offers_both) {
                break;
            }
        }
        cures.order_by(|&(cost, ..)| Some(cost).filter(|_| !offers_both));
        cures.truncate(if offers_both { 2 } else { 1 });
        let advice = cures.iter().map(|(_, advice, ..)| advice.clone()).collect();
        let Some((_, _, left, changed)) = cures.into_iter().next() else { return (advice, None) };
        self.advised = changed;
        self.settled.extend(&case.subjects);
        (advice, left)
    }

    /// Where marks could go, each with the reading that they would make the parser take.
    fn candidates(&self, case: &Case, example: &Example) -> Vec<(usize, Vec<Mark>)> {
        let mark = |choice| Mark::preferring(self.grammar, choice);
        // Between two inputs that both read on, a preference would only give one of them up.
        let is_useless = !example.is_ambiguous() && example.choices[1].is_greedy(self.grammar);
        let Some(first) = mark(&example.choices[0]).filter(|_| !is_useless) else { return Vec::new() };
        let mut candidates = vec![(0, vec![first])];
        if example.is_ambiguous() {
            candidates.extend(mark(&example.choices[1]).map(|mark| (1, vec![mark])));
            if example.is_second_longer() && example.choices[0].operator_length(self.grammar).is_none() {
                candidates.reverse();
            }
        }
        if (2..=4).contains(&case.firsts.len()) {
            candidates.push((0, case.firsts.iter().filter_map(mark).collect()));
        }
        candidates
    }
}
