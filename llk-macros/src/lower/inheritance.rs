//! `mode inner: outer { … }`. Each mode gets copies of the patterns that it inherits, so that later
//! stages need not know of it.

use llk_lexer::MAX_PATTERNS;
use llk_support::FastSet;

use super::lexer::unknown_mode;
use crate::model::{LexerKind, Model, PatternInfo};
use crate::report::Report;
use crate::syntax::ast::Source;

/// Returns, for each mode, those that it inherits from, the nearest first.
pub fn add_patterns(source: &Source, model: &mut Model, report: &mut Report) -> Vec<Vec<usize>> {
    let LexerKind::Own(lexer) = &mut model.lexer else { return Vec::new() };
    let outer = outer_modes(source, &lexer.mode_names, report);
    let chains: Vec<Vec<usize>> =
        outer.iter().map(|&first| std::iter::successors(first, |&mode| outer[mode]).collect()).collect();
    let mut declared = vec![Vec::new(); chains.len()];
    for (index, pattern) in lexer.patterns.iter().enumerate() {
        declared[pattern.mode].push(index);
    }
    for (mode, chain) in chains.iter().enumerate() {
        let mut has: FastSet<_> = declared[mode].iter().map(|&index| lexer.patterns[index].token).collect();
        for (rank, &from) in (1..).zip(chain) {
            for &index in &declared[from] {
                // One too many is enough for the error.
                if has.insert(lexer.patterns[index].token) && lexer.patterns.len() <= MAX_PATTERNS {
                    lexer.patterns.push(PatternInfo { mode, rank, ..lexer.patterns[index].clone() });
                }
            }
        }
    }
    chains
}

/// They form no cycle.
fn outer_modes(source: &Source, names: &[String], report: &mut Report) -> Vec<Option<usize>> {
    let mut outer = vec![None; names.len()];
    let index_of = |name: &str| names.iter().position(|known| known == name);
    for mode in &source.modes {
        let (Some(name), Some(inner)) = (&mode.outer, index_of(&mode.name.text)) else { continue };
        match index_of(&name.text) {
            None if source.passed_over.contains(&name.text) => {}
            None => report.error(name.span(), unknown_mode(name, names)),
            first if std::iter::successors(first, |&mode| outer[mode]).any(|mode| mode == inner) => {
                let message = format!(
                    "the mode `{}` inherits from itself\nhelp: put what they share in a mode that the others inherit from",
                    mode.name.text
                );
                report.error(name.span(), message);
            }
            first => outer[inner] = first,
        }
    }
    outer
}
