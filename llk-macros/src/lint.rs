//! Finds what is legal to each stage by itself, and yet can hardly be meant.

use llk_core::analysis::{Analysis, DeadEnd};
use llk_core::check::reached;
use llk_core::grammar::PreferId;
use llk_lexer::{Automata, StateId};
use llk_support::{FastSet, Id, IdVec};

use crate::model::{Model, OwnLexer, PatternInfo};
use crate::plan::Plan;
use crate::plan::expectations::Expectation;

pub enum Lint<'a> {
    /// The skip takes a blank and `text` as a whole. `lost` is the token for `text`, or `None` for `@newline`.
    SwallowedBlank {
        skip: &'a PatternInfo,
        text: &'static str,
        lost: Option<&'a PatternInfo>,
    },
    /// The choice is clear without it.
    IdleMark(PreferId),
    DeadEnd(DeadEnd),
    /// A token loses every text, such as this one, to contextual ones that compete wherever it does.
    Shadowed {
        loser: &'a PatternInfo,
        text: Vec<u8>,
        winner: &'a PatternInfo,
    },
}

/// A skip such as `\s+` takes a line break that follows a blank, since that is the longer match. So a
/// token for it works in tests, and is lost at the first trailing blank.
pub fn skips<'a>(model: &Model, own: &'a OwnLexer, automata: &Automata) -> Vec<Lint<'a>> {
    let is_line_break =
        |info: &PatternInfo| own.layout.as_ref().is_some_and(|layout| layout.blank == info.token);
    let is_skip = |info: &PatternInfo| model.tokens[info.token].is_skip && !is_line_break(info);
    let (mut lints, mut seen) = (Vec::new(), FastSet::default());
    for mode in 0..own.mode_names.len() {
        let winner = |text: &str| automata.winner(mode, text).map(|pattern| &own.patterns[pattern.index()]);
        for text in ["\n", "\r\n", "\t", "\n\n"] {
            let Some(skip) = winner(&format!(" {text}")).filter(|skip| is_skip(skip) && !skip.allow_unused)
            else {
                continue;
            };
            let lost = match winner(text) {
                _ if text == "\n" && own.has_layout_in(mode) => None,
                Some(token) if !model.tokens[token.token].is_skip && !token.allow_unused => Some(token),
                _ => continue,
            };
            if seen.insert(skip.token) {
                lints.push(Lint::SwallowedBlank { skip, text, lost });
            }
        }
    }
    lints
}

pub fn marks(model: &Model, analysis: &Analysis) -> Vec<Lint<'static>> {
    if model.prefers.is_empty() {
        return Vec::new();
    }
    // A rule that nothing uses has a warning of its own.
    let reached = reached(&model.grammar);
    let mut is_idle = IdVec::filled(false, model.prefers.len());
    for mark in model.grammar.alts.values().filter(|alt| reached[alt.rule]).filter_map(|alt| alt.prefer) {
        is_idle[mark] = !model.prefers[mark].allow_unused;
    }
    for &mark in &analysis.used_marks {
        is_idle[mark] = false;
    }
    let dead_end = analysis.dead_end().filter(|it| !model.prefers[it.mark].allow_unused);
    is_idle
        .ids()
        .filter(|&mark| is_idle[mark])
        .map(Lint::IdleMark)
        .chain(dead_end.map(Lint::DeadEnd))
        .collect()
}

pub fn contextual_tokens<'a>(own: &'a OwnLexer, automata: &Automata, plan: &Plan) -> Vec<Lint<'a>> {
    let mut states_of = vec![Vec::new(); own.patterns.len()];
    for (state, matches) in automata.full.matches.iter() {
        matches.iter().for_each(|pattern| states_of[pattern.index()].push(state));
    }
    let mut lints = Vec::new();
    for (index, loser) in own.patterns.iter().enumerate().filter(|(_, info)| info.rank == 0) {
        let before = |state: StateId| {
            let earlier = automata.full.matches[state].iter().take_while(|other| other.index() != index);
            earlier.map(|other| &own.patterns[other.index()])
        };
        if states_of[index].iter().any(|&state| before(state).next().is_none()) {
            continue;
        }
        let places: Vec<_> =
            plan.expectations.all.values().filter(|it| it.possible.contains(loser.token)).collect();
        let winner = |state, place: &Expectation| {
            before(state).find(|other| !other.is_contextual || place.certain.contains(other.token))
        };
        if places.iter().all(|place| states_of[index].iter().all(|&state| winner(state, place).is_some()))
            && let Some((&state, place)) = states_of[index].first().zip(places.first())
            && let Some(winner) = winner(state, place)
        {
            lints.push(Lint::Shadowed { loser, text: automata.sample(state), winner });
        }
    }
    lints
}
