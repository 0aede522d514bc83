//! How well repair does on Lua with one token deleted, inserted or replaced.

use crate::invariants::check;
use crate::lua::grammar::Lua;
use fastrand::Rng;
use llk::WalkEvent;
use std::collections::BTreeSet;
use std::ops::Range;
use std::path::PathBuf;
use std::{env, fs};

pub const VOCABULARY: &str = "and break do else elseif end false for function goto if in local nil not or repeat \
    return then true until while + - * / // % ^ # & ~ | << >> == ~= <= >= < > = ( ) { } [ ] :: ; : , . .. ... \
    name 42 'text'";

/// Two edits are far apart if this many tokens lie between them.
const FAR: usize = 100;

pub struct File {
    pub text: String,
    pub tokens: Vec<Range<usize>>,
}

#[derive(Clone)]
struct Edit {
    token: usize,
    span: Range<usize>,
    text: String,
}

impl File {
    pub fn new(text: String) -> Self {
        let tree = Lua::tree_chunk(&text);
        assert_eq!(tree.errors(), []);
        let tokens = tree.root().leaves().filter(|leaf| !leaf.is_skipped()).map(|leaf| leaf.span()).collect();
        Self { text, tokens }
    }

    /// The edits must be in order.
    fn with(&self, edits: &[Edit]) -> String {
        let mut text = self.text.clone();
        edits.iter().rev().for_each(|edit| text.replace_range(edit.span.clone(), &edit.text));
        text
    }

    /// A random edit that makes the file invalid, and where the error then shows.
    fn breaking_edit(&self, random: &mut Rng) -> (Edit, usize) {
        let words: Vec<_> = VOCABULARY.split(' ').collect();
        loop {
            let token = random.usize(..self.tokens.len());
            let (span, word) = (self.tokens[token].clone(), words[random.usize(..words.len())]);
            let edit = match random.u8(..3) {
                0 => Edit { token, span, text: " ".into() },
                1 => Edit { token, span: span.start..span.start, text: format!(" {word} ") },
                _ => Edit { token, span, text: format!(" {word} ") },
            };
            if let Err(error) = Lua::parse_chunk(&self.with(std::slice::from_ref(&edit))) {
                return (edit, error.span().start);
            }
        }
    }
}

fn errors_in(text: &str) -> usize {
    let tree = Lua::tree_chunk(text);
    assert_eq!(tree.root().leaves().map(|leaf| leaf.text()).collect::<String>(), text);
    assert_eq!(tree.errors().first(), Lua::parse_chunk(text).err().as_ref());
    tree.errors().len()
}

/// Of `count` single edits and as many pairs, how many give exactly one error, and exactly two.
fn measure(files: &[File], count: usize) -> (usize, usize) {
    let mut random = Rng::with_seed(2026);
    let files: Vec<_> = files.iter().filter(|file| file.tokens.len() > 2 * FAR).collect();
    let (mut ones, mut twos, mut hidden) = (0, 0, 0);
    for _ in 0..count {
        let file = files[random.usize(..files.len())];
        ones += usize::from(errors_in(&file.with(&[file.breaking_edit(&mut random).0])) == 1);
        let (first, shows_at, second) = loop {
            let ((first, shows_at), (second, _)) =
                (file.breaking_edit(&mut random), file.breaking_edit(&mut random));
            if first.token + FAR < second.token {
                break (first, shows_at, second);
            }
        };
        let is_two = errors_in(&file.with(&[first, second.clone()])) == 2;
        twos += usize::from(is_two);
        hidden += usize::from(!is_two && shows_at >= second.span.start);
    }
    println!(
        "{} files: {ones} of {count} edits give one error, {twos} of {count} pairs give two",
        files.len()
    );
    println!("in {hidden} of the other pairs, the first edit alone would show only after the second");
    (ones, twos)
}

/// The rules as they open, and `None` where one closes.
fn shape(text: &str) -> Vec<Option<Lua>> {
    let of_rule = |event: WalkEvent<Lua>| match event {
        WalkEvent::Enter(node) => node.is_rule().then(|| node.kind()),
        WalkEvent::Leave(node) => node.is_rule().then_some(None),
    };
    Lua::tree_chunk(text).root().walk().filter_map(of_rule).collect()
}

/// Of `count` deleted `end`s that stand first on their line, how many repair puts back so that the tree is
/// the file's own.
fn restored_ends(files: &[File], count: usize) -> usize {
    let mut random = Rng::with_seed(2026);
    let ends = files.iter().flat_map(|file| file.tokens.iter().map(move |span| (file, span.clone())));
    let ends: Vec<_> = ends
        .filter(|(file, span)| {
            &file.text[span.clone()] == "end"
                && file.text[..span.start].trim_end_matches([' ', '\t']).ends_with('\n')
        })
        .collect();
    let is_restored = |_: &usize| {
        let (file, span) = ends[random.usize(..ends.len())].clone();
        let text = file.with(&[Edit { token: 0, span, text: String::new() }]);
        shape(&text) == shape(&file.text)
    };
    let restored = (0..count).filter(is_restored).count();
    println!("{restored} of {count} deleted `end`s come back in their place");
    restored
}

pub const SAMPLE: &str = include_str!("../examples/fixtures/sample.lua");

#[test]
fn one_edit_gives_one_error_and_two_give_two() {
    let (ones, twos) = measure(&[File::new(SAMPLE.into())], 60);
    assert!(ones >= 54 && twos >= 54);
}

#[test]
fn edited_lua_gives_a_sound_tree() {
    let (file, mut random) = (File::new(SAMPLE.into()), Rng::with_seed(5));
    for _ in 0..5 {
        let text = file.with(&[file.breaking_edit(&mut random).0]);
        check(&Lua::tree_chunk(&text), &text, Lua::parse_chunk(&text).err());
    }
}

/// The Lua files in the folders that `LLK_LUA_DIRS` lists.
pub fn listed_files() -> Vec<File> {
    let folders = env::var_os("LLK_LUA_DIRS").expect("LLK_LUA_DIRS lists folders, separated as in PATH");
    let mut paths: Vec<PathBuf> = env::split_paths(&folders).collect();
    let mut texts = BTreeSet::new();
    while let Some(path) = paths.pop() {
        if path.extension().is_some_and(|extension| extension == "lua") {
            texts.insert(String::from_utf8_lossy(&fs::read(&path).unwrap()).into_owned());
        } else if !path.is_file() {
            paths.extend(fs::read_dir(&path).unwrap().map(|entry| entry.unwrap().path()));
        }
    }
    texts.into_iter().map(File::new).collect()
}

#[test]
#[ignore = "needs folders of Lua files in LLK_LUA_DIRS"]
fn real_files() {
    let files = listed_files();
    let (ones, twos) = measure(&files, 1000);
    assert!(ones >= 900 && twos >= 900);
    assert!(restored_ends(&files, 500) >= 450);
}
