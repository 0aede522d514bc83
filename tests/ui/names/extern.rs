enum Token {
    Plus,
    Minus,
}

llk::grammar! {
    #![ignore_case]
    grammar Both;

    skip r"\s+";
    extern Token {
        "+" = Token::Plus;
        "+" = Token::Minus;
    }
    extern Token {}

    pub start = "+" "-" NUMBER;
}

fn main() {}
