//! Warns of a token that a rule wants where the lexer is never in a mode that has it.
//!
//! It follows the modes through the rules. A rule may return to any of its uses, and a pop to any
//! mode that pushes the present one. So it finds too many modes if anything, and gives no false alarm.

use llk_core::check::{Use, reached, rules_used};
use llk_core::grammar::{AltId, RuleId, Symbol, TokenId};
use llk_core::support::{FastSet, IdVec};

use crate::model::{LexerKind, ModeSwitch, Model, OwnLexer};
use crate::report::Report;
use crate::spelling::printable;

/// Past this there is no warning.
const MAX_STEPS: usize = 2_000_000;

/// Each token gets one warning at most, and those in `settled` get none.
pub fn warn_of_unreadable_tokens(model: &Model, mut settled: FastSet<TokenId>, report: &mut Report) {
    let LexerKind::Own(lexer) = &model.lexer else { return };
    let Some(modes) = (lexer.mode_names.len() > 1).then(|| modes_at(model, lexer)).flatten() else { return };
    for (alt, written) in model.grammar.alts.iter() {
        for (position, &symbol) in written.symbols.iter().enumerate() {
            let place = &modes[alt][position];
            if let (Symbol::Token(token), Some(&mode), false) = (symbol, place.modes.last(), place.is_read)
                && settled.insert(token)
            {
                let (name, mode) = (printable(model.grammar.name(symbol)), &lexer.mode_names[mode]);
                let message = format!(
                    "`{name}` can never be read here: the lexer is in a mode that lacks it, such as `{mode}`\n\
                     help: declare it in that mode too, or switch modes before it with `#[push(…)]` or `#[pop]`"
                );
                report.warning(model.alts[alt].elements[position].first, message);
            }
        }
    }
}

/// The place before a symbol, or at the end of an alternative.
#[derive(Clone, Default)]
struct Place {
    /// Those that the lexer can be in.
    modes: Vec<usize>,
    /// One of them has the token that comes next.
    is_read: bool,
}

fn modes_at(model: &Model, lexer: &OwnLexer) -> Option<IdVec<AltId, Vec<Place>>> {
    let grammar = &model.grammar;
    let mut after_pop = vec![Vec::new(); lexer.mode_names.len()];
    after_pop[lexer.start_mode].push(lexer.start_mode);
    let (mut patterns_of, mut switching_skips) =
        (IdVec::filled(Vec::new(), grammar.tokens.len()), Vec::new());
    for pattern in &lexer.patterns {
        patterns_of[pattern.token].push(pattern);
        if model.tokens[pattern.token].is_skip && pattern.switch.is_some() {
            switching_skips.push(pattern);
        }
        if let Some(ModeSwitch::Push(mode)) = pattern.switch {
            after_pop[mode].push(pattern.mode);
        }
    }
    let (is_reached, mut returns) = (reached(grammar), IdVec::filled(Vec::new(), grammar.rules.len()));
    for alt in grammar.alts.ids().filter(|&alt| is_reached[grammar.alts[alt].rule]) {
        for (at, used) in rules_used(grammar, alt) {
            returns[used].push(Use { position: at.position + 1, ..at });
        }
    }

    let mut places: IdVec<AltId, Vec<Place>> =
        grammar.alts.values().map(|alt| vec![Place::default(); alt.symbols.len() + 1]).collect();
    let starts = |rule: RuleId, mode| {
        grammar.rules[rule].alts.iter().map(move |&alt| (Use { alt, position: 0 }, mode))
    };
    let mut waiting: Vec<_> = grammar.entries().flat_map(|entry| starts(entry, lexer.start_mode)).collect();
    let mut steps = 0;
    while let Some((at, mode)) = waiting.pop() {
        let place = &mut places[at.alt][at.position];
        if place.modes.contains(&mode) {
            continue;
        }
        place.modes.push(mode);
        let before = waiting.len();
        match grammar.alts[at.alt].symbols.get(at.position) {
            None => waiting.extend(returns[at.user(grammar)].iter().map(|&back| (back, mode))),
            Some(&Symbol::Rule(rule)) => waiting.extend(starts(rule, mode)),
            Some(&Symbol::Token(token)) => {
                steps += switching_skips.len();
                for pattern in patterns_of[token].iter().chain(&switching_skips).filter(|it| it.mode == mode)
                {
                    let is_token = pattern.token == token;
                    let next = Use { position: at.position + usize::from(is_token), ..at };
                    place.is_read |= is_token;
                    match pattern.switch {
                        None => waiting.push((next, mode)),
                        Some(ModeSwitch::Push(pushed)) => waiting.push((next, pushed)),
                        Some(ModeSwitch::Pop) => waiting.extend(after_pop[mode].iter().map(|&to| (next, to))),
                    }
                }
            }
        }
        steps += place.modes.len() + waiting.len() - before;
        if steps > MAX_STEPS {
            return None;
        }
    }
    Some(places)
}
