//! The part of a generated crate that is not generated. It reads requests, runs the parsers and
//! prints what it observes, one line for each request.

use std::cell::{Cell, RefCell};
use std::fmt::{self, Debug};
use std::io::{BufRead, BufWriter, Write};
use std::ops::Range;

/// The `#[name]` of a rule. It is added to the account of an error whose message holds it.
pub const NAMED: &str = "(the named rule)";

/// What to parse. On the wire its fields are separated by `|`, and `~` stands for a line break.
#[derive(Clone, Debug)]
pub struct Request {
    /// Which entry point, of all those in the crate.
    pub parser: usize,
    /// The action that fails if it can, counted in the order in which they run.
    pub failing_action: Option<usize>,
    /// Where to ask for `expected_at`.
    pub offsets: Vec<usize>,
    pub input: String,
}

impl Request {
    pub fn encode(&self) -> String {
        let failing = self.failing_action.map_or(String::new(), |action| action.to_string());
        let offsets: Vec<_> = self.offsets.iter().map(usize::to_string).collect();
        format!("{}|{failing}|{}|{}", self.parser, offsets.join(" "), self.input.replace('\n', "~"))
    }

    fn decode(line: &str) -> Self {
        let fields: Vec<_> = line.splitn(4, '|').collect();
        Self {
            parser: fields[0].parse().unwrap(),
            failing_action: fields[1].parse().ok(),
            offsets: fields[2].split_whitespace().map(|offset| offset.parse().unwrap()).collect(),
            input: fields[3].replace('~', "\n"),
        }
    }
}

/// All that a user can see of one input.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Observation {
    /// The value or the error of `parse_…`.
    pub result: String,
    /// The actions in the order run. Empty after a syntax error, where that is open.
    pub actions: String,
    /// The first error of `tree_…`, or else its nodes without skipped text.
    pub tree: String,
    /// Empty after a syntax error.
    pub left_parse: String,
    pub expected_at: String,
    /// The promises that hold for any input and were broken.
    pub broken: String,
}

impl Observation {
    fn encode(&self) -> String {
        let Self { result, actions, tree, left_parse, expected_at, broken } = self;
        format!("{result}\t{actions}\t{tree}\t{left_parse}\t{expected_at}\t{broken}")
    }

    pub fn decode(line: &str) -> Self {
        let mut fields = line.split('\t').map(str::to_owned);
        let [result, actions, tree, left_parse, expected_at, broken] =
            [(); 6].map(|()| fields.next().unwrap());
        Self { result, actions, tree, left_parse, expected_at, broken }
    }
}

pub fn serve(parsers: &[fn(&Request) -> Observation]) {
    let mut output = BufWriter::new(std::io::stdout().lock());
    for line in std::io::stdin().lock().lines() {
        let request = Request::decode(&line.unwrap());
        FAILING_ACTION.set(request.failing_action);
        let panicked = |_| Observation { broken: "it panicked".to_owned(), ..Observation::default() };
        let observation =
            std::panic::catch_unwind(|| parsers[request.parser](&request)).unwrap_or_else(panicked);
        writeln!(output, "{}", observation.encode()).unwrap();
        // So that after a crash the last line tells where.
        output.flush().unwrap();
    }
}

pub fn observe<K: Copy + Debug>(
    request: &Request,
    result: Result<impl Debug, llk::Error>,
    tree: &llk::Tree<'_, K>,
) -> Observation {
    let syntax_error = result.as_ref().err().filter(|error| error.kind() != llk::ErrorKind::Action);
    let actions = ACTIONS.take();
    let expected_at: Vec<_> = request.offsets.iter().map(|&offset| tree.expected_at(offset)).collect();
    let mut seen = Observation { expected_at: format!("{expected_at:?}"), ..Observation::default() };
    if syntax_error.is_none() {
        seen.actions = actions.join(" ");
        seen.left_parse = format!("{:?}", tree.left_parse());
    }
    seen.tree = tree.errors().first().map_or_else(|| outline(tree.root()), describe);
    let errors_agree = syntax_error == tree.errors().first();
    seen.result = result.map_or_else(|error| describe(&error), |value| format!("{value:?}"));

    let promises = [
        (tree.root().text() == request.input, "the root spans the input"),
        (leaves(tree.root()) == request.input, "the leaves join to the input"),
        (is_tiled(tree.root()), "a node's children cover it"),
        (tree.root().descendants().skip(1).all(is_trimmed), "skipped text lies outside a rule's ends"),
        (errors_agree, "both ways to run give the same error"),
        (tree.errors().is_sorted_by_key(|error| error.span().start), "errors are in order"),
        (LIVE_VALUES.replace(0) == 0, "each value is dropped once"),
    ];
    seen.broken =
        promises.iter().filter(|(kept, _)| !kept).map(|(_, promise)| format!("{promise};")).collect();
    seen
}

fn describe(error: &llk::Error) -> String {
    let place = format!("{:?} at {:?}, {}:{}", error.kind(), error.span(), error.line(), error.column());
    match std::error::Error::source(error) {
        Some(source) => format!("{place}: {source}"),
        None if error.message().contains(NAMED) => format!("{place}: expected {:?}{NAMED}", error.expected()),
        None => format!("{place}: expected {:?}", error.expected()),
    }
}

fn outline<K: Copy + Debug>(node: llk::Node<'_, K>) -> String {
    let kind = node.kind().map_or(String::new(), |kind| format!("{kind:?}").to_lowercase());
    if !node.is_rule() {
        return format!("{kind}@{:?}", node.span());
    }
    let children: Vec<_> = node.children().filter(|child| !child.is_skipped()).map(outline).collect();
    format!("{kind}({})", children.join(" "))
}

fn leaves<K: Copy>(node: llk::Node<'_, K>) -> String {
    if node.children().next().is_none() {
        node.text().to_owned()
    } else {
        node.children().map(leaves).collect()
    }
}

fn is_tiled<K: Copy>(node: llk::Node<'_, K>) -> bool {
    let follows =
        |at, child: llk::Node<'_, K>| (child.span().start == at && is_tiled(child)).then(|| child.span().end);
    node.children().next().is_none()
        || node.children().try_fold(node.span().start, follows) == Some(node.span().end)
}

fn is_trimmed<K: Copy>(node: llk::Node<'_, K>) -> bool {
    let ends = [node.children().next(), node.children().last()];
    !ends.iter().flatten().any(llk::Node::is_skipped)
}

thread_local! {
    pub static ACTIONS: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) };
    pub static FAILING_ACTION: Cell<Option<usize>> = const { Cell::new(None) };
    pub static LIVE_VALUES: Cell<isize> = const { Cell::new(0) };
}

/// The value of a rule: the text of the call that made it. It is not `Clone`.
pub struct Value(String);

impl Value {
    fn new(text: String) -> Self {
        LIVE_VALUES.set(LIVE_VALUES.get() + 1);
        Self(text)
    }
}

impl Drop for Value {
    fn drop(&mut self) {
        LIVE_VALUES.set(LIVE_VALUES.get() - 1);
    }
}

impl Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// What actions call, as state or directly.
pub struct Log;

impl Log {
    pub fn act(&mut self, alternative: usize, arguments: &[&dyn Debug]) -> Value {
        let value = self.unlogged(alternative, arguments);
        ACTIONS.with_borrow_mut(|actions| actions.push(format!("{value:?}")));
        value
    }

    pub fn unlogged(&mut self, alternative: usize, arguments: &[&dyn Debug]) -> Value {
        Value::new(format!("#{alternative}{arguments:?}"))
    }

    pub fn try_act(&mut self, alternative: usize, arguments: &[&dyn Debug]) -> Result<Value, String> {
        let fails = FAILING_ACTION.get() == Some(ACTIONS.with_borrow(Vec::len));
        let value = self.act(alternative, arguments);
        if fails { Err(format!("#{alternative} failed")) } else { Ok(value) }
    }
}

/// A token of the outside lexer: the number in `t7`, and the quoted word.
pub struct Word(pub usize, pub Value);

pub fn words(input: &str) -> impl Iterator<Item = (Result<Word, ()>, Range<usize>)> {
    input.split_whitespace().map(move |word| {
        let start = word.as_ptr().addr() - input.as_ptr().addr();
        let number = word.strip_prefix('t').and_then(|digits| digits.parse().ok()).ok_or(());
        (number.map(|number| Word(number, Value::new(format!("{word:?}")))), start..start + word.len())
    })
}
