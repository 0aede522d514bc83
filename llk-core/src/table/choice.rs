//! Which paths of a procedure one token of lookahead leaves open.

use crate::analysis::{Analysis, Preference};
use crate::grammar::TokenId;
use crate::program::{PathId, ProcId, ProcKind, Step};
use llk_support::{FastMap, Id, Sort};

pub struct OpenPaths {
    /// The path for all other tokens: the one that can match nothing. If the token cannot follow
    /// either, the machine fails on it a little later.
    pub default: Option<PathId>,
    /// By token. A path that can match nothing comes last.
    pub open: Vec<(TokenId, Vec<PathId>)>,
}

impl OpenPaths {
    pub fn new(analysis: &Analysis, proc: ProcId, preferences: &[&Preference]) -> Self {
        let body = &analysis.program.procs[proc];
        let mut open: FastMap<TokenId, Vec<PathId>> = FastMap::default();
        let mut nullable = Vec::new();
        for (id, path) in body.paths.iter() {
            let tokens = match path.steps.first() {
                Some(&Step::Match(token)) => vec![token],
                _ => match analysis.first_of(proc, id) {
                    (first, false) => first.to_vec(),
                    (_, true) => {
                        nullable.push(id);
                        continue;
                    }
                },
            };
            for token in tokens {
                open.entry(token).or_default().push(id);
            }
        }

        let default = if let [only] = nullable[..] { Some(only) } else { None };
        for &path in &nullable {
            let lookahead = analysis.lookahead_of(proc, path);
            if default.is_none() {
                lookahead.to_vec().into_iter().for_each(|token| open.entry(token).or_default().push(path));
                continue;
            }
            for (&token, paths) in open.entries_mut() {
                // An operand's tail leaves the operators that bind too loosely to the tail outside it.
                if lookahead.contains(token) || (body.kind == ProcKind::Tail && paths.len() > 1) {
                    paths.push(path);
                }
            }
        }

        for preference in preferences {
            let mut paths = preference.paths.clone();
            paths.order_by(|&path| Some(path) == default);
            open.insert(preference.token, paths);
        }
        Self { default, open: open.into_sorted() }
    }
}

/// Lays `(token, value)` pairs out in the shortest row, of a power of two words, in which the low
/// bits of a token are its place. A word holds the token, and above it the value; the rest are 0.
pub fn row(cells: &[(TokenId, u16)]) -> Vec<u32> {
    let mut length = cells.len().next_power_of_two();
    'lengths: loop {
        let mut row = vec![0; length];
        for &(token, value) in cells {
            let place = &mut row[token.index() & (length - 1)];
            if *place != 0 {
                length *= 2;
                continue 'lengths;
            }
            *place = u32::from(value) << 16 | token.index() as u32;
        }
        return row;
    }
}
