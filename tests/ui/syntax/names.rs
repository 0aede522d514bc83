llk::grammar! {
    grammar State(1: u8);
    pub start = "x";
}

llk::grammar! {
    grammar Names;

    #["attribute"]
    pub start = "x";
    template<"T"> = "x";
    mode "text" {};
    label = "name":"x";
    unended_type -> fn = "x";
    last = "x" |
}

llk::grammar! {
    grammar Outside;

    extern u8 { (ONE) = 1; }
    pub start = ();
}

llk::grammar! {
    grammar Unended;

    pub start = "x" token "y";
}

fn main() {}
