//! Warns of a token that a rule wants where the lexer is never in a mode that has it.
//!
//! It follows the lexer's modes through the rules, each rule once for each state that it is entered
//! in. Of the stack of modes it knows the top few, and guesses every way below those. So it finds
//! too many modes if anything, and gives no false alarm.

use llk_core::grammar::{AltId, RuleId, RuleKind, Symbol, TokenId};
use llk_support::{FastMap, FastSet, IdVec, Sort};

use crate::model::{LexerKind, ModeSwitch, Model, OwnLexer, PatternInfo};
use crate::report::Report;
use crate::spelling::printable;

/// Past this there is no warning.
const MAX_STEPS: usize = 500_000;
/// Each token gets one warning at most, and those in `settled` get none.
pub fn warn_of_unreadable_tokens(model: &Model, mut settled: FastSet<TokenId>, report: &mut Report) {
    let LexerKind::Own(lexer) = &model.lexer else { return };
    let Some(readings) = (lexer.mode_names.len() > 1).then(|| Walk::new(model, lexer).run()).flatten() else {
        return;
    };
    let is_read_somewhere: FastSet<Dot> =
        readings.iter().filter(|(_, it)| it.is_read).map(|&((place, _), _)| place).collect();
    for &((place, piece_at), ref reading) in readings.iter().filter(|(_, reading)| !reading.is_read) {
        let symbol = model.grammar.alts[place.0].symbols[place.1];
        if matches!(symbol, Symbol::Token(token) if settled.insert(token)) {
            let (name, mode) = (printable(model.grammar.name(symbol)), &lexer.mode_names[reading.mode]);
            let message = format!(
                "`{name}` can never be read here: the lexer is in a mode that lacks it, such as `{mode}`\n\
                 help: declare it in that mode too, or switch modes before it with `#[push(…)]` or `#[pop]`"
            );
            // Equal pieces are one, whose spans are those of its first use.
            let (alt, position) = piece_at.filter(|_| is_read_somewhere.contains(&place)).unwrap_or(place);
            report.warning(model.alts[alt].elements[position].first, message);
        }
    }
}

/// The place before a symbol, or at the end of an alternative.
type Dot = (AltId, usize);

/// The place of a token, and for one in a group or a suffix, where a written rule has that.
type TokenUse = (Dot, Option<Dot>);

/// The top three of the stack of modes, each as a byte from 1, the current one lowest. Above them is [`IS_CUT`].
/// One number is hashed and copied far faster than a list, which counts in an unoptimised macro.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Modes(u32);

/// There may be modes below those that are known.
const IS_CUT: u32 = 1 << 24;

const _: () = assert!(crate::limits::MODES < u8::MAX as usize);

#[derive(Clone, PartialEq, Eq, Hash)]
struct ModeCall {
    rule: RuleId,
    /// For a group or a suffix, where a written rule has it.
    piece_at: Option<Dot>,
    modes: Modes,
}

/// What is known of a token at one place.
struct TokenInMode {
    /// One that the lexer can be in.
    mode: usize,
    /// One of those has the token.
    is_read: bool,
}

/// The number of a call, a place in its rule, and the modes there.
type ModeItem = (usize, Dot, Modes);

struct Walk<'a> {
    model: &'a Model,
    lexer: &'a OwnLexer,
    patterns_of: IdVec<TokenId, Vec<&'a PatternInfo>>,
    switching_skips: Vec<&'a PatternInfo>,
    numbers: FastMap<ModeCall, usize>,
    calls: Vec<Progress>,
    waiting: Vec<ModeItem>,
}

struct Progress {
    piece_at: Option<Dot>,
    /// Each with the place after the call.
    callers: Vec<(usize, Dot)>,
    ends: Vec<Modes>,
}

impl<'a> Walk<'a> {
    fn new(model: &'a Model, lexer: &'a OwnLexer) -> Self {
        let mut patterns_of = IdVec::filled(Vec::new(), model.tokens.len());
        lexer.patterns.iter().for_each(|pattern| patterns_of[pattern.token].push(pattern));
        let switching_skips = lexer
            .patterns
            .iter()
            .filter(|it| model.tokens[it.token].is_skip && it.switch.is_some())
            .collect();
        Self {
            model,
            lexer,
            patterns_of,
            switching_skips,
            numbers: FastMap::default(),
            calls: Vec::new(),
            waiting: Vec::new(),
        }
    }

    fn run(mut self) -> Option<Vec<(TokenUse, TokenInMode)>> {
        let grammar = &self.model.grammar;
        for rule in grammar.entries() {
            self.enter(ModeCall { rule, piece_at: None, modes: Modes(self.lexer.start_mode as u32 + 1) });
        }
        let (mut seen, mut readings, mut steps) = (FastSet::default(), Vec::new(), 0);
        let mut indices = FastMap::default();
        while let Some(item) = self.waiting.pop() {
            steps += 1 + self.switching_skips.len();
            if steps + self.waiting.len() > MAX_STEPS {
                return None;
            } else if !seen.insert(item) {
                continue;
            }
            let (number, place @ (alt, position), modes) = item;
            let (next, piece_at) = ((alt, position + 1), self.calls[number].piece_at);
            match grammar.alts[alt].symbols.get(position) {
                None => {
                    let call = &mut self.calls[number];
                    self.waiting.extend(call.callers.iter().map(|&(caller, after)| (caller, after, modes)));
                    call.ends.push(modes);
                }
                Some(&Symbol::Rule(rule)) => {
                    let is_piece = grammar.rules[rule].kind != RuleKind::Written;
                    let callee = self.enter(ModeCall {
                        rule,
                        piece_at: is_piece.then(|| piece_at.unwrap_or(place)),
                        modes,
                    });
                    self.waiting.extend(self.calls[callee].ends.iter().map(|end| (number, next, *end)));
                    self.calls[callee].callers.push((number, next));
                }
                Some(&Symbol::Token(token)) => {
                    let mode = modes.current();
                    let index = *indices.entry((place, piece_at)).or_insert(readings.len());
                    if index == readings.len() {
                        readings.push(((place, piece_at), TokenInMode { mode, is_read: false }));
                    }
                    readings[index].1.is_read |= self.read(token, (number, place, modes));
                }
            }
        }
        readings.order_by(|&(used, _)| used);
        Some(readings)
    }

    fn enter(&mut self, call: ModeCall) -> usize {
        *self.numbers.entry(call).or_insert_with_key(|call| {
            let (number, alts) = (self.calls.len(), &self.model.grammar.rules[call.rule].alts);
            self.waiting.extend(alts.iter().map(|&alt| (number, (alt, 0), call.modes)));
            self.calls.push(Progress { piece_at: call.piece_at, callers: Vec::new(), ends: Vec::new() });
            number
        })
    }

    /// Goes on past the token, and past each skip that switches modes. Says whether the mode has the token.
    fn read(&mut self, token: TokenId, (number, (alt, position), modes): ModeItem) -> bool {
        let mut is_read =
            self.model.tokens[token].layout.is_some() && self.lexer.has_layout_in(modes.current());
        self.waiting.extend(is_read.then(|| (number, (alt, position + 1), modes)));
        let patterns = self.patterns_of[token].iter().chain(&self.switching_skips);
        for pattern in patterns.filter(|pattern| pattern.mode == modes.current()) {
            is_read |= pattern.token == token;
            let next = (alt, position + usize::from(pattern.token == token));
            let after = modes.after(pattern.switch, self.lexer.mode_names.len());
            self.waiting.extend(after.into_iter().map(|modes| (number, next, modes)));
        }
        is_read
    }
}

impl Modes {
    fn current(self) -> usize {
        (self.0 & 0xff) as usize - 1
    }

    fn after(self, switch: Option<ModeSwitch>, mode_count: usize) -> Vec<Self> {
        let (known, cut) = (self.0 & !IS_CUT, self.0 & IS_CUT);
        let next = match switch {
            Some(ModeSwitch::To(mode)) => self.0 & !0xff | (mode as u32 + 1),
            Some(ModeSwitch::Push(mode)) => {
                (known & 0xffff) << 8 | (mode as u32 + 1) | if known > 0xffff { IS_CUT } else { cut }
            }
            Some(ModeSwitch::Pop) if known > 0xff => known >> 8 | cut,
            Some(ModeSwitch::Pop) if cut != 0 => {
                return (1..=mode_count as u32).map(|mode| Self(mode | IS_CUT)).collect();
            }
            Some(ModeSwitch::Pop) | None => self.0,
        };
        vec![Self(next)]
    }
}
