//! Words why the rules were refused.

use llk_core::analysis::Overrun;
use llk_core::check::Defect;
use llk_core::counterexample::{Cause, Diagnosis, Example, ParserAction, WayTaken};
use llk_core::grammar::RuleId;
use llk_support::{FastSet, Sort};

use super::speller::{Speller, message};
use super::{conflicts, operators, recursion};
use crate::model::Model;
use crate::report::{Extent, Report};

pub fn rules(model: &Model, diagnosis: &Diagnosis, report: &mut Report) {
    for (extent, message) in errors(&Speller::new(model), diagnosis) {
        report.error(extent, message);
    }
}

/// In the order of the source.
fn errors(speller: &Speller, diagnosis: &Diagnosis) -> Vec<(Extent, String)> {
    let mut errors = Vec::new();
    for (defect, example) in &diagnosis.defects {
        errors.extend(defect_errors(speller, diagnosis, defect, example.as_ref()));
    }
    // Each use of a template meets the template's own conflicts again.
    let mut seen = FastSet::default();
    let is_new = |cause: &&Cause| {
        let in_source = |choice: &WayTaken| {
            let positions: Vec<_> = choice.route.iter().map(|at| at.position).collect();
            (speller.model.alts[choice.written()].number, choice.action == ParserAction::Takes, positions)
        };
        cause.evidence.example().is_none_or(|example| seen.insert(in_source(&example.choices[0])))
    };
    errors.extend(diagnosis.causes.iter().filter(is_new).map(|cause| conflicts::describe(speller, cause)));
    errors.extend(diagnosis.overrun.map(|overrun| too_hard(speller, overrun)));
    errors.order_by(|(extent, _)| extent.first.start());
    if let Some((_, last)) = errors.last_mut().filter(|_| diagnosis.is_cut_short) {
        *last += "\nnote: the grammar has more conflicts than one build explains";
    }
    errors
}

fn defect_errors(
    speller: &Speller,
    diagnosis: &Diagnosis,
    defect: &Defect,
    example: Option<&Example>,
) -> Vec<(Extent, String)> {
    vec![match defect {
        Defect::EmptyRepetition { list } => return recursion::empty_repetition(speller, *list),
        Defect::NeverFinishes { rule, chain } => recursion::never_finishes(speller, *rule, chain),
        Defect::AllExcluded { rule } => all_excluded(speller, *rule),
        Defect::Cycle { chain } => recursion::cycle(speller, chain, example),
        Defect::HiddenLeftRecursion { chain } => recursion::hidden(speller, chain, example),
        Defect::LeftRecursion { chain } => {
            recursion::under_strict(speller, chain, example, diagnosis.compiles_unless_strict)
        }
        Defect::RecursiveInline { chain } => recursion::inline(speller, chain),
        Defect::IndirectOperator { chain } => operators::indirect(speller, chain, example),
        Defect::MisfitAttribute { alt } => operators::misfit(speller, *alt),
        Defect::MixedAssociativity { alts } => operators::mixed(speller, *alts),
        Defect::UnorderedUnary { prefix, postfix } => operators::unordered(speller, *prefix, *postfix),
        Defect::MissingPrecedence { alts } => operators::missing(speller, alts, example),
    }]
}

fn all_excluded(speller: &Speller, rule: RuleId) -> (Extent, String) {
    let headline = format!("{} has no input: its exclusions rule out each one", speller.rule(rule));
    let help =
        "help: an exclusion tests the tokens after it, so what follows must be able to begin with others";
    (speller.model.rules[rule].span.into(), message(headline, vec![help.to_owned()]))
}

fn too_hard(speller: &Speller, overrun: Overrun) -> (Extent, String) {
    let rule = speller.rule(speller.owner(overrun.rule));
    let headline = format!("the analysis reached its work limit while it decided the choices of {rule}");
    let help = "help: make the alternatives differ in their first tokens, or lower `k`";
    (speller.model.rules[overrun.rule].span.into(), message(headline, vec![help.to_owned()]))
}
