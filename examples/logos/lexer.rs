//! A logos lexer, and a pass over its tokens that turns indentation into `Indent` and `Dedent`.

use logos::{Lexer, Logos};
use std::fmt::{self, Debug};
use std::ops::Range;

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(error = LexError)]
#[logos(skip r"[ \t]+")]
#[logos(skip("#", comment))]
pub enum Token<'input> {
    #[token("if")]
    If,
    #[token("elif")]
    Elif,
    #[token("else")]
    Else,
    #[token("while")]
    While,
    #[token("def")]
    Def,
    #[token("return")]
    Return,
    #[token("pass")]
    Pass,
    #[token("=")]
    Assign,
    #[token("==")]
    Equal,
    #[token("<")]
    Less,
    #[token(">")]
    Greater,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("/")]
    Slash,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token(",")]
    Comma,
    #[token(":")]
    Colon,
    #[regex("[A-Za-z_][A-Za-z0-9_]*")]
    Name,
    #[regex("[0-9]+", |lexer| lexer.slice().parse().map_err(|_| LexError::NumberTooLarge))]
    Number(i64),
    #[token("\"", string)]
    String(&'input str),
    #[regex(r"\r\n?|\n")]
    Newline,
    Indent,
    Dedent,
}

// Comments and strings are read by hand. In a debug build, a logos regex takes a stack frame for each
// character that is not ASCII, so a long one would overflow the stack.
fn comment<'input>(lexer: &mut Lexer<'input, Token<'input>>) {
    let rest = lexer.remainder();
    lexer.bump(rest.find(['\r', '\n']).unwrap_or(rest.len()));
}

fn string<'input>(lexer: &mut Lexer<'input, Token<'input>>) -> Result<&'input str, LexError> {
    let rest = lexer.remainder();
    let (text, after) = rest.split_at(rest.find(['"', '\r', '\n']).unwrap_or(rest.len()));
    let is_closed = after.starts_with('"');
    lexer.bump(text.len() + usize::from(is_closed));
    if is_closed { Ok(text) } else { Err(LexError::OpenString) }
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum LexError {
    #[default]
    NoToken,
    NumberTooLarge,
    OpenString,
    BadIndentation,
}

/// The parser's message shows this text.
impl Debug for LexError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NoToken => "no token is spelled like this",
            Self::NumberTooLarge => "the number does not fit in 64 bits",
            Self::OpenString => "the string does not end on its line",
            Self::BadIndentation => "the indentation matches no enclosing block",
        })
    }
}

pub type Spanned<'input> = (Result<Token<'input>, LexError>, Range<usize>);

/// The tokens of `input`. Blank lines and line ends inside parentheses give none.
pub fn tokens(input: &str) -> Vec<Spanned<'_>> {
    let mut layout = Layout::default();
    let mut parentheses = 0_usize;
    // Where the line begins, until it has a token.
    let mut line_start = Some(0);
    for (token, span) in Token::lexer(input).spanned() {
        if token == Ok(Token::Newline) {
            if parentheses == 0 && line_start.replace(span.end).is_none() {
                layout.tokens.push((token, span));
            }
            continue;
        }
        if let Some(start) = line_start.take() {
            layout.begin_line(&input[start..span.start], span.start);
        }
        match token {
            Ok(Token::Open) => parentheses += 1,
            Ok(Token::Close) => parentheses = parentheses.saturating_sub(1),
            _ => {}
        }
        layout.tokens.push((token, span));
    }
    if parentheses == 0 {
        if line_start.is_none() {
            layout.mark(Token::Newline, input.len());
        }
        layout.begin_line("", input.len());
    }
    layout.tokens
}

#[derive(Default)]
struct Layout<'input> {
    tokens: Vec<Spanned<'input>>,
    /// The indentation of each open block. It is compared as text, so a tab never equals spaces.
    blocks: Vec<&'input str>,
}

impl<'input> Layout<'input> {
    fn begin_line(&mut self, indentation: &'input str, at: usize) {
        if indentation.len() > self.current().len() && indentation.starts_with(self.current()) {
            self.blocks.push(indentation);
            self.mark(Token::Indent, at);
            return;
        }
        let kept = self.blocks.partition_point(|block| block.len() <= indentation.len());
        let closed = self.blocks.drain(kept..).len();
        if indentation != self.current() {
            self.tokens.push((Err(LexError::BadIndentation), at - indentation.len()..at));
        }
        for _ in 0..closed {
            self.mark(Token::Dedent, at);
        }
    }

    fn current(&self) -> &'input str {
        self.blocks.last().copied().unwrap_or_default()
    }

    /// Adds a token that has no text.
    fn mark(&mut self, token: Token<'input>, at: usize) {
        self.tokens.push((Ok(token), at..at));
    }
}
