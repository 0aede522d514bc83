#![deny(warnings)]

llk::grammar! {
    pub grammar Tags;

    #[push(tag)]
    token "<";
    mode tag {
        token NAME = r"[a-z]+";
        #[pop]
        token ">";
    }

    pub element = "<" NAME ":" NAME ">";
}

fn main() {}
