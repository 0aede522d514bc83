//! How well repair does on Lua as it stands in an editor between two keys.

use crate::lua::grammar::Lua;
use crate::lua_edits::{File, SAMPLE, listed_files};
use fastrand::Rng;
use llk::{Node, Tree};
use std::env;
use std::ops::Range;

/// Chooses bytes to delete.
type Slip = fn(&File, &mut Rng) -> Option<Range<usize>>;

const SLIPS: [(&str, Slip); 3] = [
    ("a line cut", cut_line),
    ("a closing quote dropped", drop_quote),
    ("2 to 6 tokens deleted", delete_run),
];

fn cut_line(file: &File, random: &mut Rng) -> Option<Range<usize>> {
    let start = random.usize(..file.text.len());
    let rest = file.text.get(start..)?;
    Some(start..start + rest.find('\n').unwrap_or(rest.len()))
}

fn drop_quote(file: &File, random: &mut Rng) -> Option<Range<usize>> {
    let token = random.choice(&file.tokens)?;
    file.text[token.clone()].ends_with(['"', '\'']).then(|| token.end - 1..token.end)
}

fn delete_run(file: &File, random: &mut Rng) -> Option<Range<usize>> {
    let first = random.usize(..file.tokens.len());
    Some(file.tokens[first].start..file.tokens.get(first + random.usize(1..6))?.end)
}

fn top_level<'tree>(tree: &'tree Tree<Lua>) -> impl Iterator<Item = Node<'tree, Lua>> {
    let block = tree.root().children().find(|node| node.kind() == Some(Lua::Block));
    block.unwrap().children().filter(Node::is_rule)
}

/// Each node below, with its alternative and its span from the start of this one.
fn subtree(node: Node<Lua>) -> impl Iterator<Item = (Option<Lua>, Option<usize>, bool, Range<usize>)> {
    let start = node.span().start;
    let describe = move |node: Node<Lua>| {
        (node.kind(), node.alternative(), node.is_error(), node.span().start - start..node.span().end - start)
    };
    node.descendants().map(describe)
}

/// Whether there is one error, and each top-level statement that lost no byte has its own subtree.
fn is_contained(before: &Tree<Lua>, deleted: &Range<usize>, after: &Tree<Lua>) -> bool {
    let mut found = top_level(after);
    let mut untouched =
        top_level(before).filter(|node| node.span().end <= deleted.start || deleted.end <= node.span().start);
    after.errors().len() == 1
        && untouched.all(|node| {
            let start = node.span().start - if node.span().start < deleted.start { 0 } else { deleted.len() };
            found.any(|other| other.span().start == start && subtree(other).eq(subtree(node)))
        })
}

/// For each slip, how many of `count` that break a file are contained.
fn measure(files: &[File], count: usize) -> [usize; 3] {
    let seed = env::var("LLK_SEED").map_or(2026, |seed| seed.parse().unwrap());
    let files: Vec<_> = files
        .iter()
        .filter(|file| file.tokens.len() > 200)
        .map(|file| (file, Lua::tree_chunk(&file.text)))
        .collect();
    SLIPS.map(|(name, slip)| {
        let (mut random, mut broken, mut contained) = (Rng::with_seed(seed), 0, 0);
        while broken < count {
            let (file, before) = &files[random.usize(..files.len())];
            let Some(deleted) = slip(file, &mut random) else { continue };
            let text = [&file.text[..deleted.start], &file.text[deleted.end..]].concat();
            let Err(first) = Lua::parse_chunk(&text) else { continue };
            let after = Lua::tree_chunk(&text);
            assert_eq!((after.root().text(), &after.errors()[0]), (&*text, &first));
            broken += 1;
            if is_contained(before, &deleted, &after) {
                contained += 1;
            } else if env::var_os("LLK_SHOW").is_some() {
                let line = file.text[..deleted.start].rsplit('\n').next().unwrap();
                let rest: Vec<_> = file.text[deleted.end..].split('\n').take(2).collect();
                let number = file.text[..deleted.start].matches('\n').count() + 1;
                println!("{number}: {line}«{}»{}", file.text[deleted].escape_debug(), rest.join("⏎"));
                after
                    .errors()
                    .iter()
                    .for_each(|error| println!("        {}: {}", error.line(), error.repair().unwrap()));
            }
        }
        println!("{name}: {contained} of {count} give one error and keep all other top-level statements");
        contained
    })
}

#[test]
fn typing_gives_one_error_and_keeps_the_other_statements() {
    let contained = measure(&[File::new(SAMPLE.into())], 40);
    assert!(contained.iter().sum::<usize>() >= 108, "{contained:?}");
}

#[test]
#[ignore = "needs folders of Lua files in LLK_LUA_DIRS"]
fn real_files() {
    let contained = measure(&listed_files(), 1000);
    assert!(contained.iter().all(|&count| count >= 950), "{contained:?}");
}
