//! Finds openers and closers that are balanced in every path, and so in every valid input.
//! Several openers may share a closer, as `"{"` and `"${"` do.

use crate::grammar::TokenId;
use crate::lookahead::TokenSet;
use crate::program::{Program, Step};
use llk_support::{IdVec, Sort};

pub(super) struct Brackets {
    pub openers: TokenSet,
    pub closers: TokenSet,
}

impl Brackets {
    /// Takes the commonest tokens first, since in `"if" "(" e ")"` either of two could be the opener.
    pub fn new(program: &Program) -> Self {
        let reachable = program.reachable();
        let procs = program.procs.iter().filter(|&(id, _)| reachable[id]);
        let paths: Vec<&[Step]> =
            procs.flat_map(|(_, proc)| proc.paths.values()).map(|path| &path.steps[..]).collect();
        let mut paths_with: IdVec<TokenId, Vec<usize>> = IdVec::filled(Vec::new(), program.token_count);
        for (index, token) in
            paths.iter().enumerate().flat_map(|(index, steps)| tokens(steps).map(move |it| (index, it)))
        {
            if paths_with[token].last() != Some(&index) {
                paths_with[token].push(index);
            }
        }
        let by_use = |mut tokens: Vec<TokenId>| {
            tokens.order_by(|&token| (std::cmp::Reverse(paths_with[token].len()), token));
            tokens.dedup();
            tokens
        };
        let mut brackets =
            Self { openers: TokenSet::new(program.token_count), closers: TokenSet::new(program.token_count) };
        for closer in by_use(paths_with.ids().skip(1).collect()) {
            let closed = &paths_with[closer];
            let is_free = |brackets: &Self, token| {
                !brackets.openers.contains(token) && !brackets.closers.contains(token)
            };
            if !is_free(&brackets, closer) {
                continue;
            }
            let mut trial = Self { openers: brackets.openers.clone(), closers: brackets.closers.clone() };
            trial.closers.insert(closer);
            for opener in by_use(closed.iter().flat_map(|&path| tokens(paths[path])).collect()) {
                let is_wanted = |&path: &usize| {
                    closed.binary_search(&path).is_ok() && trial.lacks_opener(paths[path], opener)
                };
                if is_free(&trial, opener) && paths_with[opener].iter().all(is_wanted) {
                    trial.openers.insert(opener);
                }
            }
            // A pair around tokens alone would hide them, and spare no recursion.
            let holds_a_call = |&path: &usize| trial.holds_a_call(paths[path], closer);
            if closed.iter().all(|&path| trial.is_balanced(paths[path])) && closed.iter().any(holds_a_call) {
                brackets = trial;
            }
        }
        brackets
    }

    /// How the step changes the number of open brackets.
    pub fn change(&self, step: Step) -> isize {
        let Step::Match(token) = step else { return 0 };
        isize::from(self.openers.contains(token)) - isize::from(self.closers.contains(token))
    }

    /// The number of steps in the letter that `steps` begin with.
    pub fn letter_length(&self, steps: &[Step]) -> usize {
        self.depths(steps).position(|depth| depth <= 0).map_or(steps.len(), |last| last + 1)
    }

    /// The number of open brackets after each step.
    pub fn depths<'a>(&'a self, steps: &'a [Step]) -> impl Iterator<Item = isize> + 'a {
        steps.iter().scan(0, |depth, &step| {
            *depth += self.change(step);
            Some(*depth)
        })
    }

    fn is_balanced(&self, steps: &[Step]) -> bool {
        self.depths(steps).all(|depth| depth >= 0) && self.depths(steps).last() == Some(0)
    }

    /// Whether each `opener` among the steps finds a closer that has none yet.
    fn lacks_opener(&self, steps: &[Step], opener: TokenId) -> bool {
        let mut spare = 0;
        steps.iter().rev().all(|&step| {
            spare -= self.change(step) + isize::from(step == Step::Match(opener));
            spare >= 0
        })
    }

    fn holds_a_call(&self, steps: &[Step], closer: TokenId) -> bool {
        let before = steps.iter().rposition(|&step| step == Step::Match(closer)).unwrap_or(0);
        steps[..before]
            .iter()
            .zip(self.depths(steps))
            .any(|(step, depth)| depth > 0 && step.callee().is_some())
    }
}

fn tokens(steps: &[Step]) -> impl Iterator<Item = TokenId> {
    steps.iter().filter_map(|step| if let Step::Match(token) = step { Some(*token) } else { None })
}
