//! Finds the `(?&NAME)` in a regex, and makes a regex fit to stand in for one.
//!
//! The regex parser knows no such syntax, and in `[(?&a)]` or after `\` those characters are none. So each
//! is first spelled as a group of the same length, `(?:NAME)`. It is a reference if a group then begins there.

use super::{Fault, Unit, regex_cost, translation};
use llk_support::Budget;
use regex_syntax::ast::{self, Ast};
use std::ops::Range;

const OPENING: &str = "(?&";

/// Checks regexes that may hold references. All together are held to one limit of work.
pub struct References(Budget);

impl Default for References {
    fn default() -> Self {
        Self(Budget::new(regex_cost::ALLOWANCE))
    }
}

impl References {
    /// The bytes of each reference in order, with its brackets.
    pub fn find(&mut self, source: &str) -> Result<Vec<Range<usize>>, Fault> {
        let (plain, mut references) = as_groups(source);
        let ast = translation::parse(&plain)?;
        regex_cost::charge(&plain, &ast, &mut self.0).map_err(|_| Fault::TooLarge)?;
        // Other faults depend on what is around it, and show in the token.
        if let Err(fault @ Fault::BadRegex { .. }) = translation::translate(&plain, &ast, Unit::Character) {
            return Err(fault);
        }
        let Ok(groups) = ast::visit(&ast, GroupStarts(Vec::new()));
        references.retain(|reference| groups.binary_search(&reference.start).is_ok());
        Ok(references)
    }

    /// Whether the regex is worth searching.
    pub fn may_occur_in(source: &str) -> bool {
        source.contains(OPENING)
    }

    pub fn name(source: &str, reference: Range<usize>) -> &str {
        &source[reference.start + OPENING.len()..reference.end - 1]
    }

    /// The valid regex as one group, whose blanks and `#` mean the same inside any other.
    pub fn group(source: &str) -> String {
        let group = format!("(?-x:{source})");
        // A comment at its end would take the bracket.
        if source.contains('#') && translation::parse(&group).is_err() {
            format!("(?-x:{source}\n)")
        } else {
            group
        }
    }

    /// A regex that matches just the text.
    pub fn literal(text: &[u8], ignore_case: bool) -> String {
        let mut regex = String::from(if ignore_case { "(?i)" } else { "" });
        for chunk in text.utf8_chunks() {
            regex_syntax::escape_into(chunk.valid(), &mut regex);
            regex.extend(chunk.invalid().iter().map(|byte| format!(r"(?-u:\x{byte:02X})")));
        }
        regex
    }
}

fn as_groups(source: &str) -> (String, Vec<Range<usize>>) {
    let (mut plain, mut candidates) = (source.to_owned(), Vec::new());
    for (start, _) in source.match_indices(OPENING) {
        let name = &source[start + OPENING.len()..];
        let rest = name.trim_start_matches(|letter: char| letter.is_alphanumeric() || letter == '_');
        if rest.starts_with(')') && rest.len() < name.len() {
            plain.replace_range(start..start + OPENING.len(), "(?:");
            candidates.push(start..source.len() - rest.len() + 1);
        }
    }
    (plain, candidates)
}

/// In rising order.
struct GroupStarts(Vec<usize>);

impl ast::Visitor for GroupStarts {
    type Output = Vec<usize>;
    type Err = std::convert::Infallible;

    fn visit_pre(&mut self, ast: &Ast) -> Result<(), Self::Err> {
        if let Ast::Group(group) = ast {
            self.0.push(group.span.start.offset);
        }
        Ok(())
    }

    fn finish(self) -> Result<Vec<usize>, Self::Err> {
        Ok(self.0)
    }
}
