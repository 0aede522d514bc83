//! Parses each file, as Lua or JSON by its name.

#[path = "../verdict.rs"]
mod verdict;

fn main() {
    for path in std::env::args().skip(1) {
        let text = std::fs::read_to_string(&path).unwrap();
        assert_eq!(verdict::verdict(&text, path.ends_with(".lua")), Ok(()), "{path}");
    }
    assert_eq!(verdict::verdict(&verdict::deep_lua(), true), Err(llk::ErrorKind::TooDeep));
}
