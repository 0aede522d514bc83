//! A position in a flat list of Rust tokens, with lookahead.

use proc_macro2::{Delimiter, Group, Spacing, Span, TokenStream, TokenTree};

use super::ast::{Name, Text, TextStyle};
use super::fragments;
use super::trees::{Flattened, flatten_and_list};
use crate::report::{Report, line_of};
use crate::spelling::unraw;

/// What stopped the parse of an item.
pub struct Mistake {
    pub span: Span,
    pub message: String,
}

pub type Parsed<T> = Result<T, Mistake>;

impl Mistake {
    pub fn new(span: Span, message: impl Into<String>) -> Self {
        Self { span, message: message.into() }
    }

    pub fn help(mut self, advice: impl AsRef<str>) -> Self {
        self.message = format!("{}\nhelp: {}", self.message, advice.as_ref());
        self
    }

    pub fn report(self, report: &mut Report) {
        report.error(self.span, self.message);
    }
}

pub struct Cursor {
    trees: Vec<TokenTree>,
    /// The spelling of each identifier, which is slow to ask the compiler for.
    words: Vec<Option<String>>,
    /// The fragments of `macro_rules!` that were flattened: by their start, and outer ones first.
    fragments: Vec<Flattened>,
    /// The index of the next token.
    pub at: usize,
    /// The closing bracket, unless these are the macro's outermost tokens.
    close: Option<Span>,
}

impl Cursor {
    pub fn new(stream: TokenStream) -> Self {
        let (trees, fragments) = flatten_and_list(stream);
        let word = |tree: &TokenTree| matches!(tree, TokenTree::Ident(_)).then(|| tree.to_string());
        Self { words: trees.iter().map(word).collect(), trees, fragments, at: 0, close: None }
    }

    pub fn inside(group: &Group) -> Self {
        Self { close: Some(group.span_close()), ..Self::new(group.stream()) }
    }

    pub fn is_done(&self) -> bool {
        self.at >= self.trees.len()
    }

    pub fn peek(&self, ahead: usize) -> Option<&TokenTree> {
        self.trees.get(self.at + ahead)
    }

    /// The identifier or keyword there, with its `r#`.
    pub fn word(&self, ahead: usize) -> Option<&str> {
        self.words.get(self.at + ahead)?.as_deref()
    }

    pub fn group(&self, ahead: usize, delimiter: Delimiter) -> Option<&Group> {
        match self.peek(ahead)? {
            TokenTree::Group(group) if group.delimiter() == delimiter => Some(group),
            _ => None,
        }
    }

    pub fn is_literal(&self, ahead: usize) -> bool {
        matches!(self.peek(ahead), Some(TokenTree::Literal(_)))
    }

    /// Whether the punctuation there starts with `sign`, written without blanks.
    pub fn is(&self, ahead: usize, sign: &str) -> bool {
        let mut index = 0;
        while index < sign.len() {
            let Some(TokenTree::Punct(punct)) = self.peek(ahead + index) else { return false };
            let expected = sign.as_bytes()[index] as char;
            index += 1;
            if punct.as_char() != expected || (index < sign.len() && punct.spacing() == Spacing::Alone) {
                return false;
            }
        }
        true
    }

    /// Whether `=` is there, and not `=>` or `==`.
    pub fn is_equals(&self, ahead: usize) -> bool {
        self.is(ahead, "=") && !self.is(ahead, "=>") && !self.is(ahead, "==")
    }

    /// Whether `:` is there, and not `::`.
    pub fn is_colon(&self, ahead: usize) -> bool {
        self.is(ahead, ":") && !self.is(ahead, "::")
    }

    /// Whether the next token is the first on its line.
    pub fn starts_line(&self) -> bool {
        self.at == 0 || line_of(self.span()) != self.previous_span().end().line
    }

    /// The next token, or at the end the nearest thing to point at.
    pub fn span(&self) -> Span {
        self.peek(0).map(TokenTree::span).or(self.close).unwrap_or_else(|| self.previous_span())
    }

    pub fn previous_span(&self) -> Span {
        let previous = self.at.checked_sub(1).and_then(|index| self.trees.get(index));
        previous.map(TokenTree::span).or(self.close).unwrap_or_else(Span::call_site)
    }

    /// The tokens from index `start` up to the next one.
    pub fn since(&self, start: usize) -> &[TokenTree] {
        &self.trees[start..self.at]
    }

    /// Those tokens as Rust code, in which fragments keep their grouping.
    pub fn code_since(&self, start: usize) -> Vec<TokenTree> {
        let (mut code, mut at) = (Vec::new(), start);
        while at < self.at {
            let fragment = self.fragment_within(at, self.at);
            code.push(fragment.map_or_else(|| self.trees[at].clone(), |found| found.group.clone().into()));
            at = fragment.map_or(at + 1, |found| found.end);
        }
        fragments::bracketed(code)
    }

    /// The number of tokens of the fragment that starts there, if it has several.
    pub fn fragment(&self, ahead: usize) -> Option<usize> {
        self.fragment_within(self.at + ahead, usize::MAX).map(|found| found.end - found.start)
    }

    fn fragment_within(&self, start: usize, end: usize) -> Option<&Flattened> {
        let later = &self.fragments[self.fragments.partition_point(|found| found.start < start)..];
        let here = later.iter().take_while(|found| found.start == start);
        here.into_iter().find(|found| (start + 2..=end).contains(&found.end))
    }

    pub fn eat(&mut self, sign: &str) -> bool {
        let found = self.is(0, sign);
        self.at += if found { sign.len() } else { 0 };
        found
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        let found = self.word(0) == Some(word);
        self.at += usize::from(found);
        found
    }

    pub fn eat_group(&mut self, delimiter: Delimiter) -> Option<Group> {
        let group = self.group(0, delimiter)?.clone();
        self.at += 1;
        Some(group)
    }

    pub fn eat_name(&mut self) -> Option<Name> {
        let TokenTree::Ident(ident) = self.peek(0)? else { return None };
        let name = Name { text: unraw(ident), ident: ident.clone() };
        (name.text != "_").then(|| self.at += 1)?;
        Some(name)
    }

    pub fn name(&mut self, what: &str) -> Parsed<Name> {
        self.eat_name().ok_or_else(|| self.expected(what))
    }

    /// A name that becomes an identifier in Rust code.
    pub fn rust_name(&mut self, what: &str) -> Parsed<Name> {
        let is_keyword = self.word(0).is_some_and(is_keyword);
        let name = self.name(what)?;
        if !is_keyword {
            return Ok(name);
        }
        let mistake =
            Mistake::new(name.span(), format!("expected {what}, found the keyword `{}`", name.text));
        Err(match name.text.as_str() {
            "self" | "Self" | "super" | "crate" => mistake.help("choose another name"),
            keyword => mistake.help(format!("choose another name, or write `r#{keyword}`")),
        })
    }

    /// A string or character literal.
    pub fn text(&mut self, what: &str) -> Parsed<Text> {
        let Some(TokenTree::Literal(literal)) = self.peek(0) else { return Err(self.expected(what)) };
        let (span, spelled) = (literal.span(), literal.to_string());
        let (value, style) = match syn::Lit::new(literal.clone()) {
            syn::Lit::Str(string) if string.suffix().is_empty() => {
                (string.value(), if spelled.starts_with('r') { TextStyle::Raw } else { TextStyle::Plain })
            }
            syn::Lit::Char(character) if character.suffix().is_empty() => {
                (character.value().to_string(), TextStyle::Character)
            }
            syn::Lit::Int(_) | syn::Lit::Float(_) => {
                return Err(self.expected(what).help(format!("to match this text, write \"{spelled}\"")));
            }
            syn::Lit::ByteStr(_) | syn::Lit::Byte(_) => {
                return Err(self.expected(what).help("leave out the `b`"));
            }
            _ => return Err(self.expected(what).help("a literal takes no prefix but `r`, and no suffix")),
        };
        self.at += 1;
        Ok(Text { value, binary: None, style, span })
    }

    /// What a token matches: the same, or else `b"…"` or `b'…'`.
    pub fn pattern(&mut self, what: &str) -> Parsed<Text> {
        let Some(TokenTree::Literal(literal)) = self.peek(0) else { return self.text(what) };
        let (span, is_raw) = (literal.span(), literal.to_string().starts_with("br"));
        let (bytes, style) = match syn::Lit::new(literal.clone()) {
            syn::Lit::ByteStr(string) if string.suffix().is_empty() => {
                (string.value(), if is_raw { TextStyle::Raw } else { TextStyle::Plain })
            }
            syn::Lit::Byte(byte) if byte.suffix().is_empty() => (vec![byte.value()], TextStyle::Character),
            _ => return self.text(what),
        };
        self.at += 1;
        Ok(Text { value: String::from_utf8_lossy(&bytes).into_owned(), binary: Some(bytes), style, span })
    }

    /// A whole number, if it is all that is left.
    pub fn only_number(&self) -> Option<u64> {
        let (Some(TokenTree::Literal(literal)), None) = (self.peek(0), self.peek(1)) else { return None };
        let syn::Lit::Int(number) = syn::Lit::new(literal.clone()) else { return None };
        number.base10_parse().ok()
    }

    pub fn expected(&self, what: &str) -> Mistake {
        Mistake::new(self.span(), format!("expected {what}, found {}", self.found()))
    }

    /// The next token, as a message calls it.
    pub fn found(&self) -> String {
        const SIGNS: [&str; 9] = ["::=", "..=", "::", ":=", "->", "<-", "=>", "==", ".."];
        let spelled = match self.peek(0) {
            None if self.close.is_some() => return "the closing bracket".to_owned(),
            None => return "the end of the grammar".to_owned(),
            Some(TokenTree::Group(group)) => match group.delimiter() {
                Delimiter::Brace => "{".to_owned(),
                Delimiter::Bracket => "[".to_owned(),
                Delimiter::Parenthesis | Delimiter::None => "(".to_owned(),
            },
            Some(tree) => match SIGNS.iter().find(|sign| self.is(0, sign)) {
                Some(&sign) => sign.to_owned(),
                None => tree.to_string(),
            },
        };
        let shown: String = spelled.chars().take_while(|c| !c.is_control()).take(40).collect();
        format!("`{shown}{}`", if shown.len() < spelled.len() { "…" } else { "" })
    }
}

pub fn is_keyword(word: &str) -> bool {
    const KEYWORDS: [&str; 51] = [
        "Self", "abstract", "as", "async", "await", "become", "box", "break", "const", "continue", "crate",
        "do", "dyn", "else", "enum", "extern", "false", "final", "fn", "for", "if", "impl", "in", "let",
        "loop", "macro", "match", "mod", "move", "mut", "override", "priv", "pub", "ref", "return", "self",
        "static", "struct", "super", "trait", "true", "try", "type", "typeof", "unsafe", "unsized", "use",
        "virtual", "where", "while", "yield",
    ];
    KEYWORDS.binary_search(&word).is_ok()
}
