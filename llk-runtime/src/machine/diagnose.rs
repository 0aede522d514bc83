//! Finds the first token with which no valid input can go on, and the tokens that could come there.

use super::approach::read;
use super::incomplete::{Failure, FindUnfinished, ends_inside_a_lexeme};
use super::lexing::MakeLeaves;
use super::openings::{FindNamedRules, named_rules};
use super::{Explorer, Leaves, Reporter, Tables, run, unlimited};
use crate::error::{Error, ErrorKind};
use crate::input::Input;
use crate::lex::{LexTable, Lexer, TokenSource};

/// A grammar's tables, and those parts of the search for an error that it needs. Generated code makes it as a
/// constant, so that the linker drops the other parts.
#[derive(Clone, Copy)]
pub struct Diagnoser {
    tables: &'static Tables,
    leaves: MakeLeaves,
    named_rules: Option<FindNamedRules>,
    scanners: Option<FindUnfinished>,
}

impl Diagnoser {
    /// `lexer` is `None` for an outside one.
    pub const fn new(
        tables: &'static Tables,
        lexer: Option<&Lexer>,
        has_named_rules: bool,
        has_scanners: bool,
    ) -> Self {
        Self {
            tables,
            leaves: Leaves::maker(lexer),
            named_rules: if has_named_rules { Some(named_rules) } else { None },
            scanners: if has_scanners { Some(LexTable::unfinished_by_scanner) } else { None },
        }
    }

    /// The exact error in an input on which the direct parser gave up at the offset `failed_at`.
    #[cold]
    pub(crate) fn syntax_error(
        &self,
        entry: usize,
        input: Input,
        source: TokenSource,
        failed_at: usize,
    ) -> Error {
        let mut explorer = Explorer::new(self.tables);
        let mut sight = failed_at;
        let (leaves, threads, leaf) = loop {
            let (leaves, is_all) = (self.leaves)(self.tables, entry, input, source, sight);
            // An outside lexer's empty tokens can share their start, so stop before all of them.
            let near = failed_at.checked_sub(1).map_or(0, |offset| leaves.count_before(offset));
            let (threads, leaf) = read(&mut explorer, entry, &leaves, near, leaves.end());
            if is_all || leaf < leaves.end() {
                break (leaves, threads, leaf);
            }
            // A choice that looks far ahead may take any path on wrong input, and fail long before the error.
            sight = usize::MAX;
        };
        let mut reporter = Reporter::with(self.tables, input, source, self.named_rules);
        let prospect = reporter.prospect(&mut explorer, &threads, leaves[leaf].mode());
        let error = reporter.error(leaves.lexeme(leaf), leaves.text_before(leaf), prospect);
        let (TokenSource::Own(lexer), ErrorKind::UnexpectedToken | ErrorKind::InvalidToken) =
            (source, error.kind())
        else {
            return error;
        };
        let failure =
            Failure { input, entry, leaves: &leaves, leaf, threads: &threads, shown: error.span().start };
        error.with_incomplete(ends_inside_a_lexeme(&mut explorer, lexer, self.scanners, failure))
    }
}

/// Whether the input has no syntax error. It runs no action and builds no tree.
pub(crate) fn is_valid(tables: &Tables, entry: usize, input: Input, source: TokenSource) -> bool {
    valid_leaves(tables, entry, input, source).is_some()
}

/// The input's leaves, if it has no syntax error.
pub(crate) fn valid_leaves(
    tables: &Tables,
    entry: usize,
    input: Input,
    source: TokenSource,
) -> Option<Leaves> {
    let leaves = Leaves::of(tables, entry, input, unlimited(source));
    run(&mut Explorer::new(tables), entry, &leaves, usize::MAX, &mut ()).is_ok().then_some(leaves)
}
