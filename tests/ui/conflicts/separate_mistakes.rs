llk::grammar! {
    #![k = 1]
    grammar Program;
    token ID = r"[a-z]+";

    pub stmt = "if" expr "then" stmt ("else" stmt)? | "let" pair | "do" block | "print" tail;
    pub expr = expr "+" expr | ID;
    pub pair = left "=" "a" | right "=" "b";
    left = ID;
    right = ID;
    block = "{" (ID?)* "}";
    tail = "," tail;
}

llk::grammar! {
    grammar AroundAnEndlessRule;

    pub stmt = "if" test stmt ("else" stmt)? | "x";
    test = "(" test ")";
}

llk::grammar! {
    grammar OnePieceTwice;

    pub s = "1" a | "2" b | "3" c;
    a = "x"? "x"+;
    b = "x"? "y";
    c = "x"? "x"* "z";
}

llk::grammar! {
    grammar OneTemplateTwice;

    pub s = "1" padded<"a"> | "2" padded<"b">;
    padded<T> = T? T?;
}

llk::grammar! {
    #![strict]
    grammar StrictAndAmbiguous;

    pub s = "x"+ "." | "x"+ "!" | "?" t;
    t = "y" | "y";
}

fn main() {}
