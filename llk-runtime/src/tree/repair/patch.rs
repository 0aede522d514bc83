//! Repairs of any length within the broken line, after which the following lines are read as they stand.
//!
//! A line such as `for key, val` is several tokens short of anything valid, and the `end` that it lacks a `do`
//! for is far below. No search by edits gets there. But what such lines need has one form: close some of what
//! is open, perhaps begin one thing and close part of that, and go on there, at a later token or at the next
//! line.

use super::closing::{MOST_CLOSERS, Way};
use super::cost::Slip;
use super::edit::Repair;
use super::lines::{ends_line, first_break, goes_deeper};
use super::parser::{Next, ParserState, RepairParser};
use super::ranking::{Candidate, confirmed};
use super::{Stop, slips};
use crate::lex::{Kind, TokenSource, kind};
use crate::machine::Place;
use alloc::collections::BTreeSet;
use alloc::vec::Vec;
use core::mem;

/// The most tokens that close something before one begins, and after it.
const MOST_AROUND_OPENER: usize = 4;

/// How many tokens before the error a gap may lie in which two things begin.
const NEAREST: usize = 2;

/// The parser may go on after each of so many tokens from the error, or else only at the end of the line.
const MOST_RESUMES: usize = 12;

/// The most tokens that are dropped to get to the end of the line.
const LONGEST_LINE: usize = 256;

/// A repair after which so many tokens of its line are read has left the rest to errors of their own.
const SOLID_TOKENS: usize = 6;

/// What each token that is dropped or assumed adds to the cost.
const TOKEN_COST: usize = Slip::ForeignLine as usize;

/// Where the tokens are put in.
struct Base {
    repair: Repair,
    next: Next,
    /// How many tokens lie from there to the error.
    back: usize,
}

struct Filling<'a> {
    base: &'a Base,
    way: Way,
    /// It begins something, and does not only close.
    opens: bool,
}

/// Where the parser goes on.
struct Resume {
    place: Place,
    /// How many tokens lie from the error to there.
    dropped: usize,
    ends_line: bool,
    /// The next line is indented deeper.
    goes_deeper: bool,
}

impl Resume {
    /// At `place`, which lies between tokens that start at `last` and at `next`.
    fn new(input: &[u8], place: Place, dropped: usize, last: usize, next: usize) -> Self {
        let ends_line = ends_line(input, place.offset, next);
        Self { place, dropped, ends_line, goes_deeper: ends_line && goes_deeper(input, last, next) }
    }
}

/// Which gaps to look for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Gaps {
    AtLineEnds,
    Anywhere,
    /// Those that begin two things, such as `f({`. There are many, so only the nearest places are tried.
    Double,
}

/// The repairs that only put tokens in, at one place at or before the error.
pub(super) fn gaps(
    parser: &mut RepairParser,
    tokens: &[Kind],
    stop: &Stop,
    which: Gaps,
    steps: u64,
) -> Vec<Candidate> {
    let limit = parser.steps + steps;
    let mut running = Vec::new();
    for (back, state) in stop.recent.iter().rev().enumerate() {
        let base = [Base { repair: Repair::none(state.clone()), next: parser.peek(state), back }];
        let resume = Resume::new(&parser.input, state.place, 0, state.last.start, base[0].next.token.start);
        let is_on_the_line =
            first_break(&parser.input[state.place.offset..stop.state().place.offset]).is_none();
        let (is_tried, openers) = match which {
            Gaps::AtLineEnds => (resume.ends_line, 1),
            Gaps::Anywhere => (resume.ends_line || is_on_the_line, 1),
            Gaps::Double => (resume.goes_deeper || is_on_the_line && back <= NEAREST, 2),
        };
        if is_tried {
            for filling in fillings(parser, tokens, &base, openers, limit) {
                running.extend(enter(parser, &filling, &resume, stop));
            }
        }
        if parser.steps > limit {
            break;
        }
    }
    running
}

/// The repairs that also drop tokens, up to one after the error or to the end of its line.
pub(super) fn rewrites(
    parser: &mut RepairParser,
    tokens: &[Kind],
    stop: &Stop,
    steps: u64,
) -> Vec<Candidate> {
    let limit = parser.steps + steps;
    let (bases, resumes) = (bases(parser, tokens, stop), resumes(parser, stop));
    let fillings = fillings(parser, tokens, &bases, 1, limit - steps / 2);
    let mut running = Vec::new();
    for resume in &resumes {
        if parser.steps > limit && !resume.ends_line {
            continue;
        }
        let mut is_solid = false;
        for filling in &fillings {
            let Some((repair, mut state)) = enter(parser, filling, resume, stop) else { continue };
            let solid = repair.state.count + SOLID_TOKENS;
            while state.count < solid && !state.is_finished && parser.advance(&mut state) {}
            is_solid |= state.count == solid && !stop.is_line_over(state.place.offset);
            running.push((repair, state));
        }
        if is_solid {
            break;
        }
    }
    running
}

/// The repair, if it makes sense and the tokens after it confirm it.
fn enter(parser: &mut RepairParser, filling: &Filling, resume: &Resume, stop: &Stop) -> Option<Candidate> {
    let Filling { base: Base { repair: before, next, back }, way, opens } = filling;
    // What a line begins, it does not leave to a next one that is not indented for it.
    if *opens && resume.ends_line && !resume.goes_deeper {
        return None;
    }
    let state = before.state.with_threads(way.threads.clone());
    let mut repair = Repair { edits: before.edits.clone(), state, ..*before };
    let mut edited = way.tokens.len();
    // To finish a line is one slip, however many tokens it takes, and what is dropped lies within it.
    let finishes = resume.ends_line && !opens;
    if finishes {
        (repair.closers, edited) = (edited, edited.min(1));
    } else {
        repair.insert(parser, &way.tokens, next);
    }
    if resume.place.progress().checked_sub(before.state.progress())? > 0 {
        let is_line_dropped = edited == 0 && resume.ends_line && before.edits.is_empty();
        let is_whole = begins_line(parser, &before.state, next);
        // To drop the end of a line that was sound so far would join it to the next.
        if next.token.start > resume.place.offset
            || is_line_dropped && !is_whole && *back > 0 && !resume.goes_deeper
        {
            return None;
        }
        edited += if is_line_dropped && is_whole && *back == 0 {
            1
        } else {
            back + resume.dropped - before.edits.len()
        };
        let place = repair.state.place.moved_to(resume.place);
        repair.cover(parser, next, place, None);
    }
    if finishes {
        let next = parser.peek_at(repair.state.place);
        repair.insert(parser, &way.tokens, &next);
    }
    repair.cost += TOKEN_COST * edited;
    confirmed(parser, repair, stop.progress())
}

fn begins_line(parser: &RepairParser, state: &ParserState, next: &Next) -> bool {
    state.last.kind == kind::END || first_break(&parser.input[state.last.start..next.token.start]).is_some()
}

/// The error, with its token read as one that it looks like or not, and the places before it on its line and
/// on that of the token before. The nearest comes first.
fn bases(parser: &mut RepairParser, tokens: &[Kind], stop: &Stop) -> Vec<Base> {
    let mut bases = Vec::new();
    let start = Repair::none(stop.state().clone());
    for (repair, _) in slips::extend(parser, tokens, &start, 0, &mut BTreeSet::new()) {
        if repair.cost == Slip::MisspelledWord as usize && !stop.is_line_over(repair.state.place.offset) {
            bases.push(Base { next: parser.peek(&repair.state), repair, back: 0 });
        }
    }
    for (back, state) in stop.recent.iter().rev().enumerate() {
        let next = parser.peek(state);
        let is_last = back > 0 && begins_line(parser, state, &next);
        bases.push(Base { repair: Repair::none(state.clone()), next, back });
        if is_last {
            break;
        }
    }
    bases
}

/// One for each state that they lead to. Those that begin something, or up to `openers` things, are looked for
/// up to the step `limit`.
fn fillings<'a>(
    parser: &mut RepairParser,
    tokens: &[Kind],
    bases: &'a [Base],
    openers: usize,
    limit: u64,
) -> Vec<Filling<'a>> {
    let (mut fillings, mut seen) = (Vec::new(), BTreeSet::new());
    let mut is_new = |parser: &RepairParser, base: &Base, way: &Way| {
        seen.insert((parser.explorer.fingerprint(&way.threads), base.repair.edits.len()))
    };
    for base in bases {
        let ways = Way::from(&base.repair.state).closings(parser, MOST_CLOSERS);
        fillings.extend(ways.into_iter().filter(|way| is_new(parser, base, way)).map(|way| Filling {
            base,
            way,
            opens: false,
        }));
    }
    let mut extended = 0;
    for _ in 0..openers {
        for index in mem::replace(&mut extended, fillings.len())..fillings.len() {
            let (base, before) = (fillings[index].base, fillings[index].way.clone());
            if before.tokens.len() > MOST_AROUND_OPENER || parser.steps > limit {
                continue;
            }
            for &token in tokens {
                let mut next = before.then(parser, token);
                while let Some(way) = next.filter(|way| is_new(parser, base, way)) {
                    let has_room = way.tokens.len() <= before.tokens.len() + MOST_AROUND_OPENER;
                    next = if has_room { way.closer(parser) } else { None };
                    fillings.push(Filling { base, way, opens: true });
                }
            }
        }
    }
    fillings
}

/// Before the error, after each of the next few tokens of its line, and at the end of that.
fn resumes(parser: &mut RepairParser, stop: &Stop) -> Vec<Resume> {
    let (mut place, mut last, mut next) = (stop.state().place, stop.state().last.start, stop.next.clone());
    let mut resumes = Vec::new();
    for dropped in 0..LONGEST_LINE {
        let start = next.token.start;
        let resume = Resume::new(&parser.input, place, dropped, last, start);
        if dropped <= MOST_RESUMES || resume.ends_line {
            resumes.push(resume);
        }
        if next.token.kind == kind::END || stop.is_line_over(start + 1) {
            break;
        }
        place = parser.without(&next);
        if stop.is_line_over(place.offset) {
            let TokenSource::Own(_) = parser.source else { break };
            place = place.at(stop.line_end);
        }
        (last, next) = (start, parser.peek_at(place));
    }
    resumes
}
