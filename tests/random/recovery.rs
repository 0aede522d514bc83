//! Like `probe.rs`, a part of each generated crate: what must hold of `recover_…` on any input.

use crate::probe::{ACTIONS, FAILING_ACTION, LIVE_VALUES, Observation};
use std::fmt::Debug;

/// How the actions of `@error` alternatives begin in the log.
const ERROR_ACTION: &str = "#0[";

pub const VALID_REPAIR: &str = "the repaired text is valid";

pub struct Recovery<'a, T> {
    pub recover: fn(&str) -> llk::Recovered<T>,
    pub parse: fn(&str) -> Result<T, llk::Error>,
    /// A text for each token, by its name.
    pub texts: &'a [(&'a str, &'a str)],
    /// Some action sees places or blanks, which differ in the repaired text.
    pub sees_places: bool,
}

/// What one call gave.
struct Run {
    value: Option<String>,
    errors: Vec<llk::Error>,
    actions: Vec<String>,
}

impl<T: Debug> Recovery<'_, T> {
    /// Adds the promises that are broken to `seen`.
    pub fn check<K: Copy>(&self, tree: &llk::Tree<'_, K>, seen: &mut Observation) {
        let input = tree.root().text();
        let is_valid = tree.errors().is_empty();
        let assumed = || tree.root().leaves().filter(llk::Node::is_error).filter_map(|leaf| leaf.terminal());
        let repaired = if is_valid { input.to_owned() } else { self.repaired_text(tree) };

        FAILING_ACTION.set(None);
        let parsed = (self.parse)(&repaired).ok().map(|value| format!("{value:?}"));
        let parsed_actions = ACTIONS.take();
        let plain = self.run(input);
        FAILING_ACTION.set(Some(input.len() % (plain.actions.len() + 1)));
        let failing = self.run(input);

        let is_whole =
            plain.value.is_some() && !plain.actions.iter().any(|call| call.starts_with(ERROR_ACTION));
        let is_as_parsed = match is_valid || !self.sees_places {
            true => plain.value == parsed && plain.actions == parsed_actions,
            false => numbers(&plain.actions).eq(numbers(&parsed_actions)),
        };
        let runs_each_once = |run: &Run| {
            let mut all = numbers(&parsed_actions);
            parsed.is_none() || numbers(&run.actions).all(|number| all.any(|other| other == number))
        };
        let (of_actions, of_syntax): (Vec<_>, Vec<_>) =
            failing.errors.iter().cloned().partition(|error| error.kind() == llk::ErrorKind::Action);
        let is_spoiled =
            failing.value.is_none() || failing.actions.iter().any(|call| call.starts_with(ERROR_ACTION));
        let promises = [
            (parsed.is_some(), VALID_REPAIR),
            (plain.errors == tree.errors() && of_syntax == tree.errors(), "recovery gives the tree's errors"),
            (
                is_whole || assumed().any(|token| token.literal().is_none()),
                "an assumed literal spoils nothing",
            ),
            (!is_whole || is_as_parsed || parsed.is_none(), "recovery gives the value of the repaired text"),
            (runs_each_once(&plain) && runs_each_once(&failing), "recovery runs no action twice"),
            (
                of_actions.len() == usize::from(is_spoiled) || !is_whole,
                "an action that fails spoils its rule",
            ),
            (failing.errors.is_sorted_by_key(|error| error.span().start), "recovery's errors are in order"),
            (LIVE_VALUES.replace(0) == 0, "recovery drops each value once"),
        ];
        seen.broken
            .extend(promises.iter().filter(|(kept, _)| !kept).map(|(_, promise)| format!("{promise};")));
    }

    fn run(&self, input: &str) -> Run {
        let llk::Recovered { value, errors, .. } = (self.recover)(input);
        Run { value: value.map(|value| format!("{value:?}")), errors, actions: ACTIONS.take() }
    }

    fn repaired_text<K: Copy>(&self, tree: &llk::Tree<'_, K>) -> String {
        let word = |leaf: llk::Node<'_, K>| {
            let name = leaf.terminal()?.name();
            Some(self.texts.iter().find(|(other, _)| *other == name).unwrap().1)
        };
        let text = |leaf: llk::Node<'_, K>| {
            word(leaf).map(|word| if leaf.is_error() { word } else { leaf.text() }.to_owned())
        };
        tree.root().leaves().filter_map(text).collect::<Vec<_>>().join(" ")
    }
}

/// The alternatives whose actions ran, without those for errors.
fn numbers(actions: &[String]) -> impl Iterator<Item = &str> {
    actions.iter().filter(|call| !call.starts_with(ERROR_ACTION)).map(|call| call.split('[').next().unwrap())
}
