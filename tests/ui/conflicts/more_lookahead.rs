llk::grammar! {
    #![k = 2]
    grammar Entries;
    token ID = r"[a-z]+";

    pub entry = key ID ID ":" | path ID ID "/";
    key = ID;
    path = ID;
}

llk::grammar! {
    #![k = 1]
    #![strict]
    grammar Arrays;

    pub new = ty "[" "0" "]";
    ty = "t" dims;
    dims = "[" "]" dims | ();
}

fn main() {}
