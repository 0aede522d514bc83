//! Attributes: which there are, where each may stand, and what it takes.

use llk_core::grammar::{Associativity, Precedence};
use proc_macro2::{Delimiter, Span, TokenStream};

use super::ast::{ItemAttributes, Switch};
use super::cursor::{Cursor, Mistake, Parsed};
use crate::report::Report;
use crate::spelling::nearest;

pub const SETTINGS: [&str; 8] =
    ["k", "strict", "max_depth", "max_stack", "ignore_case", "start_mode", "contextual", "bytes"];
const ATTRIBUTES: [&str; 13] = [
    "left",
    "right",
    "nonassoc",
    "prec",
    "prefer",
    "inline",
    "name",
    "push",
    "pop",
    "switch",
    "contextual",
    "cfg",
    "allow",
];

pub struct Attribute {
    /// Empty if it does not start with a word.
    pub name: String,
    /// What follows the name.
    pub rest: Cursor,
    /// The brackets.
    pub span: Span,
    /// All of it, from the `#`.
    pub tokens: TokenStream,
}

/// A kind of item that takes attributes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ItemKind {
    Rule,
    Token,
    Fragment,
    Mode,
    Extern,
    ExternToken,
}

/// Reads `#[…]`, or with `opening` as `#!`, `#![…]`.
pub fn one(cursor: &mut Cursor, opening: &str) -> Option<Attribute> {
    // `#` and `!` are two tokens to Rust, so `macro_rules!` may part them.
    let is_opened = (0..opening.len()).all(|index| cursor.is(index, &opening[index..=index]));
    let brackets = cursor.group(opening.len(), Delimiter::Bracket).filter(|_| is_opened)?;
    let (span, mut rest, start) = (brackets.span(), Cursor::inside(brackets), cursor.at);
    cursor.at += opening.len() + 1;
    let name = rest.eat_name().map(|name| name.text).unwrap_or_default();
    Some(Attribute { name, rest, span, tokens: cursor.since(start).iter().cloned().collect() })
}

pub fn outer(cursor: &mut Cursor) -> Vec<Attribute> {
    std::iter::from_fn(|| one(cursor, "#")).collect()
}

/// Sorts an item's attributes, and reports those that do not belong there.
pub fn of_item(attributes: Vec<Attribute>, place: ItemKind, report: &mut Report) -> ItemAttributes {
    let mut sorted = ItemAttributes::default();
    for attribute in attributes {
        if let Err(mistake) = add(&mut sorted, attribute, place) {
            mistake.report(report);
        }
    }
    sorted
}

fn add(sorted: &mut ItemAttributes, mut attribute: Attribute, place: ItemKind) -> Parsed<()> {
    match (attribute.name.as_str(), place) {
        ("doc", _) => sorted.docs.extend(attribute.tokens),
        ("allow", _) => {
            if attribute.arguments().is_none() {
                return Err(attribute.malformed("#[allow(unused)]"));
            }
            sorted.allow_unused |= attribute.allows_unused();
            sorted.lints.extend(attribute.tokens);
        }
        ("name", ItemKind::Rule | ItemKind::Token | ItemKind::ExternToken) => {
            let text = attribute.rest.eat("=").then(|| attribute.rest.text("").ok()).flatten();
            let text = text.filter(|text| attribute.rest.is_done() && !text.value.is_empty());
            let text = text.ok_or_else(|| attribute.malformed("#[name = \"a number\"]"))?;
            if text.value.contains(char::is_control) {
                return Err(Mistake::new(text.span, "a `#[name]` cannot hold control characters")
                    .help("it is shown in messages of one line"));
            }
            if sorted.shown.replace(text).is_some() {
                return Err(attribute.repeated());
            }
        }
        ("inline", ItemKind::Rule) => {
            attribute.without_arguments("#[inline]")?;
            if std::mem::replace(&mut sorted.is_inline, true) {
                return Err(attribute.repeated());
            }
        }
        ("push" | "pop" | "switch", ItemKind::Token) => {
            if sorted.switch.replace(attribute.switch()?).is_some() {
                return Err(Mistake::new(attribute.span, "a token can switch modes only once")
                    .help("keep one `#[push]`, `#[pop]` or `#[switch]`"));
            }
        }
        ("contextual", ItemKind::Token) => {
            attribute.without_arguments("#[contextual]")?;
            if sorted.contextual.replace(attribute.span).is_some() {
                return Err(attribute.repeated());
            }
        }
        _ => return Err(attribute.out_of_place()),
    }
    Ok(())
}

impl Attribute {
    /// What stands in the parentheses of `#[name(…)]`.
    pub fn arguments(&self) -> Option<Cursor> {
        self.rest.group(0, Delimiter::Parenthesis).filter(|_| self.rest.peek(1).is_none()).map(Cursor::inside)
    }

    /// Whether `word` is among the arguments.
    pub fn lists(&self, word: &str) -> bool {
        let Some(arguments) = self.arguments() else { return false };
        (0..).map_while(|index| arguments.peek(index).map(|_| arguments.word(index))).any(|w| w == Some(word))
    }

    pub fn allows_unused(&self) -> bool {
        self.name == "allow" && (self.lists("unused") || self.lists("dead_code"))
    }

    pub fn is_precedence(&self) -> bool {
        matches!(self.name.as_str(), "left" | "right" | "nonassoc" | "prec")
    }

    /// Whether the grammar may have conflicts without it.
    pub fn settles_choices(&self) -> bool {
        self.is_precedence() || self.name == "prefer"
    }

    pub fn precedence(&self) -> Parsed<Precedence> {
        let associativity = match self.name.as_str() {
            "left" => Some(Associativity::Left),
            "right" => Some(Associativity::Right),
            "nonassoc" => Some(Associativity::Nonassoc),
            _ => None,
        };
        let level = self.arguments().and_then(|arguments| u32::try_from(arguments.only_number()?).ok());
        level.map(|level| Precedence { level, associativity }).ok_or_else(|| {
            Mistake::new(self.span, format!("`#[{}]` needs a level: a whole number from 0", self.name))
                .help(format!("write `#[{}(1)]`; a higher level binds tighter", self.name))
        })
    }

    fn switch(&self) -> Parsed<Switch> {
        if self.name == "pop" {
            return self.without_arguments("#[pop]").map(|()| Switch::Pop);
        }
        let mode = self.arguments().and_then(|mut inner| inner.eat_name().filter(|_| inner.is_done()));
        let switch = if self.name == "push" { Switch::Push } else { Switch::To };
        mode.map(switch).ok_or_else(|| self.malformed(&format!("#[{}(mode_name)]", self.name)))
    }

    pub fn without_arguments(&self, form: &str) -> Parsed<()> {
        if self.rest.is_done() { Ok(()) } else { Err(self.malformed(form)) }
    }

    pub fn malformed(&self, form: &str) -> Mistake {
        Mistake::new(self.span, format!("malformed `{}` attribute", self.name))
            .help(format!("write it as `{form}`"))
    }

    pub fn repeated(&self) -> Mistake {
        Mistake::new(self.span, format!("`{}` is given twice", self.name)).help("remove one")
    }

    /// Whether it is one of ours, which means nothing to Rust.
    pub fn is_ours(&self) -> bool {
        !matches!(self.name.as_str(), "allow" | "cfg")
            && ATTRIBUTES.iter().chain(&SETTINGS).any(|&known| known == self.name)
    }

    /// The mistake of standing where it does, or of being unknown.
    pub fn out_of_place(&self) -> Mistake {
        let name = self.name.as_str();
        let home = match name {
            _ if self.is_precedence() => {
                "at the start of one of a rule's own alternatives, after the `=` or `|`".to_owned()
            }
            "prefer" => "at the start of an alternative, after the `=` or `|`, \
                 or before an element with `?`, `*` or `+`"
                .to_owned(),
            "inline" => "before a whole rule".to_owned(),
            "name" => "before a rule or a token's declaration".to_owned(),
            "push" | "pop" | "switch" => "before a `token` or `skip` declaration".to_owned(),
            "contextual" => {
                "before a `token` declaration, or for all tokens before the header: `#![contextual]`"
                    .to_owned()
            }
            "cfg" => {
                "before a whole item, or at the start of an alternative, after the `=` or `|`".to_owned()
            }
            "allow" => "before a whole rule, a token or the header".to_owned(),
            _ if SETTINGS.contains(&name) => format!("before the header, with a `!`: `#![{name}…]`"),
            _ => return self.unknown(),
        };
        Mistake::new(self.span, format!("`#[{name}]` cannot stand here")).help(format!("it goes {home}"))
    }

    fn unknown(&self) -> Mistake {
        let mistake = match self.name.as_str() {
            "" => Mistake::new(self.span, "expected the name of an attribute"),
            name => Mistake::new(self.span, format!("unknown attribute `{name}`")),
        };
        match nearest(&self.name, ATTRIBUTES) {
            Some(known) => mistake.help(format!("did you mean `{known}`?")),
            None if self.name.starts_with("cfg") => {
                mistake.help("write the item twice, under `#[cfg(…)]` and `#[cfg(not(…))]`")
            }
            None => mistake.help(format!("the attributes are `{}`", ATTRIBUTES.join("`, `"))),
        }
    }
}
