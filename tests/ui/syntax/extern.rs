enum Token {
    Plus,
    Number(f64),
    Pair(u8, u8),
}

llk::grammar! {
    grammar Arms;

    extern Token {
        "+" => Token::Plus;
        NOTHING -> f64 = Token::Number(_);
        BOTH -> u8 = Token::Pair(left, right);
        r"[0-9]+" = Token::Number(_);
        token MINUS = Token::Plus;
        EMPTY = ;
        "*" = Token::Plus
        "/" = Token::Plus;
    }

    pub start = "+" NOTHING BOTH MINUS EMPTY "*" "/";
}

llk::grammar! {
    grammar NoBlock;
    extern Token;
    pub start = "+" NUMBER;
}

fn main() {}
