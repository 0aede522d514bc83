llk::grammar! {
    grammar Words(seen: &mut Vec<usize>, limit: usize, prefix: String);

    pub words = word word ("," word)*;
    pub word = w:"w" { seen.push(limit + prefix.len() + w.len()) };
}

fn main() {}
