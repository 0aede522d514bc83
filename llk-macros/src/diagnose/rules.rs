//! Has the core judge the rules, and reports each thing that it finds.

use llk_core::analysis::{Analysis, DeadEnd, Overrun, prove};
use llk_core::check::{Defect, reached};
use llk_core::counterexample::{Action, Cause, Choice, Diagnosis, Example, explain};
use llk_core::grammar::RuleId;
use llk_core::support::{FastSet, IdVec, Sort};

use super::source::{Source, message};
use super::{conflicts, operators, recursion};
use crate::model::Model;
use crate::report::{Extent, Report};

/// Checks and analyses the rules. `None` after an error.
pub fn grammar(model: &Model, report: &mut Report) -> Option<Analysis> {
    match prove(&model.grammar, model.settings) {
        Ok(analysis) => {
            warn_of_idle_prefers(model, &analysis, report);
            warn_of_dead_end(model, &analysis, report);
            Some(analysis)
        }
        Err(refusal) => {
            let diagnosis = explain(&model.grammar, model.settings, refusal);
            for (extent, message) in errors(&Source::new(model), &diagnosis) {
                report.error(extent, message);
            }
            None
        }
    }
}

/// In the order of the source.
fn errors(source: &Source, diagnosis: &Diagnosis) -> Vec<(Extent, String)> {
    let mut errors = Vec::new();
    for (defect, example) in &diagnosis.defects {
        errors.extend(defect_errors(source, diagnosis, defect, example.as_ref()));
    }
    // Each use of a template meets the template's own conflicts again.
    let mut seen = FastSet::default();
    let is_new = |cause: &&Cause| {
        let in_source = |choice: &Choice| {
            let positions: Vec<_> = choice.route.iter().map(|at| at.position).collect();
            (source.model.alts[choice.written()].number, choice.action == Action::Takes, positions)
        };
        cause.evidence.example().is_none_or(|example| seen.insert(in_source(&example.choices[0])))
    };
    errors.extend(diagnosis.causes.iter().filter(is_new).map(|cause| conflicts::describe(source, cause)));
    errors.extend(diagnosis.overrun.map(|overrun| too_hard(source, overrun)));
    errors.order_by(|(extent, _)| extent.first.start());
    if let Some((_, last)) = errors.last_mut().filter(|_| diagnosis.is_cut_short) {
        *last += "\nnote: the grammar has more conflicts than one build explains";
    }
    errors
}

fn defect_errors(
    source: &Source,
    diagnosis: &Diagnosis,
    defect: &Defect,
    example: Option<&Example>,
) -> Vec<(Extent, String)> {
    vec![match defect {
        Defect::EmptyRepetition { list } => return recursion::empty_repetition(source, *list),
        Defect::NeverFinishes { rule, chain } => recursion::never_finishes(source, *rule, chain),
        Defect::AllExcluded { rule } => all_excluded(source, *rule),
        Defect::Cycle { chain } => recursion::cycle(source, chain, example),
        Defect::HiddenLeftRecursion { chain } => recursion::hidden(source, chain, example),
        Defect::LeftRecursion { chain } => {
            recursion::under_strict(source, chain, example, diagnosis.compiles_unless_strict)
        }
        Defect::RecursiveInline { chain } => recursion::inline(source, chain),
        Defect::IndirectOperator { chain } => operators::indirect(source, chain, example),
        Defect::MisfitAttribute { alt } => operators::misfit(source, *alt),
        Defect::MixedAssociativity { alts } => operators::mixed(source, *alts),
        Defect::UnorderedUnary { prefix, postfix } => operators::unordered(source, *prefix, *postfix),
        Defect::MissingPrecedence { alts } => operators::missing(source, alts, example),
    }]
}

fn all_excluded(source: &Source, rule: RuleId) -> (Extent, String) {
    let headline = format!("{} has no input: its exclusions rule out each one", source.rule(rule));
    let help =
        "help: an exclusion tests the tokens after it, so what follows must be able to begin with others";
    (source.model.rules[rule].span.into(), message(headline, vec![help.to_owned()]))
}

fn too_hard(source: &Source, overrun: Overrun) -> (Extent, String) {
    let rule = source.rule(source.owner(overrun.rule));
    let headline = format!("the analysis reached its work limit while it decided the choices of {rule}");
    let help = "help: make the alternatives differ in their first tokens, or lower `k`";
    (source.model.rules[overrun.rule].span.into(), message(headline, vec![help.to_owned()]))
}

fn warn_of_dead_end(model: &Model, analysis: &Analysis, report: &mut Report) {
    let dead_end = analysis.dead_end().filter(|it| !model.prefers[it.mark].allow_unused);
    let Some(DeadEnd { rule, mark }) = dead_end else { return };
    let source = Source::new(model);
    let rule = source.rule(source.owner(rule));
    let headline = format!("with this `#[prefer]`, an input can get into {rule} and never finish");
    let lines = [
        "note: the marked way takes each token that the rest of the input would need",
        "help: make what follows start differently, for example with a separator or a closing token",
    ];
    report.warning(model.prefers[mark].span, message(headline, lines.map(str::to_owned).into()));
}

fn warn_of_idle_prefers(model: &Model, analysis: &Analysis, report: &mut Report) {
    if model.prefers.is_empty() {
        return;
    }
    // A rule that nothing uses has a warning of its own.
    let reached = reached(&model.grammar);
    let mut is_idle = IdVec::filled(false, model.prefers.len());
    for prefer in model.grammar.alts.values().filter(|alt| reached[alt.rule]).filter_map(|alt| alt.prefer) {
        is_idle[prefer] = true;
    }
    for &prefer in &analysis.used_marks {
        is_idle[prefer] = false;
    }
    for (_, prefer) in model.prefers.iter().filter(|&(id, prefer)| is_idle[id] && !prefer.allow_unused) {
        let headline = "this `#[prefer]` settles nothing: the choice is clear without it".to_owned();
        let help = "help: remove it, or put `#[allow(unused)]` on the rule".to_owned();
        report.warning(prefer.span, message(headline, vec![help]));
    }
}
