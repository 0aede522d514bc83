//! Words what is wrong with a token's pattern.

use llk_lexer::{Fault, MAX_NFA_SIZE, MAX_PATTERNS, MAX_STATES, Problem};
use llk_support::Id;

use crate::model::{Model, OwnLexer, PatternInfo, PatternText, Unit};
use crate::report::{Report, line_of};
use crate::spelling::in_quotes;

/// The most characters of a pattern or a sample text that a message quotes.
const MAX_QUOTED: usize = 60;

pub fn patterns(model: &Model, own: &OwnLexer, problems: &[Problem], report: &mut Report) {
    for problem in problems {
        let info = &own.patterns[problem.pattern.index()];
        report.error(info.span, message(model, own, info, &problem.fault));
    }
}

fn message(model: &Model, own: &OwnLexer, info: &PatternInfo, fault: &Fault) -> String {
    let name = name(model, info).unwrap_or_else(|| "this skip".to_owned());
    match fault {
        Fault::BadRegex { cause, part } => bad_regex(model, info, cause, part.clone()),
        Fault::SplitsCharacter => format!(
            "{name} can match a part of a character, since `(?-u)` makes its regex match bytes\n\
             help: remove `(?-u)`, or keep it around ASCII alone, as in `(?-u:\\w)`; a class such as `[^\"]` is no slower without it\n\
             help: to read `&[u8]`, put `#![bytes]` before the header"
        ),
        Fault::Anchor => format!(
            "{name} uses an anchor, which a token cannot do\n\
             help: remove `^` and `$`: a token always begins where the one before it ended\n\
             help: for the rest of a line write `[^\\r\\n]*`, and for the characters themselves `\\^` and `\\$`"
        ),
        Fault::WordBoundary => format!(
            "{name} uses a word boundary, which a token cannot do\n\
             help: remove it: the longest match wins, so where names are a token, `iffy` is one name and never `if` and `fy`"
        ),
        Fault::LookAround => format!(
            "{name} uses look-around, which a token cannot do\n\
             help: to leave some texts out, declare them as tokens too: the longest match wins, and a literal \
             beats a regex\n\
             help: to end a token by what follows it, add a scanner function: `= r\"…\" => path;`"
        ),
        Fault::Lazy { instead } => {
            let help = match instead {
                Some(regex) => format!("to end at the first closing text, write {}", raw_string(regex)),
                None => {
                    "say what may stand inside: `\"[^\"]*\"` for `\".*?\"`, and `/\\*([^*]|\\*+[^*/])*\\*+/` \
                         for `/\\*.*?\\*/`\n\
                         help: for a longer closing text, match the opening alone and add a \
                         scanner function: `= r\"…\" => path;`"
                        .to_owned()
                }
            };
            format!("{name} uses lazy repetition, but a token is always the longest match\nhelp: {help}")
        }
        Fault::MatchesEmpty => {
            let help = match info.text {
                PatternText::Literal { .. } => {
                    "give it at least one character; in a rule, `()` matches nothing"
                }
                PatternText::Regex(_) if model.tokens[info.token].is_skip => {
                    "make it take at least one character, as with `+` for `*`; skipped text is optional already"
                }
                PatternText::Regex(_) => {
                    "make it take at least one character, as with `+` for `*`, and put `?` after it in the rules"
                }
            };
            format!("{name} can match the empty string\nhelp: {help}")
        }
        Fault::MatchesNothing => {
            format!("{name} matches no text at all\nhelp: a class in its regex holds no character")
        }
        Fault::NeverWins { text, winner } => {
            never_wins(model, info, &name, text, &own.patterns[winner.index()])
        }
        Fault::TooManyPatterns => format!(
            "a grammar may have at most {MAX_PATTERNS} tokens and skips, counted once for each mode\n\
             help: match similar words with one regex, and tell them apart in an action"
        ),
        Fault::TooLarge => format!(
            "the patterns grow too large at {name}\n\
             note: together they may hold {MAX_NFA_SIZE} characters and operators, with each `{{n}}` written out; \
             large Unicode classes count for many, above all under `(?i)`\n\
             help: write `+` for a large count and check the length in an action, and keep large classes outside `(?i)`"
        ),
        Fault::TooManyStates => format!(
            "{name} makes the lexer too large\n\
             note: the lexer's automaton may have {MAX_STATES} states, and fewer where it tells many kinds of \
             character apart\n\
             help: a count after a loop, as in `[ab]*a[ab]{{20}}`, doubles the states at each step; match more \
             loosely and check the text in an action"
        ),
    }
}

/// How a message calls the pattern. An unnamed skip has no name.
pub(super) fn name(model: &Model, info: &PatternInfo) -> Option<String> {
    let token = &model.tokens[info.token];
    let has_name = !token.is_skip || token.variant.is_some();
    has_name.then(|| format!("`{}`", shorten(&model.grammar.tokens[info.token].name)))
}

fn bad_regex(model: &Model, info: &PatternInfo, cause: &str, part: std::ops::Range<usize>) -> String {
    let source = if let PatternText::Regex(source) = &info.text { source } else { "" };
    let before = source.get(..part.start).unwrap_or_default();
    let place = format!("character {}", before.chars().count() + 1);
    let place = match source.get(part) {
        Some("") | None => place,
        Some(text) => format!("`{}`, {place}", shorten(text)),
    };
    let help = match model.unit {
        Unit::Byte if cause.starts_with("Unicode not allowed") => {
            "with `#![bytes]` a regex matches bytes; to match characters in UTF-8, write `(?u:…)` around them"
        }
        _ => "a raw string has the syntax of the `regex` crate; a plain string matches its own text",
    };
    format!("this regex is not valid: {cause}\nnote: at {place}\nhelp: {help}")
}

pub(super) fn never_wins(
    model: &Model,
    info: &PatternInfo,
    loser: &str,
    text: &[u8],
    winner: &PatternInfo,
) -> String {
    let rival = name(model, winner).unwrap_or_else(|| "the skip".to_owned());
    let (reason, help) = match (&winner.text, &info.text) {
        // Put first, it would still lose wherever the skip can match more.
        (PatternText::Regex(_), _)
            if model.tokens[winner.token].is_skip && !model.tokens[info.token].is_skip =>
        {
            ("the earlier of two regexes wins", format!("narrow {rival} so that it leaves this text alone"))
        }
        (PatternText::Regex(_), _) => {
            ("the earlier of two regexes wins", format!("declare it before {rival}, or remove it"))
        }
        (_, PatternText::Regex(_)) => {
            ("a literal beats a regex", "use the literal in its place, or remove the literal".to_owned())
        }
        _ => (
            "the two literals match the same text",
            "keep one of them, and spell it alike everywhere".to_owned(),
        ),
    };
    let (text, line) = (shorten(&in_quotes(text, model.unit)), line_of(winner.span));
    format!(
        "{loser} can never win: other tokens take every text that it matches\n\
         note: {text} goes to {rival} on line {line}, since {reason}\nhelp: {help}"
    )
}

/// The text on one line, cut if it is long.
fn shorten(text: &str) -> String {
    let mut short = String::new();
    for (count, char) in text.chars().enumerate() {
        match char {
            _ if count == MAX_QUOTED => return short + "…",
            _ if char.is_control() => short.extend(char.escape_default()),
            _ => short.push(char),
        }
    }
    short
}

fn raw_string(text: &str) -> String {
    let after_quotes = text.split('"').skip(1);
    let hashes = after_quotes.map(|rest| rest.len() - rest.trim_start_matches('#').len() + 1).max();
    let hashes = "#".repeat(hashes.unwrap_or(0));
    format!("r{hashes}\"{text}\"{hashes}")
}
