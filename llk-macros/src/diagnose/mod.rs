//! Runs the core's checks and turns what they find into messages at the user's spans.

mod tokens;

pub use tokens::tokens;

use llk_core::analysis::{Analysis, analyze};
use llk_core::check::check;
use llk_core::grammar::RuleId;

use crate::model::Model;
use crate::report::Report;

/// Checks and analyses the rules. `None` after an error.
pub fn grammar(model: &Model, report: &mut Report) -> Option<Analysis> {
    let mut error = |rule: RuleId, problem: &str| {
        report.error(model.rules[rule].span, format!("`{}` {problem}", model.grammar.rules[rule].name));
    };
    let defects = check(&model.grammar, model.settings);
    for defect in &defects {
        error(defect.rule(&model.grammar), &format!("has a defect: {defect:?}"));
    }
    if !defects.is_empty() {
        return None;
    }
    let analysis = analyze(&model.grammar, model.settings);
    let analysis = analysis.map_err(|overrun| error(overrun.rule, "takes too long to analyse")).ok()?;
    for conflict in &analysis.conflicts {
        let next: Vec<_> = conflict.lookahead.iter().map(|&next| &model.grammar.tokens[next].name).collect();
        error(analysis.program.procs[conflict.proc].output, &format!("has a conflict on {next:?}"));
    }
    analysis.conflicts.is_empty().then_some(analysis)
}
