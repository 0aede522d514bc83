llk::grammar! {
    #![k = 3]
    grammar OnlyInInvalidInputs;

    pub s = first e "<" "n" "<" | second "n" "<" "n" "<" "!";
    first = ();
    second = ();
    e = #[nonassoc(1)] e "<" e | "n";
}

fn main() {}
