//! Messages for the notation of other tools, each with what to write here.

use proc_macro2::{Delimiter, Span, TokenTree};

use super::ast::Name;
use super::cursor::{Cursor, Mistake};
use super::{recovery, types};
use crate::spelling::nearest;

/// Rust code, or a misspelt keyword, where an item should start.
pub fn in_place_of_item(cursor: &Cursor) -> Option<Mistake> {
    let mistake = || cursor.expected("a rule, `token`, `skip`, `mode` or `extern`");
    if cursor.is(0, "|") {
        return Some(mistake().help("a `;` ends the whole rule; remove the one before this `|`"));
    }
    if cursor.is(0, "<") {
        return Some(mistake().help("a rule's name stands without angle brackets: `name = …;`"));
    }
    let word = cursor.word(0)?;
    if cursor.word(1).is_none() && !cursor.is_literal(1) {
        return None;
    }
    if matches!(word, "use" | "fn" | "struct" | "enum" | "impl" | "const" | "static" | "type" | "let" | "mod")
    {
        return Some(
            mistake().help("Rust items go outside `grammar!`; actions see all that is in scope there"),
        );
    }
    let keyword = nearest(word, ["token", "skip", "mode", "extern", "grammar", "pub"])?;
    Some(match keyword == word {
        true => Mistake::new(cursor.span(), format!("expected a name after `{keyword}`"))
            .help("a name stands without quotes"),
        false => mistake().help(format!("did you mean `{keyword}`?")),
    })
}

pub fn rule_keyword(span: Span, name: &Name) -> Mistake {
    Mistake::new(span, "a rule starts with its name, without `rule`").help(forms(name))
}

pub fn arrow_for_equals(arrow: Span, name: &Name) -> Mistake {
    Mistake::new(arrow, format!("expected `=` before the alternatives of `{}`", name.text))
        .help(format!("`->` only gives a type; {}", forms(name)))
}

pub fn in_place_of_equals(cursor: &mut Cursor, name: &Name) -> Mistake {
    let mistake = cursor.expected(&format!("`=` before the alternatives of `{}`", name.text));
    if cursor.group(0, Delimiter::Parenthesis).is_some() {
        let advice =
            "a rule takes no parentheses; a template is `name<T> = …;`, and state goes in the header";
        return mistake.help(advice);
    }
    if cursor.is_colon(0) && !cursor.is(0, ":=") {
        cursor.at += 1;
        let length = types::length(cursor);
        if length > 0 && cursor.is_equals(length) {
            return Mistake::new(mistake.span, "a rule's type follows `->`, not `:`")
                .help(format!("write `{} -> Type = …;`", name.text));
        }
    }
    mistake.help(forms(name))
}

fn forms(name: &Name) -> String {
    format!("write `{0} = …;` or `{0} -> Type = …;`", name.text)
}

/// Braces round the alternatives, which would otherwise pass for an action.
pub fn body_in_braces(cursor: &mut Cursor) -> Option<Mistake> {
    let modifier =
        usize::from(cursor.word(0) == Some("_") || ["@", "$", "!"].iter().any(|sign| cursor.is(0, sign)));
    let braces = cursor.group(modifier, Delimiter::Brace)?;
    let (span, inner) = (braces.span_open(), Cursor::inside(braces));
    let has_sign = |sign| (0..).map_while(|at| inner.peek(at).map(|_| inner.is(at, sign))).any(|found| found);
    let is_action =
        modifier == 0 && (cursor.is(1, ";") || cursor.is(1, "|")) && !has_sign("~") && !has_sign("=>");
    (!is_action).then(|| {
        Mistake::new(span, "a rule's alternatives stand without braces")
            .help("write `name = a b | c;`: braces hold the Rust action at the end of an alternative")
    })
}

/// The next token is no element, and does not end the alternative either.
pub fn in_place_of_element(cursor: &Cursor) -> Mistake {
    let advice = match cursor.peek(0) {
        Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Bracket => {
            "write `x?` for an optional part; a class of characters is a token: `token DIGIT = r\"[0-9]\";`"
        }
        Some(TokenTree::Punct(punct)) => match punct.as_char() {
            '/' => {
                return Mistake::new(cursor.span(), "alternatives are separated by `|`, not `/`")
                    .help("write `|`; their order does not matter, as lookahead makes the choice");
            }
            '=' if cursor.is(0, "=>") => {
                "an action is a block straight after the elements: `n:NUM { n.parse()? }`"
            }
            '=' => {
                "if a new rule starts here, the one before lacks its `;`; a label is written `name:element`"
            }
            '~' | ',' => {
                "elements follow each other with only blanks between them, and `|` parts alternatives"
            }
            '.' if cursor.is(0, "..") => "a range of characters is a token: `token LETTER = r\"[a-z]\";`",
            '.' => "a rule ends with `;`, and any character is a token: `token ANY = r\".\";`",
            '!' | '&' => "lookahead makes each choice without a predicate, and `!\"x\"` excludes a token",
            '<' => "a label is written `name:element`, and the name of a rule without angle brackets",
            '$' => "for the text of an alternative, add the element `t:@text`",
            '%' => {
                "precedence is an attribute, as in `#[left(1)] expr \"+\" expr`, \
                 and a separated list is `x ** \",\"`"
            }
            '^' => "for literals in any letter case, put `#![ignore_case]` before the header",
            ':' if cursor.is(0, "::") => "a rule can only use the rules and tokens of its own grammar",
            ':' => "a label is one name before its element: `name:element`",
            '?' | '*' | '+' => {
                "a suffix follows its element, as in `x*`; to match this sign, put it in quotes"
            }
            _ => "to match this sign, put it in quotes",
        },
        Some(TokenTree::Ident(_)) if cursor.word(0) == Some("_") => {
            "blanks need no mention in rules; declare them once, as `skip r\"\\s+\";`"
        }
        _ => return cursor.expected("an element"),
    };
    cursor.expected("an element").help(advice)
}

/// Something follows an action, and it is no `|`, `;` or new item.
pub fn after_action(cursor: &Cursor, action: Span) -> Mistake {
    if cursor.is(0, "/") {
        return in_place_of_element(cursor);
    }
    let starts_element = cursor.word(0).is_some()
        || cursor.is_literal(0)
        || cursor.is(0, "#")
        || cursor.group(0, Delimiter::Parenthesis).is_some();
    if starts_element && !cursor.starts_line() && !recovery::starts_item(cursor) {
        return Mistake::new(action, "an action must come last in its alternative")
            .help("move it to the end, or add the `|` or `;` after it; repetition is `(…)*`, not `{…}`");
    }
    cursor.expected("`|` or `;` after the action")
}
