//! The texts to parse: the user's files, or seeded ones.

pub mod json;
pub mod program;

use crate::Result;
use std::path::{Path, PathBuf};

/// The bytes of a generated input.
pub const SIZE: usize = 1_000_000;

const WORDS: [&str; 24] = [
    "id", "name", "value", "index", "count", "result", "item", "path", "x", "n", "total", "format", "length",
    "next", "input", "record", "options", "buffer", "key", "line", "i", "node", "width", "first",
];

pub struct Text {
    pub name: String,
    pub text: String,
}

pub struct Inputs {
    pub json: Vec<Text>,
    pub lua: Vec<Text>,
    pub statements: String,
}

impl Inputs {
    pub fn read(paths: &[PathBuf]) -> Result<Self> {
        let mut inputs = Self { json: Vec::new(), lua: Vec::new(), statements: program::statements(SIZE) };
        for path in paths {
            if !inputs.add(path).map_err(|error| format!("{}: {error}", path.display()))? {
                return Err(format!("{} holds no .json or .lua file", path.display()).into());
            }
        }
        let generated = |name: &str, text| Text { name: format!("generated {name}"), text };
        if inputs.json.is_empty() {
            inputs.json = vec![
                generated("numbers", json::numbers(SIZE)),
                generated("records", json::records(SIZE)),
                generated("messages", json::messages(SIZE)),
            ];
        }
        if inputs.lua.is_empty() {
            inputs.lua.push(generated("Lua", program::lua(SIZE)));
        }
        Ok(inputs)
    }

    /// Returns whether it found anything. In a folder it follows no link.
    fn add(&mut self, path: &Path) -> std::io::Result<bool> {
        if path.is_dir() {
            let mut entries =
                path.read_dir()?.map(|entry| Ok(entry?.path())).collect::<std::io::Result<Vec<_>>>()?;
            entries.retain(|entry| !entry.is_symlink());
            entries.sort();
            return entries.iter().try_fold(false, |found, entry| Ok(self.add(entry)? | found));
        }
        let texts = match path.extension().and_then(|extension| extension.to_str()) {
            Some("json") => &mut self.json,
            Some("lua") => &mut self.lua,
            _ => return Ok(false),
        };
        let name = path.file_stem().unwrap_or_default().display().to_string();
        texts.push(Text { name, text: String::from_utf8_lossy(&std::fs::read(path)?).into_owned() });
        Ok(true)
    }
}

fn pick<'a>(rng: &mut fastrand::Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

fn name(rng: &mut fastrand::Rng) -> String {
    let first = pick(rng, &WORDS);
    if rng.u8(..3) == 0 { format!("{first}_{}", pick(rng, &WORDS)) } else { first.to_owned() }
}

fn prose(rng: &mut fastrand::Rng, most_words: usize) -> String {
    (0..rng.usize(1..=most_words)).map(|_| pick(rng, &WORDS)).collect::<Vec<_>>().join(" ")
}

/// Seeded pieces, until they come to `size` bytes.
fn pieces(size: usize, mut piece: impl FnMut(&mut fastrand::Rng) -> String) -> Vec<String> {
    let (mut rng, mut pieces, mut length) = (fastrand::Rng::with_seed(1), Vec::new(), 0);
    while length < size {
        let next = piece(&mut rng);
        length += next.len() + 1;
        pieces.push(next);
    }
    pieces
}
