llk::grammar! {
    grammar Names;

    pub list -> Vec<Itme> = item*;
    item -> u8 = "x" { missing };
}

fn main() {}
