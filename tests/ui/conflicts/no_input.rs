llk::grammar! {
    grammar OnlyInLongInputs;

    pub s = ten<ten<ten<ten<"a">>>> end;
    ten<T> = T T T T T T T T T T;
    end = "x" | "x";
}

fn main() {}
