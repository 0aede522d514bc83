llk::grammar! {
    grammar Unknown;

    skip BLANK = r"\s+";
    skip "\t";
    token NUMBER = r"[0-9]+";
    #[push(strng)]
    token QUOTE = "\"";
    #[push(comment)]
    token "/*";
    mode string {
        token TEXT = r"[a-z]+";
    }

    pub statement -> usize = e:expresion ";" { e.len() } | "print" e:expresion ";" { e.len() };
    expression = number | identifier | BLANK | "\t";
    never_used<T> = T missing;
}

fn main() {
    let _ = Unknown::parse_statement("1;");
}
