//! An assumed `f"""` mends any error, since the lines after it become its text. The parser then gets far
//! without reading anything, so such a repair counts only if no error follows it soon.

use super::edit::{Edit, Repair};
use super::lines::first_break;
use super::parser::RepairParser;
use crate::lex::Kind;
use crate::machine::Place;

/// So many tokens without an error show that the text was meant as such.
const PROOF: usize = 256;

/// Whether it opens a mode that is still on at the end of a line, and then meets an error or does not end.
pub(super) fn swallows_lines(parser: &mut RepairParser, repair: &Repair) -> bool {
    let is_in_a_mode = |place: Place| place.mode() != Place::default().mode();
    let mut opens_mode = |token: Kind| {
        let mut place = Place::default();
        parser.reader.assume(&mut place, token);
        is_in_a_mode(place)
    };
    let is_opener = |edit: &Edit| match edit {
        Edit::Insert { tokens, .. } => tokens.iter().any(|&token| opens_mode(token)),
        Edit::Replace { token, .. } => opens_mode(*token),
        Edit::Drop { .. } => false,
    };
    if !is_in_a_mode(repair.state.place) || !repair.edits.iter().any(is_opener) {
        return false;
    }
    let (mut state, mut has_swallowed, mut has_left) = (repair.state.clone(), false, false);
    while !state.is_finished && state.count < repair.state.count + PROOF {
        if is_in_a_mode(state.place) && !has_swallowed {
            let end = parser.peek(&state).token.end;
            has_swallowed = first_break(&parser.input[state.place.offset..end]).is_some();
        }
        if !parser.advance(&mut state) {
            return has_swallowed;
        }
        has_left |= !is_in_a_mode(state.place);
    }
    has_swallowed && !has_left && !state.is_finished
}
