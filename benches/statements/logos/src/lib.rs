//! The statement language as a logos lexer under hand-written precedence climbing. It keeps one
//! token of lookahead, and has no error detail and no depth limit.
#![forbid(unsafe_code)]

mod token;

use logos::{Lexer, Logos};
use statements_ast::{Block, Expr, Op, Stmt};
use token::Token;

const PREFIX_LEVEL: u8 = 7;

pub fn parse(input: &str) -> Option<Block<'_>> {
    let mut parser = Parser { input, lexer: Token::lexer(input.as_bytes()), next: Token::End };
    parser.advance();
    parser.statements(Token::End)
}

struct Parser<'a> {
    input: &'a str,
    lexer: Lexer<'a, Token>,
    next: Token,
}

impl<'a> Parser<'a> {
    #[inline]
    fn advance(&mut self) {
        self.next = self.lexer.next().map_or(Token::End, |token| token.unwrap_or(Token::Invalid));
    }

    #[inline]
    fn eat(&mut self, token: Token) -> bool {
        let is_next = self.next == token;
        if is_next {
            self.advance();
        }
        is_next
    }

    #[inline]
    fn expect(&mut self, token: Token) -> Option<()> {
        self.eat(token).then_some(())
    }

    #[inline]
    fn text(&mut self) -> &'a str {
        let text = &self.input[self.lexer.span()];
        self.advance();
        text
    }

    #[inline]
    fn name(&mut self) -> Option<&'a str> {
        (self.next == Token::Name).then(|| self.text())
    }

    /// Moves past the token at hand, and gives `value`.
    #[inline]
    fn word<T>(&mut self, value: T) -> T {
        self.advance();
        value
    }

    #[inline]
    fn list<T>(&mut self, close: Token, item: impl Fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        let mut items = Vec::new();
        if self.next != close {
            loop {
                items.push(item(self)?);
                if !self.eat(Token::Comma) {
                    break;
                }
            }
        }
        self.expect(close).map(|()| items)
    }

    fn statements(&mut self, close: Token) -> Option<Block<'a>> {
        let mut block = Vec::new();
        while !self.eat(close) {
            block.push(self.statement()?);
        }
        Some(block)
    }

    fn block(&mut self) -> Option<Block<'a>> {
        self.expect(Token::OpenBrace)?;
        self.statements(Token::CloseBrace)
    }

    fn statement(&mut self) -> Option<Stmt<'a>> {
        let statement = match self.next {
            Token::If => return self.conditional(),
            Token::Fn => {
                self.advance();
                let name = self.name()?;
                self.expect(Token::OpenParen)?;
                return Some(Stmt::Function(name, self.list(Token::CloseParen, Self::name)?, self.block()?));
            }
            Token::While => {
                self.advance();
                return Some(Stmt::While(self.expr(0)?, self.block()?));
            }
            Token::For => {
                self.advance();
                let name = self.name()?;
                self.expect(Token::In)?;
                return Some(Stmt::For(name, self.expr(0)?, self.block()?));
            }
            Token::Let => {
                self.advance();
                let name = self.name()?;
                self.expect(Token::Assign)?;
                Stmt::Let(name, self.expr(0)?)
            }
            Token::Return => {
                self.advance();
                Stmt::Return(if self.next == Token::Semicolon { None } else { Some(self.expr(0)?) })
            }
            Token::Break => self.word(Stmt::Break),
            Token::Continue => self.word(Stmt::Continue),
            _ => {
                let first = self.expr(0)?;
                if self.eat(Token::Assign) { Stmt::Assign(first, self.expr(0)?) } else { Stmt::Expr(first) }
            }
        };
        self.expect(Token::Semicolon).map(|()| statement)
    }

    fn conditional(&mut self) -> Option<Stmt<'a>> {
        self.advance();
        let (test, then) = (self.expr(0)?, self.block()?);
        let otherwise = match self.eat(Token::Else) {
            true if self.next == Token::If => Some(vec![self.conditional()?]),
            true => Some(self.block()?),
            false => None,
        };
        Some(Stmt::If(test, then, otherwise))
    }

    /// An expression whose infix operators bind tighter than `above`.
    fn expr(&mut self, above: u8) -> Option<Expr<'a>> {
        let mut left = self.operand()?;
        loop {
            let (level, op) = match self.next {
                Token::Or => (1, Op::Or),
                Token::And => (2, Op::And),
                Token::Equal => (3, Op::Equal),
                Token::NotEqual => (3, Op::NotEqual),
                Token::Less => (4, Op::Less),
                Token::LessOrEqual => (4, Op::LessOrEqual),
                Token::Greater => (4, Op::Greater),
                Token::GreaterOrEqual => (4, Op::GreaterOrEqual),
                Token::Plus => (5, Op::Add),
                Token::Minus => (5, Op::Subtract),
                Token::Star => (6, Op::Multiply),
                Token::Slash => (6, Op::Divide),
                Token::Percent => (6, Op::Remainder),
                Token::OpenParen => {
                    self.advance();
                    let arguments = self.list(Token::CloseParen, |parser| parser.expr(0))?;
                    left = Expr::Call(Box::new(left), arguments);
                    continue;
                }
                Token::OpenBracket => {
                    self.advance();
                    left = Op::Index.of(left, self.expr(0)?);
                    self.expect(Token::CloseBracket)?;
                    continue;
                }
                Token::Dot => {
                    self.advance();
                    left = Expr::Field(Box::new(left), self.name()?);
                    continue;
                }
                _ => return Some(left),
            };
            if level <= above {
                return Some(left);
            }
            self.advance();
            left = op.of(left, self.expr(level)?);
        }
    }

    #[inline]
    fn operand(&mut self) -> Option<Expr<'a>> {
        Some(match self.next {
            Token::Name => Expr::Name(self.text()),
            Token::Number => Expr::Number(self.text()),
            Token::String => Expr::String(self.text()),
            Token::Nil => self.word(Expr::Nil),
            Token::True => self.word(Expr::Bool(true)),
            Token::False => self.word(Expr::Bool(false)),
            Token::Minus => {
                self.advance();
                Expr::Negate(Box::new(self.expr(PREFIX_LEVEL)?))
            }
            Token::Bang => {
                self.advance();
                Expr::Not(Box::new(self.expr(PREFIX_LEVEL)?))
            }
            Token::OpenBracket => {
                self.advance();
                Expr::List(self.list(Token::CloseBracket, |parser| parser.expr(0))?)
            }
            Token::OpenParen => {
                self.advance();
                let inner = self.expr(0)?;
                self.expect(Token::CloseParen)?;
                inner
            }
            _ => return None,
        })
    }
}
