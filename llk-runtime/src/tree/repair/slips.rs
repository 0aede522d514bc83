//! Repairs for slips: a token too many, too few or wrong, or a line that is not finished.
//!
//! One edit may lie some tokens before the error, as in Burke and Fisher's method. Longer repairs begin at
//! the error and are searched breadth first, as in Diekmann and Tratt's.

use super::closing::{MOST_CLOSERS, Way};
use super::cost::Slip;
use super::edit::{Edit, Repair};
use super::lines::{ends_line, first_break, goes_deeper};
use super::parser::{Next, RepairParser};
use super::ranking::{Candidate, confirm, confirmed};
use super::{CONFIRMING_TOKENS, Stop};
use crate::input::{Input, first_char};
use crate::lex::{Kind, Lexeme, TokenSource, kind};
use crate::machine::{Place, flaw};
use alloc::collections::BTreeSet;
use alloc::vec::Vec;
use core::mem;

const MOST_EDITS: usize = 4;

/// The most invalid characters in a row that one edit covers.
const LONGEST_FAULT: usize = 256;

/// The most places at which an unclosed string is tried to have been meant to end.
const MOST_ENDINGS: usize = 24;

/// The steps that one error may spend on repairs of one edit.
const SINGLE_STEPS: u64 = 50_000;

#[derive(Default)]
pub(super) struct Candidates {
    pub confirmed: Vec<Candidate>,
    /// Those that get only to the end of the error's line, or that give up the lines after it.
    pub doubtful: Vec<Candidate>,
}

/// The repairs of one edit, and those that finish a line before the error.
pub(super) fn single(parser: &mut RepairParser, tokens: &[Kind], stop: &Stop) -> Candidates {
    let limit = parser.steps + SINGLE_STEPS;
    let mut candidates = Candidates::default();
    for (back, state) in stop.recent.iter().rev().enumerate() {
        for repair in finish_line(parser, &Repair::none(state.clone())) {
            candidates.confirmed.extend(confirmed(parser, repair, stop.progress()));
        }
        for (repair, slip) in extend(parser, tokens, &Repair::none(state.clone()), back, &mut BTreeSet::new())
        {
            let gives_up_lines = gives_up_lines(parser, &repair);
            // A line is often left in the middle of a word or a string.
            if repair.cost == Slip::MisspelledWord as usize && !gives_up_lines {
                for finished in finish_line(parser, &repair) {
                    candidates.confirmed.extend(confirmed(parser, finished, stop.progress()));
                }
            }
            match confirm(parser, repair.state.clone(), stop.progress()) {
                Ok(state) if gives_up_lines => candidates.doubtful.push((repair, state)),
                Ok(state) => candidates.confirmed.push((repair, state)),
                Err(stuck) if stuck.progress() > stop.progress() => {
                    let next = parser.peek(&stuck).token;
                    // The input may end too early, as it does while it is typed.
                    if next.kind == kind::END && slip.is_slight() && !gives_up_lines {
                        candidates.confirmed.push((repair, stuck));
                    } else if stop.is_line_over(next.start) && (gives_up_lines || !stop.is_cut_short(&repair))
                    {
                        candidates.doubtful.push((repair, stuck));
                    }
                }
                Err(_) => {}
            }
        }
        if parser.steps > limit {
            break;
        }
    }
    candidates
}

/// The shortest repairs of several edits, from the error to the end of its line.
pub(super) fn longer(parser: &mut RepairParser, tokens: &[Kind], stop: &Stop, steps: u64) -> Vec<Candidate> {
    let limit = parser.steps + steps;
    let (mut seen, mut running) = (BTreeSet::new(), Vec::new());
    let mut repairs = extend(parser, tokens, &Repair::none(stop.state().clone()), 0, &mut seen);
    for _ in 1..MOST_EDITS {
        for (mut shorter, _) in mem::take(&mut repairs) {
            // The next edit may come after any of the tokens that failed to confirm this repair.
            for _ in 0..CONFIRMING_TOKENS {
                if stop.is_line_over(parser.peek(&shorter.state).token.start) {
                    break;
                }
                for (repair, slip) in extend(parser, tokens, &shorter, 0, &mut seen) {
                    if stop.is_line_over(repair.state.place.offset) {
                        continue;
                    }
                    match confirm(parser, repair.state.clone(), stop.progress()) {
                        Ok(state) => running.push((repair, state)),
                        Err(_) => repairs.push((repair, slip)),
                    }
                }
                if !parser.advance(&mut shorter.state) || shorter.state.is_finished {
                    break;
                }
            }
            if parser.steps > limit {
                break;
            }
        }
        if !running.is_empty() || parser.steps > limit {
            break;
        }
    }
    running
}

/// The last word as the keyword that it misspells, if the input is whole with that.
pub(super) fn misspelled_ending(parser: &mut RepairParser, tokens: &[Kind], stop: &Stop) -> Option<Repair> {
    let before = Repair::none(stop.recent.iter().nth_back(1)?.clone());
    let mut repairs =
        extend(parser, tokens, &before, 1, &mut BTreeSet::new()).into_iter().map(|(repair, _)| repair);
    repairs.find(|repair| {
        let Edit::Replace { text, token } = repair.edits[0] else { return false };
        let is_keyword = parser.tables.literal(token).is_some() && parser.tables.literal(text.kind).is_none();
        is_keyword
            && repair.cost == Slip::MisspelledWord as usize
            && confirm(parser, repair.state.clone(), stop.progress()).is_ok()
    })
}

/// If the repair ends at the end of a line, and the next does not carry it on, the ways to close what is open.
fn finish_line(parser: &mut RepairParser, before: &Repair) -> Vec<Repair> {
    let state = &before.state;
    let (next, end) = (parser.peek(state), state.place.offset);
    let is_at_end = state.last.kind != kind::END && ends_line(&parser.input, end, next.token.start);
    if !is_at_end || goes_deeper(&parser.input, state.last.start, next.token.start) {
        return Vec::new();
    }
    let ways = Way::from(state).closings(parser, MOST_CLOSERS).into_iter().skip(1);
    let finish = |way: Way| {
        let (cost, closers) =
            (before.cost + before.edits.len() + Slip::Unfinished as usize, way.tokens.len());
        let mut repair =
            Repair { edits: before.edits.clone(), state: state.with_threads(way.threads), cost, closers };
        repair.insert(parser, &way.tokens, &next);
        repair
    };
    ways.map(finish).collect()
}

/// The repair with one more edit at its next token, which is `back` tokens before the error, in every way that
/// leads to a state not yet `seen`.
pub(super) fn extend(
    parser: &mut RepairParser,
    tokens: &[Kind],
    repair: &Repair,
    back: usize,
    seen: &mut BTreeSet<u64>,
) -> Vec<(Repair, Slip)> {
    let (state, next) = (&repair.state, parser.peek(&repair.state));
    let readable: Vec<_> =
        tokens.iter().filter_map(|&token| Some((token, parser.after(&state.threads, token)?))).collect();
    let begins_line = first_break(&parser.input[state.last.end..next.token.start]).is_some();
    let mut extended = Vec::new();
    let mut add =
        |parser: &mut RepairParser, threads: &Vec<_>, token: Option<Kind>, resume: Option<Place>, extra| {
            let mut longer =
                Repair { edits: repair.edits.clone(), state: state.with_threads(threads.clone()), ..*repair };
            match resume {
                Some(resume) => longer.cover(parser, &next, resume, token),
                None => longer.insert(parser, token.as_slice(), &next),
            }
            if seen.insert(parser.fingerprint(&longer.state)) {
                let slip = parser.slip(&longer.edits[longer.edits.len() - 1], state.last);
                longer.cost += slip.cost(back, begins_line) + extra;
                extended.push((longer, slip));
            }
        };

    for (token, after) in &readable {
        add(parser, after, Some(*token), None, 0);
    }
    for resume in extents(parser, &next) {
        add(parser, &state.threads, None, Some(resume), 0);
        for (token, after) in
            readable.iter().filter(|&&(token, _)| token != next.token.kind || resume.offset < next.token.end)
        {
            add(parser, after, Some(*token), Some(resume), 0);
        }
    }
    // A string that lacks its closing quote may also have taken the opening one of the next.
    let is_unfinished = next.token.kind == kind::UNFINISHED;
    if is_unfinished
        || parser.tables.literal(next.token.kind).is_none()
            && !first_char(parser.text(next.token)).is_some_and(char::is_alphanumeric)
    {
        let extra = if is_unfinished { Slip::Unfinished } else { Slip::WrongPunctuation } as usize;
        for (token, after) in &readable {
            if parser.is_misspelled(next.token, *token) && parser.tables.literal(*token).is_none() {
                for end in endings(parser.input, next.token) {
                    add(parser, after, Some(*token), Some(next.before.at(end)), extra);
                }
            }
        }
    }
    extended
}

/// Where an edit of the `next` token may end: after it, or, if it runs on past its line, at the end of that.
fn extents(parser: &mut RepairParser, next: &Next) -> Vec<Place> {
    if next.token.kind == kind::END {
        return Vec::new();
    }
    let mut whole = parser.without(next);
    if let Some(end) =
        flaw(parser.input, next.token).and_then(|flaw| closing_quote(&parser.input, next.token, flaw.start))
    {
        return Vec::from([next.before.at(end), whole]);
    }
    // A run of invalid characters is one mistake.
    for _ in 1..if parser.tables.knows(next.token.kind) { 0 } else { LONGEST_FAULT } {
        let more = parser.peek_at(whole);
        if parser.tables.knows(more.token.kind)
            || more.token.start > whole.offset
            || first_break(parser.text(more.token)).is_some()
        {
            break;
        }
        whole = parser.without(&more);
    }
    let text = parser.text(next.token);
    let cut = first_break(text).filter(|&length| length > 0 && matches!(parser.source, TokenSource::Own(_)));
    cut.map(|length| next.before.at(next.token.start + length)).into_iter().chain([whole]).collect()
}

/// The offset past the quote, on the same line, that closes a string which the lexer gave up at `flaw`.
fn closing_quote(input: &[u8], token: Lexeme, flaw: usize) -> Option<usize> {
    let quote = input[token.start..flaw].iter().copied().find(|byte| matches!(byte, b'"' | b'\'' | b'`'))?;
    let mut is_escaped = false;
    let mut line =
        input[flaw..].iter().copied().take(LONGEST_FAULT).take_while(|byte| !matches!(byte, b'\n' | b'\r'));
    let length = line.position(|byte| {
        let closes = byte == quote && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        closes
    });
    Some(flaw + length? + 1)
}

/// Where an unclosed string may have been meant to end, as before the `)` of `f("x);`. The last comes first.
fn endings(input: Input, token: Lexeme) -> impl Iterator<Item = usize> {
    let end = first_break(&input[token.start..token.end]).map_or(token.end, |length| token.start + length);
    let is_sign = move |&at: &usize| {
        input.is_boundary(at) && !first_char(&input[at..]).is_some_and(char::is_alphanumeric)
    };
    (token.start + 1..end).rev().filter(is_sign).take(MOST_ENDINGS)
}

/// Whether it covers an unfinished token that runs over several lines.
fn gives_up_lines(parser: &RepairParser, repair: &Repair) -> bool {
    let [Edit::Drop { text } | Edit::Replace { text, .. }] = repair.edits[..] else { return false };
    text.kind == kind::UNFINISHED && first_break(parser.text(text).trim_ascii_end()).is_some()
}
