struct NoError;

llk::grammar! {
    grammar Letters;
    extern char {
        type Error = NoError;
        "x" = 'x';
    }
    pub start = "x";
}

fn main() {}
