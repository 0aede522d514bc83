//! Small grammars that several tests share.

use std::ops::Range;

llk::grammar! {
    pub grammar Data;

    skip r"\s+";
    skip COMMENT = r"#[^\r\n]*";
    token NUM = r"[0-9]+";
    #[name = "a string"]
    token STRING = r#""[^"\r\n]*""#;

    pub value = NUM | STRING | "[" value ** "," "]" | "{" member ** "," "}";
    member = STRING ":" value;
    pub byte -> u8 = "<" digits:NUM ">" { digits.parse()? };
}

llk::grammar! {
    /// Precedence, operators that take two tokens to tell apart, and a dangling else.
    pub grammar Query;

    skip " ";
    token ID = r"[a-e]";

    pub statement = "if" expr "then" statement #[prefer] ("else" statement)? | ID "=" expr | expr;
    pub expr
        = #[prec(1)] "!" expr
        | #[left(2)] expr "not" "like" expr
        | #[nonassoc(3)] expr "not" "in" expr
        | #[left(4)] expr "+" expr
        | #[prec(5)] "-" expr
        | #[right(6)] expr "^" expr
        | #[prec(7)] expr "." ID
        | #[prec(8)] expr "." "*"
        | "(" expr ")"
        | ID;
}

llk::grammar! {
    #![start_mode = text]
    #![max_depth = 8]
    pub grammar Page;

    mode text {
        token TEXT = r"[^{`]+";
        #[push(main)]
        token "{";
        #[pop]
        token "`";
    }
    #[pop]
    token "}";
    #[push(text)]
    token "`";
    token NAME = r"[a-z]+";
    skip " ";
    skip NOTE = r"\(" => note;

    pub page = (TEXT | "{" (NAME | "`" page "`") "}")*;
}

/// A note runs to the next `)`. One that begins with `!` claims more than there is.
fn note(_opening: &str, rest: &str) -> Option<usize> {
    if rest.starts_with('!') { Some(usize::MAX) } else { Some(rest.find(')')? + 1) }
}

#[derive(Debug)]
pub enum Token {
    Word,
    Colon,
    Indent,
    Dedent,
}

llk::grammar! {
    pub grammar Outline;

    extern Token {
        WORD = Token::Word;
        ":" = Token::Colon;
        INDENT = Token::Indent;
        DEDENT = Token::Dedent;
    }

    pub items = (WORD (":" INDENT items DEDENT)?)+;
}

/// One token for each character but a blank. `>` and `<` are gaps that begin with an empty token.
pub fn outline_tokens(input: &str) -> impl Iterator<Item = (Result<Token, String>, Range<usize>)> {
    input.char_indices().filter(|&(_, character)| character != ' ').map(|(at, character)| match character {
        'a'..='z' => (Ok(Token::Word), at..at + 1),
        ':' => (Ok(Token::Colon), at..at + 1),
        '>' => (Ok(Token::Indent), at..at),
        '<' => (Ok(Token::Dedent), at..at),
        _ => (Err(format!("stray {character}")), at..at + character.len_utf8()),
    })
}
