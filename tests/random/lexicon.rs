//! How a specimen's tokens are declared, and how they look in an input.

use std::ops::Range;

use fastrand::Rng;

use oracle::grammar::Token;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// Each token is a literal: its own name.
    Literals,
    /// Literals and regexes that share their first bytes, and comments.
    Mixed,
    /// An `extern` lexer, some of whose tokens carry a value.
    Extern,
    /// Tokens of `a` and `b` that match the same texts, most of them contextual.
    Overlapping,
}

pub struct Lexicon {
    pub style: Style,
    pub entries: Vec<Entry>,
}

pub struct Entry {
    /// In rules and in expected sets.
    pub spelling: String,
    pub declaration: String,
    pub text: String,
    /// The type of its value.
    pub ty: &'static str,
    /// As a regex.
    pub pattern: String,
    pub is_contextual: bool,
}

/// An input as text, and the place of each token.
pub struct Text {
    pub input: String,
    pub spans: Vec<Range<usize>>,
}

impl Lexicon {
    pub fn new(style: Style, names: &[String], rng: &mut Rng) -> Self {
        let mut mixed = vec![
            Entry::literal("if"),
            Entry::regex("ID", "[a-z]+", "iffy"),
            Entry::literal("<"),
            Entry::literal("<="),
            Entry::regex("NUM", r"[0-9]+(\.[0-9]+)?", "1.5"),
            Entry::literal("é"),
            Entry::regex("STR", "'[^']*'", "'è <'"),
        ];
        rng.shuffle(&mut mixed);
        let mut overlapping = if style == Style::Overlapping { Entry::overlapping(rng) } else { Vec::new() };
        let entry = |(token, name): (usize, &String)| match style {
            Style::Literals => Entry::literal(name),
            Style::Mixed => mixed.pop().unwrap_or_else(|| Entry::literal(&format!("i{token}"))),
            Style::Extern => Entry::outside(token, rng),
            Style::Overlapping => overlapping.pop().unwrap(),
        };
        Self { style, entries: names.iter().enumerate().map(entry).collect() }
    }

    pub fn declarations(&self) -> String {
        let tokens: String = self.entries.iter().map(|entry| format!("{} ", entry.declaration)).collect();
        match self.style {
            Style::Literals | Style::Overlapping => format!(r#"skip r"\s+"; {tokens}"#),
            Style::Mixed => format!(r#"skip r"\s+"; skip COMMENT = r"<![^>]*>"; {tokens}"#),
            Style::Extern => format!("extern Word {{ {tokens}}}"),
        }
    }

    /// A token past the last stands for a character that no token matches.
    pub fn write(&self, tokens: &[Token], rng: &mut Rng) -> Text {
        let is_tight =
            self.style == Style::Literals && self.entries.iter().all(|entry| entry.text.len() == 1);
        let gaps = [" ", "  ", "\n", if self.style == Style::Mixed { " <!if> " } else { " " }];
        let mut gap =
            |is_optional| if is_optional && rng.bool() { "" } else { gaps[rng.usize(..gaps.len())] };
        let mut text = Text { input: String::new(), spans: Vec::new() };
        for (index, &token) in tokens.iter().enumerate() {
            text.input += gap(is_tight || index == 0);
            let start = text.input.len();
            text.input += self.entries.get(token).map_or("?", |entry| &entry.text);
            text.spans.push(start..text.input.len());
        }
        text.input += gap(true);
        text
    }
}

impl Entry {
    fn literal(text: &str) -> Self {
        Self {
            spelling: format!("{text:?}"),
            declaration: format!("token {text:?};"),
            text: text.to_owned(),
            ty: "&str",
            pattern: regex::escape(text),
            is_contextual: false,
        }
    }

    fn regex(name: &str, regex: &str, text: &str) -> Self {
        Self {
            spelling: name.to_owned(),
            declaration: format!(r#"token {name} = r"{regex}";"#),
            pattern: regex.to_owned(),
            ..Self::literal(text)
        }
    }

    fn outside(token: Token, rng: &mut Rng) -> Self {
        let text = format!("t{token}");
        let (spelling, arrow, binding, ty) = match rng.u32(0..3) {
            0 => (format!("{text:?}"), "", "_", "&str"),
            1 => (format!("T{token}"), "", "_", "&str"),
            _ => (format!("T{token}"), "-> Value ", "value", "Value"),
        };
        let declaration = format!("{spelling} {arrow}= Word({token}, {binding});");
        Self { declaration, spelling, ty, ..Self::literal(&text) }
    }

    /// None of them fails after more than one character, so invalid text is always one.
    fn overlapping(rng: &mut Rng) -> Vec<Self> {
        let mut entries = Vec::from(["a", "b", "aa", "ab"].map(Self::literal));
        let regexes =
            [("AS", "a+", "aaa"), ("ANY", "[ab]", "b"), ("WORD", "[ab]+", "bab"), ("BS", "b+a?", "bba")];
        entries.extend(regexes.map(|(name, regex, text)| Self::regex(name, regex, text)));
        rng.shuffle(&mut entries);
        let percent = [70, 100][rng.usize(..2)];
        for entry in entries.iter_mut().filter(|_| rng.u32(..100) < percent) {
            entry.declaration.insert_str(0, "#[contextual] ");
            entry.is_contextual = true;
        }
        entries
    }

    pub fn is_literal(&self) -> bool {
        self.spelling.starts_with('"')
    }
}
