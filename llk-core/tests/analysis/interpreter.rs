//! Runs an analysis as the direct-coded parser would, with its copies, lookahead tries and scans, but
//! without rustc. It has no precedence.

use llk_core::analysis::Analysis;
use llk_core::decide::{CopyId, Outcome};
use llk_core::grammar::{Grammar, TokenId};
use llk_core::program::{End, ExitId, Path, PathId, Step};
use llk_core::scan::{ScanId, ScanStep};
use llk_support::Id;

use oracle::grammar::Token;

/// The alternatives of written rules in the leftmost derivation, each as its rule and its index there.
pub type LeftParse = Vec<(usize, usize)>;

pub fn parse(grammar: &Grammar, analysis: &Analysis, input: &[Token]) -> Option<LeftParse> {
    run(grammar, analysis, input).ok()
}

pub struct Failure {
    /// Tokens of the input.
    pub unread: usize,
    /// The calls and matches that were still to come, on the paths that had been taken.
    pub owed: usize,
}

pub fn run(grammar: &Grammar, analysis: &Analysis, input: &[Token]) -> Result<LeftParse, Failure> {
    let tokens: Vec<TokenId> = input.iter().map(|token| TokenId::new(token + 1)).collect();
    let mut parser = Parser { grammar, analysis, rest: &tokens, values: Vec::new(), owed: 0 };
    parser.call(analysis.copies.starts[0]).ok_or(Failure { unread: parser.rest.len(), owed: parser.owed })?;
    Ok(parser.values.remove(0))
}

struct Parser<'a> {
    grammar: &'a Grammar,
    analysis: &'a Analysis,
    rest: &'a [TokenId],
    values: Vec<LeftParse>,
    owed: usize,
}

impl Parser<'_> {
    fn token(&self, depth: usize) -> TokenId {
        self.rest.get(depth).copied().unwrap_or(TokenId::END)
    }

    fn call(&mut self, copy: CopyId) -> Option<ExitId> {
        let (copies, mut path) = (&self.analysis.copies, PathId::new(0));
        let mut choice = copies.all[copy].choice.as_ref();
        while let Some(look) = choice.take() {
            match look.arms.iter().find(|(_, tokens)| tokens.contains(self.token(look.depth)))?.0 {
                Outcome::Take(taken) => path = taken,
                Outcome::Look(next) => choice = Some(&copies.choices.all[next]),
                Outcome::Scan(scan) => path = self.scan(scan)?,
            }
        }
        self.follow(
            &self.analysis.program.procs[copies.all[copy].proc].paths[path],
            &copies.all[copy].callees[path],
        )
    }

    fn follow(&mut self, path: &Path, mut callees: &[CopyId]) -> Option<ExitId> {
        let mut exit = ExitId::first();
        let reads = |step: &Step| !matches!(step, Step::Reduce { .. });
        self.owed += path.steps.iter().filter(|step| reads(step)).count();
        for &step in &path.steps {
            self.owed -= usize::from(reads(&step));
            match step {
                Step::Match(token) => {
                    (token == self.token(0)).then_some(())?;
                    self.rest = self.rest.get(1..).unwrap_or_default();
                    self.values.push(Vec::new());
                }
                Step::Call(_) | Step::Operand { .. } => exit = self.call(*callees.split_off_first()?)?,
                Step::Reduce { alt, under } => {
                    let (written, end) = (&self.grammar.alts[alt], self.values.len() - under as usize);
                    let index =
                        self.grammar.rules[written.rule].alts.iter().position(|&other| other == alt)?;
                    let own = self.grammar.is_written(alt).then_some((written.rule.index(), index));
                    let start = end - written.symbols.len();
                    let value = own.into_iter().chain(self.values.drain(start..end).flatten()).collect();
                    self.values.insert(start, value);
                }
            }
        }
        match &path.end {
            End::Return(exit) => Some(*exit),
            End::Cases(cases) => {
                let earlier =
                    cases.values().take(exit.index()).flat_map(Path::all_steps).filter_map(Step::runs);
                self.follow(&cases[exit], &callees[earlier.count()..])
            }
        }
    }

    fn scan(&self, mut state: ScanId) -> Option<PathId> {
        let (scans, mut depth) = (&self.analysis.scans, 0);
        loop {
            match scans.states[state].iter().find(|(_, tokens)| tokens.contains(self.token(depth)))?.0 {
                ScanStep::Take(path) => return Some(path),
                ScanStep::Go(next) => state = next,
            }
            let mut open = usize::from(scans.openers.contains(self.token(depth)));
            while open > 0 {
                depth += 1;
                let token = *self.rest.get(depth)?;
                open = open + usize::from(scans.openers.contains(token))
                    - usize::from(scans.closers.contains(token));
            }
            depth += 1;
        }
    }
}
