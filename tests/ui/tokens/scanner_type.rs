fn rest_of_line(rest: &str) -> usize {
    rest.find('\n').unwrap_or(rest.len())
}

llk::grammar! {
    grammar Comments;
    skip "#" => rest_of_line;
    pub all = "x"*;
}

fn main() {}
