//! From token patterns to the automata of a longest-match lexer.
//!
//! The automata read classes of characters, not bytes, so `\w` costs one edge however many UTF-8
//! sequences spell it. Where the [`Unit`] is the byte, the code points up to 255 stand for bytes.
//! [`Automata::full`] decides every text. Generated code follows
//! [`Automata::hot`] for the common cases, as a [`Flow`], and leaves the rest to a table of `full`.

mod alphabet;
mod byte_set;
mod dfa;
mod flow;
mod keywords;
mod lazy;
mod minimize;
mod nfa;
mod openings;
mod problem;
mod references;
mod regex_cost;
mod rivals;
mod subset;
mod syntax;
#[cfg(test)]
mod tests;
mod translation;

pub use alphabet::{Alphabet, ClassId};
pub use byte_set::ByteSet;
pub use dfa::{Dfa, StateId};
pub use flow::{Flow, FlowBuilder, Jump, Node, NodeId, Step};
pub use keywords::{Hot, Keyword};
pub use openings::{Opening, Openings};
pub use problem::{Fault, Problem};
pub use references::References;

use llk_support::define_id;
use llk_support::{Id, IdVec, Sort};
use nfa::Nfa;
use syntax::{Expr, PatternReader};

/// The most tokens and skips, over all modes.
pub const MAX_PATTERNS: usize = 20_000;
/// The most characters and operators in all patterns, with counted repetitions written out.
pub const MAX_NFA_SIZE: usize = 200_000;
/// The most DFA states, over all modes.
pub const MAX_STATES: usize = 30_000;

define_id! {
    /// One declaration of a token or skip in one mode.
    pub PatternId
}

/// What an input is made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    Character,
    Byte,
}

pub struct Pattern {
    pub mode: usize,
    pub text: PatternText,
    pub role: PatternRole,
    /// Of equally long matches the lowest rank wins, then a literal, then the first. A pattern of a rank
    /// above 0 need never win.
    pub rank: usize,
    /// It competes only where the parser can take it.
    pub is_contextual: bool,
    /// It reads CRLF and CR as LF.
    pub folds_line_breaks: bool,
}

impl Pattern {
    pub fn new(mode: usize, text: PatternText, role: PatternRole) -> Self {
        Self { mode, text, role, rank: 0, is_contextual: false, folds_line_breaks: false }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum PatternText {
    /// In a lexer of characters it is UTF-8.
    Literal {
        text: Vec<u8>,
        ignore_case: bool,
    },
    Regex(String),
}

/// What happens once a pattern has won.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PatternRole {
    Token,
    Skip,
    /// A token or skip that changes the lexer's state or has a scanner function.
    Effect,
}

pub struct Automata {
    pub alphabet: Alphabet,
    /// The minimal DFA of all patterns that tells which of them match.
    pub full: Dfa,
    /// The states of `full` where a failed attempt must be remembered for lexing to stay linear.
    pub watched: Vec<StateId>,
    pub hot: Hot,
    pub openings: Openings,
    /// For a contextual pattern, the others that match a prefix of one of its texts. They are what the
    /// lexer may find in its place.
    pub rivals: IdVec<PatternId, Vec<PatternId>>,
}

impl Automata {
    /// A shortest text that leads to a state of [`full`](Self::full).
    pub fn sample(&self, state: StateId) -> Vec<u8> {
        let mut parents = IdVec::filled(None, self.full.matches.len());
        let mut waiting: std::collections::VecDeque<StateId> = self.full.starts.iter().copied().collect();
        while let Some(from) = waiting.pop_front().filter(|_| parents[state].is_none()) {
            for (class, &to) in self.full.row(from).iter().enumerate() {
                if parents[to].is_none() && !self.full.starts.contains(&to) {
                    parents[to] = Some((from, ClassId::new(class)));
                    waiting.push_back(to);
                }
            }
        }
        let path: Vec<_> = std::iter::successors(parents[state], |&(from, _)| parents[from]).collect();
        self.alphabet.sample(path.iter().rev().map(|&(_, class)| class))
    }

    /// The pattern that wins the whole of an ASCII text, if all compete.
    pub fn winner(&self, mode: usize, text: &str) -> Option<PatternId> {
        let step = |state, byte| Some(self.full.next(state, *self.alphabet.narrow().get(usize::from(byte))?));
        self.full.accepts[text.bytes().try_fold(self.full.starts[mode], step)?]
    }
}

/// Builds the automata, or gives every problem that it finds, in order of pattern.
pub fn build(
    patterns: &IdVec<PatternId, Pattern>,
    mode_count: usize,
    unit: Unit,
) -> Result<Automata, Vec<Problem>> {
    let mut problems = Vec::new();
    match build_sound(patterns, mode_count, unit, &mut problems) {
        Ok(Some(automata)) => return Ok(automata),
        Ok(None) => {}
        Err(past_limit) => problems.push(past_limit),
    }
    problems.order_by(|problem| problem.pattern);
    Err(problems)
}

/// Goes on without the faulty patterns, so that the others are checked too. Only a limit stops it.
fn build_sound(
    patterns: &IdVec<PatternId, Pattern>,
    mode_count: usize,
    unit: Unit,
    problems: &mut Vec<Problem>,
) -> Result<Option<Automata>, Problem> {
    if patterns.len() > MAX_PATTERNS {
        return Err(Fault::TooManyPatterns.at(PatternId::new(MAX_PATTERNS)));
    }
    let mut reader = PatternReader::new(unit);
    let mut exprs: Vec<(PatternId, Expr)> = Vec::new();
    for (id, pattern) in patterns.iter() {
        match reader.read(&pattern.text) {
            Ok(expr) if pattern.folds_line_breaks => exprs.push((id, reader.fold_line_breaks(expr))),
            Ok(expr) => exprs.push((id, expr)),
            Err(Fault::TooLarge) => return Err(Fault::TooLarge.at(id)),
            Err(fault) => problems.push(fault.at(id)),
        }
    }
    // From here on, the pattern that comes first wins a tie.
    exprs.order_by(|(id, _)| (patterns[*id].rank, matches!(patterns[*id].text, PatternText::Regex(_))));

    let nfa = Nfa::new(&exprs, patterns, mode_count)?;
    let sets = reader.into_sets();
    let Ok(alphabet) = Alphabet::new(&sets, unit) else {
        let largest = exprs.iter().max_by_key(|(_, expr)| expr.range_count(&sets));
        return Err(Fault::TooLarge.at(largest.map_or(PatternId::new(0), |(id, _)| *id)));
    };
    let subsets = subset::determinize(&nfa, &alphabet, |_| true)?;
    problems.extend(subsets.shadowed(&alphabet, patterns));
    if !problems.is_empty() {
        return Ok(None);
    }
    let full = minimize::by_matches(&subsets.dfa);
    let hot = Hot::new(&exprs, &sets, &nfa, &alphabet, &full);
    let watched = full.watched(patterns);
    let rivals = rivals::find(&full, patterns)?;
    let openings = Openings::new(&full, &alphabet, &watched, patterns);
    Ok(Some(Automata { alphabet, full, watched, hot, openings, rivals }))
}
