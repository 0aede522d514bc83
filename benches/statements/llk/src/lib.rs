//! The statement language in llk.
#![forbid(unsafe_code)]
use statements_ast::{Block, Expr, Op, Stmt};

pub fn parse(input: &str) -> Option<Block<'_>> {
    Statements::parse_program(input).ok()
}

llk::grammar! {
    pub grammar Statements;

    skip r"[ \t\r\n]+";
    skip r"//[^\n]*";
    skip r"/\*([^*]|\*+[^*/])*\*+/";
    token NAME = r"[a-zA-Z_][a-zA-Z0-9_]*";
    token NUMBER = r"[0-9]+(\.[0-9]+)?";
    token STRING = r#""([^"\\\n]|\\["\\nt])*""#;

    pub program -> Block<'input> = stmt*;

    block -> Block<'input> = "{" stmt* "}";

    stmt -> Stmt<'input>
        = "let" name:NAME "=" value:expr ";" { Stmt::Let(name, value) }
        | "fn" name:NAME "(" parameters:NAME ** "," ")" body:block { Stmt::Function(name, parameters, body) }
        | conditional
        | "while" test:expr body:block { Stmt::While(test, body) }
        | "for" name:NAME "in" items:expr body:block { Stmt::For(name, items, body) }
        | "return" value:expr? ";" { Stmt::Return(value) }
        | "break" ";" { Stmt::Break }
        | "continue" ";" { Stmt::Continue }
        | place:expr "=" value:expr ";" { Stmt::Assign(place, value) }
        | value:expr ";" { Stmt::Expr(value) };

    conditional -> Stmt<'input>
        = "if" test:expr then:block other:("else" otherwise)? { Stmt::If(test, then, other) };

    otherwise -> Block<'input> = block | next:conditional { vec![next] };

    expr -> Expr<'input>
        = #[left(1)] l:expr "||" r:expr { Op::Or.of(l, r) }
        | #[left(2)] l:expr "&&" r:expr { Op::And.of(l, r) }
        | #[left(3)] l:expr "==" r:expr { Op::Equal.of(l, r) }
        | #[left(3)] l:expr "!=" r:expr { Op::NotEqual.of(l, r) }
        | #[left(4)] l:expr "<" r:expr { Op::Less.of(l, r) }
        | #[left(4)] l:expr "<=" r:expr { Op::LessOrEqual.of(l, r) }
        | #[left(4)] l:expr ">" r:expr { Op::Greater.of(l, r) }
        | #[left(4)] l:expr ">=" r:expr { Op::GreaterOrEqual.of(l, r) }
        | #[left(5)] l:expr "+" r:expr { Op::Add.of(l, r) }
        | #[left(5)] l:expr "-" r:expr { Op::Subtract.of(l, r) }
        | #[left(6)] l:expr "*" r:expr { Op::Multiply.of(l, r) }
        | #[left(6)] l:expr "/" r:expr { Op::Divide.of(l, r) }
        | #[left(6)] l:expr "%" r:expr { Op::Remainder.of(l, r) }
        | #[prec(7)] "-" e:expr { Expr::Negate(Box::new(e)) }
        | #[prec(7)] "!" e:expr { Expr::Not(Box::new(e)) }
        | #[prec(8)] e:expr "(" arguments:expr ** "," ")" { Expr::Call(Box::new(e), arguments) }
        | #[prec(8)] e:expr "[" index:expr "]" { Op::Index.of(e, index) }
        | #[prec(8)] e:expr "." name:NAME { Expr::Field(Box::new(e), name) }
        | "nil" { Expr::Nil }
        | "true" { Expr::Bool(true) }
        | "false" { Expr::Bool(false) }
        | text:NUMBER { Expr::Number(text) }
        | text:STRING { Expr::String(text) }
        | name:NAME { Expr::Name(name) }
        | "[" items:expr ** "," "]" { Expr::List(items) }
        | "(" expr ")";
}
