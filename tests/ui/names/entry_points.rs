llk::grammar! {
    grammar Private;
    greeting = "hello";
}

llk::grammar! {
    grammar Empty;
}

fn main() {
    let _ = Private::parse_greeting("hello");
}
