llk::grammar! {
    #![k = 1]
    grammar Mistakes;
    #[contextual] token WORD = r"[a-z]+";

    pub long = !("a" "b") "c";
    pub rule = !long "c";
    pub contextual = !WORD "c" WORD;
}

llk::grammar! {
    grammar Nothing;

    pub all = !"a" "a";
}

fn main() {}
