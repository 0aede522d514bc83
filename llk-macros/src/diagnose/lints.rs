//! Words the lints.

use llk_core::analysis::DeadEnd;

use super::speller::{Speller, message};
use super::tokens::{name, never_wins};
use crate::lint::Lint;
use crate::model::Model;
use crate::report::Report;

pub fn lint(model: &Model, lint: Lint, report: &mut Report) {
    match lint {
        Lint::SwallowedBlank { skip, text, lost } => {
            let lost =
                lost.map_or_else(|| "`@newline`".to_owned(), |lost| name(model, lost).unwrap_or_default());
            let after_blank = format!(" {text}");
            let headline =
                format!("this skip takes {after_blank:?} as a whole, so there is no {lost} after a blank");
            let help =
                format!("help: the longest match wins; leave {text:?} out of the skip, as in `r\" +\"`");
            report.warning(skip.span, format!("{headline}\n{help}"));
        }
        Lint::IdleMark(mark) => {
            let headline = "this `#[prefer]` settles nothing: the choice is clear without it".to_owned();
            let help = "help: remove it, or put `#[allow(unused)]` on the rule".to_owned();
            report.warning(model.prefers[mark].span, message(headline, vec![help]));
        }
        Lint::DeadEnd(DeadEnd { rule, mark }) => {
            let speller = Speller::new(model);
            let rule = speller.rule(speller.owner(rule));
            let headline = format!("with this `#[prefer]`, an input can get into {rule} and never finish");
            let lines = [
                "note: the marked way takes each token that the rest of the input would need",
                "help: make what follows start differently, for example with a separator or a closing token",
            ];
            report.warning(model.prefers[mark].span, message(headline, lines.map(str::to_owned).into()));
        }
        Lint::Shadowed { loser, text, winner } => {
            let message = never_wins(model, loser, &name(model, loser).unwrap_or_default(), &text, winner);
            let note = "\nnote: being contextual does not help, since the parser can take the winner wherever it can take this\nhelp: ";
            report.error(loser.span, message.replacen("\nhelp: ", note, 1));
        }
    }
}
