//! A small language with blocks by indentation, on tokens from an outside lexer.

use super::ast::{Block, Expr, Stmt};
use super::lexer::Token;

llk::grammar! {
    /// A script in the manner of Python.
    pub grammar Script;

    pub file -> Block<'input> = statement*;

    statement -> Stmt<'input>
        = simple_statement _:NEWLINE
        | "if" branches:(expr block) ++ "elif" otherwise:("else" block)? { Stmt::If { branches, otherwise } }
        | "while" condition:expr body:block { Stmt::While(condition, body) }
        | "def" name:NAME "(" parameters:NAME ** "," ")" body:block { Stmt::Def { name, parameters, body } };

    simple_statement -> Stmt<'input>
        = "pass" { Stmt::Pass }
        | "return" value:expr? { Stmt::Return(value) }
        | name:NAME "=" value:expr { Stmt::Assign(name, value) }
        | e:expr { Stmt::Expr(e) };

    block -> Block<'input>
        = ":" _:NEWLINE _:INDENT statement+ _:DEDENT
        | ":" only:simple_statement NEWLINE { vec![only] };

    expr -> Expr<'input>
        = #[nonassoc(1)] l:expr op:("==" | "<" | ">") r:expr { l.binary(op, r) }
        | #[left(2)] l:expr op:("+" | "-") r:expr { l.binary(op, r) }
        | #[left(3)] l:expr op:("*" | "/") r:expr { l.binary(op, r) }
        | #[prec(4)] "-" e:expr { Expr::Negate(Box::new(e)) }
        | "(" expr ")"
        | function:NAME "(" arguments:expr ** "," ")" { Expr::Call(function, arguments) }
        | name:NAME { Expr::Name(name) }
        | n:NUMBER { Expr::Number(n) }
        | text:STRING { Expr::String(text) };

    extern Token<'input> {
        "if" = Token::If;
        "elif" = Token::Elif;
        "else" = Token::Else;
        "while" = Token::While;
        "def" = Token::Def;
        "return" = Token::Return;
        "pass" = Token::Pass;
        "=" = Token::Assign;
        "==" = Token::Equal;
        "<" = Token::Less;
        ">" = Token::Greater;
        "+" = Token::Plus;
        "-" = Token::Minus;
        "*" = Token::Star;
        "/" = Token::Slash;
        "(" = Token::Open;
        ")" = Token::Close;
        "," = Token::Comma;
        ":" = Token::Colon;
        #[name = "a name"]
        NAME = Token::Name;
        #[name = "a number"]
        NUMBER -> i64 = Token::Number(n);
        #[name = "a string"]
        STRING -> &'input str = Token::String(text);
        #[name = "the end of the line"]
        NEWLINE = Token::Newline;
        #[name = "an indented block"]
        INDENT = Token::Indent;
        #[name = "the end of the block"]
        DEDENT = Token::Dedent;
    }
}
