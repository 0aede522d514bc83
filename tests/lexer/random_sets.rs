//! What the random token sets of text and of bytes share.

use fastrand::Rng;
use llk_lexer::{Pattern, PatternRole, PatternText, Unit};
use llk_support::Id;

/// Made of `letters` and `classes`, which are regexes themselves.
pub fn random_regex(rng: &mut Rng, letters: &[impl AsRef<str>], classes: &[&str], depth: usize) -> String {
    let choice = rng.usize(..if depth == 0 { 3 } else { 10 });
    let mut part = || random_regex(rng, letters, classes, depth - 1);
    match choice {
        0 | 1 => letters[rng.usize(..letters.len())].as_ref().to_owned(),
        2 => classes[rng.usize(..classes.len())].to_owned(),
        3..=6 => part() + &part(),
        7 => format!("({}|{})", part(), part()),
        _ => format!("({}){}", part(), ["*", "+", "?", "{1,3}"][rng.usize(..4)]),
    }
}

/// Without those that the macro would refuse.
pub fn accepted(mut texts: Vec<PatternText>, unit: Unit) -> Vec<PatternText> {
    let patterns = texts.iter().map(|text| Pattern::new(0, text.clone(), PatternRole::Token));
    for problem in llk_lexer::build(&patterns.collect(), 1, unit).err().unwrap_or_default().iter().rev() {
        texts.remove(problem.pattern.index());
    }
    texts
}
